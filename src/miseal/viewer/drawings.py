"""Outlines, strokes, arrows and symbols as SVG paths, in the image's own pixels."""

from collections.abc import Iterable

import numpy as np

from miseal.base.records import Array, Mask
from miseal.viewer.crop import Crop

OUTLINE_TOLERANCE = 0.6
HULL_CORNERS = 48
BARB = 0.35 * np.exp(0.45j)
"""An arrow's barb, as a multiple of its shaft."""


def outline(mask: Mask, crop: Crop, tolerance: float = OUTLINE_TOLERANCE) -> str:
    """The line between the pixels inside and those outside."""
    from skimage.measure import approximate_polygon, find_contours

    padded, corner = np.pad(crop.of(mask), 1), complex(crop.left - 1, crop.top - 1)
    lines = (approximate_polygon(line, tolerance) for line in find_contours(padded, 0.5))
    return _path(line @ [1j, 1] + corner for line in lines)


def strokes(orientation: Array, grid: Crop) -> str:
    """A short line along the ridges at each place of the grid where they are known."""
    x, y = grid.places()
    angle = grid.of(orientation)
    known = np.isfinite(angle)
    return dashes((x + 1j * y)[known], 0.76 * grid.step * np.exp(-1j * angle[known]))


def dashes(centres: Array, vectors: Array) -> str:
    """Like `arrows`, without their barbs."""
    return _path(np.column_stack([centres - vectors / 2, centres + vectors / 2]))


def arrows(centres: Array, vectors: Array) -> str:
    """Both are complex numbers, x + iy with y down."""
    tips = centres + vectors / 2
    barbs = [tips - vectors * BARB, tips, tips - vectors * BARB.conjugate()]
    return _path([*np.column_stack([tips - vectors, tips]), *np.column_stack(barbs)])


def polygons(centres: Array, corners: int, radius: float) -> str:
    """A regular polygon, point up, around each row (x, y)."""
    ring = -1j * radius * np.exp(2j * np.pi * np.arange(corners + 1) / corners)
    return _path(complex(x, y) + ring for x, y in centres)


def hull(places: Array, margin: float) -> Array:
    """The corners of a rounded convex line at that distance around the places."""
    normals = np.exp(2j * np.pi * np.arange(HULL_CORNERS) / HULL_CORNERS)
    return np.array([places[(places / one).real.argmax()] + margin * one for one in normals])


def polygon(corners: Array) -> str:
    return _path([corners]) + "Z"


def _path(lines: Iterable[Array]) -> str:
    return "".join("M" + " ".join(f"{z.real:.1f},{z.imag:.1f}" for z in line) for line in lines)
