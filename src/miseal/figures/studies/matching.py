"""Weighted against plain matching."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy.special import ndtri

from miseal.figures.style import GREEN, GREY, ORANGE, PURPLE, SMALL, new_figure, styled
from miseal.studies.pairs.labels import SOURCE_NAMES
from miseal.studies.weight.weighting_summary import CHANGE, ERROR, PLAIN, WEIGHTED

PERCENT_TICKS = np.array([0.1, 1, 5, 20, 50, 80])
EDGES = (0.0003, 0.9)
"""The rates at the ends of a DET plot's axes. A rate beyond them is drawn on them."""
LEAST_SPAN = 0.5
"""Percentage points shown either side of no change."""
CHOSEN_AT = 1.8
COLOURS = {"none": ORANGE, "signed": GREEN, "chance": PURPLE}


@styled
def study_matching(
    headline: pd.DataFrame, curves: pd.DataFrame, strengths: pd.DataFrame, basis: str
) -> Figure:
    """For each set of impostors, the DET curves and the change in equal error rate."""
    headline, curves, strengths = (
        t.assign(labels=t.get("labels", "none")) for t in (headline, curves, strengths)
    )
    errors = headline[headline["measure"] == ERROR].groupby("impostors", sort=False)
    figure = new_figure(5.2, basis)
    panels = figure.subplots(2, len(errors), height_ratios=[3, 2.2], squeeze=False)
    for (above, below), (impostors, rates) in zip(panels.T, errors, strict=True):
        _det(above, curves[curves["impostors"] == impostors], rates)
        _changes(below, strengths[strengths["impostors"] == impostors], rates)
        genuine, others = rates[["genuine_pairs", "impostor_pairs"]].iloc[0]
        counts = f"{others:,} pairs vs {genuine:,} genuine"
        above.set_title(
            f"{impostors} impostors:{' ' if len(errors) < 3 else chr(10)}{counts}".capitalize()
        )
    panels[0, 0].set_ylabel("false non-match rate (%)")
    panels[1, 0].set_ylabel("change in equal error rate\n(percentage points)")
    figure.legend(*panels[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=4)
    return figure


def _det(axes: Axes, curves: pd.DataFrame, rates: pd.DataFrame) -> None:
    limits = ndtri(EDGES)
    axes.plot(limits, limits, color="0.8", linewidth=0.6)
    for (labels, matcher), corners in curves.groupby(["labels", "matcher"], sort=False):
        if matcher == WEIGHTED or labels == curves["labels"].iloc[0]:
            colour, name = (
                ("k", PLAIN) if matcher == PLAIN else (COLOURS[labels], SOURCE_NAMES[labels])
            )
            points = ndtri(corners[["false_match", "false_non_match"]].to_numpy().clip(*EDGES))
            axes.plot(*points.T, color=colour, linewidth=0.9, label=name)
    value, lower, upper = (
        100 * rates.loc[rates["matcher"] == PLAIN, ["value", "lower", "upper"]].iloc[0]
    )
    text = f"plain: equal error {value:.1f}%\n({lower:.1f} to {upper:.1f})"
    corner = {"ha": "right", "va": "top", "transform": axes.transAxes}
    axes.text(0.97, 0.97, text, corner, fontsize=SMALL, backgroundcolor="white")
    det_axes(axes)
    axes.set_xlabel("false match rate (%)")


def det_axes(axes: Axes) -> None:
    """Percentages on normal deviate scales."""
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_ticks(ndtri(PERCENT_TICKS / 100), [f"{tick:g}" for tick in PERCENT_TICKS])
    span = ndtri(EDGES) - [0.1, 0.05]
    axes.set(xlim=span, ylim=span)
    axes.grid(color="0.92", linewidth=0.5)


def _changes(axes: Axes, strengths: pd.DataFrame, rates: pd.DataFrame) -> None:
    axes.axhline(0, color=GREY, linewidth=0.6)
    for number, (labels, fixed) in enumerate(strengths.groupby("labels", sort=False)):
        fixed, colour, place = (
            fixed.sort_values("strength"),
            COLOURS[labels],
            CHOSEN_AT + 0.2 * (number - 1),
        )
        axes.plot(fixed["strength"], 100 * fixed["change"], ".-", color=colour, linewidth=0.7)
        chosen = rates[(rates["labels"] == labels) & (rates["matcher"] == CHANGE)].iloc[0]
        axes.vlines(place, 100 * chosen["lower"], 100 * chosen["upper"], color=colour)
        axes.plot(place, 100 * chosen["value"], "D", color=colour, ms=4)
    axes.set_xticks([-1, 0, 1, CHOSEN_AT], ["\N{MINUS SIGN}1", "0", "1", "cross-\nvalidated"])
    lowest, highest = axes.get_ylim()
    axes.set(
        xlim=(-1.2, CHOSEN_AT + 0.5), ylim=(min(lowest, -LEAST_SPAN), max(highest, LEAST_SPAN))
    )
    axes.set_xlabel("strength $k$ (above 0 favours\nrandom minutiae)")
