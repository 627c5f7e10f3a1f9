"""Figure 5: the pooled pair correlation function beside those of the models."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from miseal.figures.style import BLUE, GREEN, GREY, RED, new_figure, styled


def draw_band(axes: Axes, pooled: pd.DataFrame) -> None:
    """The data's pointwise band and the Poisson line, on labelled axes."""
    observed = pooled[pooled["curve"] == "observed"]
    r, lower, upper = observed["r"], observed["lower"], observed["upper"]
    axes.fill_between(r, lower, upper, color=BLUE, alpha=0.16, lw=0, label="pointwise 95% band")
    axes.plot(r, lower, r, upper, color=BLUE, linestyle=":", linewidth=0.6)
    axes.axhline(1, color=GREEN, linestyle=":", label="Poisson")
    top = max([1.4, *upper.dropna().clip(upper=2.5), *observed["g"].dropna()])
    axes.set(xlim=(0, r.max()), ylim=(0, 1.05 * top))
    axes.set(xlabel="distance $r$ (pixels at 500 dpi)", ylabel="pair correlation $g(r)$")


def draw_curve(axes: Axes, pooled: pd.DataFrame, name: str, **style: str) -> None:
    """One pooled curve."""
    curve = pooled[pooled["curve"] == name]
    axes.plot(curve["r"], curve["g"], **style)  # type: ignore[arg-type]


@styled
def pair_correlation(pooled: pd.DataFrame, basis: str) -> Figure:
    """The observed, simulated Strauss and fitted curves."""
    figure = new_figure(3.7, basis)
    axes = figure.subplots()
    draw_curve(axes, pooled, "observed", color="black", label="minutiae, pooled")
    draw_band(axes, pooled)
    strauss = "simulated Strauss process, the paper's parameters"
    draw_curve(axes, pooled, "strauss", color=GREY, linestyle="-.", label=strauss)
    draw_curve(axes, pooled, "fitted", color=RED, linestyle="--", label="fitted models, pooled")
    axes.legend(loc="lower right")
    return figure
