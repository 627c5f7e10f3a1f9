"""Fitting a calibration and its bounds to raw ratios whose truth is known."""

from dataclasses import replace

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit, log_expit

from miseal.base.records import Array, Mask
from miseal.matching.ratio.calibration import LEVELS, SIZES, Calibration, Terms, regressors

PRIOR_ODDS = (8.0, 1.0, 1 / 30)
"""The loss is the cross-entropy at each of these odds on a mate, so that the fit cares for low
ratios and high ones as well as for those near 1."""
PRIOR_SD = 1.0
"""Of each weight, around that of the calibration that the fit starts from."""
CLOSE, PIECES = 0.999, range(5, 13)
"""Above this quantile a non-mate is a close non-match. Pieces of these sizes draw them evenly."""
MIN_TAIL = 10
"""A quantile, or the tilt of a tail, needs this many comparisons beyond it."""


def fit_calibration(
    records: Array, same: Mask, weights: Array, n_fingers: int, start: Calibration
) -> Calibration:
    """From the records of comparisons that have a raw ratio, each standing for `weights` pairs.

    What they cannot tell, such as the weights for a kind of probe that they lack, stays as it is in
    `start`. The result has no `basis` and no `people` yet.
    """
    calibration = fit_weights(records, same, weights, n_fingers, start)
    is_piece = ~same & np.isin(records["n_smaller"], PIECES)
    has_tail = is_piece.sum() * (1 - CLOSE) >= len(PIECES) * MIN_TAIL
    # The tilt is by crowding and forcing, which only the minutiae's own calibration knows.
    if has_tail and type(start) is Calibration:
        calibration = _with_even_tail(calibration, records[is_piece])
    scores = _scores(calibration, records)
    # Probes of one finger share their minutiae, so each pair of fingers counts once.
    independent = n_fingers, n_fingers * (n_fingers - 1) // 2
    size_class = abs(np.log(start.sizes(records)[:, None] / SIZES)).argmin(axis=1)
    mates, strangers = (
        [
            _quantiles(scores[chosen], weights[chosen], old)
            for chosen, old in zip(truth & (size_class == np.c_[: len(SIZES)]), table, strict=True)
        ]
        for truth, table in ((same, start.mates), (~same, start.strangers))
    )
    bounds = supported_bounds(scores, same, weights, independent)
    return replace(
        calibration, bounds=bounds, mates=mates, strangers=strangers, basis="", people={}
    )


def fit_weights(
    records: Array, same: Mask, weights: Array, n_fingers: int, start: Calibration
) -> Calibration:
    """The slope, offset and weight of no overlap that minimise the cross-entropy."""
    of, raw, sign = start.regressors(records), start.raw(records), np.where(same, -1.0, 1.0)
    first = np.r_[start.slope, start.offset, start.no_overlap]
    cuts = np.cumsum([len(start.slope), len(start.offset)])
    caution = start.CAUTION * (np.arange(len(first)) == cuts[1])
    first -= caution
    # Each truth counts as much as about ten comparisons for each finger.
    shares = weights / np.where(same, weights[same].sum(), weights[~same].sum()) * 10 * n_fingers

    def loss(parameters: Array) -> tuple[float, Array]:
        terms = Terms(*map(np.matmul, of, np.split(parameters, cuts)))
        log_ratio, total, by_log_ratio = terms.log_ratio(raw), 0.0, np.zeros(len(raw))
        for odds in PRIOR_ODDS:
            counts = shares * np.where(same, max(odds, 1), max(1 / odds, 1))
            wrong = sign * (log_ratio + np.log(odds))
            total += counts @ np.logaddexp(0, wrong)
            by_log_ratio += counts * sign * expit(wrong)
        apart = np.exp(log_expit(terms.no_overlap_log_odds) - log_ratio)
        by_term = (1 - apart) * raw, 1 - apart, apart - expit(terms.no_overlap_log_odds)
        gradient = np.concatenate(
            [x.T @ (by_log_ratio * d) for x, d in zip(of, by_term, strict=True)]
        )
        change = (parameters - first) / PRIOR_SD
        return total + change @ change / 2, gradient + change / PRIOR_SD

    best = minimize(loss, first, jac=True, method="BFGS", options={"gtol": 0.01}).x
    slope, offset, no_overlap = (part.round(4).tolist() for part in np.split(best + caution, cuts))
    return replace(start, slope=slope, offset=offset, no_overlap=no_overlap)


def without_weights(calibration: Calibration) -> Calibration:
    """A start that owes nothing to an earlier fit: the raw ratio, with even odds of an overlap."""
    zeros = {name: [0.0] * len(getattr(calibration, name)) for name in ("offset", "no_overlap")}
    slope = [1.0] + [0.0] * (len(calibration.slope) - 1)
    ridges = calibration.ridges and without_weights(calibration.ridges)
    return replace(calibration, slope=slope, ridges=ridges, **zeros)  # type: ignore[arg-type]


def _scores(calibration: Calibration, records: Array) -> Array:
    return calibration.terms(records).log_ratio(calibration.raw(records)) / np.log(10)


def _with_even_tail(calibration: Calibration, non_mates: Array) -> Calibration:
    """So that crowded and forced pieces draw as many close non-matches as the others."""
    own, offset = regressors(non_mates).offset[:, -2:], np.array(calibration.offset)
    tilt = np.log(10) * tail_tilt(_scores(calibration, non_mates), non_mates["n_smaller"], own)
    offset[-2:] -= tilt
    offset[0] += tilt @ own.mean(axis=0)
    return replace(calibration, offset=offset.round(4).tolist())


def tail_tilt(scores: Array, sizes: Array, of_probes: Array) -> Array:
    """What to take off non-mates' scores for each unit of a probe's traits, so that among probes
    of one size the close non-matches no longer depend on them."""
    groups = [sizes == size for size in np.unique(sizes)]
    centred, tilt = of_probes.copy(), np.zeros(of_probes.shape[1])
    for group in groups:
        centred[group] -= of_probes[group].mean(axis=0)
    for _ in range(5):
        tilted, excess = scores - centred @ tilt, np.zeros(len(scores))
        for group in groups:
            near, close = np.quantile(tilted[group], [10 * CLOSE - 9, CLOSE])
            # Between the two the rate falls tenfold, which turns a change of rate into a shift.
            excess[group] = (tilted[group] > close) / (1 - CLOSE) * (close - near) / np.log(10)
        tilt += np.linalg.lstsq(centred, excess)[0]
    return tilt


def _quantiles(scores: Array, weights: Array, fallback: list[float]) -> list[float]:
    """At the `LEVELS`. Above what the scores can tell, they rise as the `fallback` does."""
    if len(scores) < 2 * MIN_TAIL:
        return fallback
    values = np.quantile(scores, LEVELS, weights=weights, method="inverted_cdf")
    last = np.flatnonzero((1 - np.array(LEVELS)) * len(scores) >= MIN_TAIL)[-1]
    values[last:] = values[last] + np.subtract(fallback[last:], fallback[last])
    return values.round(2).tolist()


def supported_bounds(
    scores: Array, same: Mask, weights: Array, independent: tuple[int, int]
) -> list[float]:
    """The empirical lower and upper bound of Vergeer and others (2016).

    They are the extreme ratios that still beat saying nothing, were the next mate and the next
    non-mate both to mislead. The two sets count as only so many `independent` comparisons.
    """
    thresholds = np.arange(-120, 121) / 10
    cells = np.searchsorted(thresholds, scores, side="right")
    mates_below, others_below = (
        np.bincount(cells[kind], weights[kind], len(thresholds) + 1).cumsum()[:-1]
        / weights[kind].sum()
        for kind in (same, ~same)
    )
    missed = (mates_below * independent[0] + 1) / (independent[0] + 1)
    matched = ((1 - others_below) * independent[1] + 1) / (independent[1] + 1)
    harmful = missed + 10**thresholds * matched > np.minimum(1, 10**thresholds)
    lower, upper = (thresholds[harmful & side] for side in (thresholds < 0, thresholds > 0))
    return [round(float(lower.max()) + 0.1, 1), round(float(upper.min()) - 0.1, 1)]
