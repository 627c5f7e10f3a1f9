from dataclasses import replace

import numpy as np
import pytest
from scipy.special import logit

from miseal.matching.ratio.calibration_fit import (
    fit_calibration,
    fit_weights,
    supported_bounds,
    tail_tilt,
    without_weights,
)
from miseal.pipeline.weighing.scoring import COMPARISON, load_calibration


def comparisons(log_ratios):
    records = np.zeros(len(log_ratios), COMPARISON)
    records["log_ratio"], records["n_smaller"] = log_ratios, 8
    return records


def test_the_slope_and_the_share_without_overlap_are_recovered():
    """Normal laws at +2 and -2 have the log ratio 4 x, and a fifth of the mates look unrelated."""
    rng = np.random.default_rng(0)
    same = np.arange(60_000) < 20_000
    overlap = same & (rng.random(len(same)) > 0.2)
    records = comparisons(rng.normal(4 * overlap - 2))
    start = without_weights(load_calibration())
    terms = fit_weights(records, same, np.where(same, 1, 5), 2000, start).terms(records[:1])
    assert terms.slope == pytest.approx(4, rel=0.06) and terms.offset == pytest.approx(0, abs=0.15)
    assert terms.no_overlap_log_odds == pytest.approx(logit(0.2) + start.CAUTION, abs=0.1)


def test_a_few_perfectly_separated_comparisons_leave_the_fit_near_its_start():
    same, start = np.arange(900) < 30, load_calibration()
    records = comparisons(np.where(same, 60.0, -12.0))
    fitted = fit_calibration(records, same, np.ones(len(same)), 30, start)
    assert fitted.slope == pytest.approx(start.slope, abs=0.5)
    assert fitted.bounds[0] >= -1.5 and fitted.bounds[1] <= 2.7
    assert fitted.strangers[0] == start.strangers[0], "no probe had three minutiae"
    assert (np.diff(fitted.strangers) >= 0).all()


def test_the_tilt_of_the_strangers_tail_is_recovered():
    rng = np.random.default_rng(0)
    traits = np.column_stack([rng.integers(5, 13, 200_000), rng.normal(size=(200_000, 3))])
    tilt = tail_tilt(
        rng.normal(size=len(traits)) + 0.15 * traits[:, 2], traits[:, 0], traits[:, 2:]
    )
    assert tilt == pytest.approx([0.15, 0], abs=0.08)


def bounds(mates, strangers):
    same = np.arange(len(mates) + len(strangers)) < len(mates)
    return supported_bounds(np.r_[mates, strangers], same, np.ones(len(same)), (110, 11_000))


def test_perfect_scores_support_as_much_as_there_are_comparisons():
    assert bounds(np.full(5000, 30.0), np.full(5000, -30.0)) == [-2.0, 4.0]


def test_misleading_strangers_lower_the_upper_bound():
    assert bounds(np.full(50, 30.0), np.r_[np.full(99, -30.0), 30.0])[1] == 1.9


def test_no_raw_ratio_takes_a_mate_below_the_chance_of_no_overlap():
    calibration = replace(load_calibration(), no_overlap=[logit(0.3)] + [0.0] * 9)
    records = comparisons(np.linspace(-500, 50, 100))
    log_ratios = calibration.terms(records).log_ratio(records["log_ratio"])
    assert log_ratios[0] == pytest.approx(np.log(0.3)) and (np.diff(log_ratios) >= 0).all()


def test_the_shipped_calibration_keeps_the_order_and_names_its_prints():
    calibration, wild = load_calibration(), comparisons(np.zeros(1000))
    wild["n_smaller"] = np.arange(1000)
    assert (calibration.terms(wild).slope > 0.3).all()
    rates = calibration.stranger_rate(8, np.linspace(*calibration.bounds, 50))
    assert (np.diff(rates) <= 0).all() and rates[0] > 0.1 and rates[-1] == pytest.approx(1e-4)
    assert "nist-minex-all" in calibration.basis
    assert {int(person[-3:]) % 2 for person in calibration.people} == {1}
