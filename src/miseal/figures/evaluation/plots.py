"""Tippett, DET, PAV and cross-entropy plots, with a colour for each group of comparisons."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy.special import ndtri

from miseal.figures.style import (
    BLUE,
    GREEN,
    LIGHT_BLUE,
    ORANGE,
    PURPLE,
    RED,
    literal,
    new_figure,
    styled,
)
from miseal.studies.evaluation.curves import (
    AFTER_PAV,
    DET,
    ENTROPY,
    NEUTRAL,
    NON_MATED,
    PAV,
    TIPPETT,
)

COLOURS = (BLUE, ORANGE, GREEN, PURPLE, RED, LIGHT_BLUE)
DET_TICKS = np.array([0.01, 0.1, 1, 5, 20, 50, 80])
DET_EDGES = (0.00003, 0.9)
"""The rates at the ends of the DET plot's axes. A rate beyond them is drawn on them."""
TITLES = {
    TIPPETT: "Tippett plot: mated (solid) and non-mated (dashed)",
    DET: "Detection error trade-off (DET)",
    PAV: "PAV plot: a calibrated ratio follows the diagonal",
    ENTROPY: "Cross-entropy: as given (solid), after PAV (dashed)",
}
_GUIDE: dict[str, Any] = {"color": "k", "linestyle": ":", "linewidth": 0.8}


@styled
def evaluation_figure(plot: str, curves: pd.DataFrame, basis: str) -> Figure:
    """One of the four plots. `curves` is a `curve_table` with the column `group`."""
    figure = new_figure(3.4, basis, width=3.6)
    axes = figure.subplots()
    draw_plot(axes, plot, curves)
    axes.set_title(TITLES[plot])
    if curves["group"].nunique() > 1:
        figure.legend(loc="outside upper center", ncols=2)
    return figure


def draw_plot(axes: Axes, plot: str, curves: pd.DataFrame) -> None:
    """Each group's first line carries its label."""
    ratios = curves.loc[curves["plot"] == PAV, "x"]
    span = min(ratios.min(), -1) - 0.2, max(ratios.max(), 1) + 0.2
    groups = curves[curves["plot"] == plot].groupby("group", sort=False)
    for (group, lines), colour in zip(groups, COLOURS, strict=False):
        label = literal(str(group))
        for line, points in lines.groupby("line", sort=False):
            x, y = points[["x", "y"]].to_numpy(float).T
            if plot == DET:
                x, y = ndtri(np.clip([x, y], *DET_EDGES))
            elif plot == PAV:
                # Where only one kind of pair occurs, the best ratio is 0 or infinite.
                y = y.clip(*span)
            dashes = "--" if line in (NON_MATED, AFTER_PAV) else "-"
            style = _GUIDE if line == NEUTRAL else {"color": colour, "linestyle": dashes}
            axes.plot(x, y, label=label, **{"linewidth": 0.9} | style)
            label = ""
    _label_axes(axes, plot, span)


def _label_axes(axes: Axes, plot: str, span: tuple[float, float]) -> None:
    if plot == TIPPETT:
        axes.axvline(0, **_GUIDE)
        axes.set(xlabel="log10 ratio", ylabel="share with a higher ratio", xlim=span)
    elif plot == DET:
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_ticks(ndtri(DET_TICKS / 100), [f"{tick:g}" for tick in DET_TICKS])
        limits = ndtri(DET_EDGES) - [0.1, 0]
        axes.grid(color="0.92", linewidth=0.5)
        axes.set(xlabel="false matches (%)", ylabel="mates missed (%)", xlim=limits, ylim=limits)
    elif plot == PAV:
        axes.axline((0, 0), slope=1, **_GUIDE)
        limits = span[0] - 0.1, span[1] + 0.1
        axes.set(xlabel="log10 ratio", ylabel="log10 ratio after PAV", xlim=limits, ylim=limits)
    else:
        axes.set(xlabel="log10 prior odds", ylabel="cross-entropy (bits)", ylim=(0, None))
