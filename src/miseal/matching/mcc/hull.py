"""The minutiae's convex hull, which tells the cells that lie on the print from those off it."""

import math

import numpy as np

from miseal.base.jit import compiled
from miseal.base.records import Array

FLAT_AREA = 1e-6
"""A polygon of less area than this, in square pixels, has no inside."""


@compiled()
def convex_hull(points: Array) -> Array:
    """The corners in order, by Andrew's monotone chain; two where the points are collinear."""
    if len(points) < 3:
        return points.copy()
    order = np.argsort(points[:, 1], kind="mergesort")
    order = order[np.argsort(points[order, 0], kind="mergesort")]
    hull = np.empty((2 * len(points), 2))
    size = 0
    for _ in range(2):
        start = size
        for index in order:
            x, y = points[index, 0], points[index, 1]
            while size >= start + 2:
                x0, y0 = hull[size - 2, 0], hull[size - 2, 1]
                if (hull[size - 1, 0] - x0) * (y - y0) > (hull[size - 1, 1] - y0) * (x - x0):
                    break
                size -= 1
            hull[size, 0], hull[size, 1] = x, y
            size += 1
        size -= 1  # The other chain starts with this corner.
        order = order[::-1].copy()
    return hull[:size].copy()


@compiled(fastmath=True, error_model="numpy")
def near_hull(
    hull: Array, margin: float, points: Array, angles: Array, u: Array, v: Array
) -> Array:
    """`[minutia, cell]`: is the cell at `(u, v)` in the minutia's frame within `margin` of it?"""
    corners, cells = len(hull), len(u)
    area = 0.0
    for e in range(corners):
        area += (hull[e - 1, 0] * hull[e, 1] - hull[e, 0] * hull[e - 1, 1]) / 2
    near = np.empty((len(points), cells), np.bool_)
    x, y = np.empty(cells), np.empty(cells)
    nearest, depth = np.empty(cells), np.empty(cells)
    for m in range(len(points)):
        cos, sin = math.cos(angles[m]), math.sin(angles[m])
        for c in range(cells):
            x[c] = points[m, 0] + u[c] * cos + v[c] * sin
            y[c] = points[m, 1] - u[c] * sin + v[c] * cos
            nearest[c] = depth[c] = 1e300
        for e in range(corners):
            x0, y0 = hull[e - 1, 0], hull[e - 1, 1]
            ex, ey = hull[e, 0] - x0, hull[e, 1] - y0
            inverse = 1 / max(ex * ex + ey * ey, 1e-300)
            for c in range(cells):
                dx, dy = x[c] - x0, y[c] - y0
                foot = min(max((dx * ex + dy * ey) * inverse, 0.0), 1.0)
                nearest[c] = min(nearest[c], (dx - foot * ex) ** 2 + (dy - foot * ey) ** 2)
                depth[c] = min(depth[c], ex * dy - ey * dx)
        for c in range(cells):
            near[m, c] = nearest[c] <= margin * margin or (depth[c] >= 0 and area > FLAT_AREA)
    return near
