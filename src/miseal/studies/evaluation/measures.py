"""How good likelihood ratios are, after Meuwly, Ramos and Haraksim (2017). They serve any system.

Each takes the trials' `log10_lr`, whether each is of the `same` finger, and `counts`: how often it
counts, as in a bootstrap sample. A measure is NaN without trials of both kinds.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import isotonic_regression

from miseal.base.records import Array
from miseal.studies.pairs.error_rates import Scores


def _shares(same: ArrayLike, counts: ArrayLike) -> tuple[Array, Array]:
    """Each trial's share of the mates, and of the strangers."""
    same = np.asarray(same, bool)
    mates, strangers = (kind * np.asarray(counts, float) for kind in (same, ~same))
    return mates / (mates.sum() or np.nan), strangers / (strangers.sum() or np.nan)


def cross_entropy(
    log10_lr: ArrayLike, same: ArrayLike, log10_odds: ArrayLike, counts: ArrayLike = 1.0
) -> Array:
    """The bits that are still missing after the ratio is heard, at each of the prior odds."""
    prior = np.log(10) * np.atleast_1d(log10_odds)[:, None]
    ratios, bits = np.log(10) * np.asarray(log10_lr, float), np.zeros(len(prior))
    for sign, shares in zip((-1, 1), _shares(same, counts), strict=True):
        # An infinite ratio that does not count must not turn the sum into NaN.
        counted = shares != 0
        cost = np.logaddexp(0, sign * (ratios[counted] + prior)) @ shares[counted]
        bits += cost / (1 + np.exp(sign * prior[:, 0])) / np.log(2)
    return bits


def cllr(log10_lr: ArrayLike, same: ArrayLike, counts: ArrayLike = 1.0) -> float:
    """The cross-entropy at even odds: 0 is perfect, and 1 is saying nothing."""
    return float(cross_entropy(log10_lr, same, 0.0, counts)[0])


def pav(log10_lr: ArrayLike, same: ArrayLike, counts: ArrayLike = 1.0) -> Array:
    """The best ratios that keep the trials' order and ties, by pooling adjacent violators."""
    values, places = np.unique(np.asarray(log10_lr, float), return_inverse=True)
    mates, strangers = (np.bincount(places, shares) for shares in _shares(same, counts))
    counted = mates + strangers > 0
    if not counted.any():
        return np.full(len(places), np.nan)
    both = (mates + strangers)[counted]
    share = isotonic_regression(mates[counted] / both, weights=both).x.clip(0, 1)
    share = share[np.searchsorted(values[counted], values).clip(max=len(share) - 1)]
    with np.errstate(divide="ignore"):
        return (np.log10(share) - np.log10(1 - share))[places]


def min_cllr(log10_lr: ArrayLike, same: ArrayLike, counts: ArrayLike = 1.0) -> float:
    """The Cllr that perfect calibration would leave. Any score can stand for the ratio."""
    with np.errstate(invalid="ignore"):
        return cllr(pav(log10_lr, same, counts), same, counts)


def misleading(
    log10_lr: ArrayLike, same: ArrayLike, counts: ArrayLike = 1.0, beyond: float = 0.0
) -> tuple[float, float]:
    """The share of mates with `log10_lr` below `-beyond`, and of strangers above `beyond`."""
    (mates, strangers), ratios = _shares(same, counts), np.asarray(log10_lr, float)
    return float(mates @ (ratios < -beyond)), float(strangers @ (ratios > beyond))


def tippett(
    log10_lr: ArrayLike, same: ArrayLike, at: ArrayLike, counts: ArrayLike = 1.0
) -> tuple[Array, Array]:
    """The shares of mates and of strangers whose `log10_lr` is above each value of `at`."""
    above = np.asarray(log10_lr, float) > np.atleast_1d(at)[:, None]
    mates, strangers = _shares(same, counts)
    return above @ mates, above @ strangers


def det(log10_lr: ArrayLike, same: ArrayLike, counts: ArrayLike = 1.0) -> tuple[Array, Array]:
    """The shares of strangers accepted and of mates missed, as the threshold rises."""
    return Scores(log10_lr, same).det_curve(counts)


def missed_mates(false_match: Array, false_non_match: Array, one_in: int) -> float:
    """From a DET curve: the share of mates missed at 1 false match in `one_in`, or fewer."""
    allowed = false_match <= (1 + 1e-9) / one_in
    return float(false_non_match[allowed].min()) if allowed.any() else np.nan


def cost_in_bits(log10_lr: Array, same: Array) -> Array:
    """Each trial's cost: log2(1 + 1 / ratio) for a mate, and log2(1 + ratio) for a non-mate."""
    return np.logaddexp(0, np.log(10) * np.where(same, -log10_lr, log10_lr)) / np.log(2)
