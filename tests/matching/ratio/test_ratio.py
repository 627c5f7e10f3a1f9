"""The ratio before calibration, on strangers drawn from its own model."""

import numpy as np
import pytest

from miseal.matching.ratio.anchors import most_voted
from miseal.matching.ratio.batches import MINUTIA, PrintBatch, chart
from miseal.matching.ratio.comparison import FOUND, compare
from miseal.matching.ratio.probe import RatioModel, prepared

SIDE, AHEAD, BACK, SURENESS = 190.0, 8.8e-4, 2.4e-4, 0.5
"""A square of level ridges, whose flow forces minutiae that point right."""
WHOLE_SUM = RatioModel(anchors=500)
BLURRED = WHOLE_SUM._replace(
    jitters=(3.5, 4.0, 5.0),
    wobbles=(0.2, 0.2, 0.2),
    along_ridges=0.7,
    coherence=(200.0, 0.001, 9.0),
)
"""With less precision the ratio has a lighter tail, and its mean is seen sooner."""


def minutiae(places, directions, null, rng):
    kinds = rng.choice([-1, 1], len(places))
    columns = np.broadcast_arrays(places, directions, kinds, SURENESS, null)
    return np.rec.fromarrays(columns, dtype=MINUTIA).view(np.ndarray)


def square(records, side):
    even = np.ones((2, 2))
    one = chart(records, even + 0j, even, even * (AHEAD + BACK), step=side, upright=1)
    one.frames["area"] = side**2
    return one


def strangers(count, rng, stated=(AHEAD, BACK)):
    sizes = rng.poisson((AHEAD + BACK) * SIDE**2, count)
    ahead = rng.random(sizes.sum()) < AHEAD / (AHEAD + BACK)
    places = SIDE * rng.random((sizes.sum(), 2)) @ [1, 1j]
    one = square(minutiae(places, 2 * ahead - 1, np.where(ahead, *stated), rng), SIDE)
    starts = np.column_stack([np.r_[0, sizes.cumsum()], 4 * np.arange(count + 1)])
    return PrintBatch(
        one.minutiae, np.tile(one.cells, (count, 1)), one.frames.repeat(count), starts
    )


def mean_ratio(model, steps, each, **how):
    """Over random references, and by quadrature over the directions of a probe of three."""
    rng, total, variance, mass = np.random.default_rng(0), 0, 0, 0
    places, nodes = np.array([8 + 10j, 36 + 14j, 20 + 38j]), 11 * (np.arange(4) + 0.5)
    for turns in np.ndindex(steps, steps):
        directions = np.exp(1j * np.pi * np.r_[0, turns] / steps) * rng.choice([-1, 1], 3)
        probe = prepared(square(minutiae(places, directions, 0, rng), 44.0), model)
        probe = probe._replace(nodes=(nodes + 1j * nodes[:, None]).ravel(), node_area=11.0**2)
        found, weight = np.zeros(each, FOUND), probe.usual.prod() / steps**2
        compare(probe, strangers(each, rng, **how), np.arange(each), model, found)
        ratios = weight * np.exp(found["log_ratio"])
        total, variance, mass = total + ratios.mean(), variance + ratios.var() / each, mass + weight
    assert mass == pytest.approx(1, abs=0.01)
    return total, variance**0.5


def test_its_mean_among_strangers_is_one():
    mean, error = mean_ratio(BLURRED, 20, 15)
    assert error < 0.05 and mean == pytest.approx(1, abs=4 * error)


def test_a_null_that_is_too_low_overstates_it():
    mean, error = mean_ratio(BLURRED, 20, 4, stated=(AHEAD / 2, BACK))
    assert mean > 1 + 4 * error


def test_the_most_voted_anchors_are_those_that_sorting_gives():
    votes = np.random.default_rng(0).random((20, 14)).astype(np.float32)
    votes[::2] = -np.inf
    best = np.empty(12, np.int64)
    assert most_voted(votes, best) == 12
    assert best.tolist() == np.argsort(-votes.ravel())[:12].tolist()
    assert most_voted(votes[:2, :5].copy(), best) == 5
