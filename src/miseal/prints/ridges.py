"""Orientation, frequency and the enhanced image, each refined by the others."""

from dataclasses import dataclass

import numpy as np

from miseal.prints.enhancement import enhance
from miseal.prints.orientation import curvature, estimate_orientation, gradient_orientation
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
CURVED = (0.05, 0.12)
CHOICE_SIGMA = 6.0
GAIN = (-0.02, 0.04)


@dataclass(frozen=True)
class Ridges:
    wave: Wave
    orientation: Array
    frequency: Array
    fit: Array
    """The local correlation of the image with the wave."""


def trace_ridges(texture: Array, roi: Mask, spacing: float, binarised: bool) -> Ridges:
    """Enhance with rough fields, measure better ones from the result, and enhance again."""
    wave = _first_wave(texture, roi, spacing)
    orientation = wave.orientation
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


def _first_wave(texture: Array, roi: Mask, spacing: float) -> Wave:
    """Steer by the robust orientation, but in tight curves by the gradients' if that fits better."""
    frequency = np.full(texture.shape, 1 / spacing)
    along = np.full(texture.shape, FIRST_ALONG)

    def steered(orientation: Array, area: Mask) -> Wave:
        return Wave(
            enhance(texture, area, orientation, frequency, along, FIRST_ACROSS), orientation
        )

    robust = steered(estimate_orientation(texture, spacing), roi)
    bend = curvature(robust.orientation, roi)
    curved = roi & (bend > CURVED[0])
    fine = steered(gradient_orientation(texture), curved)
    gain = local_mean((fine.values.real - robust.values.real) * texture, curved, CHOICE_SIGMA)
    share = np.interp(gain, GAIN, (0, 1)) * np.interp(bend, CURVED, (0, 1))
    doubled = share * np.exp(2j * fine.orientation) + (1 - share) * np.exp(2j * robust.orientation)
    orientation = (np.angle(doubled) / 2).astype(np.float32)
    values = np.where(curved, steered(orientation, curved).values, robust.values)
    return Wave(values, np.where(curved, orientation, robust.orientation))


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
    product, image_power, model_power = (
        blur(values, FIT_SIGMA) for values in (texture * model, texture**2 + 0.02 * roi, model**2)
    )
    return np.clip(product / np.sqrt(image_power * model_power + TINY), 0, 1)
