"""Cores and deltas, by the Poincare index of the orientation field."""

import numpy as np

from miseal.base.records import Array, Mask
from miseal.prints.rasters import fill_holes, grow

MARGIN = 4.0
"""A core may itself be unreadable, so the search covers the readable area's holes and rim."""


def turn(start: Array, end: Array) -> Array:
    """The smallest rotation from one orientation to another."""
    return end - start - np.pi * np.floor((end - start) / np.pi + 0.5)


def find_singularities(orientation: Array, readable: Mask) -> Array:
    """Rows `(x, y, index)`: the index is 1/2 at a core and -1/2 at a delta."""
    area = fill_holes(grow(readable, MARGIN))
    right = turn(orientation[:, :-1], orientation[:, 1:])
    down = turn(orientation[:-1], orientation[1:])
    halves = np.rint((down[:, :-1] + right[1:] - down[:, 1:] - right[:-1]) / np.pi)
    rows, columns = np.divmod(np.flatnonzero((halves != 0) & whole_corners(area)), halves.shape[1])
    return np.column_stack([columns + 0.5, rows + 0.5, halves[rows, columns] / 2])


def whole_corners(area: Mask) -> Mask:
    """The corners at which four pixels of `area` meet."""
    return area[:-1, :-1] & area[:-1, 1:] & area[1:, :-1] & area[1:, 1:]
