"""Rejoining what creases and smudges have parted: the pieces of a fingertip, and those of a palm.

Fingers that merely lie close together each have one place over which their ridges arch, and leave
notches between them.
"""

from itertools import combinations

import numpy as np
from scipy import ndimage

from miseal.base.records import Mask
from miseal.prints.rasters import convex_hull, depth
from miseal.reading.page import tuning
from miseal.reading.page.division import Division, Patch, close_gaps, main_body
from miseal.reading.page.necks import has_neck


def rejoin_tips(division: Division) -> None:
    """Make one patch of any two that together have the look of one fingertip."""
    for pair in combinations(division.patches, 2):
        if np.hypot(*(pair[0].centre - pair[1].centre)) > 2 * tuning.ONE_TIP:
            continue
        whole = main_body(division.skin_of(list(pair)), tuning.MAX_GAP)
        if _is_one_tip(division, whole, pair):
            division.join(list(pair), whole)
            return rejoin_tips(division)


def rejoin_palms(division: Division, tips: list[Patch]) -> None:
    """Make one patch of each stretch of creased skin that was wrongly taken for `tips`."""
    if len(division.patches) < 2:
        return
    stretches = ndimage.label(close_gaps(division.page.skin, tuning.MAX_CREASE))[0]
    for number in np.unique([stretches[*tip.cells[0]] for tip in tips]):
        stretch = stretches == number
        pieces = [patch for patch in division.patches if stretch[*patch.cells[0]]]
        if len(pieces) > 1 and _is_palm(stretch, [tip for tip in tips if tip in pieces], division):
            division.join(pieces, stretch)


def _is_palm(stretch: Mask, tips: list[Patch], division: Division) -> bool:
    is_broad = depth(stretch).max() >= tuning.MIN_PALM_RADIUS
    solidity = stretch.sum() / convex_hull(stretch).sum()
    is_unnotched = len(tips) > 1 and solidity >= tuning.MIN_PALM_SOLIDITY
    if not (is_broad or is_unnotched) or stretch.sum() > tuning.MAX_PALM_AREA:
        return False
    areas = np.array([len(tip.cells) for tip in tips])
    owners = division.territories[*division.arch_centres.T]
    has_one_arch = np.array([np.count_nonzero(owners == tip.number) == 1 for tip in tips])
    return bool(areas[has_one_arch & (areas < tuning.MAX_FINGERTIP_AREA)].sum() < areas.sum() / 2)


def _is_one_tip(division: Division, whole: Mask, pair: tuple[Patch, Patch]) -> bool:
    if any(whole[*patch.cells.T].mean() < 0.5 for patch in pair):
        return False
    centres = np.array([patch.centre for patch in pair])
    arch_centres = division.arch_centres[whole[*division.arch_centres.T]]
    anchor = arch_centres[0] if len(arch_centres) else centres.mean(axis=0)
    return bool(
        len(arch_centres) <= 1
        and np.hypot(*(centres - anchor).T).max() < tuning.ONE_TIP
        and whole.sum() > tuning.MIN_TIP_SOLIDITY * convex_hull(whole).sum()
        and not has_neck(division, whole)
    )
