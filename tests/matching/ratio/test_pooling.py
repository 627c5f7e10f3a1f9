import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from miseal.matching.ratio.pooling import Pooling, fit_pooling, summarise_impressions
from miseal.studies.evaluation.measures import cllr

FITTED = Pooling(0.8, 0.7, 0.3)
scores = st.lists(st.floats(-400, 400), min_size=1, max_size=6, unique=True)


def pooled(values, pooling=FITTED, evidence=None):
    evidence = np.ones(len(values), bool) if evidence is None else np.array(evidence)
    return pooling.pool(
        summarise_impressions(np.array(values), evidence, np.zeros(len(values), int))
    )[0]


@given(scores)
def test_order_copies_and_blank_impressions_change_nothing(values):
    assert pooled(values[:1]) == pytest.approx(values[0])
    padded = [0.0, *values[::-1], values[0]]
    assert pooled(padded, evidence=np.arange(len(padded)) > 0) == pytest.approx(pooled(values))
    assert pooled([max(values) + 1, *sorted(values)[:-1]]) > pooled(values)


def test_known_answers():
    assert pooled([1.0, 3.0], Pooling()) == pytest.approx(np.log10(505))
    assert pooled([0.0, 0.0], evidence=[False, False]) == 0


@pytest.mark.parametrize("correlation", [0.0, 0.5, 0.95])
def test_the_fit_comes_near_the_true_ratio_of_correlated_normal_scores(correlation):
    rng, k, variance = np.random.default_rng(0), 3, 4.0
    same = np.arange(20_000) % 2 == 0
    shared, own = rng.normal(size=(len(same), 1)), rng.normal(size=(len(same), k))
    noise = np.sqrt(correlation) * shared + np.sqrt(1 - correlation) * own
    score = (np.where(same, 0.5, -0.5)[:, None] * variance + np.sqrt(variance) * noise) / np.log(10)
    fingers = np.repeat(np.arange(len(same)), k)
    impressions = summarise_impressions(score.ravel(), np.ones(score.size, bool), fingers)
    ours = fit_pooling(impressions, same, np.ones(len(same))).pool(impressions)
    truth = score.sum(axis=1) / (1 + (k - 1) * correlation)
    assert cllr(ours, same) < cllr(truth, same) + 0.015
    if correlation:
        assert cllr(ours, same) < cllr(score.sum(axis=1), same) - 0.03
