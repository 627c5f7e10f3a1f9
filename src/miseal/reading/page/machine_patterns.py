"""Waves that no finger made: a ruler's ticks, halftone dots, lines of text, a sensor's stripes.

They keep one direction exactly, and then stop. Where a print's ridges run as straight, they bend
away gradually.
"""

import numpy as np
from scipy import ndimage

from miseal.base.records import Array, Mask
from miseal.reading.page.tiles import MIN_PEAK_SHARE, STEP, Tiles, turn_between

DIRECTIONS = 360
SHARES = (0.4, 0.6, 0.95)
TOLERANCES = np.radians((3.5, 2.0, 0.7))
"""How exactly a tile measures a direction, when its wave holds those shares."""
LATTICE_BALANCE = 0.5
"""Dots make waves that cross, the second with at least this share of the first's power."""
MIN_TILES = 8
TURNS = np.radians((0.4, 1.0))
MIN_AREAS = (80, 250)
"""In square spacings: the less exactly a part keeps its direction, the larger it must be."""
MIN_RUN = 3.5
"""Tiles across the waves. A single ruled line or edge fills fewer."""

BEND = np.radians(18)
STRETCH = 1.2
"""Ridges that carry a straight part on stay within this angle, and this ratio of spacings."""
RIM_TILES = 2
MIN_BENT_TILES = 3
MIN_BENT_OF_RIM = 0.5
CLEAN_SHARE = 0.85
"""A tile with so pure a wave is neither cut nor text: a few bent ones show a minutia."""
MIN_BENT_OF_PART = 0.15
AMPLE_BENT = 0.7

_NEIGHBOURS = np.ones((3, 3), bool)


def machine_made(tiles: Tiles) -> Mask:
    """The tiles that show such a pattern."""
    lattice = tiles.crossing_share > LATTICE_BALANCE * tiles.share
    share = tiles.share + lattice * tiles.crossing_share
    patterned = tiles.measurable & (share > MIN_PEAK_SHARE)
    periodic = patterned & tiles.sharp
    tolerance = np.interp(share, SHARES, TOLERANCES)
    found = np.zeros_like(patterned)
    directions = np.r_[tiles.direction[patterned], tiles.crossing_direction[patterned & lattice]]
    for direction in _common_directions(directions):
        turn = turn_between(tiles.direction, direction)
        turn = np.where(
            lattice, np.minimum(turn, turn_between(tiles.crossing_direction, direction)), turn
        )
        parts, _ = ndimage.label(patterned & (turn < tolerance) & ~found, _NEIGHBOURS)
        for number in np.flatnonzero(np.bincount(parts.ravel())[1:] >= MIN_TILES) + 1:
            part = parts == number
            if _is_beyond_chance(tiles, part & periodic, turn, direction) and not _bends_away(
                tiles, part, turn, tolerance
            ):
                found |= part
    return found


def _common_directions(directions: Array) -> Array:
    """The modes of the directions, the commonest first."""
    bins = np.rint(directions * DIRECTIONS / np.pi).astype(int) % DIRECTIONS
    counts = ndimage.correlate1d(
        np.bincount(bins, minlength=DIRECTIONS), [1, 2, 3, 2, 1], mode="wrap"
    )
    modes = counts == ndimage.maximum_filter1d(counts, 5, mode="wrap")
    found = np.flatnonzero(modes & (counts >= 2 * MIN_TILES))
    return found[np.argsort(-counts[found], kind="stable")] * np.pi / DIRECTIONS


def _is_beyond_chance(tiles: Tiles, part: Mask, turn: Array, direction: float) -> bool:
    if part.sum() < MIN_TILES:
        return False
    area = part.sum() * (STEP / np.median(tiles.spacing[part])) ** 2
    across = np.argwhere(part) @ [np.sin(direction), np.cos(direction)]
    least = np.interp(np.median(turn[part]), TURNS, MIN_AREAS)
    return bool(area >= least and np.ptp(across) >= MIN_RUN)


def _bends_away(tiles: Tiles, part: Mask, turn: Array, tolerance: Array) -> bool:
    rim = ndimage.binary_dilation(part, _NEIGHBOURS, RIM_TILES) & tiles.wavy & (turn >= tolerance)
    alike = np.abs(np.log(tiles.spacing / np.median(tiles.spacing[part]))) < np.log(STRETCH)
    bent = rim & alike & (turn < BEND)
    # Where a pattern ends, its tiles are cut and seem to bend a little.
    inner = ndimage.binary_erosion(tiles.wavy, border_value=1)
    least = max(MIN_BENT_TILES, MIN_BENT_OF_RIM * (rim & inner).sum())
    return bool(
        (bent & (tiles.share > CLEAN_SHARE)).sum() >= least
        or (bent & inner).sum() >= max(least, MIN_BENT_OF_PART * part.sum())
        or bent.sum() >= AMPLE_BENT * part.sum()
    )
