"""The region of interest, after the idea of Thai, Huckemann and Gottschlich (2016)."""

import numpy as np
from scipy import ndimage

from miseal.prints.bandpass import DirectionalBank
from miseal.prints.rasters import TINY, grow, largest_part, shrink
from miseal.records import Array, Mask

STRONG_PERCENTILE = 80
SHRINKAGE = 0.15
"""The soft threshold, as a share of a strong coefficient."""
TEXTURE_LEVEL = 0.15
VOTE_WIDTH = 15
OPENING_RADIUS = 20
"""Strips narrower than twice this, such as ruled lines and the sensor's edge, are no print."""


def segment(image: Array) -> Mask:
    """The part of the image with ridge texture."""
    bank = DirectionalBank(image.shape)
    waves = bank.split(image)
    size = np.abs(waves)
    strongest = size[bank.inside].max(axis=0)
    strong = np.percentile(strongest[strongest >= strongest.mean()], 50)
    waves *= np.maximum(1 - SHRINKAGE * strong / (size + TINY), 0)
    texture = np.abs(bank.join(waves))
    textured = texture > TEXTURE_LEVEL * strong
    voted = ndimage.uniform_filter(textured.astype(np.float32), VOTE_WIDTH) > 0.5
    solid = grow(
        largest_part(shrink(ndimage.binary_fill_holes(voted), OPENING_RADIUS)), OPENING_RADIUS
    )
    return _convex_hull(solid)


def _convex_hull(mask: Mask) -> Mask:
    from scipy.spatial import ConvexHull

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
