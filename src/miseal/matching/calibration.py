"""From the model's ratio to one that known mates and strangers bear out, and its bounds."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from miseal.base.records import Array
from miseal.matching.charts import DENSITY, Atlas

SIZES = (3, 4, 5, 6, 8, 10, 12, 20, 40)
LEVELS = (0.001, 0.01, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.99, 0.999, 0.9999)
"""Known scores are kept as these quantiles for each of these numbers of minutiae."""
LEAST_SLOPE = 0.1


def traits(probe: Atlas) -> Array:
    """How closely the probe's minutiae stand, and how forced they are by its own flow."""
    places, null = probe.minutiae["place"], probe.minutiae["null"].astype(float)
    crowding = np.log(len(places) / (2 * np.pi * DENSITY * (places.astype(complex).var() + 1)))
    return np.array([crowding, np.log(2 * null / DENSITY).mean() * min(len(places), 12)])


def regressors(size: ArrayLike, crowding: ArrayLike, forcing: ArrayLike) -> tuple[Array, Array]:
    """What the slope and the offset are linear in. `size` is the smaller side's."""
    size, crowding, forcing = np.broadcast_arrays(size, crowding, forcing)
    s = np.log(np.clip(size, SIZES[0], SIZES[-1]) / 8)
    of_slope = np.stack([np.ones(s.shape), s, s**2, crowding], axis=-1)
    return of_slope, np.concatenate([of_slope, forcing[..., None]], axis=-1)


@dataclass(frozen=True)
class Calibration:
    """All scores and bounds are log10 ratios."""

    slope: list[float]
    offset: list[float]
    trait_range: list[list[float]]
    """The lowest and the highest traits that the fit can speak for."""
    bounds: list[float]
    mates: list[list[float]]
    strangers: list[list[float]]
    """`[size, level]`"""
    basis: str
    people: dict[str, str]

    def line(self, size: ArrayLike, of_probe: Array) -> tuple[Array, Array]:
        """The slope and offset that turn the model's log ratio into a score."""
        of_slope, of_offset = regressors(size, *np.clip(of_probe, *self.trait_range).T)
        return np.maximum(of_slope @ self.slope, LEAST_SLOPE / np.log(10)), of_offset @ self.offset

    def bounded(self, scores: ArrayLike) -> Array:
        return np.clip(np.asarray(scores), self.bounds[0], self.bounds[1])

    def known(self, size: int) -> tuple[Array, Array]:
        """The quantiles of mates' and of strangers' scores."""
        mates, strangers = (
            np.array([np.interp(size, SIZES, column) for column in np.transpose(table)])
            for table in (self.mates, self.strangers)
        )
        return mates, strangers

    def stranger_rate(self, size: int, log10_lr: Array) -> Array:
        """The share of strangers who score as high. Beyond those known it falls as 1 / LR."""
        scores = self.known(size)[1]
        rate = np.interp(log10_lr, scores, np.log10(1 - np.array(LEVELS)), left=0)
        return 10 ** (rate - np.maximum(log10_lr - scores[-1], 0))


def fitted_line(
    log_ratio: Array, size: Array, of_probes: Array, same: Array, weights: Array
) -> tuple[Array, Array]:
    """Logistic regression. The weights' totals are the prior odds at which it is most exact."""
    import statsmodels.api as sm

    of_slope, of_offset = regressors(size, *of_probes.T)
    design = np.hstack([of_slope * log_ratio[:, None], of_offset])
    prior = np.full(len(same), np.log(weights[same].sum() / weights[~same].sum()))
    binomial = sm.GLM(same, design, sm.families.Binomial(), offset=prior, freq_weights=weights)
    slope, offset = np.split(binomial.fit().params / np.log(10), [of_slope.shape[1]])
    return slope, offset


def supported_bounds(mates: Array, strangers: Array, independent: tuple[int, int]) -> list[float]:
    """The empirical lower and upper bound of Vergeer and others (2016).

    They are the extreme ratios that still beat saying nothing, were the next mate and the next
    stranger both to mislead. The two sets count as only so many `independent` comparisons.
    """
    thresholds = np.arange(-120, 121) / 10
    missed, matched = (
        (share * count + 1) / (count + 1)
        for share, count in (
            (np.searchsorted(np.sort(mates), thresholds) / len(mates), independent[0]),
            (1 - np.searchsorted(np.sort(strangers), thresholds) / len(strangers), independent[1]),
        )
    )
    harmful = missed + 10**thresholds * matched > np.minimum(1, 10**thresholds)
    lower, upper = (thresholds[harmful & side] for side in (thresholds < 0, thresholds > 0))
    return [round(float(lower.max()) + 0.1, 1), round(float(upper.min()) - 0.1, 1)]
