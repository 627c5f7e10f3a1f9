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
    local_mean,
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
PAPER_STEP = 4
PAPER_SIGMA = 6.0
PAPER_MARGIN = 16
PAPER_GRAIN = (0.02, 0.6)
MIN_GRAIN = 0.13
MIN_PAPER = 0.2
MAX_PAPER_WAVE = 6.5
GRAIN_EXCESS = 1.5
TONE_TOLERANCE = 2.0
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
    textured &= ~_blank_paper(image, bank.on_image(strongest / strong, PAPER_STEP), strong)
    areas = part_areas(textured)
    return areas > MIN_PIECE * areas.max()


def _blank_paper(image: Array, strength: Array, strong: float) -> Mask:
    """Paper around a print so faint that the paper's grain passes for texture.

    The paper is known from the image's margin. What has its tone, and waves no stronger than its
    own, is blank. `strength` is the waves', as a share of `strong`, at every fourth pixel.
    """
    grid = Grid(image.shape, PAPER_STEP)
    everywhere = np.ones(grid.shape, np.float32)
    strength = grid.mean(strength, everywhere, PAPER_SIGMA)
    margin = ~shrink(everywhere, PAPER_MARGIN / grid.step)
    quiet = margin & (PAPER_GRAIN[0] < strength) & (strength < PAPER_GRAIN[1])
    if not quiet.any() or percentiles(strength[quiet]) < MIN_GRAIN:
        return np.zeros(image.shape, bool)
    tone = local_mean(image, np.ones_like(image), PAPER_SIGMA)
    spread = np.sqrt(grid.mean(grid.reduce((image - tone) ** 2), everywhere, PAPER_SIGMA).clip(0))
    grainy = strength * strong < MAX_PAPER_WAVE * spread
    paper, tone = quiet & grainy, grid.reduce(tone)
    if paper.sum() < MIN_PAPER * margin.sum():
        return np.zeros(image.shape, bool)
    blank = grainy & (strength < GRAIN_EXCESS * percentiles(strength[paper]))
    blank &= np.abs(tone - percentiles(tone[paper])) < TONE_TOLERANCE * percentiles(spread[paper])
    return grid.enlarge(~fill_holes(~blank))


def outline(textured: Mask, marks: Mask) -> Mask:
    """The convex hull of the broad parts of the textured area, foreign marks aside."""
    solid = fill_holes(textured & ~marks)
    radius = OPENING_RADIUS if solid.sum() > AMPLE_AREA else FRAGMENT_OPENING
    areas = part_areas(shrink(solid, radius))
    return convex_hull(grow(areas > MIN_PART * areas.max(), radius))
