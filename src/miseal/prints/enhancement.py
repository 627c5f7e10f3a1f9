"""Contextual Gabor filtering after Hong, Wan and Jain (1998), bent to follow the ridges.

The filter is complex: the real part of its result is the enhanced image.
"""

import math

import numpy as np

from miseal.base.jit import compiled
from miseal.base.records import Array, Mask
from miseal.prints.phase import Wave

ALONG_STEP = 2.0
SAMPLES_A_RIDGE = 6
REACH = 2.5
"""Standard deviations at which the filter is cut off."""


def enhance(
    texture: Array,
    roi: Mask,
    orientation: Array,
    frequency: Array | float,
    along: Array | float,
    across: float,
) -> Wave:
    """Filter with standard deviations of `along` pixels and `across` ridge spacings."""
    texture, roi = np.ascontiguousarray(texture), np.ascontiguousarray(roi)
    cosine, sine, frequencies, sigma = (
        np.full(texture.shape, values, np.float32)
        for values in (np.cos(orientation), np.sin(orientation), frequency, along)
    )
    smooth = _smooth_along(texture, roi, cosine, sine, sigma)
    reach = round(SAMPLES_A_RIDGE * REACH * across)
    offsets = np.arange(-reach, reach + 1) / SAMPLES_A_RIDGE
    envelope = np.exp(-0.5 * (offsets / across) ** 2)
    carrier = np.exp(-2j * np.pi * offsets)
    taps = 2 * envelope * (carrier - np.average(carrier, weights=envelope)) / envelope.sum()
    return Wave(_filter_across(smooth, roi, cosine, sine, frequencies, offsets, taps), orientation)


@compiled(inline="always", fastmath=True)
def _sample(image: Array, x: float, y: float) -> float:
    """Bilinear interpolation, and 0 off the image."""
    height, width = image.shape
    if not (0 <= x <= width - 1 and 0 <= y <= height - 1):
        return 0.0
    column, row = min(int(x), width - 2), min(int(y), height - 2)
    u, v = x - column, y - row
    top = image[row, column] * (1 - u) + image[row, column + 1] * u
    bottom = image[row + 1, column] * (1 - u) + image[row + 1, column + 1] * u
    return top * (1 - v) + bottom * v


@compiled(fastmath=True)
def _smooth_along(texture: Array, roi: Mask, cosine: Array, sine: Array, sigma: Array) -> Array:
    """A Gaussian mean along the field line through each pixel."""
    height, width = texture.shape
    smooth = np.zeros_like(texture)
    for row, column in np.ndindex(height, width):
        if not roi[row, column]:
            continue
        total, weights = float(texture[row, column]), 1.0
        decay = math.exp(-0.5 * (ALONG_STEP / sigma[row, column]) ** 2)
        for way in (-ALONG_STEP, ALONG_STEP):
            x, y = float(column), float(row)
            dx, dy = way * cosine[row, column], -way * sine[row, column]
            weight, ratio = 1.0, decay
            for _ in range(int(REACH * sigma[row, column] / ALONG_STEP + 0.5)):
                # The midpoint rule keeps to a tightly curved ridge.
                i, j = int(np.floor(y + dy / 2 + 0.5)), int(np.floor(x + dx / 2 + 0.5))
                if not (0 <= i < height and 0 <= j < width):
                    break
                step = ALONG_STEP if dx * cosine[i, j] >= dy * sine[i, j] else -ALONG_STEP
                dx, dy = step * cosine[i, j], -step * sine[i, j]
                x, y = x + dx, y + dy
                weight, ratio = weight * ratio, ratio * decay * decay
                total += weight * _sample(texture, x, y)
                weights += weight
        smooth[row, column] = total / weights
    return smooth


@compiled(fastmath=True)
def _filter_across(
    image: Array,
    roi: Mask,
    cosine: Array,
    sine: Array,
    frequency: Array,
    offsets: Array,
    taps: Array,
) -> Array:
    """A complex filter along the normal, with `offsets` in local ridge spacings."""
    wave = np.zeros(image.shape, np.complex64)
    for row, column in np.ndindex(image.shape):
        if not roi[row, column]:
            continue
        dx = sine[row, column] / frequency[row, column]
        dy = cosine[row, column] / frequency[row, column]
        total = 0j
        for k in range(len(taps)):
            total += taps[k] * _sample(image, column + offsets[k] * dx, row + offsets[k] * dy)
        wave[row, column] = total
    return wave
