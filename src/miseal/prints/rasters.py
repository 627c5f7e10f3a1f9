"""Small operations on images and masks that several stages share."""

import numpy as np
from scipy import ndimage

from miseal.records import Array, Mask

Box = tuple[slice, slice]

TINY = 1e-12


def blur(values: Array, sigma: float) -> Array:
    """Gaussian smoothing over the last two axes, with nothing beyond the edges."""
    return ndimage.gaussian_filter(values, sigma, mode="constant", truncate=3.0, axes=(-2, -1))


def local_mean(values: Array, weights: Array, sigma: float) -> Array:
    """The weighted mean of `values` around each pixel."""
    weights = weights.astype(np.float32)
    return blur(values * weights, sigma) / (blur(weights, sigma) + TINY)


def depth(mask: Mask) -> Array:
    """The distance from each pixel to the nearest one off the mask or off the image."""
    return ndimage.distance_transform_edt(np.pad(mask, 1))[1:-1, 1:-1]


def shrink(mask: Mask, radius: float) -> Mask:
    """Erosion by a disc."""
    return depth(mask) > radius


def grow(mask: Mask, radius: float) -> Mask:
    """Dilation by a disc."""
    return ndimage.distance_transform_edt(~mask) <= radius if mask.any() else mask


def part_areas(mask: Mask) -> Array:
    """At each pixel, the area of the connected part of `mask` that holds it."""
    labels, _ = ndimage.label(mask)
    return np.bincount(labels.ravel())[labels] * mask


def largest_part(mask: Mask) -> Mask:
    """The largest connected part of `mask`."""
    areas = part_areas(mask)
    return mask & (areas == areas.max())


def bounding_box(mask: Mask, margin: int = 0) -> Box:
    """The rows and columns that hold a non-empty mask and a margin around it."""
    rows, columns = np.flatnonzero(mask.any(axis=1)), np.flatnonzero(mask.any(axis=0))
    return (
        slice(max(rows[0] - margin, 0), min(rows[-1] + 1 + margin, mask.shape[0])),
        slice(max(columns[0] - margin, 0), min(columns[-1] + 1 + margin, mask.shape[1])),
    )


def values_at(values: Array, x: Array, y: Array) -> Array:
    """The pixels that hold the points, which must lie on the image."""
    return values[np.floor(y + 0.5).astype(int), np.floor(x + 0.5).astype(int)]
