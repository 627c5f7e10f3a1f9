from itertools import permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from miseal.figures.studies.repeatability import study_repeatability
from miseal.matching.correspondence import correspond, warp
from miseal.matching.mcc.cylinders import build_cylinders
from miseal.matching.pairing import pair_up
from miseal.studies.pairs import repeatability
from miseal.studies.pairs.repeatability import Impression, _sums, compare_impressions
from miseal.studies.pairs.repeatability_summary import (
    binned_repeatability,
    jackknife,
    summarise_repeatability,
)
from tests.studies.pairs.bare_prints import print_of


def finger(rng):
    """49 minutiae, no two of them within 20 pixels."""
    grid = np.mgrid[0:7, 0:7].reshape(2, -1).T * 40.0 + 130
    return np.column_stack([grid + rng.uniform(-10, 10, grid.shape), rng.uniform(0, 6.28, 49)])


def pressed(rows, turn, stretch=0.0):
    """Turned counter-clockwise on screen about the middle, shifted and bent."""
    places = rows[:, 0] + 1j * rows[:, 1] - (250 + 250j)
    places = (places + stretch * (places.imag / 120) ** 2) * np.exp(-1j * turn) + (260 + 245j)
    return np.column_stack([places.real, places.imag, rows[:, 2] + turn])


def impression(rows, p, mu=None):
    values = dict.fromkeys(("none", "paper", "mu"), p)
    mu = np.ones((500, 500)) if mu is None else mu
    return Impression("print", build_cylinders(rows), values, mu, 1.0)


def study(make, count=8):
    prints = {}
    for number in range(count):
        rng = np.random.default_rng(number)
        prints[f"{number}a"], prints[f"{number}b"] = make(rng, finger(rng))
    pairs = [(f"{n}a", f"{n}b") for n in range(count)] + [("0a", "1b")]
    tried, totals = compare_impressions(pairs, {key: key[0] for key in prints}, prints.get)
    headline = summarise_repeatability(tried, totals)
    return headline, headline[headline["label_prior"] != "paper"].set_index("quantity"), totals


@given(st.integers(0, 1000), st.floats(-1, 1))
def test_true_partners_are_found_despite_turn_distortion_and_loss(seed, turn):
    rng = np.random.default_rng(seed)
    rows, kept = finger(rng), rng.permutation(49)[:40]
    # The bend moves the outer rows by 25 pixels, more than any rigid motion can take up.
    found = correspond(build_cylinders(rows), build_cylinders(pressed(rows, turn, 25)[kept]))
    assert found.aligned
    assert (kept[found.b] == found.a).all()
    assert len(found.a) >= 37


@pytest.mark.parametrize("count", [0, 1, 2, 49])
def test_another_finger_or_a_tiny_template_does_not_align(count):
    rng = np.random.default_rng(0)
    a, b = build_cylinders(finger(rng)), build_cylinders(finger(rng)[:count])
    assert not correspond(a, b).aligned
    assert not correspond(b, a).aligned


def test_a_false_pair_does_not_pull_its_own_minutia():
    rows, every = finger(np.random.default_rng(0)), np.arange(49)
    target = rows.copy()
    target[0, 0] += 20
    assert abs(warp(rows, target, every, every)[0, 0] - rows[0, 0]) < 1


def test_pairing_is_one_to_one_and_heeds_direction():
    moved = np.array([[0, 0, 0], [9, 0, 0], [100, 0, 0.0]])
    target = np.array([[8, 0, 6.2], [19, 0, 0], [100, 0, np.pi]])
    assert np.array_equal(pair_up(moved, target), [[0, 1], [0, 1]])


def test_labels_of_the_finger_agree_and_are_found_again():
    def make(rng, rows):
        p = rng.random(49)
        return impression(rows, p), impression(pressed(rows, 0.3), p)

    headline, rows, totals = study(make)
    assert rows["value"]["same minutia"] == pytest.approx(1)
    assert abs(rows["value"]["nearest other minutia"]) < 5 / np.sqrt(8 * 49)
    assert rows["value"]["called random"] == rows["value"]["called necessary"] == 1
    assert rows["value"]["share of unrelated pairs aligned (chance)"] == 0
    bins = binned_repeatability(totals)
    assert np.trace(bins.filter(like="partners_")) == bins["sought"].sum() == 2 * 8 * 49
    assert "0 failed" in study_repeatability(headline, bins, "Test.").texts[0].get_text()


def test_extraction_noise_is_not_found_again_and_unrelated_labels_do_not_agree():
    def make(rng, rows):
        def noisy(true):
            p = np.r_[rng.uniform(0.5, 1, 49), rng.uniform(0, 0.5, 10)]
            return impression(np.vstack([true, rng.random((10, 3)) * [240, 240, 6.28] + 130]), p)

        return noisy(rows), noisy(pressed(rows, -0.2))

    _, rows, _ = study(make)
    assert rows["value"]["called random"] < 0.15
    assert rows["upper"]["called random minus necessary"] < -0.7
    assert abs(rows["value"]["same minutia minus shuffled"]) < 5 / np.sqrt(8 * 49)


def test_minutiae_beyond_the_other_window_are_not_missed():
    def make(rng, rows):
        p, left, mu = rng.random(49), rows[:, 0] < 270, np.ones((500, 500))
        mu[:, 270:] = np.nan
        return impression(rows, p), impression(rows[left], p[left], mu)

    _, rows, _ = study(make, 3)
    assert rows["value"]["weighted random"] == pytest.approx(1)
    assert rows["count"]["called random minus necessary"] == 2 * 3 * 28


def test_the_chance_baseline_is_the_mean_over_all_shuffles():
    rng, every = np.random.default_rng(0), np.arange(5)
    rows, x, y = finger(rng)[:5], rng.random(5), rng.random(5)
    sums = _sums(impression(rows, x), impression(rows, y), every, every)
    assert sums["shuffled none"][-1] == pytest.approx(np.mean([x @ p for p in permutations(y)]))


def test_the_jackknife_of_a_mean_is_the_t_interval():
    values = np.random.default_rng(0).normal(size=6)
    fingers = [{"x": np.array([value, 1])} for value in values]
    found = jackknife(lambda sums: sums["x"][0] / sums["x"][1], fingers)
    assert found[1:] == pytest.approx(stats.ttest_1samp(values, 0).confidence_interval())


def test_a_print_at_1000_dpi_is_looked_up_in_its_own_pixels_without_undirected_minutiae():
    mu = np.full((100, 100), np.nan)
    mu[60, 20] = 0.25
    rows, p = np.array([[10, 30, 1], [40, 40, np.nan]]), {"none": [0.3, 0.6], "paper": [0.8, 0.9]}
    one = repeatability.impression(print_of("a", rows * [2, 2, 1], 1000, mu), p)
    assert {name: list(v) for name, v in one.values.items()} == {
        "none": [0.3],
        "paper": [0.8],
        "mu": [1],
    }
    assert list(one.covers(np.array([[10, 30], [30, 10], [-40, 30]]))) == [True, False, False]

    rows[:, 2] = np.nan
    bare = repeatability.impression(print_of("b", rows, 1000, mu), p)
    tried, totals = compare_impressions([("a", "b")], {"a": "f", "b": "f"}, lambda key: bare)
    assert list(tried["aligned"]) == [False]
    assert totals == []
