"""Published numbers beside ours, and the rule that gives the verdict."""

import math

import pandas as pd

from miseal.studies.intervals import Estimate

AGREES, DIFFERS, NOT_COMPARABLE = "agrees", "differs", "not comparable"
COLUMNS = ["quantity", "paper", "here", "lower", "upper", "verdict"]
ROUNDING = 1e-12


def verdict(paper: float, margin: float, here: Estimate) -> str:
    """Agreement is a gap within the two margins, added in quadrature as independent errors are.

    The paper's `margin` is half its 95% interval or stated range, or else what its rounding
    leaves open. Ours is the half of our interval that faces the paper's value.
    """
    gap = paper - here.value
    ours = abs((here.upper if gap > 0 else here.lower) - here.value)
    if not math.isfinite(gap) or math.isnan(ours):
        return NOT_COMPARABLE
    return AGREES if abs(gap) <= math.hypot(margin, ours) + ROUNDING else DIFFERS


def compare(published: pd.DataFrame, ours: dict[str, Estimate]) -> pd.DataFrame:
    """One row for every published number.

    `comparable` is "no" for a number about data that only the authors have, such as their twins.
    """
    rows = []
    for row in published.itertuples():
        here = ours.get(row.quantity, Estimate(math.nan))
        judged = verdict(row.paper, row.margin, here) if row.comparable == "yes" else NOT_COMPARABLE
        rows.append((row.quantity, row.paper, *here, judged, row.margin, row.section, row.meaning))
    return pd.DataFrame(rows, columns=[*COLUMNS, "paper_margin", "section", "meaning"])
