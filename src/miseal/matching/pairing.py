"""Which minutiae of two sets coincide, once they lie in one frame. Rows are `(x, y, angle)`."""

import math
from typing import NamedTuple

import numpy as np

from miseal.base.records import Array, Mask


class Tolerance(NamedTuple):
    """How far two minutiae may differ and be the same, in pixels and radians."""

    distance: float
    turn: float | None = math.radians(30)
    """None compares positions alone."""


SAME_FINGER = Tolerance(12.0)
"""At 500 dpi, for two impressions whose stretch has been taken out."""


def places_of(minutiae: Array) -> Array:
    """Positions as complex numbers `x + iy`."""
    return minutiae[:, 0] + 1j * minutiae[:, 1]


def coincide(first: Array, second: Array, tolerance: Tolerance) -> Mask:
    """`[i, j]`: whether row i of the first is within the tolerance of row j of the second."""
    near = _gaps(first, second) <= tolerance.distance
    if tolerance.turn is None:
        return near
    return near & (np.cos(first[:, 2:3] - second[:, 2]) >= math.cos(tolerance.turn))


def pair_up(moved: Array, target: Array, tolerance: Tolerance = SAME_FINGER) -> tuple[Array, Array]:
    """The most one-to-one pairs within the tolerance, and of those the closest."""
    from scipy.optimize import linear_sum_assignment

    near = coincide(moved, target, tolerance)
    costs = np.where(near, _gaps(moved, target), tolerance.distance * near.size + 1)
    rows, columns = linear_sum_assignment(costs)
    kept = near[rows, columns]
    return rows[kept], columns[kept]


def _gaps(first: Array, second: Array) -> Array:
    return abs(places_of(first)[:, None] - places_of(second))
