"""The points of the four plots by which likelihood ratios are judged."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from miseal.base.records import Array, Mask
from miseal.studies.evaluation import measures

TIPPETT, DET, PAV, ENTROPY = PLOTS = "Tippett", "DET", "PAV", "cross-entropy"
MATED, NON_MATED = "mated", "non-mated"
AS_GIVEN, AFTER_PAV, NEUTRAL = "as given", "after PAV", "a ratio of 1"
LOG10_ODDS = np.linspace(-4, 4, 41)
DECIMALS = 2
"""Log10 ratios are rounded to so many decimals, which keeps the curves small."""


def curve_table(comparisons: pd.DataFrame) -> pd.DataFrame:
    """The columns `plot`, `line`, `x` and `y`. DET is of `score`, and the rest of `log10_lr`."""
    table = comparisons.assign(weight=comparisons.get("weight", 1.0))
    det = measures.det(table["score"], table["same_finger"], table["weight"].to_numpy())
    keys = [table["log10_lr"].astype(float).round(DECIMALS), "same_finger"]
    pooled = table.groupby(keys)["weight"].sum().reset_index()
    curves = [(DET, "", *det), *_ratio_curves(*(pooled[name].to_numpy() for name in pooled))]
    tables = (
        pd.DataFrame({"plot": plot, "line": line, "x": x, "y": y}) for plot, line, x, y in curves
    )
    return pd.concat(tables, ignore_index=True).drop_duplicates(ignore_index=True)


def _ratio_curves(
    log10_lr: Array, same: Mask, counts: Array
) -> Iterator[tuple[str, str, Array, Array]]:
    step = 10.0**-DECIMALS
    edges = np.unique([log10_lr - step / 2, log10_lr + step / 2])
    above = measures.tippett(log10_lr, same, edges, counts)
    yield from (
        (TIPPETT, line, edges, y) for line, y in zip((MATED, NON_MATED), above, strict=True)
    )
    best = measures.pav(log10_lr, same, counts)
    yield PAV, "", log10_lr, best
    for line, ratios in ((AS_GIVEN, log10_lr), (AFTER_PAV, best), (NEUTRAL, 0 * log10_lr)):
        yield ENTROPY, line, LOG10_ODDS, measures.cross_entropy(ratios, same, LOG10_ODDS, counts)
