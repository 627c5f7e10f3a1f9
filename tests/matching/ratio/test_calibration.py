import numpy as np
import pytest

from miseal.matching.ratio.calibration import fitted_line, supported_bounds, tail_tilt
from miseal.pipeline.weighing.scoring import load_calibration


def test_the_line_of_two_normal_laws_is_recovered_at_any_prior_odds():
    """Mates at +2 and strangers at -2, with variance 1, have the log ratio 4 x."""
    rng = np.random.default_rng(0)
    same = np.arange(60_000) < 20_000
    x, size = rng.normal(4 * same - 2), rng.integers(5, 13, len(same))
    traits = np.column_stack([size, rng.normal(size=(len(x), 3))])
    slope, offset = fitted_line(x, traits, same, np.where(same, 1, 5))
    assert slope[0] == pytest.approx(4 / np.log(10), rel=0.06)
    assert offset[0] == pytest.approx(0, abs=0.08)


def test_the_tilt_of_the_strangers_tail_is_recovered():
    rng = np.random.default_rng(0)
    traits = np.column_stack([rng.integers(5, 13, 200_000), rng.normal(size=(200_000, 3))])
    tilt = tail_tilt(
        rng.normal(size=len(traits)) + 0.15 * traits[:, 2], traits[:, 0], traits[:, 2:]
    )
    assert tilt == pytest.approx([0.15, 0], abs=0.08)


def test_perfect_scores_support_as_much_as_there_are_comparisons():
    mates, strangers = np.full(5000, 30.0), np.full(5000, -30.0)
    assert supported_bounds(mates, strangers, (110, 11_000)) == [-2.0, 4.0]


def test_misleading_strangers_lower_the_upper_bound():
    strangers = np.r_[np.full(99, -30.0), 30.0]
    assert supported_bounds(np.full(50, 30.0), strangers, (110, 11_000))[1] == 1.9


def test_the_shipped_calibration_keeps_the_order_and_names_its_prints():
    calibration = load_calibration()
    wild = np.random.default_rng(0).uniform(-100, 100, (1000, 4))
    assert (calibration.line(wild)[0] > 0.05).all()
    rates = calibration.stranger_rate(8, np.linspace(*calibration.bounds, 50))
    assert (np.diff(rates) <= 0).all() and rates[0] > 0.1 and rates[-1] == pytest.approx(1e-4)
    assert "nist-minex-all" in calibration.basis
    assert {int(person[-3:]) % 2 for person in calibration.people} == {1}
