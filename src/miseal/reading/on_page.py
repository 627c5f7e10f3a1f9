"""Between a page and the box of one print on it, to which all the work is confined."""

import numpy as np
import pandas as pd

from miseal.base.errors import InputError
from miseal.base.records import Mask, Scan
from miseal.prints.checks import checked_roi
from miseal.prints.enhanced import EnhancedPrint
from miseal.prints.rasters import Box
from miseal.prints.settings import PrintSettings
from miseal.prints.stages import enhance_print, estimate_fields, phase_minutiae
from miseal.reading.marks.scorer import Extraction
from miseal.reading.page.placing import fields_on_page
from miseal.reading.page.survey import DetectedPrint


def enhance_detected(
    page: Scan, detected: DetectedPrint | InputError, region: Mask | None, settings: PrintSettings
) -> tuple[EnhancedPrint, Box]:
    """The enhancement of the print's box, and that box. If no print was seen, it raises why."""
    if isinstance(detected, InputError):
        raise detected
    box = detected.box
    frame, spacing, _ = detected.crop().to_survey(detected.shape, page.dpi)
    scan = Scan(page.pixels[box], page.dpi)
    roi = checked_roi(scan, None if region is None else region[box])
    return enhance_print(scan, frame, spacing, settings, roi), box


def extraction_on_page(
    enhanced: EnhancedPrint, box: Box, shape: tuple[int, ...]
) -> Extraction | None:
    """What to check marks against, if any ridges are clear enough."""
    fields = estimate_fields(enhanced, None)
    if not fields.window.any():
        return None
    rows = enhanced.frame.points_to_page(phase_minutiae(enhanced))[:, :3]
    corner = np.array([box[1].start, box[0].start, 0])
    return Extraction.of(fields_on_page(fields, box, shape), rows + corner)


def minutiae_on_page(minutiae: pd.DataFrame, box: Box) -> pd.DataFrame:
    return minutiae.assign(x=minutiae["x"] + box[1].start, y=minutiae["y"] + box[0].start)


def minutiae_in_box(minutiae: pd.DataFrame, box: Box) -> pd.DataFrame:
    return minutiae.assign(x=minutiae["x"] - box[1].start, y=minutiae["y"] - box[0].start)
