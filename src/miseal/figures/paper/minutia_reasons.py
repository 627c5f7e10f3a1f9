"""Figure 1: a print with its minutiae and their reasons."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from matplotlib.transforms import Bbox

from miseal.base.records import AnalysedPrint
from miseal.figures import maps
from miseal.figures.style import BLUE, GREEN, GREY, RED, as_statistic, new_figure, say, styled

CLOSE_UP = 76
"""The side of a close-up, in pixels at 500 dpi."""
# Each reason's colour, and the column and the end of it that give its clearest example.
REASONS = {
    "orientation divergence": (BLUE, "orientation_term", "idxmax", "Ridges fan out most"),
    "frequency divergence": (GREEN, "frequency_term", "idxmax", "Spacing changes most"),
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
    side = CLOSE_UP * shown.fields.scale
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
        box = _box_around(x, y, side, shown.pixels.shape)
        close.set(xlim=box.intervalx, ylim=box.intervaly[::-1])
        heading = f"({letter}) {title}"
        as_statistic(
            close.set_title(f"{heading}\nP(necessary) = {probability:.2f}", color=colour), heading
        )
        _draw_box(whole, box, letter, colour)
    key = figure.add_subplot(grid[3, :])
    key.set_axis_off()
    entries = whole.get_legend_handles_labels()
    for entry in key.legend(*entries, loc="center", ncols=4, handletextpad=0.2).get_texts():
        as_statistic(entry, entry.get_text().rpartition(" (")[0])
    return figure


def _box_around(x: float, y: float, side: float, shape: tuple[int, ...]) -> Bbox:
    """A square around the point, moved as far as need be to lie on the image."""
    left, top = (
        max(min(centre - side / 2, size - 0.5 - side), -0.5)
        for centre, size in ((x, shape[1]), (y, shape[0]))
    )
    return Bbox.from_bounds(left, top, side, side)


def _draw_box(axes: Axes, box: Bbox, letter: str, colour: str) -> None:
    """With its letter on the top left corner. The view widens until it holds the whole box."""
    axes.add_artist(Rectangle((box.x0, box.y0), box.width, box.height, fill=False, ec=colour))
    tag = {"facecolor": colour, "edgecolor": "none", "pad": 1.5}
    axes.text(
        box.x0, box.y0, letter, color="white", weight="bold", ha="center", va="center", bbox=tag
    )
    (left, right), (bottom, top) = axes.get_xlim(), axes.get_ylim()
    room = box.padded(0.1 * box.width)
    axes.set_xlim(min(left, room.x0), max(right, room.x1))
    axes.set_ylim(max(bottom, room.y1), min(top, room.y0))


def _diamonds(
    axes: Axes, minutiae: pd.DataFrame, colour: str, label: str | None, area: float
) -> None:
    axes.scatter(
        minutiae["x"], minutiae["y"], area, "none", marker="D", ec=colour, lw=1.4, label=label
    )
