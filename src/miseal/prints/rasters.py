"""Small operations on images and masks that several stages share."""

import numpy as np
from scipy import ndimage

from miseal.base.jit import compiled
from miseal.base.records import Array, Mask

Box = tuple[slice, slice]

TINY = 1e-12
BLUR_REACH = 3.0


def blur(values: Array, sigma: float) -> Array:
    """Gaussian smoothing in single precision, with nothing beyond the edges."""
    if np.iscomplexobj(values):
        return blur(values.real, sigma) + np.complex64(1j) * blur(values.imag, sigma)
    reach = int(BLUR_REACH * sigma + 0.5)
    taps = np.exp(-0.5 * (np.arange(-reach, reach + 1) / sigma) ** 2)
    taps = (taps / taps.sum()).astype(np.float32)
    return _filter_separably(np.ascontiguousarray(values, dtype=np.float32), taps)


@compiled(fastmath=True)
def _filter_separably(values: Array, taps: Array) -> Array:
    """Whole rows at a time, which vectorises and is several times faster than scipy's filter."""
    height, width = values.shape
    reach = len(taps) // 2
    result = np.zeros_like(values)
    line = np.empty(width + 2 * reach, np.float32)
    for row in range(height):
        line[:] = 0
        middle, target = line[reach : reach + width], result[row]
        for other in range(max(row - reach, 0), min(row + reach + 1, height)):
            tap, source = taps[other - row + reach], values[other]
            for column in range(width):
                middle[column] += tap * source[column]
        for shift in range(len(taps)):
            tap, source = taps[shift], line[shift : shift + width]
            for column in range(width):
                target[column] += tap * source[column]
    return result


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
