"""Snakemake deletes whatever has the name of a job's output, so a run first looks what is there."""

import glob
import os
import re
from collections.abc import Collection, Iterable, Iterator
from pathlib import Path
from typing import Any

from miseal.base.errors import InputError
from miseal.cohorts.folder import holds_a_run
from miseal.cohorts.member import listed
from miseal.store import ownership


def refuse_to_lose(
    outdir: Path, outputs: Iterable[Any], keys: Collection[str], inputs: Iterable[Path]
) -> None:
    """`outputs` are the rules' patterns, `keys` the prints', and `inputs` the user's files."""
    read, has_run = set(map(os.path.realpath, inputs)), holds_a_run(outdir)
    for file in existing_outputs(outputs, keys):
        if os.path.realpath(file) in read:
            reason = "it is an input"
        elif not has_run:
            reason = ownership.objection(file)
        else:
            reason = ownership.CHANGED if ownership.is_as_written(file) is False else ""
        if reason:
            raise InputError(
                f"{file} would be overwritten, and {reason}. "
                "Move it, choose another outdir, or set force=yes."
            )


def left_over(outdir: Path, keys: Collection[str]) -> str:
    """A warning, if the folder holds results of prints that are not this run's."""
    others = sorted({file.parent.name for file in outdir.glob("prints/*/summary.json")} - {*keys})
    text = f"Warning: {outdir / 'prints'} also holds results of other runs: {listed(others)}."
    return text if others else ""


def existing_outputs(outputs: Iterable[Any], keys: Collection[str] | None = None) -> Iterator[Path]:
    """The files that fit the rules' output patterns, for the prints with these keys or for any."""
    for output in dict.fromkeys(outputs):
        fixed = re.split(r"\{(?:[^{}]|\{[^{}]*\})*\}", str(output))
        for name in glob.iglob("*".join(map(glob.escape, fixed))):  # noqa: PTH207  (absolute)
            wildcards = found.groupdict() if (found := output.match(name)) else None
            if wildcards is None:
                continue
            if keys is None or "key" not in wildcards or wildcards["key"] in keys:
                path = Path(name)
                yield from filter(Path.is_file, path.rglob("*")) if path.is_dir() else [path]
