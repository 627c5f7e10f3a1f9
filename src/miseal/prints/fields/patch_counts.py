"""The necessary minutiae number m(A) of patches, beside their counts (the paper's section 3)."""

from itertools import pairwise, product

import numpy as np
import pandas as pd
from scipy.ndimage import distance_transform_edt

from miseal.base.errors import InputError
from miseal.base.records import Array, Fields, Mask
from miseal.prints.fields.divergence import (
    HARMONICS,
    consistent_signs,
    divergence_terms,
    signed_integral,
)
from miseal.prints.rasters import Box, bounding_box

MIN_COVER = 0.9
"""The share of a patch that must lie in the window."""
COLUMNS = {
    **dict.fromkeys(["left", "top", "right", "bottom", "area"], float),
    "necessary": float,
    "count": int,
}


def necessary_minutiae_number(fields: Fields, mask: Mask) -> float:
    """m(A) of equation 2 for the window's part of `mask`, which must enclose no singularity."""
    if np.shape(mask) != fields.window.shape:
        raise InputError(
            f"The patch has shape {np.shape(mask)}: give a mask of shape {fields.window.shape}."
        )
    patch = np.asarray(mask, bool) & fields.window
    if not patch.any():
        return 0.0
    box = bounding_box(patch)
    return _necessary(fields, _divergence(fields), box, patch[box])


def patch_table(
    fields: Fields,
    minutiae: pd.DataFrame,
    grid: int = 10,
    patch_area: float | None = None,
    min_cover: float = MIN_COVER,
) -> pd.DataFrame:
    """The usable patches of a lattice of `grid` by `grid` rectangles over the image.

    With `patch_area`, in pixels at 500 dpi, the rectangles have about that area instead. `left`,
    `top`, `right` and `bottom` are a rectangle's edges in image coordinates; `area`, `necessary`
    and `count` are taken on its pixels in the window.
    """
    rows, columns = _lattice(fields, grid, patch_area)
    x, y = (np.floor(minutiae[axis].to_numpy(float) + 0.5) for axis in "xy")
    singular_x, singular_y = np.floor(fields.singularities[:, :2].T + 0.5)
    divergence, records = _divergence(fields), []
    for (top, bottom), (left, right) in product(pairwise(rows), pairwise(columns)):
        box = np.s_[top:bottom, left:right]
        patch = fields.window[box]
        if patch.mean() < min_cover or _within(singular_x, singular_y, box).any():
            continue
        inside = _within(x, y, box)
        count = fields.window[y[inside].astype(int), x[inside].astype(int)].sum()
        edges = np.array([left, top, right, bottom]) - 0.5
        records.append((*edges, patch.sum(), _necessary(fields, divergence, box, patch), count))
    return pd.DataFrame(records, columns=list(COLUMNS)).astype(COLUMNS)


def _divergence(fields: Fields) -> Array:
    """What m(A) integrates: smoothed, unless a ring around each patch is to do the smoothing."""
    if fields.surround.size:
        return np.add(*divergence_terms(fields.orientation, fields.frequency))
    return fields.orientation_divergence + fields.frequency_divergence


def _necessary(fields: Fields, divergence: Array, box: Box, patch: Mask) -> float:
    if fields.surround.size:
        return _from_surroundings(fields, divergence, box, patch)
    return abs(signed_integral(divergence[box], fields.orientation[box], patch))


def _from_surroundings(fields: Fields, divergence: Array, box: Box, patch: Mask) -> float:
    """m(A) from the mean divergence in a ring around the patch.

    The map of mu will not do: at each pixel it still sees the rest of the patch.
    """
    reach = len(fields.surround)
    around = tuple(slice(max(side.start - reach, 0), side.stop + reach) for side in box)
    orientation = fields.orientation[around]
    direction = np.full(orientation.shape, np.nan)
    rows, columns = np.nonzero(patch)
    reverse = consistent_signs(fields.orientation[box], patch) < 0
    direction[rows + box[0].start - around[0].start, columns + box[1].start - around[1].start] = (
        fields.orientation[box][patch] + np.pi * reverse
    )
    distance, nearest = distance_transform_edt(np.isnan(direction), return_indices=True)
    ring = fields.window[around] & (distance < reach)
    weights = np.interp(distance[ring], np.arange(reach), fields.surround, right=0)
    turned = orientation[ring] - direction[nearest[0][ring], nearest[1][ring]]
    sign = sum(weight * np.cos(order * turned) for order, weight in HARMONICS.items())
    flux = np.nansum(weights * sign * divergence[around][ring])
    return float(patch.sum() * abs(flux) / max(weights.sum(), 1))


def _lattice(fields: Fields, grid: int, patch_area: float | None) -> tuple[Array, Array]:
    """The first row and the first column of each patch, and one past the last."""
    height, width = fields.window.shape
    if patch_area is not None:
        if not 1 <= patch_area < np.inf:
            raise InputError(f"patch_area is {patch_area}: give at least 1 pixel.")
        across = np.sqrt(height * width / patch_area) / fields.scale
    elif not 1 <= grid <= min(height, width):
        raise InputError(f"grid is {grid}: give 1 to {min(height, width)} patches a side.")
    else:
        across = grid
    # A lattice that does not fill the image is centred on it.
    fractions = (np.arange(int(across) + 1) + across % 1 / 2) / across
    return np.unique(np.rint(fractions * height).astype(int)), np.unique(
        np.rint(fractions * width).astype(int)
    )


def _within(x: Array, y: Array, box: Box) -> Mask:
    rows, columns = box
    return (columns.start <= x) & (x < columns.stop) & (rows.start <= y) & (y < rows.stop)
