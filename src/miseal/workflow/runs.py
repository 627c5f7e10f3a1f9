"""The configured run and its variants, which share the early stages where their settings allow."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class Run:
    """One set of settings, and the folder of its results."""

    outdir: Path
    prints: str
    """The setting of that name."""
    keys: Collection[str]
    """Of every print that the run may ask for."""
    users_files: Sequence[Path]
    waits_for_roster: bool
    stage_inputs: Callable[[str, str], Any]
    """For a stage's folder and a print's key, all that decides what the stage makes of it."""


def first_to_make(runs: Sequence[Run], asking: Run, stage: str, key: str) -> Run:
    """The first run whose stage makes the same of a print as that of `asking`."""
    wanted = asking.stage_inputs(stage, key)
    return next(run for run in runs if key in run.keys and run.stage_inputs(stage, key) == wanted)


def owner_of(runs: Sequence[Run], file: Path | str) -> Run:
    """The run that writes a file. The variants' folders lie within the first run's."""
    return next((run for run in runs[1:] if Path(file).is_relative_to(run.outdir)), runs[0])
