"""`pairs.png`: a probe and a reference with their pairs numbered, and what each minutia adds."""

import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patheffects import withStroke

from miseal.base.records import REFERENCE_DPI, Array
from miseal.figures import maps
from miseal.figures.style import (
    BLUE,
    GREY,
    RED,
    SCREEN_DPI,
    SMALL,
    literal,
    new_figure,
    say,
    styled,
)

KINDS = {"paired": BLUE, "no partner": RED, "beyond the overlap, or not counted": GREY}
MARGIN, MOST_NUMBERED_BARS = 40, 30


@styled
def pairs_figure(
    summary: dict[str, Any], pairs: pd.DataFrame, images: Sequence[Array | None]
) -> Figure:
    """`images` are the probe's and the reference's, where they have one."""
    figure = new_figure(5.6, f"{summary['sentence']} {summary['basis']}", 9.5, SCREEN_DPI)
    *panels, bars = figure.subplots(1, 3, width_ratios=(1, 1, 0.62))
    colours = np.select([pairs["pair"].notna(), pairs["note"] == "no partner"], [BLUE, RED], GREY)
    pairs = pairs.assign(colour=colours)
    for axes, role, image in zip(panels, ("probe", "reference"), images, strict=True):
        _draw_side(axes, pairs[pairs["side"] == role], image, summary[role]["dpi"] / REFERENCE_DPI)
        name = textwrap.shorten(summary[role]["name"], 45, placeholder="...")
        axes.set_title(literal(f"{role.title()}: {name}"))
    _draw_contributions(bars, pairs, summary)
    handles = [Line2D([], [], color=c, marker="D", mfc="none", label=k) for k, c in KINDS.items()]
    figure.legend(handles=handles, loc="outside upper right", ncols=len(handles))
    bound = ("at most ", "at least ")[summary["log10_lr"] > 0] * summary["bounded"]
    headline = f"log10 likelihood ratio: {bound}{summary['log10_lr']:.1f}"
    figure.suptitle(headline, x=0.008, ha="left", weight="bold")
    return figure


def _draw_side(axes: Axes, rows: pd.DataFrame, image: Array | None, scale: float) -> None:
    if rows.empty and image is None:
        return say(axes, "No minutiae.")
    axes.set_axis_off()
    within = None
    if len(rows):
        x, y, margin = rows["x"], rows["y"], MARGIN * scale
        within = x.min() - margin, x.max() + margin, y.min() - margin, y.max() + margin
    if image is not None:
        maps.draw_print(axes, image, 0.55, within)
    if within:
        axes.set(xlim=within[:2], ylim=within[:1:-1], aspect="equal", anchor="N")
    for colour, alike in rows.groupby("colour"):
        maps.draw_minutiae(axes, alike, scale, str(colour))
    outline = [withStroke(linewidth=2, foreground="white")]
    for row in rows.dropna(subset="pair").to_dict("records"):
        behind = -9 * np.cos(row["angle"]), -9 * np.sin(row["angle"])
        axes.annotate(
            str(row["pair"]), (row["x"], row["y"]), behind, textcoords="offset points",
            ha="center", va="center", fontsize=SMALL, path_effects=outline,
        )  # fmt: skip


def _draw_contributions(axes: Axes, pairs: pd.DataFrame, summary: dict[str, Any]) -> None:
    if summary["turn"] is None:
        return say(axes, "No evidence either way.")
    paired = pairs[(pairs["side"] == "probe") & pairs["pair"].notna()].sort_values("pair")
    bars = [
        (f"pair {row.pair} (p_chance {row.p_chance:.2f})", row.contribution, BLUE)
        for row in paired[:MOST_NUMBERED_BARS].itertuples()
    ]
    if len(rest := paired[MOST_NUMBERED_BARS:]):
        bars.append((f"{len(rest)} more pairs", rest["contribution"].sum(), BLUE))
    for role, alone in pairs[pairs["colour"] == RED].groupby("side"):
        bars.append((f"{len(alone)} alone in the {role}", alone["contribution"].sum(), RED))
    bars.append(("the search, and the rest", pairs["contribution"].iloc[-1], GREY))
    labels, values, colours = zip(*bars, ("score", summary["score"], "black"), strict=True)
    axes.barh(labels, values, color=colours)
    axes.axvline(0, color="black", linewidth=0.6)
    axes.set(ylim=(max(len(labels), 15) - 0.4, -0.6), xlabel="contribution (log10)")
