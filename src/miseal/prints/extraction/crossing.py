"""Where the ridges of two prints cross.

The traced wave follows one print's ridges. Taken out of the texture, it usually leaves grain and
pores; where a second print lies, it leaves another steady wave at an angle to the first.
"""

import numpy as np
from scipy import ndimage

from miseal.base.records import Array, Mask
from miseal.prints.extraction.enhancement import enhance
from miseal.prints.extraction.orientation import robust_orientation
from miseal.prints.extraction.refinement import Trace, wave_fit
from miseal.prints.grid import Grid
from miseal.prints.rasters import TINY, convex_hull, grow, percentiles, ramp, unit

CROSSING_SIGMA = 16.0
CROSSING_DETAIL_SIGMA = 8.0
CROSSED_FIT = (0.62, 0.82)
SECOND_ALONG, SECOND_ACROSS = 7.0, 0.8
MIN_CROSSING_ANGLE = np.radians(24)
MIN_SECOND_FIT = 0.5
MIN_CROSSING_COVER = 0.75
EXCESS_INK_EVIDENCE = ((0.0, 0.5), (0.0, 0.125))
MIN_CROSSING_EVIDENCE = 0.66
MACHINE_STRAIGHTNESS = 0.995
MIN_DOUBLE_INK = 0.25


def find_crossing(image: Array, trace: Trace, clean: Mask, spacing: float) -> Mask:
    """The part of `clean` that two prints cover, in an image of bright ridges. Usually none."""
    grid = Grid(image.shape, trace.wave.step)
    area, nowhere = grid.mask(clean), np.zeros_like(clean)
    first_fit = grid.mean(trace.fit, area, CROSSING_SIGMA)
    disturbed = area & (CROSSED_FIT[0] < first_fit) & (first_fit < CROSSED_FIT[1])
    if not disturbed.any():
        return nowhere
    fit, orientation = _second_wave(trace, clean, grid, spacing)
    ink = _excess_ink(grid.reduce(image), area, grid, spacing)
    cover = np.maximum(grid.blur(area, CROSSING_SIGMA), MIN_CROSSING_COVER)
    evidence = grid.blur(fit, CROSSING_SIGMA) / cover + ramp(ink, *EXCESS_INK_EVIDENCE)
    certain = disturbed & (evidence > MIN_CROSSING_EVIDENCE)
    if not certain.any():
        return nowhere
    crossed = _parts_with(grid.blur(fit, CROSSING_DETAIL_SIGMA) > MIN_SECOND_FIT, certain)
    if abs(unit(2 * orientation[crossed]).mean()) > MACHINE_STRAIGHTNESS:
        return nowhere  # Stripes or a printer's screen, which the filter looks through.
    crossed |= _inked_twice(ink, area, crossed)
    # Two fingertips are convex, and so is what they both cover.
    parts, count = ndimage.label(crossed)
    hulls = [convex_hull(parts == number) for number in range(1, count + 1)]
    return clean & grow(grid.enlarge(np.any(hulls, axis=0)), spacing)


def _second_wave(trace: Trace, clean: Mask, grid: Grid, spacing: float) -> tuple[Array, Array]:
    """Its fit to what the first leaves, or 0 where both run alike; and its orientation."""
    first, area = trace.wave.values.real, grid.mask(clean)
    strength = grid.blur(grid.reduce(trace.texture) * first, CROSSING_DETAIL_SIGMA)
    strength /= grid.blur(first**2, CROSSING_DETAIL_SIGMA) + TINY
    rest = (trace.texture - grid.expand(strength * first)) * clean
    orientation = robust_orientation(rest, spacing, grid.step)
    second = enhance(rest, area, orientation, 1 / spacing, SECOND_ALONG, SECOND_ACROSS, grid.step)
    crosses = np.abs(np.sin(orientation - trace.wave.orientation)) > np.sin(MIN_CROSSING_ANGLE)
    return wave_fit(grid.reduce(rest), second, area) * (crosses & area), orientation


def _excess_ink(image: Array, area: Mask, grid: Grid, spacing: float) -> Array:
    """The local tone less the print's usual one, as a share of the ridges' contrast."""
    tone = grid.mean(image, area, spacing)
    return (tone - percentiles(tone[area])) / (np.ptp(percentiles(image[area], (15, 85))) + TINY)


def _inked_twice(ink: Array, area: Mask, crossed: Mask) -> Mask:
    """What adjoins `crossed` and shares its heavier ink. There the two prints run side by side."""
    if not (area & ~crossed).any():
        return crossed
    double, single = percentiles(ink[crossed]), percentiles(ink[area & ~crossed])
    if double - single < MIN_DOUBLE_INK:
        return crossed
    return _parts_with(area & (ink > (double + single) / 2), crossed)


def _parts_with(mask: Mask, seeds: Mask) -> Mask:
    """The seeds, and the connected parts of `mask` that hold one."""
    parts = ndimage.label(mask | seeds)[0]
    return np.isin(parts, np.unique(parts[seeds]))
