"""Grey levels: which of them are ridges, and an even contrast for the later stages."""

import numpy as np

from miseal.base.records import Array, Mask
from miseal.prints.grid import Grid
from miseal.prints.rasters import TINY, blur, grow, local_mean, percentiles

BINARY_SHARE = 0.999
BACKGROUND_WIDTH = 12
MIN_BACKGROUND = 500
LEVELS = (15, 85)
LEVEL_REACH = 1.5
LINE_LEVELS = (4, 50, 96)
PLAIN_PAPER = 0.08
THIN, THIN_BINARISED = 0.155, 0.35
"""Thinned ridges cover less than this share of plain paper. A dry finger's grey ones cover more."""
LINE_SIGMA = 1.5
SHADING_SIGMA = 8.0
GREY_LEVELS = 255
MIN_STRETCH, MAX_STRETCH = 0.1, 8.0
LEVEL_SIGMA = 2.5
CONTRAST_SIGMA = 4.0
PEAK = 1.4
"""The texture saturates at about the peak of a sine wave of variance 1."""
CONTRAST_FLOOR = 0.2
"""Contrast below this share of the print's usual is not raised to full strength."""


def is_binarised(pixels: Array, setting: str) -> bool:
    """Whether the image has two grey levels only, unless the setting says."""
    if setting != "auto":
        return setting == "yes"
    return bool(
        np.count_nonzero((pixels == pixels.min()) | (pixels == pixels.max()))
        >= BINARY_SHARE * pixels.size
    )


def thickened(image: Array, roi: Mask, binarised: bool) -> Array:
    """The image, with its ridges spread into a wave again if they were thinned to lines."""
    levels = image[roi]
    low, middle, high = percentiles(levels, LINE_LEVELS)
    line, paper = (low, high) if middle - low > high - middle else (high, low)
    contrast = abs(line - paper)
    most = THIN_BINARISED if binarised else THIN
    is_thin = (
        abs(middle - paper) < PLAIN_PAPER * contrast
        and abs(levels.mean() - paper) < most * contrast
    )
    return paper + blur(image - paper, LINE_SIGMA) if is_thin else image


def evenly_lit(image: Array, roi: Mask) -> Array:
    """The image without the shading of a round finger."""
    return image - (local_mean(image, roi, SHADING_SIGMA) - image[roi].mean()) * roi


def ridges_bright(image: Array, roi: Mask, polarity: str, steps: Mask | None = None) -> Array:
    """The image with bright ridges. Valleys look like the background, or else are light.

    What lies across `steps` of brightness is not the print's own background.
    """
    if polarity == "auto":
        around = grow(roi, BACKGROUND_WIDTH) & ~roi
        background = image[around if steps is None else around & ~grow(steps, 3 * BACKGROUND_WIDTH)]
        # A level far outside the print's own is padding or a punch hole, and not its background.
        low, high = percentiles(levels := image[roi], LEVELS)
        background = background[np.abs(background - (low + high) / 2) <= LEVEL_REACH * (high - low)]
        on_dark = background.size > MIN_BACKGROUND and percentiles(background) < levels.mean()
        polarity = "light" if on_dark else "dark"
    return image if polarity == "light" else 1 - image


def on_paper(image: Array, roi: Mask, backdrop: Mask) -> Array:
    """An image of bright ridges, with the level of its valleys in place of the backdrop."""
    if not backdrop.any():
        return image
    return np.where(backdrop, percentiles(image[roi], LINE_LEVELS[0]), image)


def equalise(image: Array, roi: Mask) -> Array:
    """Grey levels spread evenly over the region, whatever the sensor's response to pressure."""
    low, high = (inside := image[roi]).min(), inside.max()
    levels = np.clip((image - low) * (GREY_LEVELS / (high - low + TINY)) + 0.5, 0, GREY_LEVELS)
    levels = levels.astype(np.intp)
    counts = np.bincount(levels[roi], minlength=GREY_LEVELS + 1)
    # Slopes are limited, or the grain of blank paper and of solid ink would become ridges.
    counts = np.minimum(counts, MAX_STRETCH * counts.mean()) + MIN_STRETCH * counts.mean()
    return ((np.cumsum(counts) - counts / 2) / counts.sum()).astype(np.float32).take(levels)


def normalise(image: Array, roi: Mask) -> Array:
    """The ridge texture: local mean 0 and variance near 1 in the region, and 0 outside."""
    grid = Grid(image.shape)
    share = grid.reduce(roi)

    def mean(masked: Array, sigma: float) -> Array:
        return grid.blur(grid.reduce(masked), sigma) / (grid.blur(share, sigma) + TINY)

    detail = (image - grid.expand(mean(image * roi, LEVEL_SIGMA))) * roi
    variance = mean(detail**2, CONTRAST_SIGMA)
    floor = CONTRAST_FLOOR**2 * percentiles(variance[share >= share.max() / 2])
    spread = np.maximum(grid.expand(np.sqrt(variance + floor)), np.sqrt(floor + TINY))
    return (PEAK * np.tanh(detail / spread)).astype(np.float32, copy=False)
