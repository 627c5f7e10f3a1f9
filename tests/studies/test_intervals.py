import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from miseal.studies.intervals import mean_estimate, ratio_estimate, share_estimate


@given(st.integers(1, 60), st.data())
def test_shares_have_scipys_exact_interval(trials, data):
    successes = data.draw(st.integers(0, trials))
    exact = stats.binomtest(successes, trials).proportion_ci()
    assert share_estimate(successes, trials)[1:] == pytest.approx(tuple(exact), abs=1e-9)


def test_means_have_students_interval_and_ignore_gaps():
    values = [1.0, 4.0, 2.5, 3.0]
    student = stats.ttest_1samp(values, 0).confidence_interval()
    assert mean_estimate([*values, np.nan])[1:] == pytest.approx(tuple(student))


def test_a_ratio_weights_its_units_and_needs_two_for_an_interval():
    assert ratio_estimate([1, 9], [10, 30]).value == 0.25
    assert np.isnan(ratio_estimate([1, 0], [10, 0]).lower)
