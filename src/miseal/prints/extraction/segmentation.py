"""The region of interest, after the idea of Thai, Huckemann and Gottschlich (2016)."""

import numpy as np

from miseal.base.records import Array, Mask
from miseal.prints.checks import AMPLE_AREA
from miseal.prints.extraction.bandpass import DirectionalBank
from miseal.prints.grid import Grid
from miseal.prints.rasters import (
    TINY,
    convex_hull,
    fill_holes,
    grow,
    part_areas,
    percentiles,
    shrink,
)

SHRINKAGE = 0.15
"""The soft threshold, as a share of a strong coefficient."""
TEXTURE_LEVEL = 0.15
VOTE_SIGMA = 4.3
MIN_PIECE = 0.15
"""A smudge can cut the texture in two: parts of this share of the largest are kept."""
OPENING_RADIUS = 20
"""Strips narrower than twice this, such as ruled lines and the sensor's edge, are no print."""
FRAGMENT_OPENING = 10
MIN_PART = 0.1
"""A line can cut a print in two: parts of this share of the largest are kept."""


def textured_area(image: Array) -> Mask:
    """Where the image has strong waves at about the frequency of ridges."""
    bank = DirectionalBank(image.shape)
    waves = bank.split(image)
    size = np.abs(waves)
    strongest = size.max(axis=0)
    # The median keeps a few black letters from setting the scale for a faint print.
    strong = percentiles(strongest[strongest >= strongest.mean()])
    waves *= np.maximum(1 - SHRINKAGE * strong / (size + TINY), 0)
    grid = Grid(image.shape)
    textured = bank.on_image(np.abs(bank.join(waves)), grid.step) > TEXTURE_LEVEL * strong
    textured = grid.expand(grid.blur(textured, VOTE_SIGMA)) > 0.5
    areas = part_areas(textured)
    return areas > MIN_PIECE * areas.max()


def outline(textured: Mask, marks: Mask) -> Mask:
    """The convex hull of the broad parts of the textured area, foreign marks aside."""
    solid = fill_holes(textured & ~marks)
    radius = OPENING_RADIUS if solid.sum() > AMPLE_AREA else FRAGMENT_OPENING
    areas = part_areas(shrink(solid, radius))
    return convex_hull(grow(areas > MIN_PART * areas.max(), radius))
