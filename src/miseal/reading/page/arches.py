"""The places over which ridges arch. Every fingertip has one, whichever way it lies."""

import numpy as np
from scipy import fft, ndimage

from miseal.base.records import Array
from miseal.prints.rasters import grow
from miseal.reading.page import tuning
from miseal.reading.page.page_map import PageMap


def find_arch_centres(page: PageMap) -> Array:
    """Rows of `(row, col)` on the map, the plainest first."""
    inside = ~grow(~grow(page.skin, tuning.MAX_GAP / 2), tuning.MAX_GAP / 2 + tuning.MIN_ARCH_DEPTH)
    arching = _arching(page) * inside
    peaks = np.argwhere(
        (arching == ndimage.maximum_filter(arching, 9)) & (arching > tuning.MIN_ARCHING)
    )
    centres = np.empty((0, 2), int)
    for peak in peaks[np.argsort(-arching[tuple(peaks.T)], kind="stable")]:
        if (np.hypot(*(centres - peak).T) > tuning.ARCHES_APART).all():
            centres = np.vstack([centres, peak])
    return centres


def _arching(page: PageMap) -> Array:
    """How well the ridges around each cell follow circles about it: 0 if straight, 1 in a whorl.

    A ring's cells are weighted by `1 + cos(bearing - heading)`, for the heading that fits best.
    """
    reach, (height, width) = tuning.ARCH_RING[1], page.skin.shape
    down, right = np.mgrid[-reach : reach + 1, -reach : reach + 1]
    ring = (np.hypot(down, right) >= tuning.ARCH_RING[0]) & (np.hypot(down, right) <= reach)
    kernels = ring * np.exp(-1j * np.arange(1, 4)[:, None, None] * np.arctan2(down, right))
    shape = [fft.next_fast_len(length + 2 * reach) for length in (height, width)]
    field = fft.fft2(page.ridged * np.exp(2j * page.direction), shape)
    sums = fft.ifft2(field * fft.fft2(kernels / ring.sum(), shape))
    first, second, third = sums[:, reach : reach + height, reach : reach + width]
    return second.real + np.abs(first + third.conj()) / 2
