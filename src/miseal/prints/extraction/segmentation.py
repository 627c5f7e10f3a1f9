"""The region of interest, after the idea of Thai, Huckemann and Gottschlich (2016)."""

import numpy as np

from miseal.base.records import Array, Mask
from miseal.prints.extraction import tuning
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

PAPER_STEP = 4


def textured_area(image: Array) -> Mask:
    """Where the image has strong waves at about the frequency of ridges."""
    bank = DirectionalBank(image.shape)
    waves = bank.split(image)
    size = np.abs(waves)
    strongest = size.max(axis=0)
    # The median keeps a few black letters from setting the scale for a faint print.
    strong = percentiles(strongest[strongest >= strongest.mean()])
    waves *= np.maximum(1 - tuning.SHRINKAGE * strong / (size + TINY), 0)
    grid = Grid(image.shape)
    textured = bank.on_image(np.abs(bank.join(waves)), grid.step) > tuning.TEXTURE_LEVEL * strong
    textured = grid.expand(grid.blur(textured, tuning.VOTE_SIGMA)) > 0.5
    textured &= ~_blank_paper(image, bank.on_image(strongest / strong, PAPER_STEP), strong)
    areas = part_areas(textured)
    return areas > tuning.MIN_TEXTURE_PART * areas.max()


def _blank_paper(image: Array, strength: Array, strong: Array) -> Mask:
    """Paper around a print so faint that the paper's grain passes for texture.

    The paper is known from the image's margin. What has its tone, and waves no stronger than its
    own, is blank. `strength` is the waves', as a share of `strong`, at every fourth pixel.
    """
    grid = Grid(image.shape, PAPER_STEP)
    everywhere = np.ones(grid.shape, np.float32)
    strength = grid.mean(strength, everywhere, tuning.PAPER_SIGMA)
    margin = ~shrink(everywhere > 0, tuning.PAPER_MARGIN / grid.step)
    if margin.mean() > tuning.MAX_MARGIN_SHARE:
        return np.zeros(image.shape, bool)
    quiet = margin & (tuning.PAPER_GRAIN[0] < strength) & (strength < tuning.PAPER_GRAIN[1])
    if not quiet.any() or percentiles(strength[quiet]) < tuning.MIN_GRAIN:
        return np.zeros(image.shape, bool)
    tone = local_mean(image, np.ones_like(image), tuning.PAPER_SIGMA)
    variance = grid.mean(grid.reduce((image - tone) ** 2), everywhere, tuning.PAPER_SIGMA)
    spread = np.sqrt(variance.clip(0))
    grainy = strength * strong < tuning.MAX_PAPER_WAVE * spread
    paper, tone = quiet & grainy, grid.reduce(tone)
    if paper.sum() < tuning.MIN_PAPER * margin.sum():
        return np.zeros(image.shape, bool)
    blank = grainy & (strength < tuning.GRAIN_EXCESS * percentiles(strength[paper]))
    tolerance = tuning.TONE_TOLERANCE * percentiles(spread[paper])
    blank &= np.abs(tone - percentiles(tone[paper])) < tolerance
    return grid.enlarge(~fill_holes(~blank))


def outline(textured: Mask, obscured: Mask) -> Mask:
    """The convex hull of the broad parts of the textured area, less what is obscured."""
    solid = fill_holes(textured & ~obscured)
    radius = tuning.OPENING_RADIUS if solid.sum() > tuning.AMPLE_AREA else tuning.FRAGMENT_OPENING
    areas = part_areas(shrink(solid, radius))
    return convex_hull(grow(areas > tuning.MIN_OUTLINE_PART * areas.max(), radius))
