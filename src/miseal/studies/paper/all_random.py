"""Prints on which every minutia is random, as dense in minutiae as a cohort: its null."""

from dataclasses import replace

import numpy as np
import pandas as pd

from miseal.base.errors import InputError, MisealError
from miseal.base.records import REFERENCE_DPI, AnalysedPrint
from miseal.base.seeds import derive_seed
from miseal.pipeline.analysis import analyse_files
from miseal.prints.synthetic.controls import RANDOM_INTENSITY, negative_control, random_spirals
from miseal.reading.intake import Intake
from miseal.studies.paper.regression import print_patches

DENSITY_RANGE = (5e-5, 1.2e-3)
"""Spirals per pixel: below it a print is all but empty, and above it hard to read."""
ATTEMPTS = 5


def cohort_density(patches: pd.DataFrame) -> float:
    """Minutiae a pixel at 500 dpi in the regression's patches; without any, a usual print's."""
    area = patches["area"].sum()
    return float(patches["count"].sum() / area) if area else RANDOM_INTENSITY


def spiral_intensity(density: float, seed: int, intake: Intake, pilots: int) -> float:
    """The intensity of spirals that leaves `density` extracted minutiae.

    Close opposite spirals cancel, and an extractor misses some and adds others. `pilots` prints
    that take no further part measure by how much.
    """
    trial, found, placed = float(np.clip(density, *DENSITY_RANGE)), 0, 0
    for index in range(pilots):
        analysed, used = _first_usable(f"pilot {index}", trial, seed, intake)
        x, y = random_spirals(used, 0, trial)
        found += print_patches(analysed.fields, analysed.minutiae)["count"].sum()
        placed += print_patches(analysed.fields, pd.DataFrame({"x": x, "y": y}))["count"].sum()
    return float(np.clip(density * placed / found if found else trial, *DENSITY_RANGE))


def all_random_print(name: str, intensity: float, seed: int, intake: Intake) -> AnalysedPrint:
    """The null print of that name, read as the cohort's prints are."""
    return _first_usable(name, intensity, seed, intake)[0]


def _first_usable(
    name: str, intensity: float, seed: int, intake: Intake
) -> tuple[AnalysedPrint, int]:
    """A refused print is drawn again, as a cohort holds usable ones only. Its seed comes too."""
    intake = replace(intake, dpi=REFERENCE_DPI)
    intake.print_settings()
    for attempt in range(ATTEMPTS):
        used = derive_seed(seed, "all random", name, attempt)
        pixels = negative_control(used, 0, intensity=intensity).scan.pixels
        try:
            return replace(analyse_files(name, pixels, None, None, intake), synthetic=True), used
        except InputError as error:
            reason = error
    raise MisealError(f"{ATTEMPTS} all-random prints in a row were refused. The last: {reason}")
