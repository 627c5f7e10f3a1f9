"""From a scan to its fields and minutiae."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from miseal.errors import InputError
from miseal.prints.frame import Frame
from miseal.prints.intensity import with_intensity
from miseal.prints.marks import foreign_marks
from miseal.prints.minutiae import find_minutiae, minutiae_table
from miseal.prints.quality import analysis_window, legibility, readable_area
from miseal.prints.ridges import Ridges, trace_ridges
from miseal.prints.segmentation import outline, textured_area
from miseal.prints.settings import PrintSettings
from miseal.prints.singularities import find_singularities
from miseal.prints.survey import NO_PRINT, resolution_warnings, survey
from miseal.prints.tone import is_binarised, normalise, ridges_bright
from miseal.records import Array, Fields, Mask, Scan

DEFAULT_SETTINGS = PrintSettings()
MIN_AREA = 3000
"""Working pixels, about six ridges square, below which there is nothing to analyse."""


@dataclass(frozen=True)
class Analysis:
    """What a print shows, in the input image's own pixels."""

    fields: Fields
    minutiae: pd.DataFrame
    ridges: Mask
    """The enhanced binary image: true on a ridge."""
    warnings: tuple[str, ...]


def analyse(
    scan: Scan,
    settings: PrintSettings = DEFAULT_SETTINGS,
    roi: Mask | None = None,
    minutiae: pd.DataFrame | None = None,
) -> Analysis:
    """Estimate a print's fields and find its minutiae. A given `roi` or `minutiae` is used as it is."""
    roi = _checked(scan, roi)
    found = survey(scan, roi)
    frame = found.frame
    image = frame.to_working(scan.pixels)
    textured = textured_area(image) if roi is None else frame.to_working(roi) > 0.5
    _require_area(textured, "the area with ridges is too small")
    image = ridges_bright(image, textured, settings.polarity)
    marks = foreign_marks(image, textured, found.spacing)
    region = outline(textured, marks) if roi is None else textured
    _require_area(region, "the area with ridges is too small")
    texture = normalise(image, region & ~marks)
    binarised = is_binarised(scan.pixels[frame.box], settings.binarised)
    ridges = trace_ridges(texture, region, found.spacing, binarised)
    quality = legibility(ridges, region, marks)
    readable = readable_area(quality, region)
    _require_area(readable, "too little of the image has ridges that can be read")
    singularities = find_singularities(ridges.orientation, readable)
    window = analysis_window(readable, singularities)
    if minutiae is None:
        minutiae = minutiae_table(
            find_minutiae(ridges, region, readable, quality, singularities), frame
        )
    roi = frame.mask_to_page(region) if roi is None else roi
    fields = _page_fields(frame, ridges, roi, window, quality, singularities, scan.dpi)
    return Analysis(
        fields=with_intensity(fields, settings.intensity, minutiae),
        minutiae=minutiae,
        ridges=roi & (frame.to_page(ridges.wave.values.real) > 0),
        warnings=resolution_warnings(fields.ridge_spacing, scan.dpi),
    )


def _checked(scan: Scan, roi: Mask | None) -> Mask | None:
    """Refuse arrays that cannot be an image and its region; return the region as a mask."""
    if scan.pixels.ndim != 2 or not scan.pixels.size or not np.isfinite(scan.pixels).all():
        raise InputError("The image must be a two-dimensional array of finite grey levels.")
    if not 0 < scan.dpi < np.inf:
        raise InputError(f"The resolution is {scan.dpi} dpi: give a positive number.")
    if roi is None:
        return None
    if roi.shape != scan.pixels.shape:
        mask_size, image_size = (" x ".join(map(str, a.shape[::-1])) for a in (roi, scan.pixels))
        raise InputError(
            f"The region is {mask_size} pixels and the image {image_size}: "
            "give a mask of the image's size."
        )
    if not roi.any():
        raise InputError("The region is empty: give a mask that covers the print, or none.")
    return roi.astype(bool)


def _require_area(mask: Mask, reason: str) -> None:
    if mask.sum() < MIN_AREA:
        raise InputError(NO_PRINT.format(reason=reason))


def _page_fields(
    frame: Frame,
    ridges: Ridges,
    roi: Mask,
    window: Mask,
    quality: Array,
    singularities: Array,
    dpi: float,
) -> Fields:
    """The fields on the input's pixels, as yet without mu."""
    unknown = np.broadcast_to(np.nan, roi.shape)
    return Fields(
        roi=roi,
        window=roi & frame.mask_to_page(window),
        orientation=np.where(roi, frame.orientation_to_page(ridges.orientation), np.nan),
        frequency=np.where(roi, frame.to_page(ridges.frequency) * frame.zoom, np.nan),
        quality=np.clip(frame.to_page(quality), 0, 1) * roi,
        orientation_divergence=unknown,
        frequency_divergence=unknown,
        intensity=unknown,
        singularities=frame.points_to_page(singularities),
        dpi=dpi,
    )
