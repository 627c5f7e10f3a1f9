"""Minutiae from files that may be images or templates."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import pandas as pd

from miseal.cli.terminal import progress_bar, tell
from miseal.intake import Intake, analyse_files
from miseal.io.files import is_image
from miseal.io.minutiae import read_minutiae
from miseal.records import REFERENCE_DPI


def minutiae_of(
    files: Sequence[Path], intake: Intake, shift_matters: bool = True
) -> Iterator[tuple[Path, pd.DataFrame, float]]:
    """Each file with its minutiae and their resolution."""
    options = replace(intake.template_options(), shift_matters=shift_matters)
    with progress_bar("Reading") as advance:
        for done, file in enumerate(files):
            advance(done, len(files))
            if is_image(file):
                analysed = analyse_files(file.stem, file, None, None, intake)
                tell(analysed.notes if len(files) == 1 else (), analysed.warnings, file.name)
                yield file, analysed.minutiae, analysed.fields.dpi
            else:
                template = read_minutiae(file, None, options)
                tell(template.notes)
                yield file, template.table, intake.dpi or template.dpi or REFERENCE_DPI
