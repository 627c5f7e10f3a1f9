"""The region of interest, after the idea of Thai, Huckemann and Gottschlich (2016)."""

import numpy as np
from scipy import ndimage
from scipy.spatial import ConvexHull

from miseal.base.records import Array, Mask
from miseal.prints.bandpass import DirectionalBank
from miseal.prints.rasters import TINY, grow, largest_part, part_areas, shrink

SHRINKAGE = 0.15
"""The soft threshold, as a share of a strong coefficient."""
TEXTURE_LEVEL = 0.15
VOTE_WIDTH = 15
OPENING_RADIUS = 20
"""Strips narrower than twice this, such as ruled lines and the sensor's edge, are no print."""
MIN_PART = 0.1
"""A line can cut a print in two: parts of this share of the largest are kept."""


def textured_area(image: Array) -> Mask:
    """Where the image has strong waves at about the frequency of ridges."""
    bank = DirectionalBank(image.shape)
    waves = bank.split(image)
    size = np.abs(waves)
    strongest = size.max(axis=0)
    # The median keeps a few black letters from setting the scale for a faint print.
    strong = np.median(strongest[strongest >= strongest.mean()])
    waves *= np.maximum(1 - SHRINKAGE * strong / (size + TINY), 0)
    textured = bank.on_image(np.abs(bank.join(waves))) > TEXTURE_LEVEL * strong
    voted = ndimage.uniform_filter(textured.astype(np.float32), VOTE_WIDTH) > 0.5
    return largest_part(voted)


def outline(textured: Mask, marks: Mask) -> Mask:
    """The convex hull of the broad parts of the textured area, foreign marks aside."""
    areas = part_areas(shrink(ndimage.binary_fill_holes(textured & ~marks), OPENING_RADIUS))
    return _convex_hull(grow(areas > MIN_PART * areas.max(), OPENING_RADIUS))


def _convex_hull(mask: Mask) -> Mask:
    if not mask.any():
        return mask
    outline = np.argwhere(mask & ~ndimage.binary_erosion(mask))
    sides = ConvexHull(outline).equations
    rows = np.arange(mask.shape[0])[:, None]
    # On each row, every side of the hull bounds the columns from the left or from the right.
    slack = 1e-6 - sides[:, 2] - rows * sides[:, 0]
    bound = slack / np.where(sides[:, 1] == 0, TINY, sides[:, 1])
    left = np.where(sides[:, 1] < 0, bound, -np.inf).max(axis=1, keepdims=True)
    right = np.where(sides[:, 1] >= 0, bound, np.inf).min(axis=1, keepdims=True)
    columns = np.arange(mask.shape[1])
    return (left <= columns) & (columns <= right)
