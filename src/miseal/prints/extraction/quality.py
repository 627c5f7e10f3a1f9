"""Where the ridges can be read, and where the paper's model applies."""

import numpy as np

from miseal.base.records import Array, Mask
from miseal.prints.extraction import tuning
from miseal.prints.extraction.refinement import Ridges
from miseal.prints.grid import Grid
from miseal.prints.rasters import grow, part_areas, ramp, shrink


def legibility(ridges: Ridges, roi: Mask, obscured: Mask) -> Array:
    """Local quality from 0 to 1: high where the image is a steady wave, and 0 where obscured."""
    grid = Grid(roi.shape)
    share = grid.reduce(roi)
    fit = grid.mean(grid.reduce(ridges.fit), share, tuning.QUALITY_SIGMA)
    scatter = grid.mean(grid.reduce(ridges.scatter), share, tuning.SCATTER_SIGMA)
    penalty = tuning.SCATTER_PENALTY * np.maximum(scatter - tuning.USUAL_SCATTER, 0)
    quality = ramp(grid.expand(fit - penalty), tuning.QUALITY_FIT)
    return quality * (roi & ~grow(obscured, tuning.OBSCURED_MARGIN))


def readable_area(quality: Array, roi: Mask, backdrop: Mask | None = None) -> Mask:
    """The area in which all minutiae are reported, whatever their own quality."""
    beyond = np.zeros_like(roi) if backdrop is None else backdrop
    poor = roi & ~beyond & (part_areas(quality < tuning.READABLE) >= tuning.MIN_HOLE)
    inner = (
        ~grow(~roi, tuning.OUTLINE_MARGIN)
        & ~grow(beyond, tuning.BACKDROP_MARGIN)
        & shrink(np.ones_like(roi), tuning.EDGE_MARGIN)
    )
    readable = inner & ~grow(poor, tuning.HOLE_MARGIN)
    areas = part_areas(shrink(readable, tuning.MIN_WINDOW_RADIUS))
    large = areas > tuning.MIN_WINDOW_PART * areas.max()
    return readable & grow(large, 2 * tuning.MIN_WINDOW_RADIUS)


def analysis_window(readable: Mask, singularities: Array) -> Mask:
    """The readable area less a disc around each core and delta."""
    rows, columns = np.ogrid[: readable.shape[0], : readable.shape[1]]
    window = readable.copy()
    for x, y, _ in singularities:
        window &= (columns - x) ** 2 + (rows - y) ** 2 > tuning.SINGULARITY_RADIUS**2
    return window
