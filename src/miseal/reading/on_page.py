"""A print's analysis on its page. Only the print's box is worked on, however large the page."""

from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from miseal.base.errors import InputError
from miseal.base.records import REFERENCE_DPI, Mask, Scan
from miseal.prints.checks import BLANK, TYPICAL_SPACING, NoPrintError
from miseal.prints.settings import PrintSettings
from miseal.prints.stages import Analysis
from miseal.prints.unreadable import around_marks, without_ridges
from miseal.reading.marks.scorer import Extraction
from miseal.reading.page.clearest import analyse
from miseal.reading.page.placing import fields_on_page, on_page
from miseal.reading.page.survey import Sighting, region_as_print


def analyse_on_page(
    scan: Scan,
    detected: Sighting | InputError,
    settings: PrintSettings,
    region: Mask | None,
    marks: pd.DataFrame | None,
    intensity: bool,
) -> Analysis:
    """Where ridges cannot be read, marks with directions stand in for them."""
    try:
        if isinstance(detected, InputError):
            raise detected
        box, corner = detected.box, detected.corner
        analysis = analyse(
            replace(scan, pixels=scan.pixels[box]),
            settings,
            None if region is None else region[box],
            None if marks is None else _shifted(marks, np.negative(corner)),
            detected.cropped().surveyed(detected.shape, scan.dpi),
            intensity=intensity,
        )
        marks = _shifted(analysis.minutiae, corner) if marks is None else marks
        if analysis.seen is not None:
            analysis = replace(analysis, seen=analysis.seen + np.array([*corner, 0]))
    except NoPrintError as error:
        if marks is None or marks["angle"].isna().all() or error.reason == BLANK:
            raise
        region = around_marks(marks, scan.pixels.shape) if region is None else region
        box = region_as_print(region, TYPICAL_SPACING * scan.dpi / REFERENCE_DPI).box
        analysis = without_ridges(region[box], marks, scan.dpi, error.reason)
    return replace(
        analysis,
        fields=fields_on_page(analysis.fields, box, scan.pixels.shape),
        minutiae=marks,
        ridges=on_page(analysis.ridges, box, scan.pixels.shape),
    )


def extraction_of(analysis: Analysis) -> Extraction | None:
    """What to check marks against, if the ridges could be read."""
    if analysis.seen is None or not analysis.fields.window.any():
        return None
    return Extraction.of(analysis.fields, analysis.seen)


def _shifted(minutiae: pd.DataFrame, by: ArrayLike) -> pd.DataFrame:
    right, down = np.asarray(by)
    return minutiae.assign(x=minutiae["x"] + right, y=minutiae["y"] + down)
