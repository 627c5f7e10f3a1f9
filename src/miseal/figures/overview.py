"""`overview.png`: one outcome at a glance.

Every command waits for this picture, so it has fixed places, no ticks and no mathematical text.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.image import BboxImage
from matplotlib.patches import Rectangle
from matplotlib.transforms import Bbox, BboxTransformTo, TransformedBbox

from miseal.base.records import Array
from miseal.figures import maps
from miseal.figures.style import BLUE, GREY, LIGHT_BLUE, SMALL, literal, new_figure, styled
from miseal.pipeline.wording import headline, paper_line
from miseal.process.posterior import Separation
from miseal.process.strauss.model import Model

DPI = 110
PANEL_WIDTH, TRACES_WIDTH, HEIGHT = 3.3, 2.5, 5.4
MAP_BOTTOM, MAP_HEIGHT, SCALE_BOTTOM = 0.185, 0.655, 0.155
POINTS_A_LINE = 125
"""Font size times letters that fit in an inch."""
TRACE_POINTS = 400
CHANCE_RANGE = (0.05, 0.5)
STROKE, ARROW = 1.8, 2.2
"""In ridge spacings: a minutia's tail, and the arrow of a strong flow."""


@styled
def overview(separation: Separation, model: Model | None, image: Array | None = None) -> Figure:
    """A map for each probability, the signed model's first, and the traces."""
    summary, panels = separation.summary, list[Callable[[Axes], None]]()
    if separation.signed is not None:
        panels += [partial(_chance, separation, image), partial(_forced, separation, image)]
    if "beta" in summary:
        panels.append(partial(_necessary, separation, model, image))
    width = PANEL_WIDTH * max(len(panels), 2) + TRACES_WIDTH
    figure = new_figure(HEIGHT, _foot(summary), width=width, dpi=DPI)
    figure.set_layout_engine("none")
    title = literal(headline(summary))
    figure.text(0.01, 0.955, title, fontsize=min(11, POINTS_A_LINE * width / len(title)))
    if separation.signed is not None and "beta" in summary:
        figure.text(0.01, 0.92, f"By the paper's model, {paper_line(summary)}", color=GREY)

    share = (1 - TRACES_WIDTH / width) / max(len(panels), 1)
    left, right, top, bottom = _frame(separation, model)
    for number, draw in enumerate(panels):
        axes = figure.add_axes((0.01 + number * share, MAP_BOTTOM, share - 0.02, MAP_HEIGHT))
        upwards = (top, bottom) if summary.get("north_up") else (bottom, top)
        axes.set(xlim=(left, right), ylim=upwards, aspect="equal", autoscale_on=False)
        axes.set_axis_off()
        draw(axes)
    _traces(
        figure.add_axes((1 - TRACES_WIDTH / width, 0.08, TRACES_WIDTH / width - 0.01, 0.8)),
        separation,
    )
    return figure


def _chance(separation: Separation, image: Array | None, axes: Axes) -> None:
    _backdrop(axes, image, 0.55)
    _directed(axes, separation, "p_chance", "plasma", CHANCE_RANGE)
    _key(
        axes,
        "p_chance: would a look-alike have it too?",
        "plasma",
        *CHANCE_RANGE,
        "Low means a characteristic minutia: another finger with\n"
        "this flow seldom has one here. Not evidence for casework.",
    )


def _forced(separation: Separation, image: Array | None, axes: Axes) -> None:
    assert separation.signed is not None
    _backdrop(axes, image, 0.2)
    x, y, right, down = separation.signed.flow.T
    strong = max(np.quantile(np.hypot(right, down), 0.95), 1e-12)
    length = ARROW * separation.summary["signed"]["ridge_spacing"]
    axes.quiver(
        x,
        y,
        right,
        down,
        angles="xy",
        scale_units="xy",
        scale=strong / length,
        pivot="middle",
        color=LIGHT_BLUE,
        width=0.005,
        minlength=0,
    )
    _directed(axes, separation, "p_forced", "gray", (0, 1))
    _key(
        axes,
        "p_forced: does the ridge flow force it?",
        "gray",
        0,
        1,
        "Arrows show the forced flow: where ridges are gained.\n"
        "A minutia that points against it is random.",
    )


def _necessary(
    separation: Separation, model: Model | None, image: Array | None, axes: Axes
) -> None:
    labels, remark = separation.table, "The map of μ is not shown: a saved result lacks it."
    _backdrop(axes, image, 0.2)
    if model is not None:
        maps.draw_intensity(axes, model.cropped.intensity, extent=_extent(model))
        maps.draw_interaction_circles(
            axes, labels[separation.posterior.used], model.interaction_distance
        )
        remark = "The background is μ, from blue (low) to red, on a log scale."
    maps.draw_probabilities(axes, labels)
    _key(
        axes,
        "p_necessary: the paper's model",
        "gray",
        0,
        1,
        f"{remark}\nCircles have radius R/2; crosses lie outside the window.",
    )


def _backdrop(axes: Axes, image: Array | None, strength: float) -> None:
    if image is not None:
        maps.draw_print(axes, image, strength, within=(*axes.get_xlim(), *axes.get_ylim()[::-1]))


def _directed(
    axes: Axes, separation: Separation, column: str, colours: str, limits: tuple[float, float]
) -> None:
    """Discs with a tail in each minutia's direction; crosses for those not judged."""
    labels: pd.DataFrame = separation.table
    x, y, angle = labels[["x", "y", "angle"]].dropna().to_numpy(dtype=float).T
    length = STROKE * separation.summary["signed"]["ridge_spacing"]
    ends = np.array([[x, y], [x + length * np.cos(angle), y - length * np.sin(angle)]])
    axes.add_collection(
        LineCollection(list(ends.transpose(2, 0, 1)), colors="black", linewidths=1.1, zorder=3)
    )
    maps.draw_probabilities(axes, labels, column, colours, limits)


def _key(axes: Axes, title: str, colours: str, low: float, high: float, remark: str) -> None:
    """A panel's title above it, and its colour scale and a remark below."""
    box, figure = axes.get_position(original=True), axes.figure
    figure.text(box.x0, box.y1 + 0.02, title, fontsize=9)
    # Axes of its own would cost as much as a map.
    bar = TransformedBbox(
        Bbox.from_bounds(box.x0, SCALE_BOTTOM, 0.8 * box.width, 0.016), figure.transFigure
    )
    figure.add_artist(BboxImage(bar, cmap=colours, data=np.linspace(0, 1, 64)[None]))
    figure.add_artist(
        Rectangle((0, 0), 1, 1, transform=BboxTransformTo(bar), fill=False, linewidth=0.6)
    )
    for place, value, side in ((0, low, "left"), (0.8, high, "right")):
        figure.text(
            box.x0 + place * box.width, SCALE_BOTTOM - 0.025, f"{value:g}", ha=side, fontsize=SMALL
        )
    figure.text(box.x0, SCALE_BOTTOM - 0.04, remark, va="top", fontsize=SMALL)


def _extent(model: Model) -> tuple[float, float, float, float]:
    rows, columns = model.cropped.intensity.shape
    left, top = (centre - model.pixel_size / 2 for centre in model.cropped.origin)
    return left, left + columns * model.pixel_size, top + rows * model.pixel_size, top


def _frame(separation: Separation, model: Model | None) -> tuple[float, float, float, float]:
    """Left, right, top and bottom of all that is to be seen."""
    places = [separation.table[["x", "y"]].to_numpy(dtype=float)]
    if separation.signed is not None:
        places.append(separation.signed.flow[:, :2])
    if model is not None:
        cells = np.argwhere(model.cropped.window)[:, ::-1]
        corners = (
            np.array([cells.min(axis=0), cells.max(axis=0)]) * model.pixel_size
            + model.cropped.origin
        )
        # A stray point far outside must not shrink the window to a dot.
        places = [corners, *places[1:]]
    every = np.concatenate(places)
    (left, top), (right, bottom) = (
        (every.min(axis=0), every.max(axis=0)) if len(every) else np.zeros((2, 2))
    )
    margin = 0.06 * max(right - left, bottom - top) or 1.0
    return left - margin, right + margin, top - margin, bottom + margin


def _traces(axes: Axes, separation: Separation) -> None:
    """One under the other, each with its chains end to end and scaled to its own range."""
    summary, posterior, signed = separation.summary, separation.posterior, separation.signed
    traces = {}
    if signed is not None:
        if share := summary["signed"]["share_random"]:
            traces["share random"] = signed.n_random, share
        traces["strength of forcing"] = signed.amplitude, summary["signed"]["amplitude"]
    if "beta" in summary:
        model = "" if signed is None else "paper's "
        traces[f"{model}β"] = posterior.beta, summary["beta"]
        traces[f"{model}γ"] = posterior.gamma, summary["gamma"]  # noqa: RUF001
        traces[f"{model}λ"] = posterior.lambda_, summary["lambda"]
        traces[f"{model}random points"] = posterior.n_random, summary["n_random"]
    for row, (name, (draws, estimate)) in enumerate(traces.items()):
        shown = draws.ravel()[:: max(1, draws.size // TRACE_POINTS)].astype(float)
        scaled = (shown - shown.min()) / (np.ptp(shown) or 1)
        axes.plot(
            np.linspace(0, 1, len(shown)), row + 0.95 - 0.55 * scaled, color=BLUE, linewidth=0.35
        )
        axes.text(0, row + 0.03, _trace_title(name, estimate), va="top", fontsize=SMALL)
    axes.set(xlim=(0, 1), ylim=(max(len(traces), 4), 0))
    axes.set_axis_off()


def _trace_title(name: str, estimate: dict[str, Any]) -> str:
    title = f"{name}: {estimate['mean']:.3g} ({estimate['q05']:.3g} to {estimate['q95']:.3g})"
    if estimate["ess"] is None or estimate["rhat"] is None:
        return title
    return f"{title}\nESS {estimate['ess']:,.0f}, R-hat {estimate['rhat']:.2f}"


def _foot(summary: dict[str, Any]) -> str:
    foot, warnings = summary.get("basis", "A supplied pattern and trend."), len(summary["warnings"])
    if radii := summary.get("radii"):
        foot += (
            f" The paper's model: {summary['sampler']} sampler, "
            f"label prior {summary['label_prior']}, h = {radii['hard_core']:.3g}, "
            f"R = {radii['interaction_distance']:.3g}."
        )
    foot += " Traces give the mean and 90% interval. "
    return foot + (f"Warnings: {warnings}, see the summary." if warnings else "No warnings.")
