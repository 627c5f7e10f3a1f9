"""From a scan to its fields and minutiae."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from miseal.base.records import Array, Fields, Mask, Scan
from miseal.prints.checks import (
    print_warnings,
    require_area,
    require_minutiae,
    require_ridges,
)
from miseal.prints.extraction.ground import find_ground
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
from miseal.prints.extraction.tone import (
    equalise,
    is_binarised,
    normalise,
)
from miseal.prints.fields.intensity import with_intensity
from miseal.prints.fields.singularities import find_singularities
from miseal.prints.frame import Frame
from miseal.prints.rasters import convex_hull, grow, local_mean, percentiles, ramp
from miseal.prints.settings import PrintSettings

DEFAULT_SETTINGS = PrintSettings()
GRAINY_FIT = (0.6, 0.75)
GRAIN_SIGMA = (1.3, 0.6)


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


def analyse_frame(
    scan: Scan,
    frame: Frame,
    spacing: float,
    settings: PrintSettings = DEFAULT_SETTINGS,
    roi: Mask | None = None,
    minutiae: pd.DataFrame | None = None,
    intensity: bool = True,
) -> Analysis:
    """Estimate a print's fields and find its minutiae; a given `roi` or `minutiae` is kept.

    The print lies in `frame`, and its ridges are `spacing` working pixels apart. Without
    `intensity`, mu and its two terms are left NaN.
    """
    binarised = is_binarised(scan.pixels[frame.box], settings.binarised)
    image, hull, backdrop, marks, cut_off = find_ground(
        scan.pixels, frame, spacing, roi, settings.polarity, binarised
    )
    region = hull & ~backdrop.area
    unmarked = require_area(region & ~marks)
    ridges, grainy = _trace_through_grain(image, region, unmarked, spacing, binarised)
    quality = legibility(ridges, region, marks)
    readable = readable_area(quality, hull, backdrop.area)
    singularities = find_singularities(ridges.orientation, readable)
    window = require_ridges(analysis_window(readable, singularities), region, ridges.scatter)
    if backdrop.is_photograph and roi is None:
        # Behind a photographed finger there are other things with edges.
        region &= grow(convex_hull(readable), OUTLINE_MARGIN)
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
        found = require_minutiae(found, window, quality, ridges.orientation, grainy)
        minutiae = minutiae_table(found, frame)
    roi = frame.mask_to_page(region) if roi is None else roi
    fields = _page_fields(frame, ridges, roi, readable, window, quality, singularities, scan.dpi)
    return Analysis(
        fields=with_intensity(fields, settings.intensity) if intensity else fields,
        minutiae=minutiae,
        ridges=roi & (frame.to_page(ridges.enhanced) > 0),
        warnings=print_warnings(fields, len(minutiae)),
        seen=seen,
    )


def _trace_through_grain(
    image: Array, region: Mask, clean: Mask, spacing: float, binarised: bool
) -> tuple[Ridges, bool]:
    """Trace the ridges; where they fit the image poorly, smooth its grain away and trace again.

    The second result says whether that was needed.
    """

    def trace(image: Array) -> Ridges:
        return trace_ridges(normalise(equalise(image, clean), clean), region, spacing, binarised)

    ridges = trace(image)
    fit = percentiles(ridges.fit[clean])
    if fit >= GRAINY_FIT[1]:
        return ridges, False
    sigma = float(ramp(fit, GRAINY_FIT, GRAIN_SIGMA))
    return trace(local_mean(image, np.ones_like(image), sigma)), True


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
