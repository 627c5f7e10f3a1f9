"""The ridges of a piece that is too small, too faint or too plain to be analysed as a print."""

import numpy as np

from miseal.base.records import REFERENCE_DPI, Fields, Mask, Scan
from miseal.prints.checks import TYPICAL_SPACING
from miseal.prints.extraction.minutiae import minutiae_table
from miseal.prints.extraction.quality import legibility
from miseal.prints.extraction.refinement import measure_ridges, trace_through_grain
from miseal.prints.extraction.tone import is_binarised, ridges_bright
from miseal.prints.extraction.tuning import READABLE
from miseal.prints.frame import Frame
from miseal.prints.rasters import bounding_box, convex_hull, part_areas, shrink
from miseal.prints.settings import PrintSettings
from miseal.prints.stages import Analysis

BLANK_TOLERANCE = 0.03
"""Grey levels this near to that of the image's border are the blank ground around a piece."""
MAX_AREA, MIN_READABLE, MIN_READABLE_SHARE = 250_000, 900, 0.15
"""Pixels at 500 dpi. More is a page, and a patch of less can be found in any texture."""
ONLY_RIDGES = (
    "It is too small, faint or plain for its minutiae to be read, so only the course of its "
    "ridges is weighed. Check that it shows a fingerprint."
)


def analyse_piece(scan: Scan, settings: PrintSettings, roi: Mask | None) -> Analysis | None:
    """The fields and the enhanced image, with no window and no minutiae; None without ridges."""
    roi = _not_blank(scan) if roi is None else roi
    zoom = REFERENCE_DPI / scan.dpi
    if not MIN_READABLE <= roi.sum() * zoom**2 <= MAX_AREA or not np.ptp(scan.pixels[roi]):
        return None
    frame = Frame(roi.shape, bounding_box(roi, margin=round(16 / zoom)), zoom)
    region, binarised = frame.to_working(roi) > 0.5, is_binarised(scan.pixels, settings.binarised)
    if not region.any():
        return None
    image = ridges_bright(frame.to_working(scan.pixels), region, settings.polarity)
    trace = trace_through_grain(image, region, region, TYPICAL_SPACING, binarised)
    ridges = measure_ridges(trace.wave, trace.fit, region)
    quality = legibility(ridges, region, np.zeros_like(region))
    if part_areas(quality > READABLE).max() < max(MIN_READABLE, MIN_READABLE_SHARE * region.sum()):
        return None
    unknown = np.broadcast_to(np.nan, roi.shape)
    fields = Fields(
        roi=roi,
        window=np.zeros_like(roi),
        orientation=np.where(roi, frame.orientation_to_page(ridges.orientation), np.nan),
        frequency=np.where(roi, frame.to_page(ridges.frequency * zoom), np.nan),
        quality=np.clip(frame.to_page(quality), 0, 1) * roi,
        orientation_divergence=unknown,
        frequency_divergence=unknown,
        intensity=unknown,
        singularities=np.empty((0, 3)),
        dpi=scan.dpi,
    )
    enhanced = roi & (frame.to_page(ridges.enhanced) > 0)
    return Analysis(fields, minutiae_table(np.empty((0, 5)), frame), enhanced, (ONLY_RIDGES,))


def _not_blank(scan: Scan) -> Mask:
    """The convex hull of what differs from the border, specks aside."""
    pixels = scan.pixels
    ground = np.median(np.r_[pixels[0], pixels[-1], pixels[:, 0], pixels[:, -1]])
    marked = shrink(abs(pixels - ground) > BLANK_TOLERANCE, 1)
    return convex_hull(marked) if marked.any() else marked
