"""Cores and deltas, by the Poincare index of the orientation field."""

import numpy as np

from miseal.base.records import Array, Mask
from miseal.prints.rasters import fill_holes, grow

MARGIN = 4.0
"""A core may itself be unreadable, so the search covers the readable area's holes and rim."""
LOOP = np.array([[0, 1, 1, 0, 0], [0, 0, 1, 1, 0]])[..., None]
"""The rows and columns around a corner."""


def turn(start: Array, end: Array) -> Array:
    """The smallest rotation from one orientation to another."""
    return end - start - np.pi * np.floor((end - start) / np.pi + 0.5)


def find_singularities(orientation: Array, readable: Mask) -> Array:
    """Rows `(x, y, index)`: the index is 1/2 at a core and -1/2 at a delta."""
    area = fill_holes(grow(readable, MARGIN))
    # A half turn is left over where the angle wraps an odd number of times around a corner.
    angle = orientation % np.pi if np.ptp(orientation) > np.pi + 1e-6 else orientation
    right, down = (np.abs(np.diff(angle, axis=axis)) >= np.pi / 2 for axis in (1, 0))
    odd = (down[:, :-1] ^ right[1:] ^ down[:, 1:] ^ right[:-1]) & whole_corners(area)
    rows, columns = np.divmod(np.flatnonzero(odd), odd.shape[1])
    around = orientation[rows + LOOP[0], columns + LOOP[1]]
    halves = np.rint(turn(around[:-1], around[1:]).sum(axis=0) / np.pi)
    return np.column_stack([columns + 0.5, rows + 0.5, halves / 2])[halves != 0]


def whole_corners(area: Mask) -> Mask:
    """The corners at which four pixels of `area` meet."""
    return area[:-1, :-1] & area[:-1, 1:] & area[1:, :-1] & area[1:, 1:]
