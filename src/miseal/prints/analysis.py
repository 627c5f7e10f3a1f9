"""From a scan to its fields and minutiae."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from miseal.base.records import Array, Fields, Mask, Scan
from miseal.prints.checks import (
    checked_roi,
    print_warnings,
    require_area,
    require_minutiae,
    require_ridges,
)
from miseal.prints.extraction.foreign_ink import foreign_marks
from miseal.prints.extraction.leader import leader_minutiae
from miseal.prints.extraction.minutiae import find_minutiae, minutiae_table
from miseal.prints.extraction.quality import (
    EDGE_MARGIN,
    OUTLINE_MARGIN,
    analysis_window,
    legibility,
    readable_area,
)
from miseal.prints.extraction.refinement import Ridges, trace_ridges
from miseal.prints.extraction.segmentation import outline, textured_area
from miseal.prints.extraction.tone import equalise, is_binarised, normalise, ridges_bright
from miseal.prints.fields.intensity import with_intensity
from miseal.prints.fields.singularities import find_singularities
from miseal.prints.frame import Frame
from miseal.prints.page.cuts import beyond_cuts
from miseal.prints.page.survey import Survey, survey
from miseal.prints.rasters import grow
from miseal.prints.settings import PrintSettings

DEFAULT_SETTINGS = PrintSettings()


@dataclass(frozen=True)
class Analysis:
    """What a print shows, in the input image's own pixels."""

    fields: Fields
    minutiae: pd.DataFrame
    ridges: Mask
    """The enhanced binary image: true on a ridge."""
    warnings: tuple[str, ...]
    seen: Array | None = None
    """Where minutiae were given, the rows `(x, y, angle)` that the ridges themselves show."""


def analyse(
    scan: Scan,
    settings: PrintSettings = DEFAULT_SETTINGS,
    roi: Mask | None = None,
    minutiae: pd.DataFrame | None = None,
    surveyed: Survey | None = None,
    intensity: bool = True,
) -> Analysis:
    """Estimate a print's fields and find its minutiae; a given `roi` or `minutiae` is kept.

    `surveyed` says which print of the scan is meant, where that is already known. Without
    `intensity`, mu and its two terms are left NaN.
    """
    roi = checked_roi(scan, roi)
    frame, spacing, page_warnings = surveyed or survey(scan, roi)
    image = frame.working_image(scan.pixels)
    binarised = is_binarised(scan.pixels[frame.box], settings.binarised)
    textured = textured_area(image) & frame.own if roi is None else frame.to_working(roi) > 0.5
    require_area(textured)
    # Where foreign patterns are painted over, a cut is no longer straight.
    cut_off = beyond_cuts(frame.to_working(scan.pixels))
    image = ridges_bright(image, textured, settings.polarity)
    marks = foreign_marks(image, textured, spacing) | cut_off
    region = outline(textured, marks) & frame.own if roi is None else textured
    unmarked = require_area(region & ~marks)
    texture = normalise(equalise(image, unmarked), unmarked)
    ridges = trace_ridges(texture, region, spacing, binarised)
    quality = legibility(ridges, region, marks)
    readable = readable_area(quality, region)
    singularities = find_singularities(ridges.orientation, readable)
    window = require_ridges(analysis_window(readable, singularities), region, ridges.scatter)
    seen = None
    if minutiae is not None:
        found = find_minutiae(ridges, region, readable, quality, singularities)
        seen = frame.points_to_page(found)[:, :3]
    else:
        if settings.extractor == "leader":
            area = unmarked & ~grow(cut_off | ~frame.own, EDGE_MARGIN)
            found = leader_minutiae(image, area, scan.dpi * frame.zoom, spacing)
        else:
            found = find_minutiae(ridges, region, readable, quality, singularities)
        minutiae = minutiae_table(require_minutiae(found, window, quality), frame)
    roi = frame.mask_to_page(region) if roi is None else roi
    fields = _page_fields(frame, ridges, roi, readable, window, quality, singularities, scan.dpi)
    return Analysis(
        fields=with_intensity(fields, settings.intensity) if intensity else fields,
        minutiae=minutiae,
        ridges=roi & (frame.to_page(ridges.enhanced) > 0),
        warnings=page_warnings + print_warnings(fields, len(minutiae)),
        seen=seen,
    )


def _page_fields(
    frame: Frame,
    ridges: Ridges,
    roi: Mask,
    readable: Mask,
    window: Mask,
    quality: Array,
    singularities: Array,
    dpi: float,
) -> Fields:
    """The fields on the input's pixels, as yet without mu."""
    # What is measured on unreadable parts must not move the print's mean ridge spacing.
    measured = grow(readable, OUTLINE_MARGIN)
    frequency = np.where(measured, ridges.frequency, ridges.frequency[readable].mean())
    unknown = np.broadcast_to(np.nan, roi.shape)
    return Fields(
        roi=roi,
        window=roi & frame.mask_to_page(window),
        orientation=np.where(roi, frame.orientation_to_page(ridges.orientation), np.nan),
        frequency=np.where(roi, frame.to_page(frequency * frame.zoom), np.nan),
        quality=np.clip(frame.to_page(quality), 0, 1) * roi,
        orientation_divergence=unknown,
        frequency_divergence=unknown,
        intensity=unknown,
        singularities=frame.points_to_page(singularities),
        dpi=dpi,
    )
