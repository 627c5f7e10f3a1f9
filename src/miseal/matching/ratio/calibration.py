"""From the model's ratio to one that known mates and strangers bear out, and its bounds."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from miseal.base.records import Array
from miseal.matching.ratio.batches import DENSITY, PrintBatch

SIZES = (3, 4, 5, 6, 8, 10, 12, 20, 40)
LEVELS = (0.001, 0.01, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.99, 0.999, 0.9999)
"""Known scores are kept as these quantiles for each of these numbers of minutiae."""
LEAST_SLOPE = 0.1
CLOSE = 0.999
"""A stranger above this quantile of the strangers is a close non-match."""


def traits(probe: PrintBatch, batch: PrintBatch) -> Array:
    """`[reference, trait]`: the smaller side's number of minutiae, whether the reference has no
    image, how closely the probe's minutiae stand, and how forced they are by its own flow."""
    places, null = probe.minutiae["place"], probe.minutiae["null"].astype(float)
    crowding = forcing = 0.0
    if count := len(places):
        crowding = np.log(count / (2 * np.pi * DENSITY * (places.astype(complex).var() + 1)))
        forcing = np.log(2 * null / DENSITY).mean() * min(count, 12)
    size, bare = np.minimum(count, np.diff(batch.starts[:, 0])), np.isnan(batch.frames["spacing"])
    return np.column_stack(np.broadcast_arrays(size, bare, crowding, forcing))


def regressors(of_pairs: Array) -> tuple[Array, Array]:
    """What the slope and the offset are linear in. The probe's own traits come last."""
    size = np.log(np.clip(of_pairs[:, 0], SIZES[0], SIZES[-1]) / 8)
    of_offset = np.column_stack([np.ones(len(size)), size, size**2, of_pairs[:, 1:]])
    return of_offset[:, :-1], of_offset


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

    def line(self, of_pairs: Array) -> tuple[Array, Array]:
        """The slope and offset that turn the model's log ratio into a score."""
        of_slope, of_offset = regressors(of_pairs.clip(self.trait_range[0], self.trait_range[1]))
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

    def stranger_rate(self, size: int, scores: Array) -> Array:
        """The share of strangers who score as high, and never less than the least one known."""
        return 10 ** np.interp(scores, self.known(size)[1], np.log10(1 - np.array(LEVELS)), left=0)


def fitted_line(
    log_ratio: Array, of_pairs: Array, same: Array, weights: Array
) -> tuple[Array, Array]:
    """Logistic regression. The weights' totals are the prior odds at which it is most exact."""
    import statsmodels.api as sm

    of_slope, of_offset = regressors(of_pairs)
    design = np.hstack([of_slope * log_ratio[:, None], of_offset])
    prior = np.full(len(same), np.log(weights[same].sum() / weights[~same].sum()))
    binomial = sm.GLM(same, design, sm.families.Binomial(), offset=prior, freq_weights=weights)
    slope, offset = np.split(binomial.fit().params / np.log(10), [of_slope.shape[1]])
    return slope, offset


def tail_tilt(scores: Array, sizes: Array, of_probes: Array) -> Array:
    """What to take off strangers' scores for each unit of a probe's traits, so that among probes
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
