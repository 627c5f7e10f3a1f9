"""A trend on any even grid, and a polygon around it, as the image that a `Model` takes."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from miseal.base.errors import InputError
from miseal.base.records import Array, Mask

FEWEST_PIXELS, MOST_PIXELS = 500, 4_000
"""Along the longer side of a window that is drawn anew."""
TOUCH = 1e-6
"""A point this many pixels from the boundary lies on it, and so inside."""


class Trend(NamedTuple):
    """`values[row, col]` holds on the cell of size `steps` around `origin + steps * (col, row)`."""

    values: Array
    steps: Array
    origin: Array

    @property
    def corners(self) -> Array:
        """The least x and y that it covers, and the greatest."""
        return self.origin + self.steps * (np.array([(0, 0), self.values.shape[::-1]]) - 0.5)

    def at(self, x: Array, y: Array) -> Array:
        """The values at places on it; those beyond get the rim's."""
        cols, rows = (
            np.clip(np.floor((along - start) / step + 0.5), 0, size - 1).astype(int)
            for along, start, step, size in zip(
                (x, y), self.origin, self.steps, self.values.shape[::-1], strict=True
            )
        )
        return self.values[rows, cols]


def fitted_to(trend: Trend, rings: Sequence[Array], points: Array) -> tuple[Trend, float]:
    """The trend on square pixels, within `rings` if there are any, and the share of their area
    that it covers. A point within the rings is in the window, and no other."""
    low, high = trend.corners
    points = np.clip(points, 2 * low - high - 9 * trend.steps, 2 * high - low + 9 * trend.steps)
    if not rings:
        is_square = math.isclose(*trend.steps, rel_tol=1e-9)
        # A pixel holds its near edges but not its far ones.
        if is_square and not (np.abs(points - high) < TOUCH * trend.steps).any():
            return trend, 1.0
        rings = [np.array([low, (high[0], low[1]), high, (low[0], high[1])])]
    trend = _grown(trend, rings)
    vertices = np.concatenate(rings)
    low = np.maximum(vertices.min(axis=0), trend.corners[0])
    high = np.minimum(vertices.max(axis=0), trend.corners[1])
    if (high <= low).any():
        raise _apart(trend, vertices)

    longer, finest = (high - low).max(), trend.steps.min()
    side = max(finest / math.ceil(FEWEST_PIXELS * finest / longer), longer / MOST_PIXELS)
    origin = low - side / 2
    x, y = (origin[k] + side * np.arange(math.ceil((high - low)[k] / side) + 2) for k in (0, 1))
    values = np.where(_rows_within(rings, x, y), trend.at(x, y[:, None]), np.nan)
    covered = np.isfinite(values).sum() * side**2 / _area(rings)
    if not covered:
        raise _apart(trend, vertices)

    # A pixel that the boundary cuts goes with the point that lies in it.
    pixels = np.floor((points - origin) / side + 0.5)
    is_near = ((pixels >= 0) & (pixels < values.shape[::-1])).all(axis=1)
    points, (cols, rows) = points[is_near], pixels[is_near].astype(int).T
    inside = np.array([_holds(rings, point, TOUCH * side) for point in points], bool)
    values[rows, cols] = np.nan
    values[rows[inside], cols[inside]] = trend.at(*points[inside].T)
    return Trend(values, np.full(2, side), origin), float(covered)


def _edges(rings: Sequence[Array]) -> tuple[Array, Array]:
    return np.concatenate(rings), np.concatenate([np.roll(ring, 1, axis=0) for ring in rings])


def _holds(rings: Sequence[Array], point: Array, tolerance: float) -> bool:
    start, end = _edges(rings)
    along, offset = end - start, point - start
    share = (offset * along).sum(axis=1) / np.maximum((along**2).sum(axis=1), tolerance**2)
    distance = np.hypot(*(offset - share.clip(0, 1)[:, None] * along).T).min()
    return bool(distance < tolerance or _rows_within(rings, point[:1], point[1:]).item())


def _rows_within(rings: Sequence[Array], x: Array, y: Array) -> Mask:
    """Which places of a grid lie within an odd number of the rings: a ring in a ring is a hole."""
    return np.array([turns % 2 == 1 for turns in _windings(rings, x, y)])


def _windings(rings: Sequence[Array], x: Array, y: Array) -> Iterator[Array]:
    """For each row of a grid, how often the rings go round its places, one way less the other."""
    (x0, y0), (x1, y1) = (ends.T for ends in _edges(rings))
    for level in y:
        cut = (y0 <= level) != (y1 <= level)
        crossings = x0[cut] + (level - y0[cut]) / (y1 - y0)[cut] * (x1 - x0)[cut]
        order = np.argsort(crossings)
        turns = np.cumsum(np.append(0, np.where(y1 > y0, 1, -1)[cut][order]))
        yield turns[np.searchsorted(crossings[order], x)]


def _grid_over(vertices: Array) -> Array:
    """Its x and its y."""
    shares = (np.arange(FEWEST_PIXELS)[:, None] + 0.5) / FEWEST_PIXELS
    return (vertices.min(axis=0) + np.ptp(vertices, axis=0) * shares).T


def _area(rings: Sequence[Array]) -> float:
    vertices = np.concatenate(rings)
    share = max(_rows_within(rings, *_grid_over(vertices)).mean(), FEWEST_PIXELS**-2)
    return float(share * np.ptp(vertices, axis=0).prod())


def flaw_of(ring: Array, points: Array) -> str:
    """What speaks against its being the points' window, if anything does."""
    turns = np.array(list(_windings([ring], *_grid_over(ring))))
    if np.ptp(np.append(turns, 0)) > 1:
        return "crosses itself"
    among = points[((points > ring.min(axis=0)) & (points < ring.max(axis=0))).all(axis=1)]
    tolerance = TOUCH * np.ptp(ring, axis=0).max()
    outside = sum(not _holds([ring], point, tolerance) for point in among)
    return f"leaves out {outside} of the points among them" if outside else ""


def _grown(trend: Trend, rings: Sequence[Array]) -> Trend:
    """With values beside its rim, and a margin of NaN.

    An image of a polygon has none in the cells whose centres lie just outside it.
    """
    from scipy import ndimage

    values = np.pad(trend.values, 2, constant_values=np.nan)
    origin = trend.origin - 2 * trend.steps
    x, y = (origin[k] + trend.steps[k] * np.arange(values.shape[1 - k]) for k in (0, 1))
    distance, nearest = ndimage.distance_transform_edt(np.isnan(values), return_indices=True)
    is_rim = ~_rows_within(rings, x, y)
    is_rim[[0, -1]] = is_rim[:, [0, -1]] = False
    return Trend(np.where(is_rim & (distance < 3), values[*nearest], values), trend.steps, origin)


def _apart(trend: Trend, vertices: Array) -> InputError:
    covered = trend.corners + np.outer([2, -2], trend.steps)
    return InputError(
        f"The window ({extent(vertices)}) holds none of the trend ({extent(covered)}). "
        "Check its vertices, and the trend's pixel size and origin."
    )


def extent(places: Array) -> str:
    (left, low), (right, high) = places.min(axis=0), places.max(axis=0)
    return f"x from {left:.7g} to {right:.7g}, y from {low:.7g} to {high:.7g}"
