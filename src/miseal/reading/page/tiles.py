"""The strongest wave in each tile of a page, at every power of two of reduction."""

from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft

from miseal.base.records import Array, Mask
from miseal.prints.rasters import TINY, framed
from miseal.reading.page import tuning

TILE = 32
STEP = TILE // 2
PEAK_REACH = 2
"""A wave's power lies within this many bins of its peak."""
TILES_AT_ONCE = 256


@dataclass(frozen=True)
class Tiles:
    """Half-overlapping tiles of a reduced page. Arrays but `view` have one entry a tile."""

    view: Array
    reduction: int
    """The page's pixels to one of the view's."""
    share: Array
    spacing: Array
    """In the view's pixels."""
    direction: Array
    """Across the ridges, modulo pi, clockwise on screen."""
    amplitude: Array
    peak_width: Array
    crossing_share: Array
    """The share of the strongest wave that crosses the first."""
    crossing_direction: Array
    step: int = STEP
    """The view's pixels from one tile's centre to the next."""
    first: int = STEP
    """The view's pixels before the first centre."""

    @property
    def measurable(self) -> Mask:
        return (tuning.TILE_SPACING[0] < self.spacing) & (self.spacing < tuning.TILE_SPACING[1])

    @property
    def sharp(self) -> Mask:
        return self.peak_width < np.interp(self.spacing, *tuning.MAX_PEAK_WIDTH)

    @cached_property
    def wavy(self) -> Mask:
        return self.measurable & (self.share > tuning.MIN_PEAK_SHARE) & self.sharp

    @property
    def centres(self) -> list[Array]:
        """The page's rows and columns on which the tiles are centred."""
        return [(np.arange(n) * self.step + self.first) * self.reduction for n in self.share.shape]

    def at(self, values: Array, rows: Array, columns: Array) -> Array:
        """The nearest tile's value on a grid of the page's rows and columns."""
        nearest = (
            np.clip((places / self.reduction - self.first) / self.step + 0.5, 0, count - 1).astype(
                int
            )
            for places, count in zip((rows, columns), values.shape, strict=True)
        )
        return values[np.ix_(*nearest)]


def tile_pyramid(pixels: Array) -> list[Tiles]:
    """The page's tiles, from the finest view that can matter to the coarsest with a block."""
    pyramid: list[Tiles] = []
    for view, reduction in reversed(_views(pixels, TILE)):
        if (view.shape[0] // STEP - 1) * (view.shape[1] // STEP - 1) < tuning.MIN_BLOCK:
            continue
        if pyramid and _suffices(pyramid[0], view):
            break
        pyramid.insert(0, _tiles(view, reduction))
    return pyramid


def close_pyramid(pixels: Array, coarse: list[Tiles]) -> list[Tiles]:
    """Four times as many tiles, up to the page's edges, so that a fragment fills some."""
    large = [tiles for tiles in coarse if tiles.view.size > tuning.MAX_CLOSE_VIEW]
    small = [(view, by) for view, by in _views(pixels, STEP) if view.size <= tuning.MAX_CLOSE_VIEW]
    return large + [_tiles(view, by, STEP // 2, STEP // 4) for view, by in small]


def _views(pixels: Array, least: int) -> list[tuple[Array, int]]:
    """The page halved again and again, down to a side of `least`, each with its reduction."""
    views, reduction = [], 1
    while min(pixels.shape) >= least:
        if pixels.size <= tuning.MAX_VIEW_PIXELS:
            views.append((pixels, reduction))
        pixels, reduction = _halved(pixels), 2 * reduction
    return views


def in_blocks(tiles: Mask, least: int = tuning.MIN_BLOCK) -> Mask:
    """Ruled lines and edges fill single rows of tiles, and a print fills a block."""
    counts = framed(tiles.astype(np.int8))
    counts = counts[:-2] + counts[1:-1] + counts[2:]
    return tiles & (counts[:, :-2] + counts[:, 1:-1] + counts[:, 2:] >= least)


def turn_between(first: Array | float, second: Array | float) -> Array:
    """The angle between two directions that are known modulo pi."""
    return np.abs((np.subtract(first, second) + np.pi / 2) % np.pi - np.pi / 2)


def _suffices(tiles: Tiles, finer: Array) -> bool:
    """Whether the tiles show so much of a print that the finer view, which costs most, is idle."""
    ridged = in_blocks(tiles.wavy) & (tiles.spacing > tuning.MIN_SHARP_SPACING)
    if finer.size > tuning.LARGE_VIEW:
        # A form's lines and text run along the page's sides.
        oblique = np.abs(np.sin(2 * tiles.direction)) > np.sin(2 * tuning.OBLIQUE)
        return bool((ridged & oblique).sum() >= tuning.MIN_FILLED_TILES / 2)
    return bool(
        ridged.sum() >= max(tuning.FILLED_SHARE * ridged.size, tuning.MIN_FILLED_TILES)
        and abs(np.exp(2j * tiles.direction[ridged]).mean()) < tuning.MAX_STRAIGHTNESS
        and _roughness(finer) < tuning.MAX_FINER_ROUGHNESS * _roughness(tiles.view)
    )


def _roughness(view: Array) -> float:
    steps = (np.diff(view, axis=axis).ravel() for axis in (0, 1))
    return float(sum(step @ step / len(step) for step in steps))


def _halved(pixels: Array) -> Array:
    height, width = (length // 2 * 2 for length in pixels.shape)
    total = np.zeros((height // 2, width // 2), np.float32)
    for row, column in np.ndindex(2, 2):
        total += pixels[row:height:2, column:width:2]
    total /= 4
    return total


def _tiles(view: Array, reduction: int, step: int = STEP, first: int = STEP) -> Tiles:
    view = view.astype(np.float32, copy=False)
    padded = np.pad(view, STEP - first, "mean", stat_length=STEP // 2) if first < STEP else view
    windows = sliding_window_view(padded, (TILE, TILE))[::step, ::step]
    rows = max(TILES_AT_ONCE // windows.shape[1], 1)
    waves = [
        _strongest_waves(windows[top : top + rows].reshape(-1, TILE, TILE))
        for top in range(0, len(windows), rows)
    ]
    tiles = Tiles(view, reduction, *np.hstack(waves).reshape(-1, *windows.shape[:2]))
    return replace(tiles, step=step, first=first)


class _Peak(NamedTuple):
    bin: Array
    power: Array
    frequency: Array
    width: Array
    direction: Array


class _Spectrum:
    """The bins of half a tile's spectrum, and enough of the other half to hold any peak."""

    def __init__(self) -> None:
        taper = np.outer(*[np.hanning(TILE)] * 2)
        self.taper = (taper / taper.sum()).astype(np.float32)
        mirrored = 2 * PEAK_REACH
        self.shape = TILE, STEP + mirrored
        down, across = np.mgrid[-STEP:STEP, -mirrored:STEP].reshape(2, -1)
        sign = np.where(across < 0, -1, 1)
        self.bins = (sign * down % TILE) * (STEP + 1) + sign * across
        self.copies = (1 + np.sign(across)).astype(np.float32)
        self.wave = ((across + 1j * down) / TILE).astype(np.complex64)
        self.frequency, direction = np.abs(self.wave), np.angle(self.wave)
        self.weight = _emphasis(self.frequency) ** 2 * (self.frequency < tuning.MAX_FREQUENCY)
        self.crosses = turn_between(direction[:, None], direction) > tuning.MIN_LATTICE_ANGLE
        self.crosses &= self.frequency > 1 / tuning.TILE_SPACING[1]
        self.row_sums, self.column_sums = (
            (np.abs(np.arange(n)[:, None] - np.arange(n)) <= PEAK_REACH).astype(np.float32)
            for n in self.shape
        )
        self.column_sums[:, :mirrored] = 0
        steps = np.mgrid[-PEAK_REACH : PEAK_REACH + 1, -PEAK_REACH : PEAK_REACH + 1]
        places = np.indices(self.shape).reshape(2, -1, 1) + steps.reshape(2, 1, -1)
        self.around = np.ravel_multi_index(tuple(places), self.shape, mode="clip")

    def peak(self, power: Array, near: Array) -> _Peak:
        """The wave around the bin that has the most power `near` it."""
        tiles, top = np.arange(len(power)), near.argmax(axis=1)
        around = self.around[top]
        weights = power[tiles[:, None], around]
        weights /= weights.sum(axis=1, keepdims=True) + TINY
        frequency = (weights * self.frequency[around]).sum(axis=1)
        spread = (weights * (self.frequency[around] - frequency[:, None]) ** 2).sum(axis=1)
        # Only a window centred on the summit gives the direction to a fraction of a degree.
        around = self.around[around[tiles, weights.argmax(axis=1)]]
        direction = np.angle((power[tiles[:, None], around] * self.wave[around]).sum(axis=1))
        return _Peak(top, 2 * near[tiles, top], frequency, TILE * spread**0.5, direction % np.pi)


_spectrum = cache(_Spectrum)


def _emphasis(frequency: Array) -> Array:
    """Levels the spectrum of shading and edges."""
    return np.minimum(tuning.LEVELLED_SPACING * frequency + TINY, 1)


def _strongest_waves(tiles: Array) -> Array:
    """The fields of `Tiles` from `share` on."""
    spectrum = _spectrum()
    level = tiles.reshape(len(tiles), -1) @ spectrum.taper.ravel()
    transform = fft.rfft2((tiles - level[:, None, None]) * spectrum.taper)
    power = (np.abs(transform) ** 2).reshape(len(tiles), -1)[:, spectrum.bins] * spectrum.weight
    near = spectrum.row_sums @ power.reshape(-1, *spectrum.shape) @ spectrum.column_sums
    near = near.reshape(power.shape)
    first = spectrum.peak(power, near)
    second = spectrum.peak(power, near * spectrum.crosses[first.bin])
    total = np.where(first.power > tuning.MIN_CONTRAST**2, power @ spectrum.copies, np.inf)
    return np.stack(
        [
            first.power / total,
            1 / (first.frequency + TINY),
            first.direction,
            np.sqrt(first.power) / _emphasis(first.frequency),
            first.width,
            second.power / total,
            second.direction,
        ]
    )
