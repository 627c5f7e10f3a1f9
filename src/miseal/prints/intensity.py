"""The intensity of necessary minutiae, mu (the paper's equation 3).

The divergence of fields measured on a print lies in narrow peaks at its own minutiae, one unit
each. The paper's `local` estimate is therefore a kernel estimate from the very points it is to
predict. The `leave_out` estimate averages over a ring that starts beyond the reach of those peaks.
"""

from dataclasses import replace

import numpy as np
from scipy import fft

from miseal.base.records import Array, Fields, Mask
from miseal.prints.divergence import HARMONICS, divergence_terms
from miseal.prints.rasters import bounding_box
from miseal.prints.settings import IntensitySettings

GAUSSIAN_REACH = 3.5
BLIND_RADIUS = 15.0
"""How far the fields spread a minutia's divergence, in pixels at 500 dpi."""


def with_intensity(fields: Fields, settings: IntensitySettings) -> Fields:
    """`fields` with the two divergence terms and mu made anew from orientation and frequency."""
    surround, weights = _kernel(settings, fields.scale)
    terms = np.full((2, *fields.window.shape), np.nan)
    if fields.window.any():
        box = bounding_box(fields.window, margin=1)
        window, orientation = fields.window[box], fields.orientation[box]
        raw = np.stack(divergence_terms(orientation, fields.frequency[box]))
        terms[:, *box] = np.where(window, _smooth(raw, orientation, window, weights), np.nan)
    return replace(
        fields,
        orientation_divergence=terms[0],
        frequency_divergence=terms[1],
        intensity=np.abs(terms[0] + terms[1]),
        surround=surround,
    )


def _kernel(settings: IntensitySettings, scale: float) -> tuple[Array, Array]:
    """`Fields.surround`, and the smoothing weights on the image's pixels."""
    sigma = settings.smoothing * scale
    blind = BLIND_RADIUS * scale if settings.estimator == "leave_out" else 0.0
    extent = sigma * (np.sqrt(3) if settings.kernel == "flat" else GAUSSIAN_REACH)
    distances = np.arange(np.ceil(blind + extent) + 2)
    if settings.kernel == "flat":
        profile = np.clip(blind + extent + 0.5 - distances, 0, 1)
    else:
        profile = np.exp(-0.5 * ((distances - blind) / sigma) ** 2)
    profile *= distances >= blind
    if not blind:
        side = np.r_[profile[:0:-1], profile]
        return np.empty(0), np.outer(side, side)
    offsets = np.r_[distances[:0:-1], distances]
    return profile, np.interp(np.hypot(offsets[:, None], offsets), distances, profile, right=0)


def _smooth(terms: Array, orientation: Array, window: Mask, weights: Array) -> Array:
    """The kernel mean over the window, each neighbour's `F` turned to agree with the centre's."""
    reach = len(weights) // 2
    padded = [fft.next_fast_len(max(length + reach, len(weights))) for length in window.shape]
    transfer = fft.fft2(weights.astype(np.float32), padded)
    inside = (..., *(slice(reach, reach + length) for length in window.shape))

    def convolve(values: Array) -> Array:
        values = np.where(window, values, 0).astype(np.complex64)
        return fft.ifft2(fft.fft2(values, padded) * transfer)[inside]

    total = np.zeros(terms.shape)
    for order, weight in HARMONICS.items():
        direction = np.exp(1j * order * np.nan_to_num(orientation).astype(np.float32))
        total += weight * (convolve(terms * direction) * direction.conj()).real
    return total / np.maximum(convolve(window).real, 1)
