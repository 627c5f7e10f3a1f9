"""Which minutiae of two impressions are the same, from their positions and directions alone.

Minutiae are rows `(x, y, angle)` at 500 dpi. Positions are complex numbers `x + iy` here.
"""

from dataclasses import dataclass

import numpy as np

from miseal.base.records import Array
from miseal.matching.mcc.cylinders import Template
from miseal.matching.mcc.similarity import local_similarities
from miseal.matching.pairing import pair_up, places_of

STRETCH, STRETCH_LENGTH, JITTER = 10.0, 150.0, 3.0
"""In pixels: the spread and correlation length of the skin's displacement, and a minutia's own."""
CANDIDATES, STARTS, ROUNDS = 40, 3, 8
CHANCE_SIMILARITY = 0.35
"""Cylinders of different fingers are readily this alike."""
LEAST_PAIRS, LEAST_SUPPORT = 8, 2.25
"""What an alignment needs to count. Real prints of different fingers seldom reach both."""


@dataclass(frozen=True, eq=False)
class Correspondence:
    """Row `a[k]` of one print is row `b[k]` of the other."""

    a: Array
    b: Array
    support: float
    """The sum over the pairs of their cylinders' similarity in excess of chance."""

    @property
    def aligned(self) -> bool:
        return len(self.a) >= LEAST_PAIRS and self.support >= LEAST_SUPPORT


def correspond(a: Template, b: Template) -> Correspondence:
    """Start from the most alike cylinders, and let the pairs spread while the warp follows them."""
    similarity = np.zeros((len(a.minutiae), len(b.minutiae)))
    similarity[np.ix_(a.indices, b.indices)] = local_similarities(a, b)
    excess = np.maximum(similarity - CHANCE_SIMILARITY, 0)

    def scored(rows: Array, columns: Array) -> Correspondence:
        return Correspondence(rows, columns, float(excess[rows, columns].sum()))

    starts = []
    for flat in np.argsort(-similarity, axis=None, kind="stable")[:CANDIDATES]:
        i, j = np.unravel_index(flat, similarity.shape)
        moved = _laid_rigidly(a.minutiae, a.minutiae[[i]], b.minutiae[[j]])
        starts.append(scored(*pair_up(moved, b.minutiae)))
    best = scored(np.zeros(0, int), np.zeros(0, int))
    for found in sorted(starts, key=lambda start: -start.support)[:STARTS]:
        for _ in range(ROUNDS):
            if len(found.a) < 3:
                break
            before = found
            found = scored(*pair_up(warp(a.minutiae, b.minutiae, found.a, found.b), b.minutiae))
            if np.array_equal(before.a, found.a) and np.array_equal(before.b, found.b):
                break
        best = max(best, found, key=lambda candidate: candidate.support)
    return best


def warp(source: Array, target: Array, rows: Array, partners: Array) -> Array:
    """`source` in the frame of `target`: a rigid motion, then a smooth displacement by kriging.

    A paired minutia is displaced as the other pairs predict, so that it cannot vouch for itself.
    """
    moved = _laid_rigidly(source, source[rows], target[partners])
    places = places_of(moved)
    residuals = places_of(target[partners]) - places[rows]
    gaps = abs(places[:, None] - places[rows])
    covariance = STRETCH**2 * np.exp(-0.5 * (gaps / STRETCH_LENGTH) ** 2)
    precision = np.linalg.inv(covariance[rows] + JITTER**2 * np.eye(len(rows)))
    loads = precision @ residuals
    shifts = covariance @ loads
    shifts[rows] = residuals - loads / precision.diagonal()
    moved[:, 0] += shifts.real
    moved[:, 1] += shifts.imag
    return moved


def _laid_rigidly(minutiae: Array, anchors: Array, targets: Array) -> Array:
    """The least-squares motion of anchors onto targets; directions settle it for a single one."""
    start, end = places_of(anchors), places_of(targets)
    spin = np.vdot(start - start.mean(), end - end.mean())
    # y runs down, so a turn that raises angles lowers a position's argument.
    spin += np.exp(1j * (anchors[:, 2] - targets[:, 2])).sum()
    turn = np.angle(spin)
    places = (places_of(minutiae) - start.mean()) * np.exp(1j * turn) + end.mean()
    return np.column_stack([places.real, places.imag, minutiae[:, 2] - turn])
