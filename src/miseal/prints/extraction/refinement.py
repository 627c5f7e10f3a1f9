"""Orientation, frequency and the enhanced image, each refined by the others."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from miseal.base.records import Array, Mask
from miseal.prints.extraction import tuning
from miseal.prints.extraction.enhancement import enhance
from miseal.prints.extraction.orientation import curvature, gradient_orientation, robust_orientation
from miseal.prints.extraction.phase import Wave
from miseal.prints.extraction.tone import equalise, normalise
from miseal.prints.grid import Grid
from miseal.prints.rasters import TINY, argument, blur, local_mean, percentiles, ramp, unit

STEP = 2
"""The wave and the fields are computed at every second pixel: four times a ridge or more."""


@dataclass(frozen=True)
class Ridges:
    """The ridge pattern on the working image."""

    wave: Wave
    """On a `Grid` of its own step; the arrays below have every pixel."""
    orientation: Array
    frequency: Array
    fit: Array
    """The local correlation of the image with the wave."""
    scatter: Array
    """The local mean relative departure of the wave's phase gradient from the two fields."""

    @cached_property
    def enhanced(self) -> Array:
        """The enhanced image, positive on a ridge."""
        return Grid(self.fit.shape, self.wave.step).expand(self.wave.values.real)


class Trace(NamedTuple):
    """A wave traced through an image."""

    wave: Wave
    fit: Array
    """The local correlation of the texture with the wave, on the wave's grid."""
    texture: Array
    is_grainy: bool
    """Whether the image was smoothed to give that texture."""


def trace_ridges(texture: Array, roi: Mask, spacing: float, binarised: bool) -> Ridges:
    """The ridges of a normalised texture."""
    return measure_ridges(*trace_wave(texture, roi, spacing, binarised), roi)


def trace_through_grain(
    image: Array, roi: Mask, clean: Mask, spacing: float, binarised: bool
) -> Trace:
    """Trace the wave; if it fits the image poorly, smooth the grain away and trace it again.

    Only the `clean` part of `roi` shows ridges.
    """

    def trace(image: Array, is_grainy: bool) -> Trace:
        texture = normalise(equalise(image, clean), clean)
        return Trace(*trace_wave(texture, roi, spacing, binarised), texture, is_grainy)

    first = trace(image, is_grainy=False)
    usual_fit = percentiles(Grid(image.shape, STEP).expand(first.fit)[clean])
    if usual_fit >= tuning.GRAINY_FIT[1]:
        return first
    sigma = float(ramp(usual_fit, tuning.GRAINY_FIT, tuning.GRAINY_SIGMA))
    return trace(local_mean(image, np.ones_like(image), sigma), is_grainy=True)


def trace_wave(texture: Array, roi: Mask, spacing: float, binarised: bool) -> tuple[Wave, Array]:
    """Enhance with rough fields, measure better ones from the result, and enhance again.

    The second result is the wave's local correlation with the texture.
    """
    grid = Grid(texture.shape, STEP)
    image, roi = grid.reduce(texture), grid.mask(roi)
    texture = blur(texture, tuning.GRAIN_SIGMA)
    wave = _first_wave(texture, image, roi, spacing)
    for _ in range(tuning.REFINEMENTS):
        size = np.abs(wave.values)
        frequency = _frequency(
            wave.flow * wave.direction.conj(), size**2, tuning.STEERING_FREQUENCY_SIGMA
        )
        orientation = _orientation(wave, size, tuning.STEERING_SIGMA)
        lengths = tuning.BINARISED_ALONG if binarised else tuning.ALONG
        along = ramp(wave_fit(image, wave, roi), tuning.ALONG_FIT, lengths)
        wave = enhance(texture, roi, orientation, frequency, along, tuning.ACROSS, STEP)
    return wave, wave_fit(image, wave, roi)


def measure_ridges(wave: Wave, fit: Array, roi: Mask) -> Ridges:
    """The orientation and frequency of a traced wave, at every pixel."""
    grid = Grid(roi.shape, wave.step)
    # One smoothing of one phase gradient gives both fields, so their flux counts its spirals.
    weights = np.minimum(np.abs(wave.values), tuning.FULL_WEIGHT)
    orientation = _orientation(wave, weights, tuning.FIELD_SIGMA)
    flow = wave.flow_along(orientation)
    frequency = _frequency(flow, weights, tuning.FIELD_SIGMA)
    return Ridges(
        wave,
        argument(grid.expand(unit(2 * orientation))) / 2,
        grid.expand(frequency),
        grid.expand(fit),
        grid.expand(_scatter(flow, frequency, grid.mask(roi))),
    )


def _first_wave(texture: Array, image: Array, roi: Mask, spacing: float) -> Wave:
    """Steer by the robust orientation, but in tight curves by the gradients' if it fits better."""

    def steered(orientation: Array, area: Mask) -> Wave:
        return enhance(
            texture, area, orientation, 1 / spacing, tuning.FIRST_ALONG, tuning.ACROSS, STEP
        )

    robust = steered(robust_orientation(texture, spacing, STEP), roi)
    bend = curvature(robust.orientation, roi, STEP)
    curved = roi & (bend > tuning.CURVED[0])
    fine = steered(gradient_orientation(texture, STEP), curved)
    gain = _mean((fine.values.real - robust.values.real) * image, curved, tuning.FIT_SIGMA)
    share = ramp(gain, tuning.CURVED_GAIN) * ramp(bend, tuning.CURVED) * curved
    doubled = share * fine.direction**2 + (1 - share) * robust.direction**2
    orientation = np.where(curved, argument(doubled) / 2, robust.orientation)
    values = np.where(curved, steered(orientation, curved).values, robust.values)
    return Wave(values, orientation, 1 / spacing, STEP)


def _mean(values: Array, weights: Array, sigma: float) -> Array:
    return local_mean(values, weights, sigma / STEP)


def _orientation(wave: Wave, weights: Array, sigma: float) -> Array:
    return argument(blur(wave.flow**2 * (weights / (np.abs(wave.flow) + TINY)), sigma / STEP)) / 2


def _frequency(flow: Array, weights: Array, sigma: float) -> Array:
    """From a flow whose real part runs along the ridges."""
    frequency = _mean(flow.real, weights, sigma)
    return np.clip(frequency, 1 / tuning.SPACING_RANGE[1], 1 / tuning.SPACING_RANGE[0])


def _scatter(flow: Array, frequency: Array, roi: Mask) -> Array:
    departure = np.abs(flow * (1 / frequency) - 1)
    return _mean(np.minimum(departure, tuning.MAX_DEPARTURE), roi, tuning.FIT_SIGMA)


def wave_fit(image: Array, wave: Wave, roi: Mask) -> Array:
    """The local correlation of an image on the wave's grid with the cosine of its phase."""
    model, sigma = wave.values.real / (np.abs(wave.values) + TINY), tuning.FIT_SIGMA / STEP
    powers = blur(image**2 + np.float32(tuning.BLANK_POWER) * roi, sigma) * blur(model**2, sigma)
    return np.clip(blur(image * model, sigma) / np.sqrt(powers + TINY), 0, 1)
