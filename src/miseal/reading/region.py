"""The region of interest that comes with a print: a mask in either polarity, or an outline."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from miseal.base.errors import InputError
from miseal.base.records import Array, Mask, Scan
from miseal.io.files import is_image, setting
from miseal.io.grids import read_grid
from miseal.io.images import MAX_PIXELS, read_picture
from miseal.io.pictures.grey import LARGE
from miseal.prints.frame import resize
from miseal.reading.intake import Source, is_path
from miseal.reading.ridge_map import map_ridges

ROI_INSIDE = ("auto", "zero", "nonzero")
DECISIVE_STRENGTH_RATIO = 1.5
DECISIVE_BORDER_SHARE = 0.9
BLOB_SHARE = 0.98
"""A blob may have specks beside it."""
MAX_GREY_SHARE = 0.1
"""Soft edges and JPEG noise leave a few values between the two levels; a print has many."""
WHOLE_IMAGE = 0.95
"""A record's region that covers this share of its image says nothing of where the print is."""


def read_region(
    roi: Source, scan: Scan, stretch: tuple[float, float], inside: str | None
) -> tuple[Mask, tuple[str, ...]]:
    """The user's mask, which for oblong pixels may have the file's size or the resampled one."""
    read, inside = read_mask if is_path(roi) else mask_from_array, inside or "auto"
    try:
        return read(roi, scan, inside)
    except InputError:
        if stretch == (1, 1):
            raise
    (height, width), (across, down) = scan.pixels.shape, stretch
    stored = resize(scan.pixels, (round(height / down), round(width / across)))
    region, notes = read(roi, replace(scan, pixels=stored), inside)
    return resize(region, (height, width)) > 0.5, notes


def region_of_outline(outline: Array | None, shape: tuple[int, ...]) -> Mask | None:
    """The region of interest of an extended feature set, if it is a part of the image."""
    if outline is None:
        return None
    from PIL import Image, ImageDraw

    # The outline runs along the edges of pixels, and Pillow includes the pixels at its corners.
    inward = outline - (outline > outline.mean(axis=0))
    canvas = Image.new("1", (shape[1], shape[0]))
    ImageDraw.Draw(canvas).polygon(np.rint(inward).ravel().tolist(), fill=1)
    region = np.array(canvas)
    return region if 0 < region.mean() < WHOLE_IMAGE else None


def read_mask(path: Path | str, scan: Scan, inside: str = "auto") -> tuple[Mask, tuple[str, ...]]:
    """The region of `scan`, true inside, and a note on which value was taken as inside."""
    height, width = scan.pixels.shape
    if is_image(path):
        values = read_picture(path, f"{width}x{height}").pixels
    else:
        values = read_grid(path, MAX_PIXELS)
    return _region(Path(path), values, scan, inside)


def mask_from_array(values: Any, scan: Scan, inside: str = "auto") -> tuple[Mask, tuple[str, ...]]:
    """`read_mask` for a mask in memory. Of true and false, true is inside."""
    values = np.asarray(values)
    if values.ndim != 2 or values.dtype.kind not in "biuf":
        raise InputError(f"roi has shape {values.shape}: give a mask of the image's shape.")
    if values.dtype == bool and inside == "auto":
        return _region(Path("roi"), values, scan, "nonzero")[0], ()
    return _region(Path("roi"), values, scan, inside)


def _region(path: Path, values: Array, scan: Scan, inside: str) -> tuple[Mask, tuple[str, ...]]:
    if inside not in ROI_INSIDE:
        raise InputError(
            f"{path}: {inside!r} does not say which of the mask's values marks the region. Set "
            f"{setting('roi_inside')} to one of {', '.join(ROI_INSIDE)}."
        )
    if values.shape != scan.pixels.shape:
        (height, width), (rows, cols) = scan.pixels.shape, values.shape
        cure = "Transpose it" if (cols, rows) == (height, width) else "Give this image's own mask"
        raise InputError(
            f"{path}: the mask is {cols} x {rows} pixels but the image is {width} x {height}. "
            f"{cure}."
        )
    nonzero = _two_levels(path, np.nan_to_num(values) if values.dtype.kind == "f" else values)
    reason = "as set"
    if inside == "auto":
        inside, reason = _settle_polarity(path, nonzero, scan)
    mask = nonzero if inside == "nonzero" else ~nonzero
    if not mask.any():
        raise InputError(
            f"{path}: no pixel is {inside}, so the region is empty. "
            f"Check the mask and {setting('roi_inside')}."
        )
    note = f"In {path.name}, the pixels that are {inside} were taken as the region, {reason}."
    return mask, (note,)


def _two_levels(path: Path, values: Array) -> Mask:
    low, high = float(values.min()), float(values.max())
    if low == high:
        return values != 0
    dark, middle, light = (low + share * (high - low) for share in (0.2, 0.5, 0.8))
    if np.mean((values > dark) & (values < light)) > MAX_GREY_SHARE:
        raise InputError(
            f"{path}: a mask has two values, but this file has more. "
            "Save it with 0 outside the region and one other value inside."
        )
    return values < middle if high == 0 else values >= middle


def _settle_polarity(path: Path, nonzero: Mask, scan: Scan) -> tuple[str, str]:
    """The inside is where the ridges are, and not what runs all round the border."""
    if nonzero.all():
        return "nonzero", "which is the whole image"
    if nonzero.any():
        border = np.concatenate([nonzero[0], nonzero[-1], nonzero[:, 0], nonzero[:, -1]])
        sides = (("nonzero", nonzero, border), ("zero", ~nonzero, ~border))
        for name, region, its_border in sides:
            if not its_border.any() and _is_one_blob(region):
                return name, "since it is one blob clear of the border"
        # The ridges of a whole page would take more memory than all the rest.
        strength = map_ridges(scan).strength if nonzero.size <= LARGE else None
        verdicts = {}
        for name, region, its_border in sides:
            if strength is not None and _is_stronger(strength, region):
                verdicts[name] = "since the ridges are there"
            elif 1 - its_border.mean() >= DECISIVE_BORDER_SHARE:
                verdicts[name] = "since the other value runs round the border"
        if len(verdicts) == 1:
            return verdicts.popitem()
    raise InputError(
        f"{path}: the image does not show which of the mask's values is inside. "
        f"Set {setting('roi_inside')} to zero or nonzero."
    )


def _is_stronger(strength: Array, region: Mask) -> bool:
    return bool(strength[region].mean() > DECISIVE_STRENGTH_RATIO * strength[~region].mean())


def _is_one_blob(region: Mask) -> bool:
    from scipy import ndimage

    step = 1 + region.size // LARGE
    parts, count = ndimage.label(region[::step, ::step], np.ones((3, 3)))
    areas = np.bincount(parts[parts > 0])
    return count > 0 and bool(areas.max() >= BLOB_SHARE * areas.sum())
