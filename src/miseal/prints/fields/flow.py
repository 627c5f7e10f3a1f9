"""A print's orientation on a coarse grid, and the flow of ridges that it calls for.

Places and vectors are complex numbers `x + iy` with y down. Places are in the image's pixels, and
all other lengths in ridge spacings. No value here depends on which way a minutia points along its
ridge.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from miseal.base.records import Array, Fields, Mask
from miseal.prints.rasters import TINY, bounding_box

STEP = 0.5
MARGIN = 2.5
"""How far a window reaches beyond a core, a delta or an outermost minutia."""
RIM = 1.0
FILLING, FILLED_TRUST = 2.0, 0.2
KRIGING_LENGTH, KRIGING_NOISE = 8.0, 0.3
HULL_SIDES = 48
LEAST_COVER = 0.2
"""Where a kernel finds less of its mass on the print, its mean shrinks towards 0."""
BEND_SIGMA, SHARP_BEND = 2.0, 0.3


@dataclass(frozen=True, eq=False)
class Flow:
    """Arrays on a square grid whose cell `[0, 0]` lies at `origin`."""

    origin: complex
    step: float
    spacing: float
    """The grid's step and the ridge spacing, in pixels."""
    doubled: Array
    """The square of the ridges' unit direction."""
    trust: Array
    window: Array
    """Weights from 0 to 1: how well the orientation is known, and where minutiae were sought."""
    log_frequency: Array
    """NaN where the ridges were not measured."""

    def at(self, values: Array, places: Array) -> Array:
        """A grid's values, interpolated."""
        cells = (places - self.origin) / self.step
        x = np.clip(cells.real, 0, values.shape[1] - 1.001)
        y = np.clip(cells.imag, 0, values.shape[0] - 1.001)
        column, row, right, down = x.astype(int), y.astype(int), x % 1, y % 1
        upper, lower = (
            values[r, column] * (1 - right) + values[r, column + 1] * right for r in (row, row + 1)
        )
        return upper * (1 - down) + lower * down

    def within(self, region: Mask, places: Array) -> "Flow":
        """With its window cut down to a region of the image, which holds the places."""
        rows, columns = np.indices(self.window.shape)
        grid = np.asarray(self.origin + self.step * (columns + 1j * rows))
        inside = on_region(region, grid)
        inside[_cells(places, grid, self.step)] = True
        return replace(self, window=self.window * inside)

    def nodes(self, cells: int) -> tuple[Array, Array]:
        """The centroid and the area of the window's part in each square of so many cells."""
        rows, columns = np.nonzero(self.window)
        squares = rows // cells * self.window.shape[1] + columns // cells
        _, members = np.unique(squares, return_inverse=True)
        weights = self.window[rows, columns]
        area, x, y = (np.bincount(members, weights * value) for value in (1, columns, rows))
        return self.origin + self.step * (x + 1j * y) / area, area * self._cell**2

    def divergence(self, sigma: float, hole: float = 0.0) -> Array:
        """The mean of `Phi div(F) F` around each cell, in minutiae a square ridge spacing.

        A minutia bends the ridges around it, and beyond `hole` the bending averages out.
        """
        return self._mean(self._divergence, sigma, hole)

    def crowding(self, sigma: float, hole: float = 0.0) -> Array:
        """Likewise the other term of the divergence, `(F . grad Phi) F`: ridges growing finer."""
        return self._mean(self._crowding, sigma, hole)

    def fanning(self, sigma: float, hole: float = 0.0) -> Array:
        """`divergence` less `crowding`: ridges that part, and the gap that nothing has filled yet.

        A minutia adds half to each term at its own place, so it cancels there.
        """
        return self._mean(self._divergence - self._crowding, sigma, hole)

    def curvature(self, sigma: float) -> Array:
        """The mean of the ridges' curvature vector. Over a fingertip it points to the joint."""
        return self._mean((self._turning - self.doubled * self._turning.conj()) / 2, sigma)

    def towards_bends(self, sigma: float) -> Array:
        """The gradient of how much the orientation varies: it points to cores and deltas."""
        down, right = np.gradient(self._mean(self.bend, sigma, least=0).real, self._cell)
        return right + 1j * down

    def expected(self, fine: Array, middle: Array, wide: Array, noise: float = 0.0) -> Array:
        """From `fanning` at three widths: the narrowest that the ridges support.

        That is `fine` at cores and deltas. Elsewhere the detail that `middle` adds to `wide` counts
        as far as its mean square exceeds that of `noise`, as in a Wiener filter.
        """
        detail, weights = middle - wide, self.window * self.trust
        power = np.average(
            (detail * np.sqrt(self.doubled).conj()).real ** 2, weights=weights + TINY
        )
        narrow = np.clip(self.bend / SHARP_BEND, 0, 1)
        return narrow * fine + (1 - narrow) * (wide + max(1 - noise / (power + TINY), 0) * detail)

    @cached_property
    def bend(self) -> Array:
        """0 on straight ridges, and near 1 at a core or delta."""
        return 1 - abs(self._mean(self.doubled, BEND_SIGMA, least=0))

    @property
    def area(self) -> float:
        """The window's, in square ridge spacings."""
        return float(self.window.sum()) * self._cell**2

    @property
    def _cell(self) -> float:
        return self.step / self.spacing

    @cached_property
    def _turning(self) -> Array:
        """The divergence of the tensor `F F'`: `div(F) F` along the ridges, curvature across."""
        down, right = np.gradient(self.doubled, self._cell)
        return (right - 1j * down) / 2

    @cached_property
    def _divergence(self) -> Array:
        return (self._turning + self.doubled * self._turning.conj()) / 2

    @cached_property
    def _crowding(self) -> Array:
        down, right = np.nan_to_num(np.gradient(self.log_frequency, self._cell))
        return (right + 1j * down + self.doubled * (right - 1j * down)) / 2

    def _mean(
        self, values: Array, sigma: float, hole: float = 0.0, least: float = LEAST_COVER
    ) -> Array:
        planes = np.stack([values * self.trust, self.trust])
        total, cover = _smooth(planes, sigma / self._cell, hole / self._cell)
        return total / np.maximum(cover.real, least + 1e-6)


def measured_flow(fields: Fields, minutiae: Array, marked: bool) -> Flow:
    """From a print's orientation field. `minutiae` are rows `(x, y, angle)`.

    Extracted minutiae were sought wherever the ridges are readable, marked ones within their hull.
    """
    spacing, places = fields.ridge_spacing, _places(minutiae)
    step = max(round(STEP * spacing), 1)
    rows, columns = bounding_box(fields.roi)
    corners = np.array([columns.start + 1j * rows.start, columns.stop + 1j * rows.stop])
    grid = _grid(np.concatenate([places, corners]), step, spacing, whole=True)
    height, width = fields.roi.shape
    row, column = grid.imag.astype(int), grid.real.astype(int)
    on_image = (row >= 0) & (row < height) & (column >= 0) & (column < width)
    under = row.clip(0, height - 1), column.clip(0, width - 1)

    around_singularities = _near(grid, _places(fields.singularities), MARGIN * spacing)
    readable = on_image & (fields.window[under] | around_singularities & fields.roi[under])
    if not marked and len(places):
        # The extractor also reports what it can still make out beyond the paper's window.
        readable |= on_image & fields.roi[under] & within_hull(grid, places, RIM * spacing)
    measured = readable * np.exp(-2j * np.nan_to_num(fields.orientation[under]))
    unread = ~readable[_cells(places, grid, step)]
    filled = _smooth(measured, FILLING * spacing / step)
    if unread.any():
        filled += FILLED_TRUST * _kriged(grid, minutiae, spacing)
    if marked:
        window = within_hull(grid, places, MARGIN * spacing)
    else:
        window = readable | _near(grid, places[unread], RIM * spacing)
    doubled = np.where(readable, measured, filled / (abs(filled) + TINY))
    trust = np.where(readable, 1.0, FILLED_TRUST * window)
    log_frequency = np.log(np.where(readable, fields.frequency[under], np.nan))
    return Flow(grid[0, 0], step, spacing, doubled, trust, window.astype(float), log_frequency)


def interpolated_flow(minutiae: Array, spacing: float) -> Flow:
    """From the minutiae alone: their hull, and their orientations interpolated."""
    places = _places(minutiae)
    grid = _grid(places, STEP * spacing, spacing)
    doubled = _kriged(grid, minutiae, spacing)
    window = within_hull(grid, places, MARGIN * spacing).astype(float)
    doubled, unknown = doubled / (abs(doubled) + TINY), np.full(grid.shape, np.nan)
    return Flow(grid[0, 0], STEP * spacing, spacing, doubled, window, window, unknown)


def on_region(region: Mask, places: Array) -> Mask:
    """Whether each place lies on a pixel of the region."""
    row, column = (np.floor(axis + 0.5) for axis in (places.imag, places.real))
    inside = (row >= 0) & (row < region.shape[0]) & (column >= 0) & (column < region.shape[1])
    inside[inside] = region[row[inside].astype(int), column[inside].astype(int)]
    return inside


def _places(rows: Array) -> Array:
    return rows[:, 0] + 1j * rows[:, 1]


def _grid(places: Array, step: float, spacing: float, whole: bool = False) -> Array:
    margin = MARGIN * spacing + step
    margin = np.ceil(margin) if whole else margin
    x, y = (
        np.arange(np.floor(axis.min()) - margin, axis.max() + margin + step, step)
        for axis in (places.real, places.imag)
    )
    return x + 1j * y[:, None]


def _cells(places: Array, grid: Array, step: float) -> tuple[Array, Array]:
    cells = np.rint((places - grid[0, 0]) / step)
    return cells.imag.astype(int), cells.real.astype(int)


def _near(grid: Array, places: Array, radius: float) -> Array:
    near = np.zeros(grid.shape, bool)
    for place in places:
        near |= abs(grid - place) <= radius
    return near


def within_hull(grid: Array, places: Array, margin: float) -> Array:
    """Whether each point of the grid lies within the margin of the places' convex hull."""
    inside = np.ones(grid.shape, bool)
    for normal in np.exp(2j * np.pi * np.arange(HULL_SIDES) / HULL_SIDES):
        inside &= (grid * normal).real <= (places * normal).real.max() + margin
    return inside


def _kriged(grid: Array, minutiae: Array, spacing: float) -> Array:
    """The minutiae's doubled directions, interpolated."""

    def covariance(first: Array, second: Array) -> Array:
        return np.exp(-0.5 * ((first[:, None] - second) / (KRIGING_LENGTH * spacing)) ** 2)

    x, y, angle = minutiae.T
    among = covariance(x, x) * covariance(y, y) + KRIGING_NOISE**2 * np.eye(len(x))
    loads = np.linalg.solve(among, np.exp(-2j * angle))
    return (covariance(grid[:, 0].imag, y) * loads) @ covariance(grid[0].real, x).T


def _smooth(planes: Array, sigma: float, hole: float = 0.0) -> Array:
    """Under a Gaussian of mass 1 with a hole in its middle; lengths are cells."""
    height, width = planes.shape[-2:]
    shape = [-(-(side + min(int(3 * sigma), side)) // 16) * 16 for side in (height, width)]
    down, right = (np.fft.fftfreq(side, 1 / side) for side in shape)
    distance = np.hypot(down[:, None], right)
    kernel = np.exp(-0.5 * (distance / sigma) ** 2) * np.clip(distance - hole + 1, 0, 1)
    spectrum = np.fft.fft2(planes.astype(np.complex64), shape)
    spectrum *= np.fft.fft2((kernel / kernel.sum()).astype(np.float32)).real
    return np.fft.ifft2(spectrum)[..., :height, :width].astype(complex)
