"""The ratio before calibration, on strangers drawn from its own model."""

import numpy as np
import pytest

from miseal.matching.ratio.anchors import most_voted
from miseal.matching.ratio.batches import MINUTIA, PrintBatch, pack_print
from miseal.matching.ratio.comparison import RAW_RATIO, compare
from miseal.matching.ratio.model import RatioModel, Skin
from miseal.matching.ratio.orientations import orientation_densities
from miseal.matching.ratio.warp import learn, new_warp, predict, warp_places

SIDE, AHEAD, BACK, DETECTION = 190.0, 8.8e-4, 2.4e-4, 0.5
"""A square of level ridges, whose flow forces minutiae that point right."""
BLURRED = RatioModel(
    position_sd=(3.5, 4.0, 5.0),
    angle_sd=(0.2, 0.2, 0.2),
    along_ridges=0.7,
    coherence=(200.0, 0.001, 9.0),
    gentle=Skin(0.02, 3.0, 200.0),
    strong=Skin(0.03, 5.0, 200.0),
    gentle_anchors=(500, 500),
    strong_anchors=(500, 500),
    lost_share=1e-9,
    same_flow_share=0.0,
)
"""The whole sum. With less precision the ratio has a lighter tail, and its mean is seen sooner."""


def minutiae(places, directions, intensity, rng):
    records = np.zeros(len(places), MINUTIA)
    records["place"], records["direction"] = places, directions
    records["kind"], records["nonmate_intensity"] = rng.choice([-1, 1], len(places)), intensity
    records["detection_probability"] = DETECTION
    return records


def square(records, side, cells=2):
    """Its map has so many cells along each side, the outermost on the square's edges."""
    even, step = np.ones((cells, cells)), side / (cells - 1)
    frame = {"step": step, "upright": 1, "mean_detection": DETECTION}
    one = pack_print(records, even + 0j, even, even * (AHEAD + BACK), **frame)
    one.frames["clear_area"] = side**2
    return one


def strangers(count, rng, stated=(AHEAD, BACK)):
    sizes = rng.poisson((AHEAD + BACK) * SIDE**2, count)
    ahead = rng.random(sizes.sum()) < AHEAD / (AHEAD + BACK)
    places = SIDE * rng.random((sizes.sum(), 2)) @ [1, 1j]
    one = square(minutiae(places, 2 * ahead - 1, np.where(ahead, *stated), rng), SIDE)
    starts = np.column_stack([np.r_[0, sizes.cumsum()], np.arange(count + 1)[:, None] * [4, 0]])
    cells, frames = np.tile(one.cells, (count, 1)), one.frames.repeat(count)
    return PrintBatch(one.minutiae, cells, frames, starts, one.ridges)


def mean_ratio(model, steps, each, **how):
    """Over random references, and by quadrature over the directions of a probe of three."""
    rng, total, variance, mass = np.random.default_rng(0), 0, 0, 0
    places = np.array([8 + 10j, 36 + 14j, 20 + 38j])
    for turns in np.ndindex(steps, steps):
        directions = np.exp(1j * np.pi * np.r_[0, turns] / steps) * rng.choice([-1, 1], 3)
        own = minutiae(places, directions, 0, rng)
        own["orientation_density"] = orientation_densities(places, directions, model.coherence)
        records, weight = np.zeros(each, RAW_RATIO), own["orientation_density"].prod() / steps**2
        others = strangers(each, rng, **how)
        compare(square(own, 44.0, 41), others, np.arange(each), 1.0, model, np.pi, records)
        ratios = weight * np.exp(records["log_ratio"])
        total, variance, mass = total + ratios.mean(), variance + ratios.var() / each, mass + weight
    assert mass == pytest.approx(1, abs=0.01)
    return total, variance**0.5


@pytest.mark.slow
def test_its_mean_among_strangers_is_one():
    mean, error = mean_ratio(BLURRED, 20, 15)
    assert error < 0.05 and mean == pytest.approx(1, abs=4 * error)


@pytest.mark.slow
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


def test_the_warp_learnt_pair_by_pair_is_that_of_all_pairs_at_once():
    rng, skin, noise_sd = np.random.default_rng(0), Skin(0.05, 30.0, 200.0), 2.0
    starts, shifts = (size * rng.normal(size=(12, 2)) @ [1, 1j] for size in (80, 6))
    starts, warp, n_pairs = starts - starts.mean(), new_warp(12), 0
    for start, shift in zip(starts, shifts, strict=True):
        predicted, variance, _, _ = predict(warp, n_pairs, skin, start, 1 + 0j)
        n_pairs = learn(warp, n_pairs, start, shift - predicted, variance + noise_sd**2)
    places = 30 + 50j + np.array([0, 1e-3j])
    here, beside = warp_places(places, starts, starts + shifts, skin, noise_sd) - places
    shift, _, slope, _ = predict(warp, n_pairs, skin, places[0], 1j)
    assert shift == pytest.approx(here, abs=1e-5)
    assert slope == pytest.approx((beside - here) / 1e-3, abs=1e-3)
