"""Telling the pieces into which creases part a palm from fingers that lie close together.

Fingertips each have one place over which their ridges arch, and leave notches between them.
Lengths are in ridge spacings.
"""

import numpy as np
from scipy import ndimage

from miseal.base.records import Mask
from miseal.prints.rasters import convex_hull, depth, fill_holes, framed, grow, shrink
from miseal.reading.page.division import BEYOND, Patch
from miseal.reading.page.seams import Division

MAX_CREASE = 6.0
MIN_PALM_RADIUS = 28.0
MIN_PALM_SOLIDITY = 0.93
MAX_PALM_AREA = 20_000
MAX_FINGERTIP_AREA = 4500


def rejoin_palms(division: Division, tips: list[Patch]) -> None:
    """Make one patch of each stretch of creased skin that was wrongly taken for `tips`."""
    if len(division.patches) < 2:
        return
    skin = framed(division.page.skin, BEYOND, BEYOND)
    closed = fill_holes(shrink(grow(skin, MAX_CREASE / 2), MAX_CREASE / 2))
    stretches = ndimage.label(closed[BEYOND:-BEYOND, BEYOND:-BEYOND])[0]
    for number in np.unique([stretches[*tip.cells[0]] for tip in tips]):
        stretch = stretches == number
        pieces = [patch for patch in division.patches if stretch[*patch.cells[0]]]
        if len(pieces) > 1 and _is_palm(stretch, [tip for tip in tips if tip in pieces], division):
            division.join(pieces, stretch)


def _is_palm(stretch: Mask, tips: list[Patch], division: Division) -> bool:
    is_broad = depth(stretch).max() >= MIN_PALM_RADIUS
    is_unnotched = len(tips) > 1 and stretch.sum() >= MIN_PALM_SOLIDITY * convex_hull(stretch).sum()
    if not (is_broad or is_unnotched) or stretch.sum() > MAX_PALM_AREA:
        return False
    areas = np.array([len(tip.cells) for tip in tips])
    owners = division.territories[*division.crowns.T]
    has_one_arch = np.array([np.count_nonzero(owners == tip.number) == 1 for tip in tips])
    return bool(areas[has_one_arch & (areas < MAX_FINGERTIP_AREA)].sum() < areas.sum() / 2)
