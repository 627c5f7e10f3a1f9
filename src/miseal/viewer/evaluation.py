"""An evaluation's report: its measures, plots and doubtful labels on one page."""

import base64
import math
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from miseal.studies.evaluation.estimates import MEASURES
from miseal.studies.evaluation.evaluating import KIND_NAMES
from miseal.viewer.assembly import render

MOST_ROWS = 100
_FORMATS = {"eer": ".2%", "missed": ".1%", "mean_inverse_lr": ".2f"}


def evaluation_page(
    measures: Mapping[str, Any],
    mislabelled: pd.DataFrame,
    prints: pd.DataFrame,
    pictures: Mapping[str, bytes],
) -> str:
    """The HTML. `pictures` has each plot as a PNG."""
    suspects = mislabelled.fillna({"resembles": ""}).groupby("suspect", sort=False).first()
    return render(
        "evaluation.html",
        name="Evaluation",
        measures=measures,
        table=measures_table(measures),
        chance=chance_table(measures),
        pictures={plot: base64.b64encode(png).decode() for plot, png in pictures.items()},
        suspects=suspects.reset_index().to_dict("records"),
        refused=prints[~prints["usable"]].to_dict("records"),
        most_rows=MOST_ROWS,
    )


def measures_table(measures: Mapping[str, Any]) -> pd.DataFrame:
    """As text, with a row for each measure and a column for each kind of probe."""
    return pd.DataFrame(
        {
            KIND_NAMES[kind]: {
                "Mated; non-mated comparisons": f"{own['n_mated']:,}; {own['n_non_mated']:,}",
                **{
                    title: with_interval(
                        own[name], own["intervals"][name], _FORMATS.get(name, ".3f")
                    )
                    for name, title in MEASURES.items()
                },
            }
            for kind, own in measures["kinds"].items()
        }
    )


def chance_table(measures: Mapping[str, Any]) -> pd.DataFrame:
    """The same for the close non-matches, where there were enough comparisons to look."""
    return pd.DataFrame(
        {
            KIND_NAMES[kind]: {
                "Close non-matches": f"{own['n_close']:,} (1 in {own['one_in']:,} non-mates)",
                **{
                    f"Ranked by {name}": with_interval(one["value"], one["interval"], ".1f")
                    for name, one in own["top_over_bottom_fifth"].items()
                },
            }
            for kind, every in measures["kinds"].items()
            if (own := every.get("close_non_matches"))
        }
    )


def with_interval(value: float | None, interval: Sequence[float | None], form: str) -> str:
    """A number that is missing is None in a stored file, and NaN before."""
    if value is None or math.isnan(value):
        return "too few to tell"
    lower, upper = interval
    if lower is None or upper is None or math.isnan(lower):
        return format(value, form)
    return f"{value:{form}} ({lower:{form}} to {upper:{form}})"
