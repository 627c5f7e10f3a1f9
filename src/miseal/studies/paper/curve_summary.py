"""The numbers that are read off Figure 5, under each of its two estimators."""

import pandas as pd

from miseal.studies.intervals import Estimate, ratio_estimate
from miseal.studies.pooling import (
    KERNEL,
    POISSON,
    curve_named,
    first_distance_above,
    share_within_band,
)

STRONG_INHIBITION, NO_INHIBITION = 0.2, 0.95
"""Levels of the pair correlation that stand for the two ranges which the paper reads by eye."""
MODERATE_RANGE = (15, 35)
QUOTED_DISTANCES = (5, 10, 15, 20, 30, 40)
ADJUSTMENTS = {"mu": "", "kernel": KERNEL}


def range_mean(curves: pd.DataFrame, unit: str = "finger") -> Estimate:
    """The mean of the prints' `curves` over `MODERATE_RANGE`, with an interval over the units."""
    part = curves[curves["r"].between(*MODERATE_RANGE)].dropna(subset="g")
    sums = part.assign(total=part["g"] * part["pairs"]).groupby(unit)[["total", "pairs"]].sum()
    return ratio_estimate(sums["total"], sums["pairs"])


def curve_summary(curves: pd.DataFrame, pooled: pd.DataFrame, reach: float) -> pd.DataFrame:
    """A row a number, from the prints' curves and their pool. `reach` is the prints' mean R."""
    rows = []
    for adjustment, form in ADJUSTMENTS.items():
        for name in ("observed", "uniform", "fitted", "strauss"):
            own, curve = curves[curves["curve"] == name + form], curve_named(pooled, name + form)
            found = {
                **{f"g at {r}": curve.loc[r, ["g", "lower", "upper"]] for r in QUOTED_DISTANCES},
                "mean g, {} to {}".format(*MODERATE_RANGE): range_mean(own),
                f"reaches {NO_INHIBITION} at": first_distance_above(
                    pooled, NO_INHIBITION, name + form
                ),
            }
            rows += [(adjustment, name, quantity, *value) for quantity, value in found.items()]
        own = pooled[pooled["curve"].str.endswith(KERNEL) == bool(form)]
        own = own.assign(curve=own["curve"].str.removesuffix(KERNEL))
        for name in ("fitted", "strauss", POISSON):
            for quantity, up_to in (("up to R", reach), ("at all distances", pooled["r"].max())):
                share = Estimate(share_within_band(own, name, up_to))
                rows.append((adjustment, name, f"share in the band {quantity}", *share))
    columns = ["adjusted_by", "curve", "quantity", "value", "lower", "upper"]
    return pd.DataFrame(rows, columns=columns)
