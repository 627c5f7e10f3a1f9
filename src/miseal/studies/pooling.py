"""Pair correlation functions pooled over prints, and what can be read off them."""

import numpy as np
import pandas as pd

from miseal.studies.intervals import Estimate, ratio_estimate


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


def first_distance_above(pooled: pd.DataFrame, level: float) -> Estimate:
    """Where the observed curve, and each edge of its band, first reaches `level`."""
    observed = curve_named(pooled, "observed")

    def crossing(column: str) -> float:
        reached = observed.index[observed[column] >= level]
        if len(reached):
            return float(reached[0])
        return np.inf if observed[column].notna().any() else np.nan

    return Estimate(crossing("g"), crossing("upper"), crossing("lower"))


def share_within_band(pooled: pd.DataFrame, name: str) -> float:
    """The share of distances at which the named curve is inside the observed curve's band."""
    observed = curve_named(pooled, "observed").dropna()
    curve = curve_named(pooled, name).loc[observed.index, "g"]
    return float(curve.between(observed["lower"], observed["upper"]).mean())
