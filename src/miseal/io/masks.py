"""Regions of interest, as images or grids of numbers, in either polarity."""

from pathlib import Path
from typing import Any

import numpy as np

from miseal.base.errors import InputError
from miseal.base.records import Array, Mask, Scan
from miseal.io.files import is_image, setting
from miseal.io.grids import read_grid
from miseal.io.images import read_picture
from miseal.prints.ridge_support import find_ridges

ROI_INSIDE = ("auto", "zero", "nonzero")
DECISIVE_STRENGTH_RATIO = 1.5
DECISIVE_BORDER_SHARE = 0.9
MAX_GREY_SHARE = 0.1
"""Soft edges and JPEG noise leave a few values between the two levels; a print has many."""


def read_mask(path: Path | str, scan: Scan, inside: str = "auto") -> tuple[Mask, tuple[str, ...]]:
    """The region of `scan`, true inside, and a note on which value was taken as inside."""
    values = read_picture(path).pixels if is_image(path) else read_grid(path)
    return _region(Path(path), values, scan, inside)


def mask_from_array(values: Any, scan: Scan, inside: str = "auto") -> tuple[Mask, tuple[str, ...]]:
    """`read_mask` for a mask in memory. Of true and false, true is inside."""
    values = np.asarray(values)
    if values.ndim != 2 or values.dtype.kind not in "biuf":
        raise InputError(f"roi has shape {values.shape}: give a mask of the image's shape.")
    if values.dtype == bool and inside == "auto":
        return _region(Path("roi"), values.astype(float), scan, "nonzero")[0], ()
    return _region(Path("roi"), values.astype(float), scan, inside)


def _region(path: Path, values: Array, scan: Scan, inside: str) -> tuple[Mask, tuple[str, ...]]:
    if inside not in ROI_INSIDE:
        raise InputError(
            f"{path}: {inside!r} is no polarity. "
            f"Set {setting('roi_inside')} to one of {', '.join(ROI_INSIDE)}."
        )
    if values.shape != scan.pixels.shape:
        (height, width), (rows, cols) = scan.pixels.shape, values.shape
        cure = "Transpose it" if (cols, rows) == (height, width) else "Give this image's own mask"
        raise InputError(
            f"{path}: the mask is {cols} x {rows} pixels but the image is {width} x {height}. "
            f"{cure}."
        )
    nonzero = _two_levels(path, np.nan_to_num(values))
    reason = "as set"
    if inside == "auto":
        inside, reason = _settle_polarity(path, nonzero, scan)
    mask = nonzero if inside == "nonzero" else ~nonzero
    if not mask.any():
        raise InputError(
            f"{path}: no pixel is {inside}, so the region is empty. "
            f"Check the mask and {setting('roi_inside')}."
        )
    return mask, (f"In {path.name}, {inside} is inside the region, {reason}.",)


def _two_levels(path: Path, values: Array) -> Mask:
    low, high = values.min(), values.max()
    if low == high:
        return values != 0
    level = (values - low) / (high - low)
    if np.mean(np.abs(level - 0.5) < 0.3) > MAX_GREY_SHARE:
        raise InputError(
            f"{path}: a mask has two values, but this file has more. "
            "Save it with 0 outside the region and one other value inside."
        )
    return level < 0.5 if high == 0 else level >= 0.5


def _settle_polarity(path: Path, nonzero: Mask, scan: Scan) -> tuple[str, str]:
    """The inside is where the ridges are, and not what runs all round the border."""
    if nonzero.all():
        return "nonzero", "which is the whole image"
    if nonzero.any():
        strength = find_ridges(scan).strength
        border = np.concatenate([nonzero[0], nonzero[-1], nonzero[:, 0], nonzero[:, -1]])
        sides = (("nonzero", nonzero, border), ("zero", ~nonzero, ~border))
        verdicts = {}
        for name, region, its_border in sides:
            if strength[region].mean() > DECISIVE_STRENGTH_RATIO * strength[~region].mean():
                verdicts[name] = "since the ridges are there"
            elif 1 - its_border.mean() >= DECISIVE_BORDER_SHARE:
                verdicts[name] = "since the other value runs round the border"
        if len(verdicts) == 1:
            return verdicts.popitem()
    raise InputError(
        f"{path}: the image does not show which of the mask's values is inside. "
        f"Set {setting('roi_inside')} to zero or nonzero."
    )
