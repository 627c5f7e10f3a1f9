"""Figure 5's estimator of the pair correlation, for many patterns and without R."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import fft

from miseal.base.jit import compiled
from miseal.base.records import Array
from miseal.process.model import Model
from miseal.studies.paper.pair_correlation import BANDWIDTH, DISTANCES

MOST_EDGE_WEIGHT = 100.0
"""Where spatstat, too, caps the translation correction."""


class Curves(NamedTuple):
    """A row of `g` at `DISTANCES` for each pattern, and its pairs: its weight when pooled."""

    g: Array
    pairs: Array

    def mean(self) -> Array:
        """The pooled curve; NaN if no pattern has a pair."""
        return self.pairs @ self.g / (self.pairs.sum() or np.nan)


class PairCorrelation:
    """The estimator for one print: Epanechnikov kernel, translation correction, divisor d.

    It adjusts by the image `trend`, positive in the window and NaN outside, scaled so that a
    pattern's pair weights add up to the squared area. `scale` of its pixels make one at 500 dpi.
    """

    def __init__(self, trend: Array, scale: float) -> None:
        model = Model(trend, hard_core=0, interaction_distance=1)
        self._model, self._scale = model, scale
        reach = math.ceil((DISTANCES[-1] + math.sqrt(5) * BANDWIDTH) * scale) + 1
        padded = [fft.next_fast_len(length + 2 * reach) for length in model.window.shape]
        overlap = fft.irfft2(np.abs(fft.rfft2(model.window, padded)) ** 2, padded)
        near = np.roll(overlap, (reach, reach), (0, 1))[: 2 * reach + 1, : 2 * reach + 1]
        self._edge_weight = model.area / np.maximum(near, model.area / MOST_EDGE_WEIGHT)

    def __call__(self, patterns: Sequence[Array]) -> Curves:
        """The curves of patterns of distinct points in the window; 0 where there is no pair."""
        counts = np.array([len(pattern) for pattern in patterns])
        points = np.concatenate(patterns, dtype=float)
        weights = 1 / self._model.intensity_at(points)
        lengths = DISTANCES * self._scale, math.sqrt(5) * BANDWIDTH * self._scale
        sums = _kernel_sums(points, weights, counts, self._edge_weight, *lengths)
        return Curves(sums * self._model.area / (2 * np.pi), counts * (counts - 1) / 2)


@compiled()
def _kernel_sums(
    points: Array, weights: Array, counts: Array, edge_weight: Array, radii: Array, half: float
) -> Array:
    """For each pattern, the weighted mean over pairs of kernel(r - d) * edge weight / d."""
    sums = np.zeros((len(counts), len(radii)))
    centre, farthest, start = len(edge_weight) // 2 + 0.5, (radii[-1] + half) ** 2, 0
    for row, count in enumerate(counts):
        total = 0.0
        for i in range(start, start + count):
            for j in range(start, i):
                total += weights[i] * weights[j]
                dx, dy = points[i, 0] - points[j, 0], points[i, 1] - points[j, 1]
                if 0 < dx * dx + dy * dy < farthest:
                    d = math.sqrt(dx * dx + dy * dy)
                    edge = edge_weight[int(centre + dy), int(centre + dx)]
                    height = 0.75 / half * weights[i] * weights[j] * edge / d
                    for k in range(np.searchsorted(radii, d - half), len(radii)):
                        if radii[k] >= d + half:
                            break
                        sums[row, k] += height * (1 - ((radii[k] - d) / half) ** 2)
        if total > 0:
            sums[row] /= total
        start += count
    return sums
