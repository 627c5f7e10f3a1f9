"""What a print was cut out of or photographed against.

Ridges seem to end all along such an outline. It is found from the two envelopes of the grey levels,
through the ridges and through the valleys, which stay sharp at an edge.
"""

from typing import NamedTuple

import numpy as np
from scipy import ndimage

from miseal.base.records import Array, Mask
from miseal.prints.extraction import tuning
from miseal.prints.grid import Grid
from miseal.prints.rasters import (
    convex_hull,
    fill_holes,
    framed,
    grow,
    part_areas,
    percentiles,
    shrink,
)

BEYOND = 6
SPARSE = np.s_[::2, ::2]


class Backdrop(NamedTuple):
    area: Mask
    """All that surrounds the print and is plain, or lies on or beyond a step."""
    steps: Mask
    """Where the brightness jumps as it does not from ink to its own paper."""
    is_photograph: bool
    """Whether steps enclose the print, and its shading is stronger than its ridges."""


def find_backdrop(image: Array, textured: Mask) -> Backdrop:
    """What surrounds the ridges in the textured area, which reaches a little beyond them."""
    grid = Grid(image.shape)
    # A thin wedge of backdrop at the image's edge would pass for a valley.
    levels = np.pad(grid.reduce(image), BEYOND, "edge")
    upper = -_highest(-_highest(levels, tuning.ENVELOPE_REACH), tuning.ENVELOPE_REACH)
    lower = _highest(-_highest(-levels, tuning.ENVELOPE_REACH), tuning.ENVELOPE_REACH)
    inside, swing = framed(fill_holes(grid.mask(textured)), BEYOND, BEYOND), upper - lower
    swings = swing[SPARSE][inside[SPARSE]]
    # Around a small piece, the backdrop can be most of the textured area.
    contrast = percentiles(swings[swings >= swings.mean() / 2])
    change = _range(middle := (upper + lower) / 2, tuning.STEP_REACH)
    smooth = swing < tuning.PLAIN_SWING * contrast
    calm = ~grow(~smooth, tuning.PLAIN_RADIUS) & (change < tuning.PLAIN_SLOPE * contrast)
    plain = grow(calm, tuning.PLAIN_RADIUS + 1) & smooth
    area = ~fill_holes(~plain)
    # Across a step, the darkest of one side outshines the brightest of the other.
    steps = (
        _highest(lower, tuning.STEP_REACH) + _highest(-upper, tuning.STEP_REACH)
        > tuning.MIN_STEP * contrast
    )
    if steps.sum() >= tuning.MIN_STEP_AREA:
        steps &= change > tuning.MIN_ABRUPTNESS * _range(middle, tuning.SLOPE_REACH)
    steps = part_areas(steps) >= tuning.MIN_STEP_AREA
    if steps.any():
        area |= steps & ~grow(area, tuning.STEP_REACH + 1)
        parts = ndimage.label(~area)[0]
        if (deep := shrink(inside & ~area, tuning.MIN_INSIDE_DEPTH)).any():
            area = ~np.isin(parts, np.unique(parts[deep]))
    own = (inside & ~area & convex_hull(steps))[SPARSE]
    is_photograph = own.sum() > tuning.MIN_ENCLOSED and all(
        np.ptp(percentiles(envelope[SPARSE][own], (10, 90))) > tuning.MIN_SHADING * contrast
        for envelope in (upper, lower)
    )
    area, steps = (mask[BEYOND:-BEYOND, BEYOND:-BEYOND] for mask in (area, steps))
    return Backdrop(grid.enlarge(area), grid.enlarge(steps), bool(is_photograph))


def _range(values: Array, reach: int) -> Array:
    return _highest(values, reach) + _highest(-values, reach)


def _highest(values: Array, reach: int) -> Array:
    """The maximum over a square, by doubling it, in a fraction of the time that `ndimage` takes."""
    highest = np.full(np.add(values.shape, 2 * reach), -np.inf, np.float32)
    highest[reach:-reach, reach:-reach] = values
    side = 1
    while step := min(side, 2 * reach + 1 - side):
        highest = np.maximum(highest[:-step], highest[step:])
        highest = np.maximum(highest[:, :-step], highest[:, step:])
        side += step
    return highest
