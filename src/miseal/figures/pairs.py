"""`pairs.png`: a probe and a reference with their minutiae numbered, and what each minutia adds."""

import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.patheffects import withStroke

from miseal.base.numbering import with_numbers
from miseal.base.records import REFERENCE_DPI, Array
from miseal.figures import agreement, maps
from miseal.figures.labels import label_places
from miseal.figures.style import (
    BLUE,
    GREY,
    PURPLE,
    RED,
    SCREEN_DPI,
    SMALL,
    literal,
    new_figure,
    say,
    styled,
)

SIDES = ("probe", "reference")
KINDS = {
    "paired": BLUE,
    "no partner: counts against": RED,
    "no partner: counts in favour": PURPLE,
    "without effect": GREY,
}
TERMS = {"alignment": "trying alignments, other terms", "references": "the other references"}
MARGIN, MOST_NUMBERED_BARS = 40, 30
PANEL_POINTS = (215, 330)
"""About the width and height that a print gets, which its labels are laid out for."""
HEAD_POINTS, TAIL_PIXELS = 3.2, 13


@styled
def pairs_figure(
    summary: dict[str, Any], pairs: pd.DataFrame, images: Sequence[Array | None]
) -> Figure:
    """`images` are the probe's and the reference's, where they have one."""
    figure = new_figure(5.6, f"{summary['sentence']} {summary['basis']}", 9.5, SCREEN_DPI)
    *panels, bars = figure.subplots(1, 3, width_ratios=(1, 1, 0.62))
    gain = pairs["contribution"].astype(float)
    colours = np.select([pairs["pair"].notna(), gain < 0, gain > 0], [BLUE, RED, PURPLE], GREY)
    pairs = with_numbers(pairs).assign(colour=colours)
    handles: list[Artist] = [
        Line2D([], [], color=colour, marker="D", mfc="none", label=kind)
        for kind, colour in KINDS.items()
    ]
    for axes, role, image in zip(panels, SIDES, images, strict=True):
        agreed, scale = agreement.agreement_map(summary, role), summary[role]["dpi"] / REFERENCE_DPI
        _draw_side(axes, pairs[pairs["side"] == role], image, agreed, scale)
        if agreed and role == "reference":
            handles += _agreement_keys()
        name = textwrap.shorten(summary[role]["name"], 45, placeholder="...")
        axes.set_title(literal(f"{role.title()}: {name}"))
    _draw_contributions(bars, pairs, summary)
    figure.legend(handles=handles, loc="outside upper right", ncols=3 if handles[4:] else 4)
    bound = ("at most ", "at least ")[summary["log10_lr"] > 0] * summary["bounded"]
    headline = f"log10 likelihood ratio: {bound}{summary['log10_lr']:z.1f}"
    figure.suptitle(headline, x=0.008, ha="left", weight="bold")
    return figure


def _draw_side(
    axes: Axes,
    rows: pd.DataFrame,
    image: Array | None,
    agreed: agreement.AgreementMap | None,
    scale: float,
) -> None:
    if rows.empty and image is None:
        return say(axes, "No minutiae.")
    axes.set_axis_off()
    margin = MARGIN * scale
    x, y = ([*(rows[axis] - margin), *(rows[axis] + margin)] for axis in "xy")
    if agreed:
        x += [agreed.left, agreed.left + agreed.size[0]]
        y += [agreed.top, agreed.top + agreed.size[1]]
    within = (min(x), max(x), min(y), max(y)) if x else None
    if image is not None:
        maps.draw_print(axes, image, 0.55, within)
    if agreed:
        axes.imshow(
            agreed.values, agreement.COLOUR_MAP, alpha=agreement.OPACITY, interpolation="nearest",
            vmin=-agreement.COLOUR_LIMIT, vmax=agreement.COLOUR_LIMIT,
            extent=(x[-2], x[-1], y[-1], y[-2]),
        )  # fmt: skip
    for colour, alike in rows.groupby("colour"):
        maps.draw_minutiae(axes, alike, scale, str(colour))
    if within:
        axes.set(xlim=within[:2], ylim=within[:1:-1], aspect="equal", anchor="N")
        a_point = max(np.ptp(x) / PANEL_POINTS[0], np.ptp(y) / PANEL_POINTS[1])
        _draw_numbers(axes, rows, a_point, TAIL_PIXELS * scale)


def _agreement_keys() -> list[Patch]:
    shades, reach = colormaps[agreement.COLOUR_MAP], 0.5 / agreement.COLOUR_LIMIT
    return [
        Patch(facecolor=shades(level), alpha=agreement.OPACITY, label=label)
        for level, label in ((0.5 + reach, "ridges agree"), (0.5 - reach, "ridges disagree"))
    ]


def _draw_numbers(axes: Axes, rows: pd.DataFrame, a_point: float, tail: float) -> None:
    """`a_point` is the pixels that a typographic point covers."""
    numbers = [str(int(number)) for number in rows["number"]]
    minutiae = rows[["x", "y", "angle"]].to_numpy(float)
    places = label_places(minutiae, numbers, SMALL * a_point, HEAD_POINTS * a_point, tail)
    outline = [withStroke(linewidth=2, foreground="white")]
    for place, number, colour in zip(places, numbers, rows["colour"], strict=True):
        axes.text(
            place.real, place.imag, number, ha="center", va="center_baseline", fontsize=SMALL,
            color=GREY if colour == GREY else "black", path_effects=outline, in_layout=False,
        )  # fmt: skip


def _draw_contributions(axes: Axes, pairs: pd.DataFrame, summary: dict[str, Any]) -> None:
    if summary["turn"] is None:
        return say(axes, "No evidence either way.")
    totals = pairs.groupby("pair")["contribution"].sum()
    paired = pairs[(pairs["side"] == "probe") & pairs["pair"].notna()].sort_values("pair")
    bars = [
        (f"probe {row.number:.0f}, reference {row.partner_number:.0f}", totals[row.pair], BLUE)
        for row in paired[:MOST_NUMBERED_BARS].itertuples()
    ]
    if len(rest := totals.iloc[MOST_NUMBERED_BARS:]):
        bars.append((f"{len(rest)} more pairs", rest.sum(), BLUE))
    is_minutia = pairs["side"].isin(SIDES)
    alone = pairs[is_minutia & pairs["colour"].isin([RED, PURPLE])]
    for (colour, role), rows in alone.groupby(["colour", "side"]):
        label = f"{len(rows)} unpaired in the {role}" + ", in favour" * (colour == PURPLE)
        bars.append((label, rows["contribution"].sum(), colour))
    for term, total in pairs[~is_minutia].groupby("side", sort=False)["contribution"].sum().items():
        bars.append((TERMS.get(str(term), f"the {term}"), total, GREY))
    labels, values, colours = zip(*bars, ("score", summary["score"], "black"), strict=True)
    axes.barh(range(len(labels)), values, color=colours, tick_label=labels)
    axes.axvline(0, color="black", linewidth=0.6)
    axes.set(ylim=(max(len(labels), 15) - 0.4, -0.6), xlabel="contribution (log10)")
