"""The region of interest, after the idea of Thai, Huckemann and Gottschlich (2016)."""

import numpy as np

from miseal.base.records import Array, Mask
from miseal.prints.extraction.bandpass import DirectionalBank
from miseal.prints.grid import Grid
from miseal.prints.rasters import TINY, fill_holes, grow, largest_part, part_areas, shrink

SHRINKAGE = 0.15
"""The soft threshold, as a share of a strong coefficient."""
TEXTURE_LEVEL = 0.15
VOTE_SIGMA = 4.3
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
    grid = Grid(image.shape)
    textured = bank.on_image(np.abs(bank.join(waves)), grid.step) > TEXTURE_LEVEL * strong
    return largest_part(grid.expand(grid.blur(textured, VOTE_SIGMA)) > 0.5)


def outline(textured: Mask, marks: Mask) -> Mask:
    """The convex hull of the broad parts of the textured area, foreign marks aside."""
    areas = part_areas(shrink(fill_holes(textured & ~marks), OPENING_RADIUS))
    return _convex_hull(grow(areas > MIN_PART * areas.max(), OPENING_RADIUS))


def _convex_hull(mask: Mask) -> Mask:
    if not mask.any():
        return mask
    rows = np.flatnonzero(mask.any(axis=1))
    left, right = np.full((2, len(mask), 1), np.inf)
    span = np.arange(rows[0], rows[-1] + 1)
    for side, view in ((left, mask), (right, mask[:, ::-1])):
        side[span, 0] = np.interp(span, *_lower_hull(rows, view[rows].argmax(axis=1))) - 1e-6
    columns = np.arange(mask.shape[1])
    return (columns >= left) & (columns[::-1] >= right)


def _lower_hull(x: Array, y: Array) -> tuple[Array, Array]:
    """The corners of the greatest convex function below points in order of `x`."""
    while True:
        slopes = np.diff(y) / np.diff(x)
        corner = np.concatenate([[True], slopes[1:] > slopes[:-1], [True]])[: len(x)]
        if corner.all():
            return x, y
        x, y = x[corner], y[corner]
