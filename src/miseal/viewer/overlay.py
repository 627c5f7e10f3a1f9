"""The probe as it lies on the reference, stretched as the comparison found the skin to be."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import ndimage

from miseal.base.records import REFERENCE_DPI, Array
from miseal.figures.warp import Warp
from miseal.reading.side import Side
from miseal.viewer import drawings, pictures
from miseal.viewer.crop import Crop
from miseal.viewer.panel import Panel

GRID_STEP, REGION_TOLERANCE = 12, 3
"""Between the samples of the stretch, and of the outline's simplification: pixels at 500 dpi."""
MOST_GRID_SAMPLES = 4000


@dataclass(frozen=True)
class Overlay:
    """`transform` takes the SVG path `region`, and the `picture`'s extent, to the reference."""

    transform: str
    region: str
    picture: str = ""
    extent: dict[str, float] | None = None


def overlay_of(warp: Warp, probe: Side, panel: Panel) -> Overlay:
    hull = warp(np.array([complex(corner["x"], corner["y"]) for corner in panel.data["hull"]]))
    if probe.analysed is None:
        return Overlay("", drawings.polygon(hull))
    # Samples are as far apart as the probe's own pixels, so that the picture loses no detail.
    corner, step = complex(hull.real.min(), hull.imag.min()), warp.scale
    columns, rows = (int(np.ptp(along) / step) + 1 for along in (hull.real, hull.imag))
    sources = _sources(warp.inverse(), corner, step, (rows, columns))
    analysed, grid = probe.analysed, Crop(0, 0, columns, rows)
    region = ndimage.map_coordinates(analysed.fields.roi.view(np.uint8), sources, order=0) > 0
    pixels = ndimage.map_coordinates(analysed.pixels, sources, order=1, cval=1)
    return Overlay(
        f"translate({corner.real:.3f} {corner.imag:.3f}) scale({step:.6f})",
        drawings.outline(region, grid, REGION_TOLERANCE * analysed.fields.scale),
        pictures.small_grey_picture(pixels),
        grid.extent,
    )


def stretch_grid(warp: Warp, side: Side, panel: Panel) -> dict[str, Any] | None:
    """The warp's stretch over a side's picture, which link.js interpolates."""
    if not len(warp.points):
        return None
    x, y, width, height = (panel.data["extent"][key] for key in ("x", "y", "width", "height"))
    step = max(GRID_STEP * side.dpi / REFERENCE_DPI, np.sqrt(width * height / MOST_GRID_SAMPLES))
    rows, columns = np.indices((int(height / step) + 2, int(width / step) + 2))
    stretch = warp.stretch(complex(x, y) + step * (columns + 1j * rows)).round(1)
    return {
        "left": x,
        "top": y,
        "step": step,
        "x": stretch.real.tolist(),
        "y": stretch.imag.tolist(),
    }


def _sources(back: Warp, corner: complex, step: float, shape: tuple[int, int]) -> Array:
    """The probe's row and column under each sample, from the warp on a coarser grid."""
    rows, columns = np.indices([length // GRID_STEP + 2 for length in shape])
    coarse = back(corner + step * GRID_STEP * (columns + 1j * rows))
    places = ndimage.map_coordinates(coarse, np.indices(shape) / GRID_STEP, order=1)
    return np.array([places.imag, places.real])
