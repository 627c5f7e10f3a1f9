"""The ratio with the ridges beside that of the minutiae alone."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from miseal.figures.estimates import draw_estimates
from miseal.figures.style import BLUE, ORANGE, literal, new_figure, styled
from miseal.studies.evaluation.estimates import MEASURES
from miseal.studies.ridges.trial import ALL, SYSTEMS

COLOURS = dict(zip(SYSTEMS, (ORANGE, BLUE), strict=True))
PANELS = {"missed": "(a) Mates missed", "eer": "(b) Equal error rate", "cllr": "(c) Cllr"}
OFFSET = 0.15


@styled
def study_ridges(headline: pd.DataFrame, flaws: pd.DataFrame, basis: str) -> Figure:
    figure = new_figure(6.4, basis)
    upper, lower = figure.subfigures(2, 1, squeeze=False, height_ratios=(3, 2))[:, 0]
    panels = upper.subplots(1, len(PANELS), sharey=True)
    against = (" against " + headline["non_mates"]).where(headline["non_mates"] != ALL, "")
    table = headline.assign(group=headline["probes"] + against)
    groups = list(table["group"].unique())
    for number, (system, colour) in enumerate(COLOURS.items()):
        own = table[table["system"] == system].set_index("measure")
        own["place"] = own["group"].map(groups.index) + OFFSET * (2 * number - 1)
        for axes, measure in zip(panels, PANELS, strict=True):
            rows, label = own.loc[[MEASURES[measure]]], system if measure == "cllr" else None
            draw_estimates(axes, rows["place"], rows, across=True, color=colour, label=label)
        least = own.loc[[MEASURES["cllr_min"]]]
        label = "Cllr-min" if number else None
        panels[-1].plot(least["value"], least["place"], "k|", ms=5, label=label)
    for axes, title in zip(panels, PANELS.values(), strict=True):
        axes.set(title=title, xlim=(0, None))
    _name_rows(panels[0], groups)
    upper.legend(loc="outside upper center", ncols=3)
    if "skipped" not in flaws:
        _draw_flaws(lower.subplots(), flaws)
    return figure


def _draw_flaws(axes: Axes, flaws: pd.DataFrame) -> None:
    table = flaws.assign(group=flaws["probes"] + ", " + flaws["flaw"]).sort_values(
        "probes", kind="stable"
    )
    names = {"median": "lower", "percentile_99": "value", "highest": "upper"}
    groups = list(table["group"].unique())
    for number, (system, colour) in enumerate(COLOURS.items()):
        own = table[table["system"] == system].rename(columns=names)
        places = own["group"].map(groups.index) + OFFSET * (2 * number - 1)
        draw_estimates(axes, places, own, across=True, color=colour)
    axes.set_title("(d) Different fingers that share a flaw")
    axes.set_xlabel("score, from the median to the highest, with the 99th percentile marked")
    _name_rows(axes, groups)


def _name_rows(axes: Axes, groups: list[str]) -> None:
    axes.set_yticks(range(len(groups)), list(map(literal, groups)))
    axes.set_ylim(len(groups) - 0.5, -0.5)
