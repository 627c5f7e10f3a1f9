import numpy as np

from miseal.studies.evaluation.measures import cllr, min_cllr
from miseal.studies.weight.calibration_fit import SIZES, _fitted


def test_an_overconfident_and_unfair_ratio_comes_out_calibrated_and_fair():
    rng, count = np.random.default_rng(0), 300_000
    same, size = rng.random(count) < 0.02, rng.choice(SIZES, count)
    bare, (crowding, forcing) = rng.integers(2, size=count), rng.normal(size=(2, count))
    log_ratio = 3 * rng.normal(8 * same - 4, 8**0.5) + 4 * crowding - 5 * bare
    rows = np.column_stack([log_ratio, size, same, size, bare, crowding, forcing])
    found = _fitted(rows, 200, rng)
    slope, offset = found.line(rows[:, 3:])
    score = slope * log_ratio + offset
    assert cllr(score, same) < min_cllr(score, same) + 0.01 < cllr(log_ratio / np.log(10), same)
    close = ~same & (score > np.quantile(score[~same], 0.999))
    assert abs(crowding[close].mean()) < 4 / close.sum() ** 0.5
    assert found.bounds[0] < -1 and 2 < found.bounds[1] < np.log10(200 * 199 / 2)
