"""The smoothing study's headline table, and its criterion for telling the controls apart."""

import numpy as np
import pandas as pd

from miseal.studies.intervals import Estimate
from miseal.studies.model.smoothing import pool_sweep
from miseal.studies.roster import fingers_by_key
from miseal.studies.tables import Tables, basis_of, joined

SETTING = ["estimator", "kernel", "smoothing"]
POSTERIOR, REGRESSION = "posterior_share_none", "regression_share"
HALF = 0.5


def tells_apart(negative: Estimate, positive: Estimate) -> str:
    """The verdict on the shares of random minutiae in the controls, which are truly 1 and 0.

    "yes": each 95% interval is wholly on its own side of a half. "in order only": the negative
    control's is above the positive control's, but not both are on their sides.
    """
    if np.isnan([*negative, *positive]).any():
        return "unknown"
    if positive.upper < HALF < negative.lower:
        return "yes"
    return "in order only" if positive.upper < negative.lower else "no"


def smoothing_summary(sweep: pd.DataFrame) -> pd.DataFrame:
    """A row a setting, from the `pool_sweep` of each `group`: cohort, negative and positive."""
    rows = []
    for (estimator, kernel, width), part in sweep.groupby(SETTING, sort=False):
        found = {
            (row["group"], row["quantity"]): Estimate(row["value"], row["lower"], row["upper"])
            for row in part.to_dict("records")
        }
        negative, positive = found["negative", POSTERIOR], found["positive", POSTERIOR]
        rows.append(
            {
                "estimator": estimator,
                "smoothing": f"{kernel} {width:g}",
                "intercept": _stated(found["cohort", "intercept"]),
                "slope": _stated(found["cohort", "slope"]),
                "random_share": _stated(found["cohort", POSTERIOR]),
                "share_in_negative_control": _stated(negative),
                "share_in_positive_control": _stated(positive),
                "posterior_tells_apart": tells_apart(negative, positive),
                "regression_tells_apart": tells_apart(
                    found["negative", REGRESSION], found["positive", REGRESSION]
                ),
                "intercept_in_negative_control": _stated(found["negative", "intercept"]),
                "slope_in_negative_control": _stated(found["negative", "slope"]),
            }
        )
    return pd.DataFrame(rows)


def _stated(estimate: Estimate) -> str:
    if np.isnan(estimate.value):
        return "unknown"
    value, lower, upper = (f"{number:z.2f}" for number in estimate)
    return f"{value} ({'no interval' if np.isnan(estimate.lower) else f'{lower} to {upper}'})"


def smoothing_tables(
    prints: pd.DataFrame,
    null_prints: pd.DataFrame,
    positive: list[str],
    patches: Tables,
    counts: Tables,
) -> Tables:
    """Regress and pool each setting, for the cohort and for each control."""
    groups = {
        "cohort": (fingers_by_key(prints), basis_of(prints)),
        "negative": (fingers_by_key(null_prints), basis_of(null_prints)),
        "positive": (
            {k: k for k in positive},
            f"{len(positive)} synthetic all-necessary prints, analysed in the same way.",
        ),
    }
    sweep = pd.concat(
        pool_sweep(joined(patches, fingers), joined(counts, fingers)).assign(group=name, basis=own)
        for name, (fingers, own) in groups.items()
    )
    basis = "{} Negative control: {} Positive control: {}".format(*(b for _, b in groups.values()))
    return {"sweep": sweep, "headline": smoothing_summary(sweep).assign(basis=basis)}
