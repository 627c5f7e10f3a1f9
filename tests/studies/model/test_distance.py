import numpy as np
import pandas as pd
import pytest
from scipy.special import softmax

from miseal.figures.studies.distance import study_distance
from miseal.process.strauss.model import Model, Parameters, Priors
from miseal.process.strauss.simulation import simulate_superposition
from miseal.studies.model.distance import RATIOS, scan_print, with_ratio
from miseal.studies.model.distance_pooling import (
    GRID,
    compared_curves,
    mode_of,
    pooled_bayes_factor,
    pooled_posterior,
    print_modes,
    with_probability,
)
from miseal.studies.model.distance_summary import AT_EDGE, cohort_summary, recovery
from miseal.studies.pooling import pool_curves

pytestmark = pytest.mark.slow

MODEL = Model(np.full((200, 240), 1.5e-3), 8, 24)


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def peaked(name, finger, mode, error=0.0, bayes_factor=1.0):
    logs = {"log_evidence": -300 - (GRID - mode) ** 2, "log_bayes_factor": bayes_factor}
    errors = {"error": error, "bayes_factor_error": error}
    return pd.DataFrame({"print": name, "finger": finger, "ratio": GRID, **logs, **errors})


def stacked(*prints):
    return pd.concat(prints, ignore_index=True)


def test_fingers_multiply_and_impressions_do_not(rng):
    a, b = peaked("a1", "a", 2), peaked("b1", "b", 4)
    expected = softmax(a["log_evidence"] + b["log_evidence"])
    for evidence in (stacked(a, b), stacked(a, a.assign(print="a2"), b)):
        np.testing.assert_allclose(pooled_posterior(evidence, rng)["probability"], expected)


def test_monte_carlo_errors_add_in_quadrature_unless_tables_are_shared(rng):
    evidence = stacked(*(peaked(name, name, 3, error=0.5) for name in "abcd"))
    posterior = pooled_posterior(evidence, rng)
    assert posterior["error"].eq(1).all()
    assert posterior["probability_error"].max() > 0.1
    assert pooled_posterior(evidence, rng, shared_tables=True)["error"].eq(2).all()


def test_the_bootstrap_shows_fingers_that_disagree(rng):
    posterior = pooled_posterior(stacked(peaked("a", "a", 2), peaked("b", "b", 6)), rng)
    assert mode_of(posterior) == (4, 3, 5)
    assert mode_of(posterior, "bootstrap_share") == (4, 2, 6)


def test_infinite_bayes_factors_are_left_out():
    factors = [("a1", "a", 1), ("a2", "a", 3), ("b1", "b", np.inf), ("c1", "c", 5)]
    evidence = stacked(*(peaked(name, finger, 3, bayes_factor=b) for name, finger, b in factors))
    total, _, fingers = pooled_bayes_factor(evidence, 3)
    assert (total.value, fingers) == (7, 2)


def test_a_known_distance_is_found_and_fits_better(rng):
    truth, priors = Parameters(2, 0.05, 2e-5), Priors(lambda_0=2e-5)
    evidence, curves = [], []
    for name in "abc":
        points, _ = simulate_superposition(with_ratio(MODEL, 4), truth, rng)
        found, own = scan_print(points, MODEL, priors, 2.2, 1, 30, rng)
        evidence.append(found.assign(print=name, finger=name))
        curves.append(compared_curves(own, 2.2, 4).assign(finger=name))
    evidence, pooled = stacked(*evidence), pool_curves(stacked(*curves), "finger")
    posterior = pooled_posterior(evidence, rng)
    assert mode_of(posterior).value == 4
    assert (
        tuple(with_probability(evidence).dropna(subset="probability")["ratio"].unique()) == RATIOS
    )
    g = pooled.pivot_table("g", "r", "curve")
    assert abs(g["chosen"] - g["observed"]).mean() < abs(g["configured"] - g["observed"]).mean() / 2
    summary = cohort_summary(evidence, posterior, pooled.assign(ratio=np.nan), 2.2)
    assert summary.loc[summary["quantity"].str.contains("band"), "value"].between(0, 1).all()


@pytest.mark.parametrize("points", [np.empty((0, 2)), np.array([[50, 50], [52, 50], [-9, -9]])])
def test_one_print_with_next_to_nothing_still_gives_a_table_and_a_figure(points, rng):
    evidence, curves = scan_print(points, MODEL, Priors(), 3, 1, 2, rng)
    evidence = with_probability(evidence.assign(print="a", finger="a"))
    posterior = pooled_posterior(evidence, rng)
    pooled = pool_curves(compared_curves(curves, 3, 2).assign(finger="a"), "finger").assign(ratio=3)
    summary = cohort_summary(evidence, posterior, pooled, 3).set_index("quantity")
    assert summary.filter(like="infinite", axis=0)["value"].item() == (len(points) > 0)
    assert summary.filter(like="bootstrap", axis=0)["lower"].isna().all()
    simulated = stacked(*(peaked(0, 0, r).assign(true_ratio=r, pattern=0) for r in (2, 3, 5)))
    study_distance(
        evidence, posterior, pooled, recovery(simulated, rng)[0], ""
    ).draw_without_rendering()


def test_a_mode_at_the_end_of_the_grid_is_reported(rng):
    evidence = stacked(peaked("a", "a", 20), peaked("b", "b", 3))
    assert print_modes(evidence)["at_edge"].tolist() == [True, False]
    curves = pd.DataFrame({"curve": ["observed"]}).reindex(
        columns=["curve", "r", "g", "lower", "upper"]
    )
    assert (
        cohort_summary(evidence, pooled_posterior(evidence, rng), curves, 3)["note"][0] == AT_EDGE
    )
