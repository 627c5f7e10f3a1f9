"""Waves that no finger made: a ruler's ticks, halftone dots, lines of text, a sensor's stripes.

They keep one direction exactly, and then stop. Where a print's ridges run as straight, they bend
away gradually.
"""

import numpy as np
from scipy import ndimage

from miseal.base.records import Array, Mask
from miseal.reading.page import tuning
from miseal.reading.page.tiles import STEP, Tiles, turn_between

DIRECTIONS = 360


_NEIGHBOURS = np.ones((3, 3), bool)


def machine_made(tiles: Tiles) -> Mask:
    """The tiles that show such a pattern."""
    lattice = tiles.crossing_share > tuning.LATTICE_BALANCE * tiles.share
    share = tiles.share + lattice * tiles.crossing_share
    patterned = tiles.measurable & (share > tuning.MIN_PEAK_SHARE)
    periodic = patterned & tiles.sharp
    tolerance = np.interp(share, tuning.WAVE_SHARES, tuning.DIRECTION_TOLERANCES)
    made = np.zeros_like(patterned)
    directions = np.r_[tiles.direction[patterned], tiles.crossing_direction[patterned & lattice]]
    for direction in _common_directions(directions):
        turn = turn_between(tiles.direction, direction)
        turn = np.where(
            lattice, np.minimum(turn, turn_between(tiles.crossing_direction, direction)), turn
        )
        parts, _ = ndimage.label(patterned & (turn < tolerance) & ~made, _NEIGHBOURS)
        for number in (
            np.flatnonzero(np.bincount(parts.ravel())[1:] >= tuning.MIN_PATTERN_TILES) + 1
        ):
            part = parts == number
            if _is_beyond_chance(tiles, part & periodic, turn, direction) and not _bends_away(
                tiles, part, turn, tolerance
            ):
                made |= part
    return made


def _common_directions(directions: Array) -> Array:
    """The modes of the directions, the commonest first."""
    bins = np.rint(directions * DIRECTIONS / np.pi).astype(int) % DIRECTIONS
    counts = ndimage.correlate1d(
        np.bincount(bins, minlength=DIRECTIONS), [1, 2, 3, 2, 1], mode="wrap"
    )
    modes = counts == ndimage.maximum_filter1d(counts, 5, mode="wrap")
    common = np.flatnonzero(modes & (counts >= 2 * tuning.MIN_PATTERN_TILES))
    return common[np.argsort(-counts[common], kind="stable")] * np.pi / DIRECTIONS


def _is_beyond_chance(tiles: Tiles, part: Mask, turn: Array, direction: float) -> bool:
    if part.sum() < tuning.MIN_PATTERN_TILES:
        return False
    area = part.sum() * (STEP / np.median(tiles.spacing[part])) ** 2
    across = np.argwhere(part) @ [np.sin(direction), np.cos(direction)]
    least = np.interp(np.median(turn[part]), tuning.PATTERN_TURNS, tuning.MIN_PATTERN_AREAS)
    return bool(area >= least and np.ptp(across) >= tuning.MIN_PATTERN_RUN)


def _bends_away(tiles: Tiles, part: Mask, turn: Array, tolerance: Array) -> bool:
    rim = (
        ndimage.binary_dilation(part, _NEIGHBOURS, tuning.RIM_TILES)
        & tiles.wavy
        & (turn >= tolerance)
    )
    stretch = np.abs(np.log(tiles.spacing / np.median(tiles.spacing[part])))
    alike = stretch < np.log(tuning.MAX_STRETCH)
    bent = rim & alike & (turn < tuning.MAX_BEND)
    # Where a pattern ends, its tiles are cut and seem to bend a little.
    inner = ndimage.binary_erosion(tiles.wavy, border_value=1)
    least = max(tuning.MIN_BENT_TILES, tuning.MIN_BENT_OF_RIM * (rim & inner).sum())
    return bool(
        (bent & (tiles.share > tuning.CLEAN_SHARE)).sum() >= least
        or (bent & inner).sum() >= max(least, tuning.MIN_BENT_OF_PART * part.sum())
        or bent.sum() >= tuning.AMPLE_BENT * part.sum()
    )
