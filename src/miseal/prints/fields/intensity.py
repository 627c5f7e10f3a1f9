"""The intensity of necessary minutiae, mu (the paper's equation 3).

The divergence of fields measured on a print lies in narrow peaks at its own minutiae, one unit
each. The paper's `local` estimate is therefore a kernel estimate from the very points it is to
predict. The `leave_out` estimate averages over a ring that starts beyond the reach of those peaks.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import product

import numpy as np
from scipy import fft

from miseal.base.records import Array, Fields, Mask
from miseal.prints.fields.divergence import HARMONICS, divergence_terms
from miseal.prints.grid import Grid, resample
from miseal.prints.rasters import bounding_box, filter_separably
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
        return np.empty(0), side[None]
    offsets = np.r_[distances[:0:-1], distances]
    return profile, np.interp(np.hypot(offsets[:, None], offsets), distances, profile, right=0)


def _smooth(terms: Array, orientation: Array, window: Mask, weights: Array, grid: Grid) -> Array:
    """The kernel mean over the window, each neighbour's `F` turned to agree with the centre's."""
    convolve = _convolution(weights, grid)
    cover = np.maximum(convolve(grid.reduce(window)), 1)
    terms = np.where(window, terms, 0).astype(np.float32, copy=False)
    orientation = np.where(window, orientation, 0).astype(np.float32, copy=False)
    total = np.zeros_like(terms)
    for (order, weight), wave in product(HARMONICS.items(), (np.cos, np.sin)):
        part, scale = wave(order * orientation), weight / cover
        for term, result in zip(terms, total, strict=True):
            result += grid.expand(convolve(grid.reduce(term * part)) * scale) * part
    return total


def _convolution(weights: Array, grid: Grid) -> Callable[[Array], Array]:
    """Convolution on the grid with weights on the image's pixels; one row stands for a square."""
    reach = weights.shape[1] // 2 // grid.step + 1
    if len(weights) == 1:
        row = resample(np.pad(weights, ((0, 0), (1, 1))), (1, 2 * reach + 1), grid.step)[0]
        return partial(filter_separably, profile=row[reach:] * grid.step)
    weights = resample(np.pad(weights, 1), (2 * reach + 1,) * 2, grid.step) * grid.step**2
    padded = [fft.next_fast_len(max(length + reach, len(weights)), True) for length in grid.shape]
    transfer = fft.rfft2(weights, padded)
    inside = tuple(slice(reach, reach + length) for length in grid.shape)
    return lambda values: fft.irfft2(fft.rfft2(values, padded) * transfer, padded)[inside]
