"""Figure 1: a print with its minutiae and their reasons."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from miseal.base.records import AnalysedPrint
from miseal.figures import maps
from miseal.figures.style import BLUE, GREEN, GREY, RED, new_figure, say, styled

CLOSE_UP = 38
"""Half the side of a close-up, in pixels at 500 dpi."""
# Each reason's colour, and the column and the end of it that give its clearest example.
REASONS = {
    "orientation divergence": (BLUE, "orientation_term", "idxmax", "Largest orientation term"),
    "frequency divergence": (GREEN, "frequency_term", "idxmax", "Largest frequency term"),
    "random": (RED, "p_necessary", "idxmin", "Most probably random"),
}


@styled
def minutia_reasons(shown: AnalysedPrint, reasons: pd.DataFrame, basis: str) -> Figure:
    """The print, and a close-up of the clearest case of each reason."""
    figure = new_figure(5.6, basis)
    grid = figure.add_gridspec(4, 2, width_ratios=(2.6, 1), height_ratios=(1, 1, 1, 0.14))
    whole = figure.add_subplot(grid[:3, 0])
    maps.draw_print(whole, shown.pixels, strength=0.6)
    maps.frame_region(whole, shown.fields.roi)
    whole.contour(shown.fields.window, [0.5], colors=GREY, linewidths=0.7, linestyles="dotted")
    unjudged = shown.minutiae.drop(index=reasons["minutia"])
    _diamonds(whole, unjudged, GREY, f"outside the dotted window ({len(unjudged)})", 16)
    half = CLOSE_UP * shown.fields.scale
    for row, (reason, (colour, column, extreme, title)) in enumerate(REASONS.items()):
        members = reasons[reasons["reason"] == reason]
        _diamonds(whole, members, colour, f"{reason} ({len(members)})", 34)
        close = figure.add_subplot(grid[row, 1])
        if members.empty:
            say(close, f"No minutia of the kind '{reason}'", width=22)
            continue
        example = members.loc[[getattr(members[column], extreme)()]]
        x, y, probability = example[["x", "y", "p_necessary"]].iloc[0]
        letter = "abc"[row]
        maps.draw_print(close, shown.pixels, strength=0.75)
        _diamonds(close, example, colour, None, 150)
        close.set(xlim=(x - half, x + half), ylim=(y + half, y - half))
        close.set_title(f"({letter}) {title}\nP(necessary) = {probability:.2f}", color=colour)
        whole.add_artist(Rectangle((x - half, y - half), 2 * half, 2 * half, fill=False, ec=colour))
        label_box = {"facecolor": colour, "edgecolor": "none", "pad": 1.5}
        whole.text(x - half, y - half, letter, color="white", weight="bold", bbox=label_box)
    key = figure.add_subplot(grid[3, :])
    key.set_axis_off()
    key.legend(*whole.get_legend_handles_labels(), loc="center", ncols=4, handletextpad=0.2)
    return figure


def _diamonds(
    axes: Axes, minutiae: pd.DataFrame, colour: str, label: str | None, area: float
) -> None:
    axes.scatter(
        minutiae["x"], minutiae["y"], area, "none", marker="D", ec=colour, lw=1.4, label=label
    )
