"""Recording a run in its folder's manifest. It runs in Snakemake's own process, so it is light."""

import os
import platform
import re
import subprocess
from collections.abc import Iterable, Mapping
from contextlib import suppress
from datetime import UTC, datetime
from importlib import metadata
from pathlib import Path
from typing import Any

from miseal import __version__
from miseal.base.errors import InputError
from miseal.store.documents import read_document
from miseal.store.manifest import MANIFEST, Manifest, read_manifest, write_manifest
from miseal.store.ownership import checksum
from miseal.workflow.guard import existing_outputs
from miseal.workflow.settings import KEYS

START_MARK = Path("logs", "run_started")
"""Files that are newer are this run's. It stays after a killed run, whose files are then hashed
by the next. Its time is the file system's, which on a cluster is not this machine's."""
CODE = ("Snakefile", "config.yaml", "src", "workflow", "envs")
RUN_ENTRIES = ("finished", "commit", "uncommitted_changes", "versions", "settings")
UNSET_MEANS = {
    "hard_core": "each print's mean ridge spacing",
    "size": "from each image's header",
    "shown_print": "the first suitable print",
}
_R_VERSIONS = """cat("R", format(getRversion()), "")
for (name in paste0("spatstat.", c("geom", "random", "explore", "model")))
    if (nzchar(system.file(package = name))) cat(name, format(packageVersion(name)), "")"""


def begin_run(outdir: Path, force: bool) -> None:
    """Refuse a manifest.json that is not ours, unless forced, and note when the run began."""
    if (outdir / MANIFEST).exists() and not force:
        read_manifest(outdir)
    with suppress(OSError):
        (outdir / START_MARK).parent.mkdir(parents=True, exist_ok=True)
        (outdir / START_MARK).touch(exist_ok=False)


def record_run(
    outdir: Path,
    checkout: Path,
    config: Mapping[str, Any],
    inputs: Iterable[Path],
    output_patterns: Iterable[Any],
    succeeded: bool,
) -> None:
    """Write the manifest.

    An output that this run did not write keeps its recorded checksum, so that a later run cannot
    hide that it was altered, and stays ascribed to the run that wrote it.
    """
    previous: Manifest = {"outputs": {}}
    if (outdir / MANIFEST).exists():
        try:
            previous = read_manifest(outdir)
        except InputError:
            if config["force"] != "yes":
                raise
    marks = (file for file in (outdir / START_MARK, outdir / MANIFEST) if file.exists())
    since = next((mark.stat().st_mtime_ns for mark in marks), 0)
    checksums, kept, fresh = {}, set(), []
    for file in sorted(set(existing_outputs(output_patterns))):
        if file.name.startswith("."):
            continue
        name = Path(os.path.relpath(file, outdir)).as_posix()
        if name in previous["outputs"] and file.stat().st_mtime_ns < since:
            checksums[name] = previous["outputs"][name]
            kept.add(name)
        else:
            checksums[name] = checksum(file)
            fresh.append(file)
    home = outdir.resolve()
    manifest = {
        "status": "succeeded" if succeeded else "failed",
        "finished": datetime.now(UTC).isoformat(timespec="seconds"),
        **_commit(checkout),
        "versions": _versions(fresh),
        "settings": resolved_settings(config),
        "inputs": {os.path.relpath(file.resolve(), home): checksum(file) for file in inputs},
        "outputs": checksums,
        "earlier_runs": _earlier_runs(previous, kept),
    }
    write_manifest(outdir, manifest)
    (outdir / START_MARK).unlink(missing_ok=True)


def resolved_settings(config: Mapping[str, Any]) -> dict[str, Any]:
    """The value in force of each setting, or in words the rule that gives it print by print."""
    resolved = {}
    for name, setting in KEYS.items():
        choices = config.get(name), setting.default, UNSET_MEANS.get(name), setting.usual or "none"
        resolved[name] = next(choice for choice in choices if choice is not None)
    if config.get("iterations") is None:
        resolved["iterations"] = _default_iterations(resolved["sampler"])
    return resolved | {"outdir": "."}


def _default_iterations(sampler: str) -> int:
    """Read off the setting's help, since importing the samplers would start their compiler."""
    collapsed, others = map(int, re.findall(r"\d+", KEYS["iterations"].usual))
    return collapsed if sampler == "collapsed" else others


def _earlier_runs(previous: Manifest, kept: set[str]) -> list[dict[str, Any]]:
    """The runs that wrote the outputs in `kept`, each with its own."""
    if not kept:
        return []
    runs = previous.get("earlier_runs", [])
    older = {name for run in runs for name in run["outputs"]}
    last: dict[str, Any] = {entry: previous.get(entry) for entry in RUN_ENTRIES}
    last["outputs"] = kept - older
    runs = [run | {"outputs": sorted(kept.intersection(run["outputs"]))} for run in (*runs, last)]
    return [run for run in runs if run["outputs"]]


def _commit(checkout: Path) -> dict[str, Any]:
    git = ("git", "--no-optional-locks", "-C", str(checkout))
    # Without a .git of its own, git would answer for whatever repository holds this folder.
    commit = _output_of(*git, "rev-parse", "HEAD") if (checkout / ".git").exists() else ""
    if not commit:
        return {"commit": "unknown: not run from a git checkout", "uncommitted_changes": "unknown"}
    changes = _output_of(*git, "status", "--porcelain", "--", *CODE)
    return {"commit": commit, "uncommitted_changes": bool(changes)}


def _versions(outputs: list[Path]) -> dict[str, str]:
    """Those installed here, overruled by what a sampler's job says of its own environment."""
    versions = {"miseal": __version__, "python": platform.python_version()}
    with suppress(metadata.PackageNotFoundError):
        for requirement in metadata.requires("miseal") or ():
            name = re.split(r"[^\w.-]", requirement)[0]
            with suppress(metadata.PackageNotFoundError):
                versions[name] = metadata.version(name)
    for file in outputs:
        if file.name == "summary.json" and file.parent.parent.name == "prints":
            with suppress(InputError):
                versions |= read_document(file).get("versions", {})
                break
    if "R" not in versions:
        words = _output_of("Rscript", "--default-packages=utils", "-e", _R_VERSIONS).split()
        versions |= dict(zip(words[::2], words[1::2], strict=False)) or {"R": "not installed"}
    return versions


def _output_of(*command: str) -> str:
    """Empty if the program is absent or fails."""
    try:
        done = subprocess.run(command, capture_output=True, text=True, timeout=60, check=True)
    except (OSError, ValueError, subprocess.SubprocessError):
        return ""
    return done.stdout.strip()
