"""From a scan to its fields and minutiae, in three stages.

`enhance_print` comes first. `estimate_fields` and `extract_minutiae` each need only its result.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from miseal.base.records import DEFAULT_EXTRACTOR, Array, Fields, Mask, Scan
from miseal.prints.checks import (
    ALL_CROSSED,
    CROSSING,
    UNREADABLE,
    print_warnings,
    require_area,
    require_minutiae,
    require_ridges,
)
from miseal.prints.enhanced import EnhancedPrint
from miseal.prints.extraction import tuning
from miseal.prints.extraction.crossing import find_crossing
from miseal.prints.extraction.ground import find_ground
from miseal.prints.extraction.leader import leader_minutiae, leader_view
from miseal.prints.extraction.minutiae import find_minutiae, minutiae_table
from miseal.prints.extraction.refinement import trace_through_grain
from miseal.prints.extraction.tone import is_binarised
from miseal.prints.fields.intensity import with_intensity
from miseal.prints.frame import Frame
from miseal.prints.rasters import grow
from miseal.prints.settings import IntensitySettings, PrintSettings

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


def enhance_print(
    scan: Scan,
    frame: Frame,
    spacing: float,
    settings: PrintSettings = DEFAULT_SETTINGS,
    roi: Mask | None = None,
) -> EnhancedPrint:
    """Segment the print in `frame` and trace its ridges, or refuse it if too few can be read.

    They are `spacing` working pixels apart, and a given `roi` is kept. Of the settings, only
    `polarity` and `binarised` count.
    """
    binarised = is_binarised(scan.pixels[frame.box], settings.binarised)
    ground = find_ground(scan.pixels, frame, spacing, roi, settings.polarity, binarised)
    traced = ground.outline & ~ground.backdrop.area
    clean = require_area(traced & ~ground.obscured)
    trace = trace_through_grain(ground.image, traced, clean, spacing, binarised)
    crossed = find_crossing(ground.image, trace, clean, spacing)
    grey, grey_zoom = leader_view(ground.image, scan.dpi * frame.zoom, spacing)
    enhanced = EnhancedPrint(
        frame=frame,
        dpi=scan.dpi,
        wave=trace.wave,
        fit=trace.fit,
        grey=grey,
        grey_zoom=grey_zoom,
        outline=ground.outline,
        backdrop=ground.backdrop.area,
        obscured=ground.obscured | crossed,
        has_crossing=bool(crossed.any()),
        cut_off=ground.cut_off | ~frame.own,
        given_roi=roi,
        is_photograph=ground.backdrop.is_photograph,
        is_grainy=trace.is_grainy,
    )
    reason = ALL_CROSSED if enhanced.has_crossing else UNREADABLE
    require_ridges(enhanced.window, traced, enhanced.ridges.scatter, reason)
    return enhanced


def estimate_fields(
    enhanced: EnhancedPrint, intensity: IntensitySettings | None = DEFAULT_SETTINGS.intensity
) -> Fields:
    """The fields in the scan's pixels. Without `intensity`, mu and its two terms are left NaN."""
    frame, ridges, readable, roi = enhanced.frame, enhanced.ridges, enhanced.readable, enhanced.roi
    # What is measured on unreadable parts must not move the print's mean ridge spacing.
    measured = grow(readable, tuning.OUTLINE_MARGIN)
    frequency = np.where(measured, ridges.frequency, ridges.frequency[readable].mean())
    unknown = np.broadcast_to(np.nan, roi.shape)
    fields = Fields(
        roi=roi,
        window=roi & frame.mask_to_page(enhanced.window),
        orientation=np.where(roi, frame.orientation_to_page(ridges.orientation), np.nan),
        frequency=np.where(roi, frame.to_page(frequency * frame.zoom), np.nan),
        quality=np.clip(frame.to_page(enhanced.quality), 0, 1) * roi,
        orientation_divergence=unknown,
        frequency_divergence=unknown,
        intensity=unknown,
        singularities=frame.points_to_page(enhanced.singularities),
        dpi=enhanced.dpi,
    )
    return fields if intensity is None else with_intensity(fields, intensity)


def extract_minutiae(enhanced: EnhancedPrint, extractor: str = DEFAULT_EXTRACTOR) -> pd.DataFrame:
    """The minutiae in the scan's pixels. Rough lines that have none are refused as no print."""
    if extractor == "leader":
        area = enhanced.traced & ~enhanced.obscured & ~grow(enhanced.cut_off, tuning.EDGE_MARGIN)
        rows = leader_minutiae(enhanced.grey, enhanced.grey_zoom, area)
    else:
        rows = phase_minutiae(enhanced)
    require_minutiae(
        rows, enhanced.window, enhanced.quality, enhanced.ridges.orientation, enhanced.is_grainy
    )
    return minutiae_table(rows, enhanced.frame)


def combine_stages(
    enhanced: EnhancedPrint, fields: Fields, minutiae: pd.DataFrame, marked: bool = False
) -> Analysis:
    """The stages' results as one, with its warnings. `marked` minutiae are the user's."""
    seen = enhanced.frame.points_to_page(phase_minutiae(enhanced))[:, :3] if marked else None
    warnings = (CROSSING,) * enhanced.has_crossing + print_warnings(fields, len(minutiae))
    return Analysis(fields, minutiae, enhanced.binary_image(), warnings, seen)


def analyse_frame(
    scan: Scan,
    frame: Frame,
    spacing: float,
    settings: PrintSettings = DEFAULT_SETTINGS,
    roi: Mask | None = None,
    minutiae: pd.DataFrame | None = None,
    intensity: bool = True,
) -> Analysis:
    """All the stages in turn; a given `roi` or `minutiae` is kept."""
    enhanced = enhance_print(scan, frame, spacing, settings, roi)
    table = extract_minutiae(enhanced, settings.extractor) if minutiae is None else minutiae
    fields = estimate_fields(enhanced, settings.intensity if intensity else None)
    return combine_stages(enhanced, fields, table, marked=minutiae is not None)


def phase_minutiae(enhanced: EnhancedPrint) -> Array:
    """The default extractor's rows, in the working image's pixels."""
    return find_minutiae(
        enhanced.ridges,
        enhanced.region,
        enhanced.readable,
        enhanced.quality,
        enhanced.singularities,
    )
