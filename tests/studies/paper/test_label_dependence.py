import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from miseal.process.posterior import Posterior
from miseal.studies.paper import label_dependence as dependence

PAPERS_TABLE = np.array([[73, 636], [2349, 6942]])


def test_the_papers_counts_give_its_divergence_and_expected_counts():
    assert round(dependence.divergence_bits(PAPERS_TABLE), 4) == 0.0069
    assert dependence.expected_counts(PAPERS_TABLE).round().tolist() == [[172, 537], [2250, 7041]]


@given(st.integers(0, 1000))
def test_matthews_correlation_is_pearsons(seed):
    first, noise = np.random.default_rng(seed).random((2, 200)) < 0.4
    table = dependence.contingency(first, first ^ noise)
    assert dependence.matthews(table) == pytest.approx(np.corrcoef(first, first ^ noise)[0, 1])


def test_pairs_within_r_are_found_and_judged():
    points = np.array([[0, 0], [3, 0], [50, 0], [74, 0], [75, 1], [200, 0]], dtype=float)
    labels = np.random.default_rng(0).random((1, 10_000, 6)) < 0.5
    labels[..., 1] = ~labels[..., 0]
    draws, used = np.ones((1, 10_000)), np.array([1, 1, 1, 1, 0, 1], dtype=bool)
    posterior = Posterior(draws, draws, draws, labels, used, ("",) * 6, used * 0.5, {}, {})
    pairs = dependence.dependence_table(points, posterior, 8, 24).assign(print="p")
    assert pairs[["first", "second", "inside_hard_core"]].to_numpy().tolist() == [
        [0, 1, True],
        [2, 3, False],
    ]
    exclusive, independent = pairs.itertuples()
    assert exclusive.matthews == -1 and exclusive.kl_bits == pytest.approx(1, abs=0.001)
    assert abs(independent.matthews) < 4 * independent.matthews_se

    table = dependence.example_table(dependence.example_pair(pairs, "another print"))
    assert set(table["first"]) == {2} and table["observed"].sum() == 10_000
    assert dependence.example_table(dependence.example_pair(pairs[:1], "p")).empty
