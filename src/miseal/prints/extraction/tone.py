"""Grey levels: which of them are ridges, and an even contrast for the later stages."""

import numpy as np

from miseal.base.records import Array, Mask
from miseal.prints.extraction import tuning
from miseal.prints.grid import Grid
from miseal.prints.rasters import TINY, blur, grow, local_mean, percentiles

GREY_LEVELS = 255


def is_binarised(pixels: Array, setting: str) -> bool:
    """Whether the image has two grey levels only, unless the setting says."""
    if setting != "auto":
        return setting == "yes"
    return bool(
        np.count_nonzero((pixels == pixels.min()) | (pixels == pixels.max()))
        >= tuning.BINARY_SHARE * pixels.size
    )


def thicken_lines(image: Array, roi: Mask, binarised: bool) -> Array:
    """The image, with its ridges spread into a wave again if they were thinned to lines."""
    levels = image[roi]
    low, middle, high = percentiles(levels, tuning.THIN_PERCENTILES)
    line, paper = (low, high) if middle - low > high - middle else (high, low)
    contrast = abs(line - paper)
    most = tuning.MAX_THIN_COVER_BINARISED if binarised else tuning.MAX_THIN_COVER
    is_thin = (
        abs(middle - paper) < tuning.PLAIN_PAPER * contrast
        and abs(levels.mean() - paper) < most * contrast
    )
    return paper + blur(image - paper, tuning.THICKENING_SIGMA) if is_thin else image


def remove_shading(image: Array, roi: Mask) -> Array:
    """The image without the shading of a round finger."""
    return image - (local_mean(image, roi, tuning.SHADING_SIGMA) - image[roi].mean()) * roi


def ridges_bright(image: Array, roi: Mask, polarity: str, steps: Mask | None = None) -> Array:
    """The image with bright ridges. Valleys look like the background, or else are light.

    What lies across `steps` of brightness is not the print's own background.
    """
    if polarity == "auto":
        around = grow(roi, tuning.BACKGROUND_WIDTH) & ~roi
        if steps is not None:
            around &= ~grow(steps, 3 * tuning.BACKGROUND_WIDTH)
        # A level far outside the print's own is padding or a punch hole, and not its background.
        low, high = percentiles(levels := image[roi], tuning.PRINT_PERCENTILES)
        background, reach = image[around], tuning.BACKGROUND_REACH * (high - low)
        background = background[np.abs(background - (low + high) / 2) <= reach]
        on_dark = (
            background.size > tuning.MIN_BACKGROUND and percentiles(background) < levels.mean()
        )
        polarity = "light" if on_dark else "dark"
    return image if polarity == "light" else 1 - image


def on_paper(image: Array, roi: Mask, backdrop: Mask) -> Array:
    """An image of bright ridges, with the level of its valleys in place of the backdrop."""
    if not backdrop.any():
        return image
    return np.where(backdrop, percentiles(image[roi], tuning.THIN_PERCENTILES[0]), image)


def equalise(image: Array, roi: Mask) -> Array:
    """Grey levels spread evenly over the region, whatever the sensor's response to pressure."""
    low, high = (inside := image[roi]).min(), inside.max()
    levels = np.clip((image - low) * (GREY_LEVELS / (high - low + TINY)) + 0.5, 0, GREY_LEVELS)
    levels = levels.astype(np.intp)
    counts = np.bincount(levels[roi], minlength=GREY_LEVELS + 1)
    # Slopes are limited, or the grain of blank paper and of solid ink would become ridges.
    counts = (
        np.minimum(counts, tuning.MAX_STRETCH * counts.mean()) + tuning.MIN_STRETCH * counts.mean()
    )
    return ((np.cumsum(counts) - counts / 2) / counts.sum()).astype(np.float32).take(levels)


def normalise(image: Array, roi: Mask) -> Array:
    """The ridge texture: local mean 0 and variance near 1 in the region, and 0 outside."""
    grid = Grid(image.shape)
    share = grid.reduce(roi)

    def mean(masked: Array, sigma: float) -> Array:
        return grid.blur(grid.reduce(masked), sigma) / (grid.blur(share, sigma) + TINY)

    detail = (image - grid.expand(mean(image * roi, tuning.LEVEL_SIGMA))) * roi
    variance = mean(detail**2, tuning.CONTRAST_SIGMA)
    floor = tuning.CONTRAST_FLOOR**2 * percentiles(variance[share >= share.max() / 2])
    spread = np.maximum(grid.expand(np.sqrt(variance + floor)), np.sqrt(floor + TINY))
    return (tuning.TEXTURE_PEAK * np.tanh(detail / spread)).astype(np.float32, copy=False)
