"""The measures against llreval, and against closed forms."""

import numpy as np
import pytest
from llreval import cllr as peer
from llreval.pav_rocch import PAV, ROCCH

from miseal.studies.evaluation import measures

LN10 = np.log(10)


@pytest.fixture(params=[None, 1], ids=["distinct", "tied"])
def trials(request):
    rng = np.random.default_rng(0)
    same = rng.random(600) < 0.2
    ratios = rng.normal(2.0 * same - 0.7, 1.1)
    return (ratios.round(request.param) if request.param else ratios), same


def test_cllr_and_its_minimum_are_llrevals(trials):
    ratios, same = trials
    theirs = peer.cllr(LN10 * ratios[same], LN10 * ratios[~same])
    assert measures.cllr(ratios, same) == pytest.approx(theirs)
    least = peer.min_cllr(PAV(ratios, same.astype(int)))
    assert measures.min_cllr(ratios, same) == pytest.approx(least) and least < theirs


@pytest.mark.parametrize("log10_odds", [-2.0, 0.5])
def test_the_cross_entropy_is_llrevals(trials, log10_odds):
    ratios, same = trials
    prior = 1 / (1 + 10**-log10_odds)
    theirs = peer.cross_entropy(LN10 * ratios[same], LN10 * ratios[~same], prior)
    assert measures.cross_entropy(ratios, same, log10_odds) == pytest.approx(theirs)


def test_the_det_curve_of_the_best_ratios_is_llrevals_convex_hull(trials):
    ratios, same = trials
    missed, accepted = ROCCH(PAV(ratios, same.astype(int))).Pmiss_Pfa()
    ours = np.unique(np.round(measures.det(measures.pav(ratios, same), same), 12), axis=1)
    assert ours == pytest.approx(np.unique(np.round([accepted, missed], 12), axis=1))


@pytest.mark.parametrize("measure", [measures.cllr, measures.min_cllr, measures.misleading])
def test_a_count_is_so_many_copies(trials, measure):
    ratios, same = trials
    counts = np.random.default_rng(1).poisson(1, len(same))
    copied = measure(ratios.repeat(counts), same.repeat(counts))
    assert measure(ratios, same, counts) == pytest.approx(copied)


def test_known_answers():
    ratios, same = np.array([2.0, 0.0, -1.5, -3.0, 0.5, -np.inf]), np.arange(6) < 3
    assert measures.cllr(np.zeros(6), same) == pytest.approx(1)
    assert measures.cllr(np.where(same, np.inf, -np.inf), same) == 0
    assert measures.misleading(ratios, same) == pytest.approx((1 / 3, 1 / 3))
    assert measures.misleading(ratios, same, beyond=1) == pytest.approx((1 / 3, 0))
    mates, strangers = measures.tippett(ratios, same, [-2, 0])
    assert [*mates, *strangers] == pytest.approx([1, 1 / 3, 1 / 3, 1 / 3])


def test_one_kind_of_trial_gives_no_number():
    assert np.isnan([measures.cllr([1, 2], [1, 1]), measures.min_cllr([1, 2], [0, 0])]).all()
