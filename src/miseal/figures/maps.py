"""Panels in a print's own coordinates: the image, the intensity, and minutiae on them."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import PatchCollection, PathCollection
from matplotlib.colors import LogNorm
from matplotlib.image import AxesImage
from matplotlib.patches import Circle

from miseal.base.records import Array, Mask
from miseal.figures.style import GREY, RED

INTENSITY_LABEL = r"necessary minutiae intensity $\mu$"
PROBABILITY_LABEL = "probability of being necessary"
DECADES_SHOWN = 2.0
MARKER_AREA = 26
AS_DATA: dict[str, Any] = {"interpolation_stage": "data"}
"""Resampling before colouring takes a quarter of the memory."""


def draw_print(
    axes: Axes,
    pixels: Array,
    strength: float = 1.0,
    within: tuple[float, ...] | None = None,
) -> None:
    """The image, paler for a `strength` below 1; `within` is left, right, top and bottom."""
    height, width = pixels.shape
    left, right, top, bottom = map(int, within or (0, width, 0, height))
    left, top = min(max(left, 0), width - 1), min(max(top, 0), height - 1)
    part = pixels[top : max(bottom, top) + 2, left : max(right, left) + 2]
    extent = left - 0.5, left + part.shape[1] - 0.5, top + part.shape[0] - 0.5, top - 0.5
    darkest, lightest = np.percentile(part, [0.5, 99.5])
    black = lightest - max(lightest - darkest, 1e-6) / strength
    axes.imshow(part, cmap="gray", vmin=black, vmax=lightest, extent=extent, **AS_DATA)
    axes.set_axis_off()


def frame_region(axes: Axes, region: Mask, margin: float = 0.04) -> None:
    """Show just the part of the image that holds `region`."""
    rows, columns = np.nonzero(region)
    pad = margin * max(np.ptp(rows), np.ptp(columns))
    axes.set_xlim(columns.min() - pad, columns.max() + pad)
    axes.set_ylim(rows.max() + pad, rows.min() - pad)


def log_scale(*intensities: Array) -> LogNorm:
    """One colour scale for several maps; mu has zeros, so it stops a little below the top."""
    top = max(float(np.nanmax(intensity)) for intensity in intensities) or 1.0
    return LogNorm(top / 10**DECADES_SHOWN, top)


def draw_intensity(
    axes: Axes,
    intensity: Array,
    scale: LogNorm | None = None,
    extent: tuple[float, float, float, float] | None = None,
) -> AxesImage:
    """A heat map on the log scale, from blue (low) to red (high)."""
    scale = scale or log_scale(intensity)
    floored = np.maximum(intensity, scale.vmin or 0.0)
    return axes.imshow(
        floored, cmap="RdYlBu_r", norm=scale, extent=extent, interpolation="nearest", **AS_DATA
    )


def draw_probabilities(
    axes: Axes,
    labels: pd.DataFrame,
    column: str = "p_necessary",
    colours: str = "gray",
    limits: tuple[float, float] = (0, 1),
) -> PathCollection:
    """Points shaded by a column, from black (random) to white; crosses where it is empty."""
    judged = labels[column].notna()
    x, y = labels["x"].astype(float), labels["y"].astype(float)
    axes.scatter(x[~judged], y[~judged], 12, marker="x", color=GREY, linewidths=0.8, zorder=3)
    return axes.scatter(
        x[judged],
        y[judged],
        MARKER_AREA * min(1.0, 80 / max(judged.sum(), 1)) ** 0.5,
        labels[column][judged].astype(float),
        cmap=colours,
        vmin=limits[0],
        vmax=limits[1],
        edgecolors="black",
        linewidths=0.6,
        zorder=4,
    )


def draw_minutiae(axes: Axes, minutiae: pd.DataFrame, scale: float, color: str = RED) -> None:
    """Diamonds, with a stroke in each minutia's direction."""
    x, y, angle = minutiae[["x", "y", "angle"]].to_numpy(dtype=float).T
    length = 13 * scale
    axes.plot(
        [x, x + length * np.cos(angle)], [y, y - length * np.sin(angle)], color=color, linewidth=0.9
    )
    axes.scatter(x, y, 20, marker="D", facecolors="none", edgecolors=color, linewidths=1, zorder=3)


def draw_interaction_circles(axes: Axes, points: pd.DataFrame, interaction_distance: float) -> None:
    """Dashed circles of radius R/2: two intersect when their points interact."""
    circles = [
        Circle(centre, interaction_distance / 2)
        for centre in zip(points["x"], points["y"], strict=True)
    ]
    dashed = PatchCollection(
        circles, facecolor="none", edgecolor="black", linestyle="--", linewidth=0.5
    )
    axes.add_collection(dashed, autolim=False)
