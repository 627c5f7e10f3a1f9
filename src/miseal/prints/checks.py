"""What is refused as no print, and what the user is warned of."""

import numpy as np

from miseal.base.errors import InputError
from miseal.base.records import REFERENCE_DPI, Array, Fields, Mask, Scan
from miseal.prints.extraction import tuning
from miseal.prints.rasters import part_areas, percentiles

TYPICAL_SPACING = 9.0
"""Pixels from ridge to ridge in an adult's print at 500 dpi. Images are resampled to it, and their
resolution is guessed by it. Minutiae without an image are given `TEMPLATE_SPACING` instead."""
PLAUSIBLE_SPACING = (6.0, 15.0)
"""The range that the paper finds in all its data."""
MIN_WINDOW_SHARE = 0.5
BLANK = "the image is blank"
UNREADABLE = "too little of the image has ridges that can be read"
ALL_CROSSED = "two prints seem to cross, and too little of either lies clear of the other"
CROSSING = (
    "Two prints seem to cross. No minutiae are extracted where they do, but the rest may be of two "
    "fingers: give a region that holds only one."
)


class NoPrintError(InputError):
    """The image was read, but shows no usable print."""

    reason = ""


def no_print(reason: str) -> InputError:
    """The error for an image that shows no usable print."""
    error = NoPrintError(
        f"No fingerprint was found: {reason}. Give an image with clear ridges, of 160 dpi or more."
    )
    error.reason = reason
    return error


def checked_roi(scan: Scan, roi: Mask | None) -> Mask | None:
    """The region as a mask; arrays that cannot be an image and its region are refused."""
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


def require_area(region: Mask) -> Mask:
    """`region`, unless it is too small for a print."""
    if region.sum() < tuning.MIN_AREA:
        raise no_print("the area with ridges is too small")
    return region


def require_ridges(window: Mask, region: Mask, scatter: Array, reason: str = UNREADABLE) -> Mask:
    """`window`, unless it is a scrap of the region or its waves are too unsteady for a print."""
    area, shares = window.sum(), np.multiply(tuning.SCRAP_SHARE, region.sum())
    is_scrap = area < min(np.clip(tuning.MIN_WINDOW, *shares), tuning.AMPLE_AREA) or (
        area < tuning.AMPLE_AREA and part_areas(window).max() < tuning.MIN_AREA
    )
    if is_scrap or percentiles(scatter[window]) > tuning.MAX_SCATTER:
        raise no_print(reason)
    return window


def require_minutiae(
    minutiae: Array, window: Mask, quality: Array, orientation: Array, grainy: bool = False
) -> Array:
    """`minutiae`, unless there are none among rough lines, such as text or brickwork has.

    Lines are rough whatever their quality if the image is `grainy`, and was smoothed to show them.
    """
    if len(minutiae):
        return minutiae
    straight = abs(np.exp(2j * orientation[window]).mean()) > tuning.DEAD_STRAIGHT
    even = straight or window.sum() > 2 * tuning.AMPLE_AREA
    if grainy or quality[window].mean() < (tuning.CLEAN_QUALITY if even else tuning.FAIR_QUALITY):
        raise no_print("the image shows even lines that never end or fork")
    return minutiae


def print_warnings(fields: Fields, minutiae: int) -> tuple[str, ...]:
    """Doubts about a print on which `minutiae` were found or given."""
    warnings = []
    spacing, (low, high) = fields.ridge_spacing, PLAUSIBLE_SPACING
    if not low <= spacing / fields.scale <= high:
        likely = round(REFERENCE_DPI * spacing / TYPICAL_SPACING / 50) * 50
        warnings.append(
            f"The ridges are {spacing:.1f} pixels apart, which suggests about {likely} dpi, not "
            f"{fields.dpi:g}. The smoothing, the prior of lambda and match scores depend on the "
            "resolution: unless the finger is unusual, as a child's is, set dpi to the true value."
        )
    share = fields.window.sum() / fields.roi.sum()
    if share < MIN_WINDOW_SHARE:
        warnings.append(f"Only {share:.0%} of the print's region is clear enough to analyse.")
    if not minutiae:
        warnings.append("There are no minutiae: check that the image shows a fingerprint.")
    return tuple(warnings)
