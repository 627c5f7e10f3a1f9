import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from miseal.matching.ratio.pooling import Impressions, Pooling, fit_pooling, summarise_impressions
from miseal.studies.evaluation.measures import cllr

FITTED = Pooling(1.2, 2.0, 1.5)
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
    assert pooled([-1e-9, 1e-9]) == pytest.approx(0, abs=1e-8)
    assert pooled([0.0, 0.0], evidence=[False, False]) == 0


def impressions_of(score):
    fingers = np.repeat(np.arange(len(score)), score.shape[1])
    return summarise_impressions(score.ravel(), np.ones(score.size, bool), fingers)


def test_the_fit_recovers_the_weights_that_gave_the_truths():
    impressions = impressions_of(np.random.default_rng(0).normal(size=(5000, 3)))
    # Each finger counts as mated by its true probability, at the prior odds that these imply.
    twice, log10_odds = Impressions(*(np.tile(column, 2) for column in impressions)), 0.0
    for _ in range(50):
        chance = 1 / (1 + 10 ** -(FITTED.pool(impressions) + log10_odds))
        log10_odds = np.log10(chance.sum() / (1 - chance).sum())
    fitted = fit_pooling(twice, np.arange(10_000) < 5000, np.r_[chance, 1 - chance])
    assert fitted == pytest.approx(FITTED, abs=0.1)


def test_on_correlated_scores_it_beats_one_impression_and_the_product():
    rng, same = np.random.default_rng(0), np.arange(20_000) % 2 == 0
    noise = np.sqrt(0.7) * rng.normal(size=(20_000, 1)) + np.sqrt(0.3) * rng.normal(
        size=(20_000, 3)
    )
    score = (np.where(same, 2, -2)[:, None] + 2 * noise) / np.log(10)
    ours = fit_pooling(impressions := impressions_of(score), same, np.ones(20_000)).pool(
        impressions
    )
    assert cllr(ours, same) < min(cllr(score[:, 0], same), cllr(score.sum(axis=1), same)) - 0.02
