"""Weighted against plain matching."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy.special import ndtri

from miseal.figures.style import BLUE, GREY, RED, new_figure, styled
from miseal.studies.pairs.weighting_summary import CHANGE, ERROR, PLAIN, WEIGHTED

PERCENT_TICKS = np.array([0.1, 1, 5, 20, 50, 80])
EDGES = (0.0003, 0.9)
"""The rates at the ends of a DET plot's axes. A rate beyond them is drawn on them."""
LEAST_SPAN = 0.5
"""Percentage points shown either side of no change."""
MATCHERS = {PLAIN: ("k", "-"), WEIGHTED: (RED, "--")}


@styled
def study_matching(
    headline: pd.DataFrame, curves: pd.DataFrame, strengths: pd.DataFrame, basis: str
) -> Figure:
    """For each set of impostors, the DET curves and the change in equal error rate."""
    figure = new_figure(5.4, basis)
    panels = figure.subplots(2, 2, sharey="row", height_ratios=[3, 2])
    errors = headline[headline["measure"] == ERROR].groupby("impostors", sort=False)
    for (above, below), (impostors, rows) in zip(panels.T, errors, strict=True):
        rates = rows.set_index("matcher")
        _det(above, curves[curves["impostors"] == impostors], rates)
        _changes(below, strengths[strengths["impostors"] == impostors], rates.loc[CHANGE])
        genuine, others = rows[["genuine_pairs", "impostor_pairs"]].iloc[0]
        above.set_title(
            f"{impostors} impostors: {others:,} pairs, {genuine:,} genuine".capitalize()
        )
    panels[0, 0].set_ylabel("false non-match rate (%)")
    panels[1, 0].set_ylabel("equal error rate minus plain\n(percentage points)")
    lowest, highest = panels[1, 0].get_ylim()
    panels[1, 0].set_ylim(min(lowest, -LEAST_SPAN), max(highest, LEAST_SPAN))
    return figure


def _det(axes: Axes, curves: pd.DataFrame, rates: pd.DataFrame) -> None:
    limits = ndtri(EDGES)
    axes.plot(limits, limits, color="0.8", linewidth=0.6)
    for matcher, (colour, dashes) in MATCHERS.items():
        corners = curves.loc[curves["matcher"] == matcher, ["false_match", "false_non_match"]]
        value, lower, upper = 100 * rates.loc[matcher, ["value", "lower", "upper"]]
        label = f"{matcher}: equal error {value:.1f}% ({lower:.1f} to {upper:.1f})"
        axes.plot(*ndtri(corners.to_numpy().clip(*EDGES)).T, dashes, color=colour, label=label)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_ticks(ndtri(PERCENT_TICKS / 100), [f"{tick:g}" for tick in PERCENT_TICKS])
    span = (limits[0] - 0.1, limits[1] - 0.05)
    axes.set(xlim=span, ylim=span, xlabel="false match rate (%)")
    axes.grid(color="0.92", linewidth=0.5)
    axes.legend(loc="upper right", frameon=True, edgecolor="none", framealpha=0.9)


def _changes(axes: Axes, strengths: pd.DataFrame, chosen: pd.Series) -> None:
    fixed = strengths.sort_values("strength")
    places, last = np.arange(len(fixed)), len(fixed) + 0.5
    axes.axhline(0, color=GREY, linewidth=0.6)
    axes.vlines(places, 100 * fixed["lower"], 100 * fixed["upper"], color=BLUE)
    axes.plot(places, 100 * fixed["change"], "o", color=BLUE, ms=4)
    axes.vlines(last, 100 * chosen["lower"], 100 * chosen["upper"], color=RED)
    axes.plot(last, 100 * chosen["value"], "D", color=RED, ms=4)
    names = [f"{strength:g}".replace("-", "\N{MINUS SIGN}") for strength in fixed["strength"]]
    axes.set_xticks([*places, last], [*names, "cross-\nvalidated"])
    axes.set(xlim=(-0.6, last + 0.8), xlabel="strength $k$ (above 0 favours random minutiae)")
