"""The intensity of necessary minutiae, mu (the paper's equation 3).

The divergence of fields measured on a print lies in narrow peaks at its own minutiae, one unit
each. The paper's `local` estimate is therefore a kernel estimate from the very points it is to
predict. The `leave_out` estimate averages over a ring that starts beyond the reach of those peaks.
"""

from dataclasses import replace

import numpy as np
from scipy import fft

from miseal.base.records import Array, Fields, Mask
from miseal.prints.fields.divergence import HARMONICS, divergence_terms
from miseal.prints.grid import Grid, resample
from miseal.prints.rasters import bounding_box, unit
from miseal.prints.settings import IntensitySettings

GAUSSIAN_REACH = 3.5
BLIND_RADIUS = 15.0
"""How far the fields spread a minutia's divergence, in pixels at 500 dpi."""
NODES_A_SIGMA = 5
"""The smoothing is computed on a grid, with this many nodes in the kernel's standard deviation."""


def with_intensity(fields: Fields, settings: IntensitySettings) -> Fields:
    """`fields` with the two divergence terms and mu made anew from orientation and frequency."""
    surround, weights = _kernel(settings, fields.scale)
    terms = np.full((2, *fields.window.shape), np.nan)
    if fields.window.any():
        box = bounding_box(fields.window, margin=1)
        window, orientation = fields.window[box], fields.orientation[box]
        raw = np.stack(divergence_terms(orientation, fields.frequency[box]))
        grid = Grid(window.shape, max(int(settings.smoothing * fields.scale / NODES_A_SIGMA), 1))
        smooth = _smooth(raw, orientation, window, weights, grid)
        terms[:, *box] = np.where(window, smooth, np.nan)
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


def _smooth(terms: Array, orientation: Array, window: Mask, weights: Array, grid: Grid) -> Array:
    """The kernel mean over the window, each neighbour's `F` turned to agree with the centre's."""
    reach = len(weights) // 2 // grid.step + 1
    weights = resample(np.pad(weights, 1), (2 * reach + 1,) * 2, grid.step) * grid.step**2
    padded = [fft.next_fast_len(max(length + reach, len(weights))) for length in grid.shape]
    transfer = fft.fft2(weights, padded)
    inside = tuple(slice(reach, reach + length) for length in grid.shape)

    def convolve(values: Array) -> Array:
        return fft.ifft2(fft.fft2(grid.reduce(values), padded) * transfer)[inside]

    cover = np.maximum(convolve(window).real, 1)
    terms = np.where(window, terms, 0).astype(np.float32, copy=False)
    total = np.zeros_like(terms)
    for order, weight in HARMONICS.items():
        direction = unit(order * np.where(window, orientation, 0))
        for term, result in zip(terms, total, strict=True):
            mean = grid.expand(convolve(term * direction) * (weight / cover))
            result += (mean * direction.conj()).real
    return total
