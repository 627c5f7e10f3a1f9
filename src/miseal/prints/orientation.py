"""A first orientation field, good enough to steer the enhancement through creases and dry skin."""

import numpy as np

from miseal.prints.bandpass import NORMALS, DirectionalBank
from miseal.prints.frame import resize
from miseal.prints.rasters import TINY, blur
from miseal.records import Array

BAND = (0.65, 1.45)
"""Around the print's usual frequency, as multiples of it."""
STEP = 2
"""The waves' power varies slowly, so it is kept on a coarser grid."""
POWER_SIGMA = 4.0
SHARPNESS = 2
FINE_SIGMA = 3.0
COARSE_SIGMA = 14.0
TRUST = (0.45, 0.8)


def estimate_orientation(texture: Array, spacing: float) -> Array:
    """The direction of the strongest wave at each pixel, or its surroundings' where none leads."""
    usual = 2 * np.pi / spacing
    bank = DirectionalBank(texture.shape, (BAND[0] * usual, BAND[1] * usual))
    coarse_shape = texture.shape[0] // STEP, texture.shape[1] // STEP
    power = np.abs(bank.split(texture)[bank.inside]) ** 2
    power = blur(np.stack([resize(plane, coarse_shape) for plane in power]), POWER_SIGMA / STEP)
    votes = np.abs(power) ** SHARPNESS
    doubled = np.tensordot(-np.exp(2j * NORMALS).astype(np.complex64), votes, 1)
    total = votes.sum(axis=0)
    doubled /= total + 0.1 * np.median(total[total >= 0.1 * total.mean()]) + TINY
    fine = blur(doubled, FINE_SIGMA / STEP)
    coarse = blur(doubled * np.abs(doubled), COARSE_SIGMA / STEP)
    trust = np.clip((np.abs(fine) - TRUST[0]) / (TRUST[1] - TRUST[0]), 0, 1)
    doubled = blur(fine * (trust + 0.1) + coarse * (1 - trust) * 2, FINE_SIGMA / STEP)
    shape = texture.shape[0], texture.shape[1]
    return np.arctan2(resize(doubled.imag, shape), resize(doubled.real, shape)) / 2
