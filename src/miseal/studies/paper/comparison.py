"""Published numbers beside ours and a control's, and the rules that give the verdicts."""

import math
from collections.abc import Mapping

import pandas as pd

from miseal.studies.intervals import Estimate, around

AGREES, DIFFERS, NOT_COMPARABLE = "agrees", "differs", "not comparable"
COLUMNS = ["quantity", "paper", "here", "lower", "upper", "verdict"]
LIKE, UNLIKE, UNTOLD = "like the control", "unlike the control", "not told from the control"
SAME_WITHIN = 0.2
"""Of the larger value. Two numbers are the same if the whole interval of their gap is within it."""
PAIRED = {"twin_relative_gain": "twin_gain_beyond_shuffled"}
"""Where a control shares our draws, the quantity that holds the gap and its interval."""
DESCRIBES = "describes the run"
UNMEASURED, IMPRECISE = "no value or no interval here", "too few prints to tell it from 0"
ROUNDING = 1e-12
NOTHING = Estimate(math.nan)


def verdict(paper: float, margin: float, here: Estimate) -> str:
    """Agreement is a gap within the two margins, added in quadrature as independent errors are.

    The paper's `margin` is half its 95% interval or stated range, or else what its rounding
    leaves open. Ours is the half of our interval that faces the paper's value.
    """
    gap, ours = paper - here.value, _margin_towards(paper, here)
    if not math.isfinite(gap) or math.isnan(ours):
        return NOT_COMPARABLE
    return AGREES if abs(gap) <= math.hypot(margin, ours) + ROUNDING else DIFFERS


def _margin_towards(other: float, estimate: Estimate) -> float:
    return abs((estimate.upper if other > estimate.value else estimate.lower) - estimate.value)


def beside_control(here: Estimate, control: Estimate) -> str:
    """Whether the two differ by the rule of `verdict`, are shown to be the same, or neither."""
    margin = math.hypot(_margin_towards(here.value, control), _margin_towards(control.value, here))
    gap = abs(here.value - control.value)
    if math.isnan(margin) or not math.isfinite(gap):
        return ""
    if gap > margin + ROUNDING:
        return UNLIKE
    larger = max(abs(here.value), abs(control.value))
    return LIKE if gap + margin <= SAME_WITHIN * larger + ROUNDING else UNTOLD


def _judged(paper: float, margin: float, here: Estimate) -> tuple[str, str]:
    """The verdict and why there is none. An agreement counts only if it could have failed."""
    if margin == 0:
        # A claim in words, such as "always", holds or does not.
        here = Estimate(here.value, here.value, here.value)
    found = verdict(paper, margin, here)
    if found == AGREES and math.hypot(margin, _margin_towards(paper, here)) > abs(paper):
        return NOT_COMPARABLE, IMPRECISE
    return found, UNMEASURED if found == NOT_COMPARABLE else ""


def compare(
    published: pd.DataFrame,
    ours: Mapping[str, Estimate],
    controls: Mapping[str, Estimate] | None = None,
    incomparable: Mapping[str, str] | None = None,
) -> pd.DataFrame:
    """One row for every published number.

    Its `comparable` is "yes", or the reason why it is not; `incomparable` adds this run's reasons.
    """
    rows = []
    for row in published.to_dict("records"):
        quantity = row["quantity"]
        here, control = ours.get(quantity, NOTHING), (controls or {}).get(quantity, NOTHING)
        judged, reason = NOT_COMPARABLE, (incomparable or {}).get(quantity, row["comparable"])
        if reason == "yes":
            judged, reason = _judged(row["paper"], row["margin"], here)
        beside = "" if reason == DESCRIBES else beside_control(here, control)
        if gap := ours.get(PAIRED.get(quantity, "")):
            paired = around(here.value, gap.upper - gap.value)
            beside = beside_control(paired, around(control.value, 0))
        rows.append(
            dict(zip(COLUMNS, (quantity, row["paper"], *here, judged), strict=True))
            | {"paper_margin": row["margin"], "section": row["section"], "meaning": row["meaning"]}
            | {"label": row.get("label", quantity), "stated": row.get("stated", row["paper"])}
            | dict(zip(("control", "control_lower", "control_upper"), control, strict=True))
            | {"beside_control": beside, "reason": reason}
        )
    return pd.DataFrame(rows)
