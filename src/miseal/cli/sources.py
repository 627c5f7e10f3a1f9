"""Minutiae from files that may be images or templates."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import pandas as pd

from miseal.cli.terminal import progress_bar, tell
from miseal.io.files import is_image
from miseal.pipeline.reading import Intake
from miseal.pipeline.templates import minutiae_in


def minutiae_of(
    files: Sequence[Path], intake: Intake, shift_matters: bool = True
) -> Iterator[tuple[Path, pd.DataFrame, float]]:
    """Each file with its minutiae and their resolution."""
    with progress_bar("Reading") as advance:
        for done, file in enumerate(files):
            advance(done, len(files))
            found = minutiae_in(file, intake, shift_matters)
            if is_image(file):
                tell(found.notes if len(files) == 1 else (), found.warnings, file.name)
            else:
                tell(found.notes)
            yield file, found.table, found.dpi
