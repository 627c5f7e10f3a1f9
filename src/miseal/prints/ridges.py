"""Orientation, frequency and the enhanced image, each refined by the others."""

from dataclasses import dataclass

import numpy as np

from miseal.prints.enhancement import enhance
from miseal.prints.orientation import estimate_orientation
from miseal.prints.phase import Wave
from miseal.prints.rasters import TINY, blur, local_mean
from miseal.records import Array, Mask

SPACING_RANGE = (4.5, 20.0)
FIRST_ALONG = 4.0
FIRST_ACROSS = 0.42
ACROSS = 0.45
ALONG = (3.5, 7.0)
ALONG_BINARISED = 2.5
FIT_RANGE = (0.9, 0.65)
FIT_SIGMA = 6.0
STEERING_SIGMA = 3.5
STEERING_FREQUENCY_SIGMA = 10.0
FIELD_SIGMA = 5.0
PASSES = 1


@dataclass(frozen=True)
class Ridges:
    wave: Wave
    orientation: Array
    frequency: Array
    fit: Array
    """The local correlation of the image with the wave."""


def trace_ridges(texture: Array, roi: Mask, spacing: float, binarised: bool) -> Ridges:
    """Enhance with rough fields, measure better ones from the result, and enhance again."""
    orientation = estimate_orientation(texture, spacing)
    frequency = np.full(texture.shape, 1 / spacing)
    along = np.full(texture.shape, FIRST_ALONG)
    wave = Wave(enhance(texture, roi, orientation, frequency, along, FIRST_ACROSS), orientation)
    for _ in range(PASSES):
        frequency = _frequency(
            wave, orientation, np.abs(wave.values) ** 2, STEERING_FREQUENCY_SIGMA
        )
        if STEERING_SIGMA:
            orientation = _orientation(wave, np.abs(wave.values), STEERING_SIGMA)
        along = np.interp(_fit(texture, wave, roi), FIT_RANGE[::-1], ALONG[::-1])
        if binarised:
            along[:] = ALONG_BINARISED
        wave = Wave(enhance(texture, roi, orientation, frequency, along, ACROSS), orientation)
    weights = np.minimum(np.abs(wave.values), 0.3)
    orientation = _orientation(wave, weights, FIELD_SIGMA)
    frequency = _frequency(wave, orientation, weights, FIELD_SIGMA)
    return Ridges(wave, orientation, frequency, _fit(texture, wave, roi))


def _orientation(wave: Wave, weights: Array, sigma: float) -> Array:
    dx, dy = wave.gradient()
    along = dy + 1j * dx
    return np.angle(blur(weights * along**2 / (np.abs(along) + TINY), sigma)) / 2


def _frequency(wave: Wave, orientation: Array, weights: Array, sigma: float) -> Array:
    dx, dy = wave.gradient()
    across = dx * np.sin(orientation) + dy * np.cos(orientation)
    across *= np.sign(np.cos(orientation - wave.orientation))
    frequency = local_mean(across, weights, sigma) / (2 * np.pi)
    return np.clip(frequency, 1 / SPACING_RANGE[1], 1 / SPACING_RANGE[0])


def _fit(texture: Array, wave: Wave, roi: Mask) -> Array:
    texture = blur(texture, 0.8)
    model = np.cos(np.angle(wave.values)) * roi
    product, image_power, model_power = blur(
        np.stack([texture * model, texture**2 + 0.02 * roi, model**2]).astype(np.float32), FIT_SIGMA
    )
    return np.clip(product / np.sqrt(image_power * model_power + TINY), 0, 1)
