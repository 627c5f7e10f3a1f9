"""The four studies of the signed model."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from miseal.figures.style import BLUE, GREEN, GREY, ORANGE, RED, new_figure, skipped_figure, styled
from miseal.studies.signed.chance_summary import AUC, CEILING, SAID, SEEN, SHUFFLED
from miseal.studies.signed.signs import COHORT, FORCED, RANDOM

FLOWS = {"fan": (BLUE, -0.025), "loop": (ORANGE, 0.0), "whorl": (GREEN, 0.025)}
GROUPS = {COHORT: (BLUE, "o"), RANDOM: (ORANGE, "s"), FORCED: (GREEN, "D")}
RECOVERED = {
    "": "(a) Signed model, pooled",
    "alone_": "(b) Signed model, one print at a time",
    "paper_": "(c) Paper's model, label prior none",
}
RECOVERY_TOLERANCE, CHANCE_TOLERANCE = 0.1, 0.05


def study_figure(
    draw: Callable[..., Figure], headline: pd.DataFrame, *more: pd.DataFrame
) -> Figure:
    """One of the figures below on its tables' basis, or the reason why there is none."""
    basis = " ".join(headline["basis"].unique())
    if "skipped" in headline:
        return skipped_figure(headline["skipped"].iloc[0], basis)
    return draw(headline, *more, basis)


@styled
def study_recovery(cells: pd.DataFrame, basis: str) -> Figure:
    """The share found against the true one."""
    figure = new_figure(3.1, basis)
    for axes, (prefix, title) in zip(
        figure.subplots(1, 3, sharey=True), RECOVERED.items(), strict=True
    ):
        _diagonal(axes, 0, 1, RECOVERY_TOLERANCE)
        for (flow, density), rows in cells[cells["flow"].isin(FLOWS)].groupby(["flow", "density"]):
            (colour, shift), sparse = FLOWS[flow], density < cells["density"].max()
            places = rows["share"] + shift + (-0.006 if sparse else 0.006)
            label = None if prefix else f"{flow}, {'sparse' if sparse else 'dense'}"
            _points(
                axes,
                places,
                rows,
                prefix,
                color=colour,
                mfc="white" if sparse else colour,
                label=label,
            )
        controls = cells[~cells["flow"].isin(FLOWS)]
        label = None if prefix else "lattice and parallel controls"
        _points(
            axes,
            controls["share"] * 1.1 - 0.05,
            controls,
            prefix,
            color="k",
            marker="x",
            label=label,
        )
        axes.set(title=title, xlabel="true share random", xlim=(-0.08, 1.08), ylim=(-0.03, 1.03))
    figure.axes[0].set_ylabel("share random found")
    figure.legend(loc="outside upper center", ncols=4)
    return figure


@styled
def study_cohort(headline: pd.DataFrame, prints: pd.DataFrame, basis: str) -> Figure:
    """Each print alone and given the others, and each model's share beside its control."""
    figure = new_figure(3.0, basis)
    left, right = figure.subplots(1, 2, width_ratios=[1.5, 1])
    ordered = prints.sort_values("alone_value")
    places = np.arange(1, len(ordered) + 1)
    _points(left, places, ordered, "alone_", color="0.65", label="alone")
    _points(left, places + 0.3, ordered, "", color=BLUE, label="given the others")
    left.set(
        title="(a) Each finger's first print",
        xlabel="prints, in order of their own share",
        ylabel="share random",
        ylim=(0, 1),
    )
    left.legend(loc="upper left")
    names = list(headline["quantity"].unique())
    for shift, (group, rows) in zip(
        (-0.12, 0.12), headline.groupby("group", sort=False), strict=False
    ):
        colour, marker = GROUPS[group]
        _bars(
            right,
            rows["quantity"].map(names.index) + shift,
            rows,
            color=colour,
            marker=marker,
            label=group,
        )
    right.set_yticks(range(len(names)), [name.replace(", ", ",\n") for name in names])
    right.set(
        title="(b) All prints", xlabel="share random", xlim=(0, 1.02), ylim=(len(names) - 0.5, -0.5)
    )
    right.legend(loc="lower right")
    return figure


@styled
def study_chance(headline: pd.DataFrame, basis: str) -> Figure:
    """Each score's AUC, and what p_chance says beside what is seen."""
    figure = new_figure(2.9, basis)
    left, right = figure.subplots(1, 2, width_ratios=[1.1, 1])
    areas = headline[headline["measure"] == AUC]
    left.axvline(0.5, color=GREY, linewidth=0.6)
    for place, (_, row) in enumerate(areas.iterrows()):
        name = row["quantity"]
        colour = (
            GREY if name in (SHUFFLED, CEILING) else RED if name.startswith("p_necessary") else BLUE
        )
        _bars(left, [place], row.to_frame().T, color=colour, marker="o")
    left.set_yticks(range(len(areas)), areas["quantity"])
    left.set(title="(a) Foretelling a shared minutia", xlabel="AUC", ylim=(len(areas) - 0.5, -0.5))
    fifths = headline[headline["quantity"].str.startswith("fifth")]
    said, seen = (fifths[fifths["measure"] == measure] for measure in (SAID, SEEN))
    _diagonal(right, 0, 0.6, CHANCE_TOLERANCE)
    _points(right, said["value"], seen, "", color=BLUE)
    right.set(
        title="(b) Fifths of the minutiae",
        xlabel="p_chance",
        ylabel="share seen in a look-alike",
        xlim=(0, 0.6),
        ylim=(0, 0.6),
    )
    return figure


@styled
def study_signs(table: pd.DataFrame, basis: str) -> Figure:
    """The share of opposite pairs by distance."""
    figure = new_figure(2.9, basis)
    axes, ours = figure.subplots(), table[table["group"] == COHORT]
    places = np.arange(len(ours))
    spans = ours["flipped_upper"] - ours["flipped_lower"]
    axes.bar(
        places, spans, 0.6, ours["flipped_lower"], color="0.87", label="cohort, flipped at random"
    )
    for shift, (group, (colour, marker)) in zip((0, 0.15, -0.15), GROUPS.items(), strict=True):
        _points(
            axes,
            places + shift,
            table[table["group"] == group],
            "",
            color=colour,
            marker=marker,
            label=group,
        )
    axes.set_xticks(places, ours["distance"])
    axes.set(
        xlabel="distance at 500 dpi",
        ylabel="share of pairs that point opposite ways",
        ylim=(-0.03, 1.03),
    )
    figure.legend(loc="outside upper center", ncols=4)
    return figure


def _diagonal(axes: Axes, low: float, high: float, tolerance: float) -> None:
    ends = np.array([low, high])
    axes.fill_between(ends, ends - tolerance, ends + tolerance, color="0.92", linewidth=0)
    axes.plot(ends, ends, color=GREY, linewidth=0.6)


def _points(axes: Axes, places: Any, rows: pd.DataFrame, prefix: str, **style: Any) -> None:
    value, lower, upper = (
        rows[prefix + name].astype(float) for name in ("value", "lower", "upper")
    )
    axes.vlines(places, lower, upper, color=style["color"], linewidth=0.7)
    axes.plot(places, value, **{"marker": "o", "ms": 3.5, "mew": 0.7, "linestyle": "", **style})


def _bars(axes: Axes, places: Any, rows: pd.DataFrame, **style: Any) -> None:
    value, lower, upper = (rows[name].astype(float) for name in ("value", "lower", "upper"))
    axes.hlines(places, lower, upper, color=style["color"])
    axes.plot(value, places, ms=4, linestyle="", **style)
