"""Pair correlation functions pooled over prints, and what can be read off them."""

import numpy as np
import pandas as pd

from miseal.studies.intervals import Estimate, ratio_estimate

KERNEL = "_kernel"
"""Ends the name of a curve that is adjusted by a kernel estimate of the intensity, not by mu."""
POISSON = "poisson"


def pool_curves(curves: pd.DataFrame, unit: str = "print") -> pd.DataFrame:
    """Each `curve`'s mean, weighted by pairs, with a pointwise band from the units' variance."""
    known = curves.assign(pairs=curves["pairs"].where(curves["g"].notna(), 0.0))
    sums = known.assign(total=known["g"] * known["pairs"])
    sums = sums.groupby(["curve", "r", unit])[["total", "pairs"]].sum()
    rows = [
        (*key, *ratio_estimate(group["total"], group["pairs"]))
        for key, group in sums.groupby(["curve", "r"])
    ]
    return pd.DataFrame(rows, columns=["curve", "r", "g", "lower", "upper"])


def curve_named(pooled: pd.DataFrame, name: str) -> pd.DataFrame:
    """One pooled curve, indexed by distance."""
    return pooled[pooled["curve"] == name].set_index("r")


def first_distance_above(pooled: pd.DataFrame, level: float, name: str = "observed") -> Estimate:
    """Where the named curve, and each edge of its band, first reaches `level`."""
    observed = curve_named(pooled, name)

    def crossing(column: str) -> float:
        reached = observed.index[observed[column] >= level]
        if len(reached):
            return float(reached[0])
        return np.inf if observed[column].notna().any() else np.nan

    return Estimate(crossing("g"), crossing("upper"), crossing("lower"))


def share_within_band(pooled: pd.DataFrame, name: str, up_to: float = np.inf) -> float:
    """The share of distances at which the named curve, or `POISSON`, is in the observed one's band.

    Beyond the interaction distance every model gives about 1, so a test of fit stops there.
    """
    observed = curve_named(pooled, "observed")[["g", "lower", "upper"]].dropna().loc[:up_to]
    curve = 1.0 if name == POISSON else curve_named(pooled, name).loc[observed.index, "g"]
    return float(((observed["lower"] <= curve) & (curve <= observed["upper"])).mean())


def fits_band(pooled: pd.DataFrame, name: str, up_to: float) -> float:
    """1 if the curve is in the band at most distances, and at more than the Poisson line, or 0."""
    own, poisson = (share_within_band(pooled, curve, up_to) for curve in (name, POISSON))
    return np.nan if np.isnan(own) else float(own > max(0.5, poisson))
