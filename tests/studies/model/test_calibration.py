import numpy as np
import pandas as pd
import pytest
from scipy.stats import binom, chisquare

from miseal.process.strauss.model import Model, Priors
from miseal.studies.model.calibration import (
    PARAMETERS,
    RANK_DRAWS,
    calibrate,
    calibration_summary,
    rank_histograms,
    rank_of,
    reliability,
)

PATTERNS = 150


@pytest.fixture(scope="module")
def study():
    intensity = np.tile(np.linspace(0, 1e-3, 280), (250, 1))
    return calibrate(Model(intensity, 8, 24), Priors(), PATTERNS, np.random.default_rng(0))


@pytest.mark.slow
def test_the_prior_none_is_calibrated_and_the_papers_is_not(study):
    cases, _ = study
    ranks = rank_histograms(cases)
    summary = calibration_summary(cases, ranks).set_index(["label_prior", "quantity"])["value"]
    lower, upper = np.array(binom.interval(0.9999, PATTERNS, 0.9)) / PATTERNS
    for name in PARAMETERS:
        assert lower <= summary["none", f"90% interval covers {name}"] <= upper
    assert (ranks.loc[ranks["label_prior"] == "none", "p_uniform"] > 1e-4).all()
    assert summary["paper", "90% interval covers lambda"] < lower
    assert summary["paper", "p-value of uniform ranks, n_random"] < 1e-6
    assert summary["none", "Brier score"] < summary["paper", "Brier score"]


@pytest.mark.slow
def test_stated_probabilities_come_true_under_the_prior_none(study):
    bins = reliability(study[1]).query("label_prior == 'none' and points > 200")
    assert len(bins) >= 4
    assert (abs(bins["necessary"] - bins["p_necessary"]) < bins["upper"] - bins["lower"]).all()


def test_histograms_hold_every_pattern_and_test_as_scipy_does(study):
    assert study[0].filter(like="_rank").isin(range(RANK_DRAWS + 1)).all(axis=None)
    for _, bins in rank_histograms(study[0]).groupby(["label_prior", "quantity"]):
        assert bins["patterns"].sum() == PATTERNS
        assert bins["p_uniform"].iloc[0] == pytest.approx(chisquare(bins["patterns"]).pvalue)


def test_ties_are_broken_over_their_whole_range():
    rng = np.random.default_rng(0)
    assert {rank_of(2, np.array([1, 2, 2, 3]), rng) for _ in range(100)} == {1, 2, 3}


def test_a_probability_of_one_falls_in_the_last_bin():
    labels = pd.DataFrame({"pattern": [0, 1], "p_necessary": [0.9, 1], "necessary": [False, True]})
    (row,) = reliability(labels.assign(label_prior="none")).itertuples()
    assert (row.points, row.necessary) == (2, 0.5)
