"""A first orientation field, good enough to steer the enhancement through creases and dry skin."""

import numpy as np

from miseal.base.records import Array, Mask
from miseal.prints.extraction import tuning
from miseal.prints.extraction.bandpass import NORMALS, STEP, DirectionalBank
from miseal.prints.grid import Grid
from miseal.prints.rasters import TINY, argument, blur, local_mean, percentiles, ramp, unit


def robust_orientation(texture: Array, spacing: float, step: int = 1) -> Array:
    """The direction of the strongest wave at each pixel, or its surroundings' where none leads."""
    usual = 2 * np.pi / spacing
    low, high = tuning.ORIENTATION_BAND
    bank = DirectionalBank(texture.shape, (low * usual, high * usual))
    power = np.abs(bank.split(texture)) ** 2
    votes = (
        np.stack([blur(plane, tuning.POWER_SIGMA / STEP) for plane in power]) ** tuning.VOTE_POWER
    )
    real, imaginary = np.tensordot(-unit(2 * NORMALS).view(np.float32).reshape(-1, 2).T, votes, 1)
    doubled = real + 1j * imaginary
    total = votes.sum(axis=0)
    doubled /= (
        total
        + tuning.FAINT_VOTES * percentiles(total[total >= tuning.FAINT_VOTES * total.mean()])
        + TINY
    )
    fine = blur(doubled, tuning.FINE_SIGMA / STEP)
    coarse = blur(doubled * np.abs(doubled), tuning.COARSE_SIGMA / STEP)
    coarse *= ramp(np.abs(fine), tuning.VOTE_AGREEMENT, tuning.COARSE_WEIGHT)
    fine *= ramp(np.abs(fine), tuning.VOTE_AGREEMENT, tuning.FINE_WEIGHT)
    doubled = blur(fine + coarse, tuning.FINE_SIGMA / STEP)
    return argument(bank.on_image(doubled, step)) / 2


def gradient_orientation(texture: Array, step: int = 1) -> Array:
    """The orientation across the local gradients: it follows tight curves, and noise too."""
    grid = Grid(texture.shape, step)
    dy, dx = map(grid.reduce, np.gradient(blur(texture, tuning.GRADIENT_SIGMA / step)))
    return argument(grid.blur((dy + 1j * dx) ** 2, tuning.TENSOR_SIGMA)) / 2


def structure_tensor(image: Array, sigma: float) -> Array:
    """The directed part of the gradients' energy, with twice the ridges' angle as its argument."""
    dy, dx = np.gradient(image)
    return blur((dy + 1j * dx) ** 2, sigma)


def curvature(orientation: Array, roi: Mask, step: int = 1) -> Array:
    """How much the orientation varies nearby: 0 on straight ridges, near 1 at a core or delta."""
    return 1 - np.abs(local_mean(unit(2 * orientation), roi, tuning.CURVATURE_SIGMA / step))
