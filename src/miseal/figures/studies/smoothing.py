"""The smoothing study: the regression and the share of random minutiae against kernel width."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from miseal.figures.estimates import draw_estimates
from miseal.figures.style import BLUE, RED, new_figure, styled

GROUPS = {
    "cohort": ("black", "cohort", 1.0),
    "negative": (RED, "negative control: all random", 0.965),
    "positive": (BLUE, "positive control: all necessary", 1.035),
}
"""Colour, label, and a shift along the axis that keeps the flat kernel's intervals apart."""
QUANTITIES = {
    "intercept": ("Intercept (minutiae per patch)", 0.0),
    "slope": ("Slope", 1.0),
    "posterior_share_none": ("Posterior share random", 0.5),
}
"""Title and reference line."""


@styled
def study_smoothing(sweep: pd.DataFrame, basis: str) -> Figure:
    """A row of panels for each estimator of mu."""
    figure = new_figure(4.9, basis)
    estimators = sweep.groupby("estimator", sort=False)
    panels = figure.subplots(len(estimators), len(QUANTITIES), sharex=True, sharey="col")
    widths = sweep.loc[sweep["kernel"] == "gaussian", "smoothing"].unique()
    for row, (estimator, rows) in zip(panels, estimators, strict=True):
        for axes, (quantity, (_, reference)) in zip(row, QUANTITIES.items(), strict=True):
            axes.axhline(reference, color="0.5", linestyle=":", linewidth=0.8)
            _draw(axes, rows[rows["quantity"] == quantity])
        row[0].set_ylabel(f"estimator {estimator}")
    for top, bottom, (title, _) in zip(panels[0], panels[-1], QUANTITIES.values(), strict=True):
        top.set_title(title)
        bottom.set(xscale="log", xlabel="kernel's s.d. (pixels at 500 dpi)")
        bottom.set_xticks(widths, [f"{width:g}" for width in widths])
        bottom.minorticks_off()
    panels[0, -1].set_ylim(0, 1)
    # A control's slope can be all but unknown; its interval must not flatten the rest.
    slopes = sweep.loc[sweep["quantity"] == "slope", "value"].dropna()
    panels[0, 1].set_ylim(min([0, *slopes]) - 0.3, max([1, *slopes]) + 0.3)
    handles = [Line2D([], [], color=colour, label=label) for colour, label, _ in GROUPS.values()]
    flat = Line2D([], [], color="black", marker="D", mfc="white", ls="", ms=4, label="flat kernel")
    figure.legend(handles=[*handles, flat], loc="outside upper left", ncols=4)
    return figure


def _draw(axes: Axes, rows: pd.DataFrame) -> None:
    for group, (colour, _, shift) in GROUPS.items():
        own = rows[rows["group"] == group]
        line, flat = own[own["kernel"] == "gaussian"], own[own["kernel"] == "flat"]
        x = line["smoothing"]
        axes.fill_between(x, line["lower"], line["upper"], color=colour, alpha=0.13, linewidth=0)
        axes.plot(x, line["value"], ".-", ms=4, color=colour)
        x = flat["smoothing"] * shift
        draw_estimates(axes, x, flat, color=colour, marker="D", mfc="white", zorder=3)
