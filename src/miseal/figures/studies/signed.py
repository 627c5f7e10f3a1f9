"""The studies of the signed model."""

from collections.abc import Callable

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

from miseal.figures.estimates import draw_estimates
from miseal.figures.style import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    RED,
    literal,
    new_figure,
    skipped_figure,
    styled,
)
from miseal.studies.signed.chance_summary import AUC, CEILING, OTHER_FLOW, SAID, SEEN, SHUFFLED
from miseal.studies.signed.evenness import CELL, MIXTURES, RATE, SIMULATED, ZONES
from miseal.studies.signed.signs import COHORT, FORCED, RANDOM

FLOWS = {"fan": (BLUE, -0.025), "loop": (ORANGE, 0.0), "whorl": (GREEN, 0.025)}
GROUPS = {COHORT: (BLUE, "o"), RANDOM: (ORANGE, "s"), FORCED: (GREEN, "D")}
RECOVERED = {
    "": "(a) Signed model, pooled",
    "alone_": "(b) Signed model, one print at a time",
    "paper_": "(c) Paper's model, label prior none",
}
EVEN = {COHORT: BLUE, SIMULATED: GREY, MIXTURES: ORANGE}
MOST_GROUPS = 16
RECOVERY_TOLERANCE, CHANCE_TOLERANCE = 0.1, 0.05


def study_figure(
    draw: Callable[..., Figure], headline: pd.DataFrame, *more: pd.DataFrame
) -> Figure:
    """One of the figures below on its tables' basis, or why there is none. Released, and kept."""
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
            draw_estimates(
                axes,
                places,
                rows,
                prefix + "{}",
                color=colour,
                mfc="white" if sparse else colour,
                label=label,
            )
        controls = cells[~cells["flow"].isin(FLOWS)]
        label = None if prefix else "all-necessary and all-random controls"
        draw_estimates(
            axes,
            controls["share"] * 1.1 - 0.05,
            controls,
            prefix + "{}",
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
    draw_estimates(left, places, ordered, "alone_{}", color="0.65", label="alone")
    draw_estimates(left, places + 0.3, ordered, color=BLUE, label="given the others")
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
        draw_estimates(
            right,
            rows["quantity"].map(names.index) + shift,
            rows,
            across=True,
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
    areas = headline[headline["measure"] == AUC].dropna(subset="value")
    left.axvline(0.5, color=GREY, linewidth=0.6)
    for place, (_, row) in enumerate(areas.iterrows()):
        name = row["quantity"]
        colour = (
            GREY if name in (SHUFFLED, CEILING) else RED if name.startswith("p_necessary") else BLUE
        )
        draw_estimates(left, [place], row.to_frame().T, across=True, color=colour)
    left.set_yticks(range(len(areas)), areas["quantity"])
    left.set(title="(a) Predicting a shared minutia", xlabel="AUC", ylim=(len(areas) - 0.5, -0.5))
    fifths = headline[headline["quantity"].str.startswith("fifth")]
    said, seen = (fifths[fifths["measure"] == measure] for measure in (SAID, SEEN))
    _diagonal(right, 0, 0.7, CHANCE_TOLERANCE)
    draw_estimates(right, said["value"], seen, color=BLUE, label="where the flows agree")
    other = headline[headline["quantity"] == OTHER_FLOW].set_index("measure")
    label = "where they differ (top group)"
    draw_estimates(right, other["value"][[SAID]], other.loc[[SEEN]], color=GREY, label=label)
    right.set(
        title="(b) Five groups, by p_chance",
        xlabel="p_chance",
        ylabel="share seen in a look-alike",
        xlim=(0, 0.7),
        ylim=(0, 0.7),
    )
    right.legend(loc="upper left")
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
        draw_estimates(
            axes,
            places + shift,
            table[table["group"] == group],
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


@styled
def study_evenness(
    headline: pd.DataFrame, cells: pd.DataFrame, groups: pd.DataFrame, basis: str
) -> Figure:
    """The random minutiae's rate around the core, and their share by the sheet's columns."""
    figure = new_figure(6.0, basis)
    upper, lower = figure.subfigures(2, 1, squeeze=False, height_ratios=[1.1, 1]).flat
    maps, (left, right) = upper.subplots(1, 2, sharey=True), lower.subplots(1, 2)
    steps, titles = CELL * np.arange(-6, 7), ("(a) The cohort", "(b) Simulated even spread")
    for axes, group, title in zip(maps, (COHORT, SIMULATED), titles, strict=True):
        rates = cells[cells["group"] == group].set_index(["y", "x"])["rate"].astype(float)
        grid = rates.reindex(pd.MultiIndex.from_product([steps, steps])).unstack()
        mesh = axes.pcolormesh(steps, steps, grid, cmap="RdBu_r", norm=LogNorm(1 / 3, 3))
        axes.plot(0, 0, "k+")
        if grid.isna().all(axis=None):
            axes.text(0, -10, "Too few prints with a core for a map.", ha="center")
        axes.set(title=title, xlabel="ridges right of the core", aspect="equal", ylim=(26, -26))
        axes.set_facecolor("0.85")
    maps[0].set_ylabel("ridges below the core")
    bar = upper.colorbar(mesh, ax=maps, label=RATE, shrink=0.8)
    bar.set_ticks([1 / 3, 0.5, 1, 2, 3], labels=["1/3", "1/2", "1", "2", "3"])
    bar.minorticks_off()

    left.axhline(1, color=GREY, linewidth=0.6)
    for shift, (group, colour) in zip((-0.15, 0, 0.15), EVEN.items(), strict=True):
        rows = headline[(headline["group"] == group) & (headline["measure"] == RATE)]
        draw_estimates(left, np.arange(len(rows)) + shift, rows, color=colour, label=group)
    left.set_xticks(range(len(ZONES)), ZONES)
    left.set(title="(c) By zone", ylabel=RATE)
    left.legend(loc="upper right")

    sizes = groups.groupby("column", sort=False).size()
    sizes = sizes[sizes > 1].sort_values(kind="stable")
    shown = groups[groups["column"].isin(sizes.index[sizes.cumsum() <= MOST_GROUPS])]
    draw_estimates(right, range(len(shown)), shown, across=True, color=BLUE)
    names = [literal(f"{row.column}: {row.group}") for row in shown.itertuples()]
    right.set_yticks(range(len(shown)), names)
    right.set(title="(d) By groups of prints", xlabel="share random")
    right.invert_yaxis()
    if shown.empty:
        right.set_axis_off()
        remark = "No column of the sample sheet\ndivides the prints into a few groups."
        right.text(0.5, 0.5, remark, ha="center", transform=right.transAxes)
    return figure


def _diagonal(axes: Axes, low: float, high: float, tolerance: float) -> None:
    ends = np.array([low, high])
    axes.fill_between(ends, ends - tolerance, ends + tolerance, color="0.92", linewidth=0)
    axes.plot(ends, ends, color=GREY, linewidth=0.6)
