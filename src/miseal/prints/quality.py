"""Where the ridges can be read, and where the paper's model applies."""

import numpy as np

from miseal.prints.rasters import grow, largest_part, local_mean, part_areas, shrink
from miseal.prints.ridges import Ridges
from miseal.records import Array, Mask

QUALITY_SIGMA = 5.0
FIT_RANGE = (0.4, 0.95)
READABLE = 0.3
MIN_HOLE = 200
BORDER = 10.0
MARK_BORDER = 4.0
HOLE_BORDER = 3.0
SINGULARITY_RADIUS = 20.0


def legibility(ridges: Ridges, roi: Mask, marks: Mask) -> Array:
    """Local quality from 0 to 1."""
    fit = local_mean(ridges.fit, roi, QUALITY_SIGMA)
    return np.interp(fit, FIT_RANGE, (0, 1)) * (roi & ~grow(marks, MARK_BORDER))


def readable_area(quality: Array, roi: Mask) -> Mask:
    """The one area in which minutiae are looked for."""
    poor = quality < READABLE
    poor &= part_areas(poor) >= MIN_HOLE
    readable = shrink(roi, BORDER) & ~grow(poor & roi, HOLE_BORDER)
    return largest_part(readable)


def analysis_window(readable: Mask, singularities: Array) -> Mask:
    """The readable area less a disc around each core and delta."""
    rows, columns = np.ogrid[: readable.shape[0], : readable.shape[1]]
    window = readable.copy()
    for x, y, _ in singularities:
        window &= np.hypot(columns - x, rows - y) > SINGULARITY_RADIUS
    return window
