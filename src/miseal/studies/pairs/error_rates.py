"""How well scores tell genuine pairs from impostors, with pairs counted any number of times."""

import numpy as np
from numpy.typing import ArrayLike

from miseal.base.records import Array

ROUNDING = 1e-9
"""Scores that spread less than this are all the same."""


class Scores:
    """One matcher's scores. `counts` says how often each pair counts, as in a bootstrap sample."""

    def __init__(self, scores: ArrayLike, genuine: ArrayLike) -> None:
        self.scores, self.genuine = np.asarray(scores, float), np.asarray(genuine, bool)
        # Between two genuine scores only the false match rate moves, so impostors there are pooled.
        steps = np.unique(self.scores[self.genuine])
        self._places = np.searchsorted(steps, self.scores) + np.searchsorted(
            steps, self.scores, side="right"
        )
        self._size = 2 * len(steps) + 1

    def det_curve(self, counts: ArrayLike = 1.0) -> tuple[Array, Array]:
        """False match and false non-match rates at the corners, as the threshold rises."""
        rejected = []
        for kind in (~self.genuine, self.genuine):
            below = np.bincount(
                self._places + 1, kind * np.asarray(counts), self._size + 1
            ).cumsum()
            rejected.append(below / below[-1] if below[-1] else np.full(len(below), np.nan))
        return 1 - rejected[0], rejected[1]

    def equal_error_rate(self, counts: ArrayLike = 1.0) -> float:
        """Where the DET curve, its corners joined by lines, meets the diagonal."""
        false_match, false_non_match = self.det_curve(counts)
        gap = false_non_match - false_match
        if np.isnan(gap[0]):
            return np.nan
        after = int(np.argmax(gap >= 0))
        around = slice(after - 1, after + 1)
        return float(np.interp(0, gap[around], false_match[around]))

    def separation(self, counts: ArrayLike = 1.0) -> float:
        """d': the gap between the two mean scores over their root mean variance."""
        means, variances = [], []
        for kind in (~self.genuine, self.genuine):
            weights = kind * np.asarray(counts, float)
            if not (total := weights.sum()):
                return np.nan
            means.append((weights * self.scores).sum() / total)
            variances.append((weights * (self.scores - means[-1]) ** 2).sum() / total)
        spread = np.sqrt(sum(variances) / 2)
        return float((means[1] - means[0]) / spread) if spread > ROUNDING else np.nan
