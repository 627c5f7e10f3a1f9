"""Figure 5's estimators of the pair correlation, for many patterns and without R."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import fft

from miseal.base.jit import compiled
from miseal.base.records import Array
from miseal.process.strauss.model import Model

DISTANCES = np.arange(1.0, 81.0)
"""Pixels at 500 dpi, as are the next two."""
BANDWIDTH = 2.5
"""The kernel's standard deviation: near Stoyan's rule for 35 minutiae in 60,000 pixels."""
INTENSITY_BANDWIDTH = 374 / 8
"""What `pcfinhom` takes by default on the paper's images: an eighth of their shorter side."""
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
        model = Model(trend, hard_core=0, interaction_distance=1).cropped
        self._model, self._scale = model, scale
        reach = math.ceil((DISTANCES[-1] + math.sqrt(5) * BANDWIDTH) * scale) + 1
        padded = [fft.next_fast_len(length + 2 * reach) for length in model.window.shape]
        overlap = fft.irfft2(np.abs(fft.rfft2(model.window, padded)) ** 2, padded)
        near = np.roll(overlap, (reach, reach), (0, 1))[: 2 * reach + 1, : 2 * reach + 1]
        self._edge_weight = model.area / np.maximum(near, model.area / MOST_EDGE_WEIGHT)

    def __call__(self, patterns: Sequence[Array]) -> Curves:
        """The curves of patterns of distinct points in the window; 0 where there is no pair."""
        points = np.concatenate(patterns, dtype=float)
        return self._weighted(patterns, 1 / self._model.intensity_at(points), by_pairs=True)

    def by_kernel(self, patterns: Sequence[Array]) -> Curves:
        """Adjusted as `pcfinhom` does by default, by each pattern's own leave-one-out estimate."""
        sigma, window = INTENSITY_BANDWIDTH * self._scale, self._model.window
        left, top = self._model.origin
        rows, columns = top + np.arange(window.shape[0]), left + np.arange(window.shape[1])
        inside, weights = window.astype(np.float32), []

        def kernel(offsets: Array) -> Array:
            return np.exp(-0.5 * (offsets / sigma) ** 2).astype(np.float32)

        for x, y in (pattern.T[:, :, None] for pattern in patterns):
            others = kernel(np.hypot(x - x.T, y - y.T))
            np.fill_diagonal(others, 0)
            covered = ((kernel(rows - y) @ inside) * kernel(columns - x)).sum(1, dtype=float)
            weights.append(covered / np.maximum(others.sum(1), np.finfo(np.float32).tiny))
        return self._weighted(patterns, np.concatenate(weights), by_pairs=False)

    def _weighted(self, patterns: Sequence[Array], weights: Array, by_pairs: bool) -> Curves:
        counts = np.array([len(pattern) for pattern in patterns])
        points, area = np.concatenate(patterns, dtype=float), self._model.area
        lengths = DISTANCES * self._scale, math.sqrt(5) * BANDWIDTH * self._scale
        sums = _kernel_sums(points, weights, counts, self._edge_weight, *lengths)
        parts = np.split(weights, np.cumsum(counts)[:-1])
        factors = np.array([normalising_factor(part, area, by_pairs) for part in parts])
        return Curves(sums * factors[:, None] / (np.pi * area), counts * (counts - 1) / 2)


def normalising_factor(weights: Array, area: float, by_pairs: bool) -> float:
    """What rescales a curve whose points have these reciprocal intensities; 0 without a pair.

    `by_pairs` makes the pairs' weights add up to the squared area, as they do on average under the
    true intensity. Otherwise it is `pcfinhom`'s default: the area over the points' weights.
    """
    if len(weights) < 2:
        return 0.0
    if by_pairs:
        return float(area**2 / (2 * weights[1:] @ np.cumsum(weights)[:-1]))
    return float(area / weights.sum())


@compiled()
def _kernel_sums(
    points: Array, weights: Array, counts: Array, edge_weight: Array, radii: Array, half: float
) -> Array:
    """For each pattern, the weighted sum over pairs of kernel(r - d) * edge weight / d."""
    sums = np.zeros((len(counts), len(radii)))
    centre, farthest, start = len(edge_weight) // 2 + 0.5, (radii[-1] + half) ** 2, 0
    for row, count in enumerate(counts):
        for i in range(start, start + count):
            for j in range(start, i):
                dx, dy = points[i, 0] - points[j, 0], points[i, 1] - points[j, 1]
                if 0 < dx * dx + dy * dy < farthest:
                    d = math.sqrt(dx * dx + dy * dy)
                    edge = edge_weight[int(centre + dy), int(centre + dx)]
                    height = 0.75 / half * weights[i] * weights[j] * edge / d
                    for k in range(np.searchsorted(radii, d - half), len(radii)):
                        if radii[k] >= d + half:
                            break
                        sums[row, k] += height * (1 - ((radii[k] - d) / half) ** 2)
        start += count
    return sums
