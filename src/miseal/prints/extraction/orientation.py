"""A first orientation field, good enough to steer the enhancement through creases and dry skin."""

import numpy as np

from miseal.base.records import Array, Mask
from miseal.prints.extraction.bandpass import NORMALS, STEP, DirectionalBank
from miseal.prints.grid import Grid
from miseal.prints.rasters import TINY, argument, blur, local_mean, percentiles, ramp, unit

BAND = (0.65, 1.7)
"""Around the print's usual frequency, as multiples of it."""
POWER_SIGMA = 4.0
SHARPNESS = 2
"""Each direction votes with this power of its energy, so that a crease is outvoted."""
FAINT = 0.1
FINE_SIGMA = 3.0
COARSE_SIGMA = 14.0
AGREEMENT = (0.45, 0.8)
FINE_WEIGHT = (0.1, 1.1)
COARSE_WEIGHT = (2.0, 0.0)
"""The weights of the two scales at the two ends of the range of agreement among the votes."""

GRADIENT_SIGMA = 1.0
TENSOR_SIGMA = 4.0
CURVATURE_SIGMA = 10.0


def robust_orientation(texture: Array, spacing: float, step: int = 1) -> Array:
    """The direction of the strongest wave at each pixel, or its surroundings' where none leads."""
    usual = 2 * np.pi / spacing
    bank = DirectionalBank(texture.shape, (BAND[0] * usual, BAND[1] * usual))
    power = np.abs(bank.split(texture)) ** 2
    votes = np.stack([blur(plane, POWER_SIGMA / STEP) for plane in power]) ** SHARPNESS
    real, imaginary = np.tensordot(-unit(2 * NORMALS).view(np.float32).reshape(-1, 2).T, votes, 1)
    doubled = real + 1j * imaginary
    total = votes.sum(axis=0)
    doubled /= total + FAINT * percentiles(total[total >= FAINT * total.mean()]) + TINY
    fine = blur(doubled, FINE_SIGMA / STEP)
    coarse = blur(doubled * np.abs(doubled), COARSE_SIGMA / STEP)
    coarse *= ramp(np.abs(fine), AGREEMENT, COARSE_WEIGHT)
    fine *= ramp(np.abs(fine), AGREEMENT, FINE_WEIGHT)
    doubled = blur(fine + coarse, FINE_SIGMA / STEP)
    return argument(bank.on_image(doubled, step)) / 2


def gradient_orientation(texture: Array, step: int = 1) -> Array:
    """The orientation across the local gradients: it follows tight curves, and noise too."""
    grid = Grid(texture.shape, step)
    dy, dx = map(grid.reduce, np.gradient(blur(texture, GRADIENT_SIGMA / step)))
    return argument(grid.blur((dy + 1j * dx) ** 2, TENSOR_SIGMA)) / 2


def structure_tensor(image: Array, sigma: float) -> Array:
    """The directed part of the gradients' energy, with twice the ridges' angle as its argument."""
    dy, dx = np.gradient(image)
    return blur((dy + 1j * dx) ** 2, sigma)


def curvature(orientation: Array, roi: Mask, step: int = 1) -> Array:
    """How much the orientation varies nearby: 0 on straight ridges, near 1 at a core or delta."""
    return 1 - np.abs(local_mean(unit(2 * orientation), roi, CURVATURE_SIGMA / step))
