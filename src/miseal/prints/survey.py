"""A quick look at the page: is there a print, where, and how far apart are its ridges?"""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft, ndimage

from miseal.base.errors import InputError
from miseal.base.records import REFERENCE_DPI, Array, Mask, Scan
from miseal.prints.checks import TYPICAL_SPACING, no_print
from miseal.prints.frame import Frame
from miseal.prints.rasters import TINY, bounding_box

WORKING_SPACING = (7.5, 11.5)
"""A print outside this range is resampled to the typical spacing."""

TILE = 64
TILE_SPACING = (3.0, 16.0)
"""The spacings that a tile can measure."""
TRIAL_ZOOMS = (1.0, 0.4)
"""The second view finds the ridges of a scan much finer than it claims to be."""
PEAK_WIDTH = 5
MIN_PEAK_SHARE = 0.35
"""A tile shows ridges if its strongest wave holds this share of the gradient's power."""
MIN_CONTRAST = 3e-4
MIN_TILES = 4
PAGE_MARGIN = 3
"""Tiles kept around those that show ridges, since a print's rim is often too faint to count."""

ROI_MARGIN = 20
MAX_WORKING_PIXELS = 6_000_000
RIVAL_SHARE = 0.4
SEVERAL_PRINTS = "The image seems to show several prints, and only the largest was analysed."


class Survey(NamedTuple):
    frame: Frame
    spacing: float
    """The print's usual ridge spacing, in working pixels."""
    warnings: tuple[str, ...]


class _Tiles(NamedTuple):
    """The largest group of half-overlapping tiles of a view that show ridges."""

    view: Frame
    ridged: Mask
    spacing: float = np.nan
    has_rival: bool = False


def survey(scan: Scan, roi: Mask | None) -> Survey:
    """Find the print and choose its working image, or refuse a page without ridges."""
    height, width = shape = scan.pixels.shape
    stated_zoom = REFERENCE_DPI / scan.dpi
    box = np.s_[0:height, 0:width]
    if roi is not None:
        box = bounding_box(roi, round(ROI_MARGIN / stated_zoom))
    if scan.pixels[box].min() == scan.pixels[box].max():
        raise no_print("the image is blank")
    # Enlarging shows no more ridges, and a wrong resolution could make the page huge.
    views = [Frame(shape, box, min(stated_zoom, 1) * zoom) for zoom in TRIAL_ZOOMS]
    trials = [_ridge_tiles(scan.pixels, view) for view in views]
    tiles = max(trials, key=lambda trial: trial.ridged.sum() / trial.view.zoom)
    if tiles.ridged.sum() < MIN_TILES:
        raise no_print("the image shows no pattern of ridges")
    spacing = tiles.spacing / tiles.view.zoom
    low, high = WORKING_SPACING
    zoom = stated_zoom if low <= spacing * stated_zoom <= high else TYPICAL_SPACING / spacing
    if roi is None:
        rows, columns = bounding_box(tiles.ridged)
        box = _span(rows, height, tiles.view), _span(columns, width, tiles.view)
    frame = Frame(shape, box, zoom)
    if np.prod(frame.shape) > MAX_WORKING_PIXELS:
        raise InputError("The ridges cover far more than a finger: crop the image to one print.")
    return Survey(frame, spacing * zoom, (SEVERAL_PRINTS,) if tiles.has_rival else ())


def _span(tiles: slice, length: int, view: Frame) -> slice:
    """The input's pixels under a run of tiles and their margin."""
    step = TILE / 2 / view.zoom
    start, stop = (tiles.start - PAGE_MARGIN) * step, (tiles.stop + 2 + PAGE_MARGIN) * step
    return slice(max(int(start), 0), min(int(stop), length))


def _ridge_tiles(pixels: Array, view: Frame) -> _Tiles:
    if min(view.shape) < TILE:
        return _Tiles(view, np.zeros((1, 1), bool))
    image = view.to_working(pixels)
    rows = sliding_window_view(image, (TILE, TILE))[:: TILE // 2, :: TILE // 2]
    share, spacing, contrast = np.stack([_strongest_waves(row) for row in rows], axis=1)
    low, high = TILE_SPACING
    ridged = (share > MIN_PEAK_SHARE) & (contrast > MIN_CONTRAST)
    ridged &= (low < spacing) & (spacing < high)
    # Ruled lines and edges fill single rows of tiles, and a print fills a block.
    block = np.ones((3, 3), int)
    ridged &= ndimage.correlate(ridged.astype(int), block, mode="constant") >= MIN_TILES
    groups, count = ndimage.label(ndimage.binary_dilation(ridged), block)
    if not count:
        return _Tiles(view, ridged)
    sizes = np.bincount(groups[ridged])
    best = ridged & (groups == sizes.argmax())
    has_rival = (sizes > RIVAL_SHARE * sizes.max()).sum() > 1
    return _Tiles(view, best, float(np.median(spacing[best])), bool(has_rival))


def _strongest_waves(tiles: Array) -> Array:
    """Each tile's strongest wave: its share of the power, its spacing and its amplitude."""
    taper = np.outer(*[np.hanning(TILE)] * 2).astype(np.float32)
    level = (tiles * taper).sum(axis=(1, 2), keepdims=True) / taper.sum()
    power = np.abs(fft.fftshift(fft.fft2((tiles - level) * taper), axes=(1, 2))) ** 2
    axis = fft.fftshift(fft.fftfreq(TILE)).astype(np.float32)
    frequency = np.hypot(axis[:, None], axis)
    # Weighting by frequency levels the spectrum of shading and edges; pixel noise is left out.
    weighted = power * frequency**2 * (frequency < 1 / TILE_SPACING[0])
    weighted *= np.minimum(1, 1 / (TYPICAL_SPACING * frequency + TINY)) ** 2
    near = ndimage.uniform_filter(weighted, PEAK_WIDTH, axes=(1, 2)).reshape(len(tiles), -1)
    moment = ndimage.uniform_filter(weighted * frequency, PEAK_WIDTH, axes=(1, 2))
    peak = np.arange(len(tiles)), near.argmax(axis=1)
    peak_power = 2 * PEAK_WIDTH**2 * near[peak]
    share = peak_power / (weighted.sum(axis=(1, 2)) + TINY)
    spacing = near[peak] / (moment.reshape(near.shape)[peak] + TINY)
    return np.stack([share, spacing, np.sqrt(np.abs(peak_power)) / taper.sum()])
