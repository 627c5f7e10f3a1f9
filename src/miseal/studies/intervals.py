"""Estimates with 95% intervals over independent units, such as prints or fingers."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from miseal.base.records import Array

LEVEL = 0.95
NORMAL_QUANTILE = 1.959964
"""The multiple of a known standard error that gives the interval."""


class Estimate(NamedTuple):
    """A value and its interval; the bounds are NaN where the data give none."""

    value: float
    lower: float = np.nan
    upper: float = np.nan


def t_quantile(units: int) -> float:
    """The multiple of a standard error, estimated from `units` units, that gives the interval."""
    return float(special.stdtrit(units - 1, (1 + LEVEL) / 2))


def around(value: float, half_width: float) -> Estimate:
    """A symmetric interval."""
    return Estimate(float(value), float(value - half_width), float(value + half_width))


def ratio_estimate(numerators: ArrayLike, denominators: ArrayLike) -> Estimate:
    """`sum(numerators) / sum(denominators)`, one pair a unit, by the delta method."""
    top, bottom = np.asarray(numerators, dtype=float), np.asarray(denominators, dtype=float)
    known = np.isfinite(top) & (bottom > 0)
    top, bottom, units = top[known], bottom[known], int(known.sum())
    if units == 0:
        return Estimate(np.nan)
    ratio = float(top.sum() / bottom.sum())
    if units == 1:
        return Estimate(ratio)
    error = np.std(top - ratio * bottom, ddof=1) * np.sqrt(units) / bottom.sum()
    return around(ratio, t_quantile(units) * error)


def mean_estimate(values: ArrayLike) -> Estimate:
    """The mean of the finite values, one per unit."""
    return ratio_estimate(values, np.ones(np.shape(values)))


def share_estimate(successes: int, trials: int) -> Estimate:
    """A binomial share with the exact interval of Clopper and Pearson."""
    if trials == 0:
        return Estimate(np.nan)
    tail, failures = (1 - LEVEL) / 2, trials - successes
    lower = special.betaincinv(successes, failures + 1, tail) if successes else 0.0
    upper = special.betaincinv(successes + 1, failures, 1 - tail) if failures else 1.0
    return Estimate(successes / trials, float(lower), float(upper))


def resampled_counts(
    owners: Array, units: int, rng: np.random.Generator, resamples: int
) -> Iterable[Array]:
    """How often each pair counts: once in the data, then in each resample of the units.

    `owners[pair]` holds the numbers of its two units.
    """
    first, second = owners.T
    yield np.ones(len(owners))
    for _ in range(resamples):
        times = np.bincount(rng.integers(units, size=units), minlength=units).astype(float)
        yield times[first] * np.where(first == second, 1, times[second])


def percentiles(values: Array) -> Estimate:
    """The first value, with the interval of the resamples in which it is defined."""
    resampled = values[1:][np.isfinite(values[1:])]
    if not len(resampled):
        return Estimate(values[0])
    return Estimate(values[0], *np.quantile(resampled, [(1 - LEVEL) / 2, (1 + LEVEL) / 2]))
