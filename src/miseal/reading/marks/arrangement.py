"""What minutiae say of themselves: how they lie and point among their neighbours.

They are rows `(x, y, angle)`. Nothing here changes if the print is turned or mirrored.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from miseal.base.records import REFERENCE_DPI, TEMPLATE_SPACING, USUAL_DENSITY, Array, Mask

USUAL_AREA = TEMPLATE_SPACING**2 / USUAL_DENSITY
"""Pixels at 500 dpi to each minutia, on the usual finger."""
REPEAT_PIXELS, REPEAT_RADIANS = 0.9, 0.1
"""What rounding leaves between two copies of one mark."""
BODY_RADII, STRAY_RADII, MAX_STRAY_SHARE = 3.0, 2.0, 0.1
CROSSING_COSINE = 0.3
"""Of twice the angle between two minutiae: about 36 degrees."""

HARMONICS = np.array([
    (1, 0), (1, 1), (2, -1), (2, 0), (2, 1), (2, 2), (3, -2), (3, -1),
    (3, 0), (3, 1), (3, 2), (4, -3), (4, -2), (4, -1), (4, 0),
])  # fmt: skip
"""Multiples of two minutiae's angles to the line that joins them."""
BANDS, BAND_WIDTH = np.array([18.0, 36.0, 72.0, 144.0]), 0.4
"""Distances in pixels at 500 dpi, and the spread of their log."""
WEIGHTS = np.array([
    (-0.84, 0.28, -0.33, 0.49), (-0.49, 0.09, 0.16, -0.26), (-2.04, -0.52, -0.25, -0.01),
    (1.12, 0.82, 1.00, -0.76), (-1.56, -0.55, 0.12, -0.00), (-0.68, -0.27, -0.05, -0.00),
    (-1.47, -0.40, -0.92, 0.23), (0.49, 0.22, 0.62, 0.11), (-0.12, -0.05, 0.58, -0.60),
    (-0.01, -0.48, 0.39, -0.22), (0.11, 0.21, -0.34, -0.21), (-1.13, -0.65, -0.37, 0.04),
    (-1.57, -0.84, -1.51, 0.68), (1.31, 0.61, 0.00, 0.35), (0.39, 0.31, 0.24, -0.28),
])  # fmt: skip
"""For each harmonic and band. `benchmarks/mistakes.py --fit` prints them."""


class Turn(NamedTuple):
    """A change of all angles: to `sense * angle + quarters * pi / 2`."""

    sense: int = 1
    quarters: int = 0

    def apply(self, angles: Array) -> Array:
        return self.sense * angles + self.quarters * np.pi / 2


TURNS = [Turn(sense, quarters) for sense in (1, -1) for quarters in range(4)]
"""No change comes first."""


def turn_features(rows: Array, turns: Sequence[Turn] = TURNS) -> Array:
    """`[turn, harmonic, band]`: how pairs of minutiae point, after each of the turns."""
    offsets = _offsets(rows)
    distances = np.maximum(abs(offsets), 1e-9)
    near = np.exp(-0.5 * (np.log(distances / BANDS[:, None, None]) / BAND_WIDTH) ** 2)
    near /= near.sum(axis=2, keepdims=True) + 1
    bearing, features = np.angle(offsets), np.empty((len(turns), *WEIGHTS.shape))
    angles = np.array([turn.apply(rows[:, 2]) for turn in turns])
    for index, (first, second) in enumerate(HARMONICS):
        along = near * np.exp(-1j * (first + second) * bearing) @ np.exp(1j * second * angles.T)
        features[:, index] = np.einsum("bmt,tm->tb", along, np.exp(1j * first * angles)).real
    return features / len(rows) ** 0.25


def turn_scores(rows: Array, turns: Sequence[Turn]) -> Array:
    """The log odds of each turn, up to a constant, for directed minutiae at 500 dpi.

    Ridges bend with the line between two of their minutiae, and fan out where those point.
    """
    return (turn_features(rows, turns) * WEIGHTS).sum(axis=(1, 2))


def smoothness(rows: Array) -> float:
    """1 if each minutia is parallel to its nearest neighbour, and 0 if unrelated to it."""
    return float(np.cos(2 * (rows[:, 2] - rows[_distances(rows).argmin(axis=1), 2])).mean())


def alignment(rows: Array) -> float:
    """1 if all minutiae are parallel, and 0 if their ridges run every way."""
    return float(abs(np.exp(2j * rows[:, 2]).mean()))


def crossings(rows: Array, reach: float) -> tuple[int, int]:
    """How many pairs within `reach` lie across each other, and how many there are."""
    close = np.triu(_distances(rows) < reach)
    across = np.cos(2 * (rows[:, 2, None] - rows[:, 2])) < CROSSING_COSINE
    return int((close & across).sum()), int(close.sum())


def usual_gap(rows: Array) -> float:
    """From a minutia to its nearest neighbour."""
    return float(np.median(_distances(rows).min(axis=1)))


def filled_area(rows: Array) -> float:
    """4 pi sqrt(det C): the area of the ellipse that points of covariance C would fill evenly."""
    return float(4 * np.pi * np.sqrt(max(np.linalg.det(np.cov(rows[:, :2].T)), 0)))


def sparseness(rows: Array, dpi: float = REFERENCE_DPI) -> float:
    """The distance between the minutiae, as a multiple of the usual one at this resolution."""
    return float(np.sqrt(filled_area(rows) / len(rows) / USUAL_AREA)) * REFERENCE_DPI / dpi


def repeats(rows: Array) -> Mask:
    """The rows that an earlier one equals, but for rounding."""
    # A missing direction differs from none.
    differ = np.cos(rows[:, 2, None] - rows[:, 2]) < np.cos(REPEAT_RADIANS)
    return np.tril((_distances(rows) < REPEAT_PIXELS) & ~differ).any(axis=1)


def strays(rows: Array, min_gap: float) -> Mask:
    """The few rows that lie far from the body of the others, for its size and in pixels."""
    radii = np.hypot(*(rows[:, :2] - np.median(rows[:, :2], axis=0)).T)
    usual = np.median(radii)
    gaps = abs(_offsets(rows))[:, radii <= BODY_RADII * usual].min(axis=1)
    far = gaps > max(STRAY_RADII * usual, min_gap)
    return far & (far.sum() <= max(1, MAX_STRAY_SHARE * len(rows)))


def _offsets(rows: Array) -> Array:
    """`[from, to]`, as complex numbers with y upwards, like the angles."""
    places = rows[:, 0] - 1j * rows[:, 1]
    return places - places[:, None]


def _distances(rows: Array) -> Array:
    return abs(_offsets(rows)) + np.diag(np.full(len(rows), np.inf))
