"""The ratio's validation: Tippett, DET, PAV and cross-entropy plots for each group."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy.special import ndtri

from miseal.figures.studies.matching import EDGES, det_axes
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
from miseal.studies.weight.validation import CLLR, DET, ENTROPY, PAV, TIPPETT

COLOURS = (BLUE, ORANGE, GREEN, PURPLE, RED, LIGHT_BLUE)
DASHES = {"others": "--", "least": "--"}
ROW_TITLES = {
    "probes": "Probes",
    "minutiae": "Minutiae",
    "quality": "Print quality",
    "strangers": "Hardest strangers",
}


@styled
def study_weight(headline: pd.DataFrame, curves: pd.DataFrame, basis: str) -> Figure:
    """A row for each way to group the comparisons."""
    rows = curves.groupby("by", sort=False)
    figure = new_figure(0.4 + 2.0 * len(rows), basis)
    costs = headline[headline["measure"] == CLLR].set_index(["by", "group"])["value"]
    grid = figure.add_gridspec(2 * len(rows), 4, height_ratios=[0.01, 1] * len(rows))
    for number, (by, lines) in enumerate(rows):
        plots = enumerate((TIPPETT, DET, PAV, ENTROPY))
        panels = {plot: figure.add_subplot(grid[2 * number + 1, k]) for k, plot in plots}
        key = figure.add_subplot(grid[2 * number, :])
        for (group, own), colour in zip(lines.groupby("group", sort=False), COLOURS, strict=False):
            key.plot([], [], color=colour, label=f"{literal(str(group))}: {costs[by, group]:.2f}")
            for (plot, line), points in own.groupby(["plot", "line"], sort=False):
                _draw(panels[plot], plot, line, points[["x", "y"]].to_numpy(float), colour)
        key.set_axis_off()
        key.set_title(f"{ROW_TITLES[str(by)]}, with Cllr", pad=4)
        key.legend(
            loc="lower right",
            bbox_to_anchor=(1, 0),
            ncols=6,
            borderaxespad=0,
            columnspacing=1,
            handlelength=1.2,
        )
        _frame(panels, lines.loc[lines["plot"] == PAV, "x"])
    return figure


def _draw(axes: Axes, plot: str, line: str, points: np.ndarray, colour: str) -> None:
    if plot == DET:
        points = ndtri(points.clip(*EDGES))
    if line == "saying nothing":
        axes.plot(*points.T, color="k", linestyle=":", linewidth=0.8)
    else:
        axes.plot(*points.T, color=colour, linestyle=DASHES.get(line, "-"), linewidth=0.9)


def _frame(panels: dict[str, Axes], ratios: pd.Series) -> None:
    span = (min(ratios.min(), -1) - 0.2, max(ratios.max(), 1) + 0.2)
    panels[TIPPETT].axvline(0, color="k", linestyle=":", linewidth=0.8)
    panels[TIPPETT].set(xlabel="log10 ratio", ylabel="share above (Tippett)", xlim=span)
    det_axes(panels[DET])
    panels[DET].set(xlabel="others accepted (%)", ylabel="mates missed (%; DET)")
    panels[PAV].axline((0, 0), slope=1, color="k", linestyle=":", linewidth=0.8)
    panels[PAV].set(xlabel="log10 ratio", ylabel="after PAV", xlim=span, ylim=span)
    panels[ENTROPY].set(xlabel="log10 prior odds", ylabel="cross-entropy (bits)", ylim=(0, None))
