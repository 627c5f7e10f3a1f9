"""The global score of two templates, from the best pairs of their cylinders."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from miseal.base.errors import InputError
from miseal.base.jit import compiled
from miseal.base.records import Array
from miseal.matching.mcc.cylinders import Template
from miseal.matching.mcc.parameters import DEFAULT_METHOD, METHODS, CylinderParameters
from miseal.matching.mcc.relaxation import relax
from miseal.matching.mcc.similarity import local_similarities

Weights = tuple[ArrayLike, ArrayLike]


@dataclass(frozen=True, eq=False)
class MatchedPairs:
    """The pairs of minutiae that made a score, the most similar first."""

    a: Array
    """Rows of the first print's minutiae; under "lss" and "lss-r" a row can recur."""
    b: Array
    similarities: Array
    """After weighting and relaxation, and all positive."""
    wanted: int
    """nP, the number of pairs that the score averages; those not found count as 0."""

    @property
    def score(self) -> float:
        return float(self.similarities.sum() / self.wanted)


def match_score(
    a: Template, b: Template, method: str = DEFAULT_METHOD, weights: Weights | None = None
) -> float:
    """How alike two prints are, from 0 to 1; 0 if either has no valid cylinder.

    `weights` holds one array a print, in the order of its minutiae. Each local similarity is
    multiplied by the geometric mean of its two weights before pairs are chosen, so all ones give
    the plain score, and weights above 1 can lift it above 1.
    """
    return matched_pairs(a, b, method, weights).score


def matched_pairs(
    a: Template, b: Template, method: str = DEFAULT_METHOD, weights: Weights | None = None
) -> MatchedPairs:
    """The pairs behind `match_score`, which takes the same arguments."""
    if method not in METHODS:
        raise InputError(f"There is no matching method {method!r}: use {', '.join(METHODS)}.")
    if a.parameters != b.parameters:
        raise InputError("The two templates were built with different parameters: use one set.")
    if weights is not None and len(weights) != 2:
        raise InputError("weights must be two arrays, one for each print.")
    roots_a = _weight_roots(a, None if weights is None else weights[0])
    roots_b = _weight_roots(b, None if weights is None else weights[1])
    # Ties are common with bit cells, and only a fixed order breaks them alike for (a, b), (b, a).
    if _rank(a, roots_a) <= _rank(b, roots_b):
        return _consolidate(a, b, method, roots_a, roots_b)
    pairs = _consolidate(b, a, method, roots_b, roots_a)
    return MatchedPairs(pairs.b, pairs.a, pairs.similarities, pairs.wanted)


def _rank(template: Template, roots: Array) -> tuple[float, bytes, bytes]:
    return template.spread, template.minutiae.tobytes(), roots.tobytes()


def _weight_roots(template: Template, weights: ArrayLike | None) -> Array:
    if weights is None:
        return np.ones(len(template))
    values = np.asarray(weights, dtype=np.float64)
    count = len(template.minutiae)
    if values.shape != (count,) or not (np.isfinite(values) & (values >= 0)).all():
        raise InputError(f"A print of {count} minutiae needs {count} finite weights of 0 or more.")
    return np.sqrt(values[template.indices])


def _consolidate(
    a: Template, b: Template, method: str, roots_a: Array, roots_b: Array
) -> MatchedPairs:
    fewer = min(len(a), len(b))
    wanted = _pairs_wanted(fewer, a.parameters)
    relaxed = method.endswith("-r")
    local = local_similarities(a, b) * (roots_a[:, None] * roots_b)

    if method.startswith("lsa"):
        from scipy.optimize import linear_sum_assignment

        rows, columns = linear_sum_assignment(local, maximize=True)
    else:
        rows, columns = _largest(local, fewer if relaxed else wanted)
    values = merit = local[rows, columns]
    rows, columns = a.indices[rows], b.indices[columns]
    if relaxed:
        before, values = values, relax(a.minutiae[rows], b.minutiae[columns], values, a.parameters)
        # Rounded, so that pairs which lost the same share are told apart by their similarity.
        merit = (values / np.where(before > 0, before, np.inf)).round(9)

    best = np.lexsort((-values, -merit))[:wanted]
    best = best[values[best] > 0]
    best = best[np.argsort(-values[best], kind="stable")]
    return MatchedPairs(rows[best], columns[best], values[best], wanted)


def _pairs_wanted(cylinders: int, p: CylinderParameters) -> int:
    mu, tau = p.pairs_sigmoid
    share = (1 + math.tanh(tau * (cylinders - mu) / 2)) / 2
    return p.min_pairs + math.floor(share * (p.max_pairs - p.min_pairs) + 0.5)


@compiled()
def _largest(matrix: Array, count: int) -> tuple[Array, Array]:
    """Rows and columns of the `count` largest entries; of equal ones, the first."""
    values = matrix.ravel()
    best = np.empty(min(count, len(values)), np.int64)
    for index in range(len(values)):
        slot = min(index, len(best))
        while slot > 0 and values[best[slot - 1]] < values[index]:
            if slot < len(best):
                best[slot] = best[slot - 1]
            slot -= 1
        if slot < len(best):
            best[slot] = index
    return best // matrix.shape[1], best % matrix.shape[1]
