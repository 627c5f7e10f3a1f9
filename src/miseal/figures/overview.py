"""`overview.png`: one pattern's outcome at a glance."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.figure import Figure

from miseal.base.records import Array
from miseal.figures import maps
from miseal.figures.style import (
    BLUE,
    GREEN,
    GREY,
    LIGHT_BLUE,
    SCREEN_DPI,
    literal,
    new_figure,
    say,
    styled,
)
from miseal.pipeline.wording import headline
from miseal.process.model import Model
from miseal.process.posterior import Separation

TRACE_POINTS = 1000


@styled
def overview(separation: Separation, model: Model | None, image: Array | None = None) -> Figure:
    """The print and the intensity map with minutiae shaded by probability, and the traces."""
    labels, summary, posterior = separation.table, separation.summary, separation.posterior
    figure = new_figure(5.4, _foot(summary), width=11, dpi=SCREEN_DPI)
    # Fixed margins, since a layout engine would double the time that this picture takes.
    figure.set_layout_engine("none")
    grid = figure.add_gridspec(
        4,
        3,
        left=0.045,
        right=0.985,
        top=0.87,
        bottom=0.2,
        wspace=0.2,
        hspace=0.75,
        width_ratios=(1, 1, 1.12),
    )
    left, middle = figure.add_subplot(grid[:, 0]), figure.add_subplot(grid[:, 1])
    figure.suptitle(literal(headline(summary)), x=0.045, ha="left", fontsize=11)

    if model is None:
        _draw_points_alone(left, middle, labels)
    else:
        _draw_maps(left, middle, separation, model, image)

    traces = {
        "beta": (r"$\beta$", posterior.beta),
        "gamma": (r"$\gamma$", posterior.gamma),
        "lambda": (r"$\lambda$", posterior.lambda_),
        "n_random": ("random points", posterior.n_random),
    }
    for row, (name, (symbol, draws)) in enumerate(traces.items()):
        axes = figure.add_subplot(grid[row, 2])
        _draw_trace(axes, symbol, draws, summary[name])
    axes.set_xlabel("stored draw")
    return figure


def _draw_points_alone(left: Axes, middle: Axes, labels: pd.DataFrame) -> None:
    left.set_aspect("equal")
    left.invert_yaxis()
    _draw_scale(left, maps.draw_probabilities(left, labels), maps.PROBABILITY_LABEL)
    say(middle, "The trend is not saved with a result.")


def _draw_maps(
    left: Axes, middle: Axes, separation: Separation, model: Model, image: Array | None
) -> None:
    labels, posterior = separation.table, separation.posterior
    window = np.isfinite(model.intensity)
    extent = _extent(model)
    if image is not None:
        maps.draw_print(left, image, strength=0.55)
    tint = np.where(window, np.float32(0.5), np.nan)
    left.imshow(tint, "Blues", vmin=0, vmax=1, alpha=0.22, extent=extent, **maps.AS_DATA)
    heat = maps.draw_intensity(middle, model.intensity, extent=extent)
    maps.draw_interaction_circles(middle, labels[posterior.used], model.interaction_distance)
    for axes in (left, middle):
        axes.set_autoscale_on(False)
        if image is not None:
            maps.frame_region(axes, window, margin=0.07)
        shades = maps.draw_probabilities(axes, labels)
    left.set_title("Window (blue); crosses lie outside it")
    middle.set_title("Trend, and circles of radius R/2")
    _draw_scale(left, shades, maps.PROBABILITY_LABEL)
    _draw_scale(middle, heat, maps.INTENSITY_LABEL)


def _draw_scale(axes: Axes, mapped: ScalarMappable, label: str) -> None:
    box = axes.get_position(original=True)
    bar = axes.figure.add_axes((box.x0 + 0.02, 0.135, box.width - 0.04, 0.018))
    axes.figure.colorbar(mapped, bar, orientation="horizontal", label=label)


def _extent(model: Model) -> tuple[float, float, float, float]:
    rows, columns = model.intensity.shape
    left, top = (centre - model.pixel_size / 2 for centre in model.origin)
    return left, left + columns * model.pixel_size, top + rows * model.pixel_size, top


def _draw_trace(axes: Axes, symbol: str, draws: Array, estimate: dict[str, Any]) -> None:
    shown = np.arange(0, draws.shape[1], max(1, draws.size // TRACE_POINTS))
    for number, chain in enumerate(draws):
        axes.plot(shown, chain[shown], linewidth=0.4, color=(LIGHT_BLUE, GREEN)[number % 2])
    axes.axhline(estimate["mean"], color=BLUE, linestyle="-.")
    axes.margins(x=0)
    axes.locator_params(nbins=4)
    axes.yaxis.set_major_formatter("{x:.3g}")
    title = f"{symbol}: {estimate['mean']:.3g} ({estimate['q05']:.3g} to {estimate['q95']:.3g})"
    if estimate["ess"] is not None and estimate["rhat"] is not None:
        mixing = f"ESS {estimate['ess']:,.0f}, R-hat {estimate['rhat']:.2f}"
        axes.set_title(mixing, loc="right", fontsize=6.5, color=GREY)
    axes.set_title(title, fontsize=7.5)


def _foot(summary: dict[str, Any]) -> str:
    radii, warnings = summary["radii"], len(summary["warnings"])
    return (
        f"{summary.get('basis', 'A supplied pattern and trend.')} "
        f"Sampler {summary['sampler']}, label prior {summary['label_prior']}, "
        f"h = {radii['hard_core']:.3g}, R = {radii['interaction_distance']:.3g}. "
        "Traces give the mean and 90% interval. "
        + (f"Warnings: {warnings}, see the summary." if warnings else "No warnings.")
    )
