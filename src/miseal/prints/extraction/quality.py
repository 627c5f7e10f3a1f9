"""Where the ridges can be read, and where the paper's model applies."""

import numpy as np

from miseal.base.records import Array, Mask
from miseal.prints.extraction.refinement import Ridges
from miseal.prints.grid import Grid
from miseal.prints.rasters import grow, part_areas, ramp, shrink

# Quality is averaged widely: if it dipped at each minutia, the window would have holes at them.
FIT_SIGMA = 5.0
SCATTER_SIGMA = 9.0
USUAL_SCATTER = 0.08
SCATTER_PENALTY = 3.0
FIT_RANGE = (0.4, 0.95)
"""The penalised fits that give quality 0 and 1."""

READABLE = 0.26
MIN_HOLE = 400
NECK_RADIUS = 8.0
"""What hangs on by a narrower neck, such as the finger's second joint, is dropped."""
MIN_PART = 0.3
"""A smudge or crease can cut a print in two: parts of this share of the largest are kept."""

# Margins, in working pixels. A print fades out at its outline, but the image's edge cuts cleanly.
OUTLINE_MARGIN = 10.0
EDGE_MARGIN = 7.0
BACKDROP_MARGIN = 8.0
MARK_MARGIN = 4.0
HOLE_MARGIN = 3.0
SINGULARITY_RADIUS = 20.0


def legibility(ridges: Ridges, roi: Mask, marks: Mask) -> Array:
    """Local quality from 0 to 1: high where the image is a steady wave, and 0 on foreign marks."""
    grid = Grid(roi.shape)
    share = grid.reduce(roi)
    fit = grid.mean(grid.reduce(ridges.fit), share, FIT_SIGMA)
    scatter = grid.mean(grid.reduce(ridges.scatter), share, SCATTER_SIGMA)
    penalty = SCATTER_PENALTY * np.maximum(scatter - USUAL_SCATTER, 0)
    quality = ramp(grid.expand(fit - penalty), FIT_RANGE)
    return quality * (roi & ~grow(marks, MARK_MARGIN))


def readable_area(quality: Array, roi: Mask, backdrop: Mask | None = None) -> Mask:
    """The area in which all minutiae are reported, whatever their own quality."""
    beyond = np.zeros_like(roi) if backdrop is None else backdrop
    poor = roi & ~beyond & (part_areas(quality < READABLE) >= MIN_HOLE)
    inner = (
        ~grow(~roi, OUTLINE_MARGIN)
        & ~grow(beyond, BACKDROP_MARGIN)
        & shrink(np.ones_like(roi), EDGE_MARGIN)
    )
    readable = inner & ~grow(poor, HOLE_MARGIN)
    areas = part_areas(shrink(readable, NECK_RADIUS))
    return readable & grow(areas > MIN_PART * areas.max(), 2 * NECK_RADIUS)


def analysis_window(readable: Mask, singularities: Array) -> Mask:
    """The readable area less a disc around each core and delta."""
    rows, columns = np.ogrid[: readable.shape[0], : readable.shape[1]]
    window = readable.copy()
    for x, y, _ in singularities:
        window &= (columns - x) ** 2 + (rows - y) ** 2 > SINGULARITY_RADIUS**2
    return window
