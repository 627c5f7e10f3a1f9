from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import ndtr

from miseal.figures.studies.matching import study_matching
from miseal.matching.mcc.cylinders import build_cylinders
from miseal.matching.mcc.scores import match_score
from miseal.studies.pairs.error_rates import Scores
from miseal.studies.weight import weighting_summary as summary
from miseal.studies.weight.weighting import (
    SCORE_COLUMNS,
    STRENGTHS,
    cross_validated,
    minutia_weights,
    weighted_scores,
)

FINGERS = {f"{finger:02}_{k}": f"{finger:02}" for finger in range(40) for k in (1, 2)}


def simulated(gain):
    """Scores whose genuine mean is 1.5 standard deviations up, and `gain` more at strength 1."""
    pairs = pd.DataFrame(combinations(FINGERS, 2), columns=["a", "b"])
    genuine = (pairs["a"].map(FINGERS) == pairs["b"].map(FINGERS)).to_numpy()
    plain = np.random.default_rng(0).normal(size=len(pairs)) + 1.5 * genuine
    pairs[SCORE_COLUMNS] = plain[:, None] + gain * np.outer(genuine, np.equal(STRENGTHS, 1))
    return pairs.assign(genuine=genuine, sampled=~genuine, look_alike=~genuine & (plain > 0))


def test_error_rate_and_separation_of_normal_scores_have_their_closed_forms():
    genuine = np.arange(40_000) < 20_000
    scores = Scores(np.random.default_rng(0).normal(size=40_000) + 2 * genuine, genuine)
    assert scores.equal_error_rate() == pytest.approx(ndtr(-1), abs=0.01)
    assert scores.separation() == pytest.approx(2, abs=0.06)


@pytest.mark.parametrize(
    ("scores", "rate"), [([3, 4, 1, 2], 0), ([1, 2, 3, 4], 1), ([1] * 4, 0.5), ([2, 4, 1, 3], 0.5)]
)
def test_error_rate_at_the_extremes(scores, rate):
    assert Scores(scores, [1, 1, 0, 0]).equal_error_rate() == rate


@given(st.lists(st.tuples(st.integers(0, 5), st.booleans(), st.integers(0, 3)), max_size=20))
def test_counting_a_pair_twice_is_listing_it_twice(rows):
    scores, genuine, counts = np.array([(2, 1, 1), (3, 0, 1), *rows]).T
    counted, listed = Scores(scores, genuine), Scores(scores.repeat(counts), genuine.repeat(counts))
    assert counted.equal_error_rate(counts) == pytest.approx(listed.equal_error_rate())
    assert counted.separation(counts) == pytest.approx(listed.separation(), nan_ok=True)


def test_a_positive_strength_favours_random_minutiae_and_no_print():
    weights = minutia_weights(np.array([0, 1, np.nan]), 1)
    assert weights[0] / weights[1] == pytest.approx(np.e)
    assert weights.mean() == pytest.approx(1) == weights[2]


def test_no_weighting_is_the_configured_matcher_on_the_minutiae_with_a_direction():
    rng = np.random.default_rng(0)
    prints = {key: rng.random((30, 4)) * [250, 300, 6.28, 1] for key in "ab"}
    prints["a"][0, 2] = prints["b"][0, 3] = np.nan
    (scores,) = weighted_scores([("a", "b")], prints, "paper", "lss")
    a, b = (
        build_cylinders(prints["a"][1:, :3], "paper"),
        build_cylinders(prints["b"][:, :3], "paper"),
    )
    assert scores[0] == match_score(a, b, "lss")
    assert len(set(scores)) == len(STRENGTHS)


def test_a_pair_is_scored_without_regard_to_other_pairs_of_its_fingers():
    pairs = simulated(1)
    folds = np.array([pairs[side].str[:2].astype(int) % 5 for side in "ab"]).T
    scores, genuine = pairs[SCORE_COLUMNS].to_numpy(), pairs["genuine"].to_numpy()
    tested = np.flatnonzero((folds == [0, 1]).all(axis=1))[0]
    touching = np.isin(folds, [0, 1]).any(axis=1) & (np.arange(len(pairs)) != tested)
    spoilt = scores + 9 * (touching & genuine)[:, None] * np.arange(len(STRENGTHS))
    before, after = (cross_validated(values, genuine, folds) for values in (scores, spoilt))
    assert (before[0][tested], before[1][tested]) == (after[0][tested], after[1][tested])
    assert (before[1] == 1).all()
    assert (after[0] != before[0])[~touching].any()


def test_a_planted_gain_is_found(monkeypatch):
    monkeypatch.setattr(summary, "RESAMPLES", 200)
    found = summary.compare_matchers(simulated(4), FINGERS, 0)
    rows = found.headline.set_index(["impostors", "measure", "matcher"])
    for impostors in summary.IMPOSTORS:
        assert rows["upper"][impostors, summary.ERROR, summary.CHANGE] < 0
        assert rows["lower"][impostors, summary.SEPARATION, summary.CHANGE] > 0
    figure = study_matching(found.headline, found.curves, found.strengths, "Test.")
    assert figure.axes[0].get_title("left") == "All impostors: 3,120 pairs vs 40 genuine"


def test_the_bootstrap_is_paired(monkeypatch):
    monkeypatch.setattr(summary, "RESAMPLES", 50)
    rows = summary.compare_matchers(simulated(0), FINGERS, 0).headline
    changes, plain = (rows[rows["matcher"] == name] for name in (summary.CHANGE, summary.PLAIN))
    assert (changes[["value", "lower", "upper"]].to_numpy() == 0).all()
    assert (plain["lower"] < plain["upper"]).all()


def test_cohorts_without_both_kinds_of_pair_are_named():
    assert "two usable impressions" in summary.why_unsupported({"a": "1", "b": "2"})
    assert "one finger" in summary.why_unsupported({"a": "1", "b": "1"})
    assert summary.why_unsupported({"a": "1", "b": "1", "c": "2"}) == ""
