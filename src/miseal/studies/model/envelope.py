"""The global envelope test by extreme rank length (Myllymäki et al. 2017), two-sided."""

from typing import NamedTuple

import numpy as np

from miseal.base.records import Array

ALPHA = 0.05


class Envelope(NamedTuple):
    """The p-value is at most `ALPHA` if the observed curve leaves `lower` to `upper` anywhere."""

    p: float
    observed: Array
    central: Array
    lower: Array
    upper: Array

    @property
    def rejected(self) -> bool:
        return self.p <= ALPHA


def envelope_test(curves: Array) -> Envelope:
    """Test whether the first row of `curves` is exchangeable with the others, the simulations."""
    # A curve is more extreme than another if its sorted ranks come first in lexical order.
    ranks = np.sort(_extreme_ranks(curves), axis=1)
    order = np.lexsort(ranks.T[::-1])
    differs = np.any(np.diff(ranks[order], axis=0) != 0, axis=1)
    tie_group = np.concatenate([[0], np.cumsum(differs)])
    p = np.empty(len(curves))
    p[order] = np.searchsorted(tie_group, tie_group, side="right") / len(curves)
    typical = curves[p > ALPHA]
    return Envelope(float(p[0]), curves[0], curves[1:].mean(0), typical.min(0), typical.max(0))


def _extreme_ranks(curves: Array) -> Array:
    """Each value's rank in its column from the nearer end; ties share their mean rank."""
    from scipy.stats import rankdata

    ranks = rankdata(curves, axis=0)
    return np.minimum(ranks, len(curves) + 1 - ranks)
