"""Orientation, frequency and the enhanced image, each refined by the others."""

from dataclasses import dataclass

import numpy as np

from miseal.base.records import Array, Mask
from miseal.prints.enhancement import enhance
from miseal.prints.orientation import curvature, gradient_orientation, robust_orientation
from miseal.prints.phase import Wave
from miseal.prints.rasters import TINY, blur, local_mean

SPACING_RANGE = (4.5, 20.0)
REFINEMENTS = 2

# The Gabor filter's standard deviations: pixels along the ridges, ridge spacings across them.
ACROSS = 0.45
FIRST_ALONG = 4.0
FIT_RANGE = (0.65, 0.9)
ALONG = (7.0, 3.5)
BINARISED_ALONG = (7.0, 2.5)
"""A long filter bridges the gaps of a poor area; a short one keeps the detail of a clear one."""

CURVED = (0.05, 0.12)
GAIN = (-0.02, 0.04)
"""The gradients' orientation takes over as curvature and its gain in fit cross these ranges."""

STEERING_SIGMA = 3.5
STEERING_FREQUENCY_SIGMA = 10.0
FIELD_SIGMA = 5.0
FULL_WEIGHT = 0.3
"""The wave fades at a minutia, which must still count in the fields: weights stop at this size."""

FIT_SIGMA = 6.0
GRAIN_SIGMA = 0.8
BLANK_POWER = 0.02
MAX_DEPARTURE = 0.5


@dataclass(frozen=True)
class Ridges:
    """The ridge pattern on the working image."""

    wave: Wave
    orientation: Array
    frequency: Array
    fit: Array
    """The local correlation of the image with the wave."""
    scatter: Array
    """The local mean relative departure of the wave's phase gradient from the two fields."""


def trace_ridges(texture: Array, roi: Mask, spacing: float, binarised: bool) -> Ridges:
    """Enhance with rough fields, measure better ones from the result, and enhance again."""
    wave = _first_wave(texture, roi, spacing)
    for _ in range(REFINEMENTS):
        size = np.abs(wave.values)
        frequency = _frequency(wave, wave.orientation, size**2, STEERING_FREQUENCY_SIGMA)
        orientation = _orientation(wave, size, STEERING_SIGMA)
        along = np.interp(
            _fit(texture, wave, roi), FIT_RANGE, BINARISED_ALONG if binarised else ALONG
        )
        wave = enhance(texture, roi, orientation, frequency, along, ACROSS)
    # One smoothing of one phase gradient gives both fields, so their flux counts its spirals.
    weights = np.minimum(np.abs(wave.values), FULL_WEIGHT)
    orientation = _orientation(wave, weights, FIELD_SIGMA)
    frequency = _frequency(wave, orientation, weights, FIELD_SIGMA)
    scatter = _scatter(wave, orientation, frequency, roi)
    return Ridges(wave, orientation, frequency, _fit(texture, wave, roi), scatter)


def _first_wave(texture: Array, roi: Mask, spacing: float) -> Wave:
    """Steer by the robust orientation, but in tight curves by the gradients' if it fits better."""

    def steered(orientation: Array, area: Mask) -> Wave:
        return enhance(texture, area, orientation, 1 / spacing, FIRST_ALONG, ACROSS)

    robust = steered(robust_orientation(texture, spacing), roi)
    bend = curvature(robust.orientation, roi)
    curved = roi & (bend > CURVED[0])
    fine = steered(gradient_orientation(texture), curved)
    gain = local_mean((fine.values.real - robust.values.real) * texture, curved, FIT_SIGMA)
    share = (np.interp(gain, GAIN, (0, 1)) * np.interp(bend, CURVED, (0, 1)))[curved]
    orientation = robust.orientation.copy()
    doubled = share * np.exp(2j * fine.orientation[curved])
    orientation[curved] = np.angle(doubled + (1 - share) * np.exp(2j * orientation[curved])) / 2
    return Wave(np.where(curved, steered(orientation, curved).values, robust.values), orientation)


def _orientation(wave: Wave, weights: Array, sigma: float) -> Array:
    return np.angle(blur(weights * wave.flow**2 / (np.abs(wave.flow) + TINY), sigma)) / 2


def _frequency(wave: Wave, orientation: Array, weights: Array, sigma: float) -> Array:
    frequency = local_mean(wave.flow_along(orientation).real, weights, sigma)
    return np.clip(frequency, 1 / SPACING_RANGE[1], 1 / SPACING_RANGE[0])


def _scatter(wave: Wave, orientation: Array, frequency: Array, roi: Mask) -> Array:
    departure = np.abs(wave.flow_along(orientation) / frequency - 1)
    return local_mean(np.minimum(departure, MAX_DEPARTURE), roi, FIT_SIGMA)


def _fit(texture: Array, wave: Wave, roi: Mask) -> Array:
    image = blur(texture, GRAIN_SIGMA)
    model = wave.values.real / (np.abs(wave.values) + TINY)
    powers = blur(image**2 + BLANK_POWER * roi, FIT_SIGMA) * blur(model**2, FIT_SIGMA)
    return np.clip(blur(image * model, FIT_SIGMA) / np.sqrt(powers + TINY), 0, 1)
