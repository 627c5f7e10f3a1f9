"""The one style of every figure."""

import textwrap
from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec

from matplotlib import rc_context, rcParams
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, findfont, get_font
from matplotlib.text import Text

Arguments = ParamSpec("Arguments")

WIDTH = 7.0
"""Inches: the text width of a two-column journal page."""
PRINT_DPI, SCREEN_DPI = 250, 130

# The colour-blind-safe palette of Okabe and Ito, in the roles of the paper's captions.
RED, BLUE, GREEN, ORANGE, PURPLE = "#D55E00", "#0072B2", "#009E73", "#E69F00", "#CC79A7"
LIGHT_BLUE, GREY = "#56B4E9", "#666666"

SMALL = 7
STYLE = {
    "font.size": 8,
    "axes.titlesize": 8,
    "axes.titlelocation": "left",
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "lines.linewidth": 1.2,
    "legend.fontsize": SMALL,
    "legend.frameon": False,
}
_FOOT, _STATISTIC = "foot", "statistic"


def styled(draw: Callable[Arguments, Figure]) -> Callable[Arguments, Figure]:
    """Draw in the project's style, leaving the caller's own matplotlib settings alone."""

    @wraps(draw)
    def draw_in_style(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Figure:
        with rc_context(STYLE):  # type: ignore[arg-type]
            figure = draw(*args, **kwargs)
            for axes in figure.axes:
                axes.tick_params(labelsize=SMALL, width=0.6, length=2.5)
        return figure

    return draw_in_style


def new_figure(height: float, basis: str, width: float = WIDTH, dpi: int = PRINT_DPI) -> Figure:
    """An empty figure whose foot says what it rests on."""
    figure = Figure(figsize=(width, height), dpi=dpi, layout="constrained")
    lines = textwrap.wrap(literal(basis), int(20.5 * width))
    foot = (0.11 * len(lines) + 0.06) / height
    look: dict[str, Any] = {"fontsize": 6.5, "color": GREY, "va": "bottom"}
    figure.text(0.008, 0.04 / height, "\n".join(lines), gid=_FOOT, label=basis, **look)
    figure.set_layout_engine("constrained", rect=(0, foot, 1, 1 - foot))
    return figure


def as_statistic(text: Text, without: str = "") -> None:
    """Mark a text that quotes numbers. In a manuscript's figure it reads `without` instead."""
    text.set(gid=_STATISTIC, label=without)


def strip_for_manuscript(figure: Figure) -> str:
    """Take out the statistics and the foot, which belong in a caption, and return the foot."""
    for text in figure.findobj(Text):
        if text.get_gid() == _STATISTIC:
            text.set_text(str(text.get_label()))
    (foot,) = (text for text in figure.texts if text.get_gid() == _FOOT)
    foot.remove()
    figure.set_layout_engine("constrained", rect=(0, 0, 1, 1))
    return str(foot.get_label())


def literal(text: str) -> str:
    """Users' text, kept from being read as mathematics.

    A character that the fonts lack is given by its code, since a row of boxes tells no names apart.
    """
    fonts = [get_font(findfont(FontProperties(family=[name]))) for name in rcParams["font.family"]]
    lacking = {c for c in text if not any(font.get_char_index(ord(c)) for font in fonts)} - {"\n"}
    return text.translate({ord(c): f"<U+{ord(c):04X}>" for c in lacking}).replace("$", r"\$")


def say(axes: Axes, text: str, width: int = 70) -> None:
    """Fill a panel that has nothing to show with the reason."""
    axes.set_axis_off()
    wrapped = textwrap.fill(literal(text), width)
    axes.text(0.5, 0.5, wrapped, ha="center", va="center", transform=axes.transAxes)


@styled
def skipped_figure(reason: str, basis: str) -> Figure:
    """Stands in for a figure that the cohort cannot support."""
    figure = new_figure(1.5, basis)
    say(figure.subplots(), f"Skipped: {reason}")
    return figure
