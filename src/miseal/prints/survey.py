"""A quick look at the page: is there a print, where, and how far apart are its ridges?"""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft, ndimage

from miseal.errors import InputError
from miseal.prints.frame import Frame
from miseal.prints.rasters import TINY, bounding_box
from miseal.records import REFERENCE_DPI, Array, Mask, Scan

TYPICAL_SPACING = 9.0
"""Pixels from ridge to ridge in an adult's print at 500 dpi."""
PLAUSIBLE_SPACING = (6.0, 15.0)
"""The range that the paper finds in all its data."""
WORKING_SPACING = (7.5, 11.5)
"""A print outside this range is resampled to the typical spacing."""

TILE = 64
TILE_SPACING = (3.0, 16.0)
"""The spacings that a tile can measure."""
TRIAL_ZOOMS = (1.0, 0.4)
PEAK_WIDTH = 5
MIN_PEAK_SHARE = 0.35
"""A tile shows ridges if its strongest wave holds this share of the gradient's power."""
MIN_CONTRAST = 0.002
MIN_TILES = 4
PAGE_MARGIN = 3
"""Tiles kept around those that show ridges, since a print's rim is often too faint to count."""

NO_PRINT = (
    "No fingerprint was found: {reason}. "
    "Give an image of one print with clear ridges, and its resolution if that is far from 500 dpi."
)


@dataclass(frozen=True)
class Survey:
    frame: Frame
    spacing: float
    """The print's usual ridge spacing, in working pixels."""


def survey(scan: Scan, roi: Mask | None) -> Survey:
    """Find the print and choose its working image, or refuse a page without ridges."""
    page = np.s_[0 : scan.pixels.shape[0], 0 : scan.pixels.shape[1]]
    page = page if roi is None else bounding_box(roi)
    if np.ptp(scan.pixels[page]) < MIN_CONTRAST:
        raise InputError(NO_PRINT.format(reason="the image is blank"))
    stated_zoom = REFERENCE_DPI / scan.dpi
    views = [Frame(scan.pixels.shape, page, stated_zoom * zoom) for zoom in TRIAL_ZOOMS]
    trials = [(view, *_ridge_tiles(view.to_working(scan.pixels))) for view in views]
    view, tiles, spacing = max(trials, key=lambda trial: trial[1].sum() / trial[0].zoom)
    if tiles.sum() < MIN_TILES:
        raise InputError(NO_PRINT.format(reason="the image shows no pattern of ridges"))
    spacing /= view.zoom
    low, high = WORKING_SPACING
    zoom = stated_zoom if low <= spacing * stated_zoom <= high else TYPICAL_SPACING / spacing
    if roi is None:
        height, width = scan.pixels.shape
        rows, columns = bounding_box(tiles)
        page = _span(rows, height, view), _span(columns, width, view)
    return Survey(Frame(scan.pixels.shape, page, zoom), spacing * zoom)


def resolution_warnings(spacing: float, dpi: float) -> tuple[str, ...]:
    """Say so if ridges `spacing` pixels apart cannot be a finger's at `dpi`."""
    low, high = PLAUSIBLE_SPACING
    if low <= spacing * REFERENCE_DPI / dpi <= high:
        return ()
    likely = round(REFERENCE_DPI * spacing / TYPICAL_SPACING / 50) * 50
    return (
        f"The ridges are {spacing:.1f} pixels apart, which suggests about {likely} dpi and not "
        f"{dpi:g}. The smoothing and the prior of lambda depend on it: set dpi to the true value.",
    )


def _span(tiles: slice, length: int, view: Frame) -> slice:
    """The input's pixels under a run of tiles and their margin."""
    step = TILE / 2 / view.zoom
    start, stop = (tiles.start - PAGE_MARGIN) * step, (tiles.stop + 2 + PAGE_MARGIN) * step
    return slice(max(int(start), 0), min(int(stop), length))


def _ridge_tiles(image: Array) -> tuple[Mask, float]:
    """The best group of half-overlapping tiles that show ridges, and their median spacing."""
    if min(image.shape) < TILE:
        return np.zeros((1, 1), bool), np.nan
    rows = sliding_window_view(image, (TILE, TILE))[:: TILE // 2, :: TILE // 2]
    share, spacing, contrast = np.stack([_strongest_waves(row) for row in rows], axis=1)
    low, high = TILE_SPACING
    ridged = (share > MIN_PEAK_SHARE) & (contrast > MIN_CONTRAST)
    ridged &= (low < spacing) & (spacing < high)
    # Ruled lines and edges fill single rows of tiles, and a print fills a block.
    ridged &= ndimage.correlate(ridged.astype(int), np.ones((3, 3), int), mode="constant") >= 4
    groups, count = ndimage.label(ndimage.binary_dilation(ridged), np.ones((3, 3)))
    if not count:
        return ridged, np.nan
    best = ridged & (groups == np.bincount(groups[ridged]).argmax())
    return best, float(np.median(spacing[best]))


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
