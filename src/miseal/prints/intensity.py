"""The intensity of necessary minutiae, mu (the paper's equation 3)."""

from dataclasses import replace

import numpy as np
import pandas as pd
from scipy import fft

from miseal.prints.divergence import divergence_terms
from miseal.prints.rasters import bounding_box
from miseal.prints.settings import IntensitySettings
from miseal.records import Array, Fields

GAUSSIAN_REACH = 3.5
BLIND_RADIUS = 15.0
"""How far the fields spread a minutia's divergence, in pixels at 500 dpi."""
HARMONICS = {1: 9 / 8, 3: -1 / 8}
"""`sum(weight * cos(n * angle))` is a smooth stand-in for the sign of `cos(angle)`."""


def with_intensity(fields: Fields, settings: IntensitySettings, minutiae: pd.DataFrame) -> Fields:
    """`fields` with the two divergence terms and mu made anew from its orientation and frequency."""
    terms = np.full((2, *fields.window.shape), np.nan)
    if fields.window.any():
        box = bounding_box(fields.window, margin=1)
        window, orientation = fields.window[box], fields.orientation[box]
        raw = np.stack(divergence_terms(orientation, fields.frequency[box]))
        smooth = _smooth(raw, orientation, window, kernel(settings, fields.scale))
        terms[:, box[0], box[1]] = np.where(window, smooth, np.nan)
    return replace(
        fields,
        orientation_divergence=terms[0],
        frequency_divergence=terms[1],
        intensity=np.abs(terms[0] + terms[1]),
    )


def kernel(settings: IntensitySettings, scale: float) -> Array:
    """The smoothing weights on the image's pixels, not normalised."""
    sigma = settings.smoothing * scale
    blind = BLIND_RADIUS * scale if settings.estimator == "leave_out" else 0
    extent = np.sqrt(3) * sigma if settings.kernel == "flat" else GAUSSIAN_REACH * sigma
    reach = int(np.ceil(extent + blind))
    offsets = np.abs(np.arange(-reach, reach + 1))
    if settings.kernel == "flat":
        profile = np.clip(extent + blind + 0.5 - offsets, 0, 1)
    else:
        profile = np.exp(-0.5 * (np.maximum(offsets - blind, 0) / sigma) ** 2)
    return np.outer(profile, profile) * (np.hypot(offsets[:, None], offsets) >= blind)


def _smooth(terms: Array, orientation: Array, window: Array, weights: Array) -> Array:
    """The kernel mean over the window, with each neighbour's `F` turned to agree with the centre's."""
    reach = len(weights) // 2
    padded = [fft.next_fast_len(length + reach) for length in window.shape]
    transfer = fft.fft2(weights.astype(np.float32), padded)
    inside = (..., *(slice(reach, reach + length) for length in window.shape))

    def convolve(values: Array) -> Array:
        return fft.ifft2(
            fft.fft2(np.where(window, values, 0).astype(np.complex64), padded) * transfer
        )[inside]

    total = np.zeros(terms.shape)
    for order, weight in HARMONICS.items():
        direction = np.exp(1j * order * np.nan_to_num(orientation).astype(np.float32))
        total += weight * (convolve(terms * direction) * direction.conj()).real
    return total / np.maximum(convolve(np.ones(window.shape)).real, 1e-3)
