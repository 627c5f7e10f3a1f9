import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import binom

from miseal.base.errors import InputError
from miseal.process.strauss.model import Model, Parameters, Priors
from miseal.process.strauss.simulation import replicates
from miseal.store.curves import read_curves, write_curves
from miseal.studies.model.envelope import ALPHA, envelope_test
from miseal.studies.model.fit_level import rejection_rates, simulated_tests
from miseal.studies.model.model_fit import cohort_test, fit_curves, fit_summary, outcome
from miseal.studies.model.model_fit import tested_summary as summary_of
from miseal.studies.model.pair_correlation import Curves
from miseal.studies.paper.pair_correlation import DISTANCES

MODEL = Model(np.tile(np.linspace(2e-4, 1.2e-3, 260), (220, 1)), 8, 24)


def by_definition(curves):
    """Compare the counts of rank 1, then of the next rank, and so on, as Myllymäki et al. do."""
    n = len(curves)
    below = [(curves < row).sum(0) + ((curves == row).sum(0) + 1) / 2 for row in curves]
    ranks = np.minimum(below, n + 1 - np.array(below))
    lengths = [[np.sum(row == k) for k in np.arange(1, n, 0.5)] for row in ranks]
    return np.mean([length >= lengths[0] for length in lengths])


@given(st.integers(0, 1000), st.sampled_from([2, 5, 10**6]), st.integers(1, 6))
def test_the_p_value_is_that_of_the_definition_even_with_ties(seed, values, distances):
    curves = np.random.default_rng(seed).integers(values, size=(20, distances))
    assert envelope_test(curves).p == pytest.approx(by_definition(curves))


@given(st.integers(0, 1000))
def test_of_exchangeable_curves_the_nominal_share_is_rejected_and_those_leave_the_envelope(seed):
    curves = np.random.default_rng(seed).normal(size=(40, 30))
    tests = [envelope_test(np.roll(curves, -first, axis=0)) for first in range(len(curves))]
    assert 0 < np.mean([test.rejected for test in tests]) <= ALPHA
    for test in tests:
        outside = (test.observed < test.lower) | (test.observed > test.upper)
        assert outside.any() == test.rejected


def test_the_outcome_says_where_the_curve_is_outside():
    curves = np.random.default_rng(0).normal(size=(100, len(DISTANCES)))
    curves[0] = np.select([DISTANCES <= 12, DISTANCES >= 71], [-9, 9])
    expected = {"p": 0.01, "above_at": "71 to 80 px", "below_at": "1 to 12 px"}
    assert outcome(envelope_test(curves)) == expected


def test_a_cohort_pools_by_pairs():
    ones = np.ones((20, len(DISTANCES)))
    test = cohort_test([Curves(ones, np.full(20, 3.0)), Curves(5 * ones, np.ones(20))])
    assert (test.observed == 2).all()
    assert test.p == 1


def test_a_clear_misfit_is_rejected():
    rng, estimate = np.random.default_rng(0), summary_of(MODEL, 1)
    repelling = replicates(MODEL, Parameters(3, 0, 0), rng, 5)
    theta = Parameters(0.5, 0.9, 3e-4)
    assert cohort_test(fit_curves(p, MODEL, theta, estimate, 199, rng) for p in repelling).rejected


@pytest.mark.slow
def test_the_level_holds_with_refitting():
    tests = simulated_tests(MODEL, Priors(), 1, 24, 19, np.random.default_rng(0))
    rates = rejection_rates(tests).set_index(["scenario", "test"])
    for test in ("print", "cohort"):
        rate = rates.loc["level", test]
        assert rate["value"] <= binom.ppf(0.9999, rate["units"], ALPHA) / rate["units"]
    p = tests.query("scenario == 'level' and test == 'print'")["p"]
    assert abs(p.mean() - 0.525) < 4 * np.sqrt(1 / 12 / len(p))


def test_impressions_of_one_finger_count_once_in_the_interval():
    tests = pd.DataFrame({"finger": list("aaab"), "p": [0.01, 0.01, 0.01, 0.5]})
    cohort = envelope_test(np.ones((20, len(DISTANCES))))
    summary = fit_summary(tests.assign(pooled=~tests["finger"].duplicated()), cohort, 19)
    assert summary[["value", "units"]].to_numpy().tolist() == [[1, 2], [0.5, 2], [0.75, 4]]


def test_stored_curves_read_back_and_a_damaged_file_is_named(tmp_path):
    path = tmp_path / "curves.npz"
    write_curves(path, np.eye(2), np.array([3, 6]))
    assert [array.tolist() for array in read_curves(path)] == [[[1, 0], [0, 1]], [3, 6]]
    path.write_bytes(path.read_bytes()[:99])
    with pytest.raises(InputError, match=r"curves\.npz"):
        read_curves(path)
