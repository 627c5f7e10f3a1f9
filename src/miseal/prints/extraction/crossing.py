"""Where the ridges of two prints cross.

The traced wave follows one print's ridges. Taken out of the texture, it usually leaves grain and
pores; where a second print lies, it leaves another steady wave at an angle to the first.
"""

import numpy as np
from scipy import ndimage

from miseal.base.records import Array, Mask
from miseal.prints.extraction import tuning
from miseal.prints.extraction.enhancement import enhance
from miseal.prints.extraction.orientation import robust_orientation
from miseal.prints.extraction.refinement import Trace, wave_fit
from miseal.prints.grid import Grid
from miseal.prints.rasters import TINY, convex_hull, grow, percentiles, ramp, unit


def find_crossing(image: Array, trace: Trace, clean: Mask, spacing: float) -> Mask:
    """The part of `clean` that two prints cover, in an image of bright ridges. Usually none."""
    grid = Grid(image.shape, trace.wave.step)
    area, nowhere = grid.mask(clean), np.zeros_like(clean)
    first_fit = grid.mean(trace.fit, area, tuning.CROSSING_SIGMA)
    disturbed = area & (tuning.CROSSED_FIT[0] < first_fit) & (first_fit < tuning.CROSSED_FIT[1])
    if not disturbed.any():
        return nowhere
    fit, orientation = _second_wave(trace, clean, grid, spacing)
    ink = _excess_ink(grid.reduce(image), area, grid, spacing)
    cover = np.maximum(grid.blur(area, tuning.CROSSING_SIGMA), tuning.MIN_CROSSING_COVER)
    evidence = grid.blur(fit, tuning.CROSSING_SIGMA) / cover
    evidence += ramp(ink, *tuning.EXCESS_INK_EVIDENCE)
    certain = disturbed & (evidence > tuning.MIN_CROSSING_EVIDENCE)
    if not certain.any():
        return nowhere
    likely = grid.blur(fit, tuning.CROSSING_DETAIL_SIGMA) > tuning.MIN_SECOND_FIT
    crossed = _parts_with(likely, certain)
    if abs(unit(2 * orientation[crossed]).mean()) > tuning.MACHINE_STRAIGHTNESS:
        return nowhere  # Stripes or a printer's screen, which the filter looks through.
    crossed |= _inked_twice(ink, area, crossed)
    # Two fingertips are convex, and so is what they both cover.
    parts, count = ndimage.label(crossed)
    hulls = [convex_hull(parts == number) for number in range(1, count + 1)]
    return clean & grow(grid.enlarge(np.any(hulls, axis=0)), spacing)


def _second_wave(trace: Trace, clean: Mask, grid: Grid, spacing: float) -> tuple[Array, Array]:
    """Its fit to what the first leaves, or 0 where both run alike; and its orientation."""
    first, area = trace.wave.values.real, grid.mask(clean)
    strength = grid.blur(grid.reduce(trace.texture) * first, tuning.CROSSING_DETAIL_SIGMA)
    strength /= grid.blur(first**2, tuning.CROSSING_DETAIL_SIGMA) + TINY
    rest = (trace.texture - grid.expand(strength * first)) * clean
    orientation = robust_orientation(rest, spacing, grid.step)
    second = enhance(
        rest, area, orientation, 1 / spacing, tuning.SECOND_ALONG, tuning.SECOND_ACROSS, grid.step
    )
    sine = np.abs(np.sin(orientation - trace.wave.orientation))
    crosses = sine > np.sin(tuning.MIN_CROSSING_ANGLE)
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
    if double - single < tuning.MIN_DOUBLE_INK:
        return crossed
    return _parts_with(area & (ink > (double + single) / 2), crossed)


def _parts_with(mask: Mask, seeds: Mask) -> Mask:
    """The seeds, and the connected parts of `mask` that hold one."""
    parts = ndimage.label(mask | seeds)[0]
    return np.isin(parts, np.unique(parts[seeds]))
