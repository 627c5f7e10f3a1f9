"""Figure 3: ridges through an annular sector, for the radial and the circular field."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Wedge

from miseal.base.records import Array
from miseal.figures.style import GREEN, GREY, RED, as_statistic, new_figure, styled

FIELDS = {
    "radial": r"(a) $\vec F = (x, y)\,/\,\|z\|$",
    "circular": r"(b) $\vec F = (y, -x)\,/\,\|z\|$",
}


@styled
def annular_sectors(sectors: pd.DataFrame) -> Figure:
    """A sketch of the ridges in each field, with m(A) as computed and in closed form."""
    figure = new_figure(3.3, sectors["basis"].iloc[0])
    for axes, sector in zip(figure.subplots(1, 2), sectors.itertuples(), strict=True):
        _draw_sector(axes, sector)
        (_radial_ridges if sector.field == "radial" else _circular_ridges)(axes, sector)
        title = axes.set_title(
            f"{FIELDS[sector.field]}\n$m(A)$ = {sector.computed:.3f} computed, "
            f"{sector.closed_form:g} in closed form"
        )
        as_statistic(title, FIELDS[sector.field])
    return figure


def _polar(radius: float | Array, angle: float | Array) -> tuple[Any, Any]:
    return radius * np.cos(angle), radius * np.sin(angle)


def _draw_sector(axes: Axes, sector: Any) -> None:
    inner, outer, alpha = sector.inner, sector.outer, sector.half_angle
    degrees, middle = np.degrees(alpha), (inner + outer) / 2
    colours = {"facecolor": (GREEN, 0.18), "edgecolor": GREEN}
    axes.add_artist(Wedge((0, 0), outer, -degrees, degrees, width=outer - inner, **colours))
    axes.plot([0, 1.18 * outer], [0, 0], color=GREY, linewidth=0.4)
    axes.plot([0, middle], [0, 0], ".", color=GREY, zorder=3)
    labels = {
        "$0$": (0, -0.05 * outer),
        "$z_0$": (middle + 0.02 * outer, -0.04 * outer),
        r"$\gamma_1$ at $r$": (0.35 * inner, 0.1 * outer),
        r"$\gamma_2$": _polar(middle, -1.3 * alpha),
        r"$\gamma_3$ at $R$": _polar(1.18 * outer, 0.2 * alpha),
        r"$\gamma_4$": _polar(middle, 1.3 * alpha),
        "$A$": _polar(0.97 * outer, -0.6 * alpha),
    }
    for text, (x, y) in labels.items():
        axes.text(x, y, text, ha="center", va="center")
    axes.set(xlim=(-0.08 * outer, 1.32 * outer), ylim=(-0.55 * outer, 0.55 * outer), aspect=1)
    axes.set_axis_off()


def _radial_ridges(axes: Axes, sector: Any) -> None:
    """A new ridge begins wherever the arc has grown by one more ridge spacing."""
    step = sector.spacing / (2 * sector.half_angle)
    count = round(sector.outer / step)
    angles = sector.half_angle * ((2 * np.arange(count) + 1) / count - 1)
    # The middle ridge enters the sector; outer ones begin before those that fill the gaps.
    order = sorted(range(count), key=lambda ridge: (ridge != count // 2, ridge % 2))
    for rank, ridge in enumerate(order):
        start = sector.inner + (rank - 0.5) * step
        axes.plot(*_polar(np.array([start, 1.07 * sector.outer]), angles[ridge]), color="black")
        if rank:
            axes.plot(*_polar(start, angles[ridge]), "D", mfc="white", mec=RED, mew=1.2)


def _circular_ridges(axes: Axes, sector: Any) -> None:
    angles = 1.15 * sector.half_angle * np.linspace(-1, 1, 61)
    radii = np.arange(sector.inner + sector.spacing / 2, sector.outer, sector.spacing)
    for radius in radii:
        axes.plot(*_polar(radius, angles), color="black")
    extra, ends_at = radii[-2:].mean(), 36
    axes.plot(*_polar(extra, angles[:ends_at]), color="black", linestyle=":")
    axes.plot(*_polar(extra, angles[ends_at]), "D", mfc="white", mec=GREY)
