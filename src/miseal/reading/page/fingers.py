"""Telling the fingertips of a slap or card from each other, and from lower joints and scraps.

Lengths are in ridge spacings.
"""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from miseal.base.records import Array, Mask
from miseal.prints.rasters import grow, largest_part
from miseal.reading.page.division import MIN_TURNING, Patch, find_patches, patch_of
from miseal.reading.page.page_map import SKIN_REACH, PageMap
from miseal.reading.page.palms import rejoin_palms
from miseal.reading.page.seams import Division
from miseal.reading.page.tiles import turn_between

SLIVER_SHARE = 0.45
"""A patch at the page's edge with less than this share of the widest's radius is a neighbour."""
MIN_TIP_TURNING = 0.25
"""The ridges of a lower joint turn less than those of a fingertip."""
JOINT_REACH = 75.0
JOINT_BEARING = np.radians(40)
"""A lower joint lies within this angle of straight below its tip, or of across its own ridges."""
SAME_FINGER = 30.0
"""A patch that is no tip is part of a finger whose centre is nearer than this."""
SCAR_WIDTH = 3.0
MIN_FRAGMENT = 12
MAX_STRAIGHT = 500
"""Both are areas."""
BUSY = 0.5
FRAGMENT_SHARE = 0.12


@dataclass(frozen=True)
class Finger:
    tip: Patch
    territory: Mask
    """The cells that are no other finger's."""
    skin: Mask


def find_fingers(page: PageMap, single: bool = False) -> list[Finger]:
    """The fingers in reading order; with `single` the page is known to be of one."""
    division = Division(page, *find_patches(page))
    if not single:
        division.part_tips()
    division.rejoin_pieces()
    rejoin_palms(division, _fingertips(division.patches, page))
    territories, patches = division.territories, division.patches
    skin = [patch for patch in patches if patch.is_skin]
    if not skin:
        return []
    tips = _fingertips(skin, page)
    if single or not tips:
        tips = [max(tips or skin, key=lambda patch: patch.clarity)]
    near = ndimage.label(grow(page.skin, SCAR_WIDTH))[0]
    fingers = []
    for tip in _reading_order(tips):
        parts = [
            p for p in patches if _belongs(p, tip, tips, near) and not _is_beside(p, tip, page)
        ]
        territory = np.isin(territories, [part.number for part in parts])
        joined = np.isin(near, np.unique(near[*np.vstack([part.cells for part in parts]).T]))
        fingers.append(Finger(tip, territory, territory & joined & page.skin))
    return fingers


def find_fragment(page: PageMap) -> Finger | None:
    """The largest piece of skin, on a page that has nothing like a finger."""
    skin = largest_part(page.skin & grow(largest_part(page.ridged), SKIN_REACH))
    ridged = skin & page.ridged
    if ridged.sum() < MIN_FRAGMENT:
        return None
    # Any large photograph has a few waves somewhere, but they are little of what it shows.
    busy = (page.texture > BUSY * np.median(page.texture[ridged])) & ~page.machine_made
    if ridged.sum() < FRAGMENT_SHARE * busy.sum():
        return None
    patch = patch_of(skin, 1, page)
    # Ridges run straight only for a short way, and what does so beside a pattern is part of it.
    if patch.turning < MIN_TURNING and (page.machine_made.any() or ridged.sum() > MAX_STRAIGHT):
        return None
    return Finger(patch, np.ones_like(skin), skin)


def _fingertips(patches: list[Patch], page: PageMap) -> list[Patch]:
    """The large patches of skin that are neither a neighbour's edge nor a lower joint."""
    skin = [patch for patch in patches if patch.is_skin]
    sliver = SLIVER_SHARE * max((patch.radius for patch in skin), default=0)
    large = [p for p in skin if p.is_large and not (p.radius < sliver and _is_cut_off(p, page))]
    return [p for p in large if not any(_is_joint_of(p, other) for other in large)]


def _is_cut_off(patch: Patch, page: PageMap) -> bool:
    return bool((patch.cells == 0).any() or (patch.cells + 1 == page.skin.shape).any())


def _is_beside(patch: Patch, tip: Patch, page: PageMap) -> bool:
    """Whether the patch is the edge of the next finger."""
    down, right = np.abs(patch.centre - tip.centre)
    return bool(right > max(down, tip.radius)) and _is_cut_off(patch, page)


def _is_joint_of(patch: Patch, tip: Patch) -> bool:
    down, right = patch.centre - tip.centre
    if patch.turning >= min(MIN_TIP_TURNING, tip.turning) or np.hypot(down, right) > JOINT_REACH:
        return False
    bearing = np.arctan2(down, right)
    below = abs(bearing - np.pi / 2) < JOINT_BEARING
    return bool(below or turn_between(bearing, np.angle(patch.mean_direction) / 2) < JOINT_BEARING)


def _belongs(patch: Patch, tip: Patch, tips: list[Patch], near: Array) -> bool:
    if patch in tips:
        return patch is tip
    nearest = min(tips, key=lambda other: np.hypot(*(patch.centre - other.centre)))
    close = np.hypot(*(patch.centre - tip.centre)) < SAME_FINGER
    return nearest is tip and close and _label_of(patch, near) == _label_of(tip, near)


def _label_of(patch: Patch, labels: Array) -> int:
    return int(labels[tuple(patch.cells[len(patch.cells) // 2])])


def _reading_order(tips: list[Patch]) -> list[Patch]:
    """Row by row from the left. However staggered, tips are one row unless one is above another."""
    by_column = sorted(tips, key=lambda tip: tip.centre[1])
    if not any(_stacked(tip, other) for i, tip in enumerate(tips) for other in tips[:i]):
        return by_column
    by_row = sorted(tips, key=lambda tip: tip.centre[0])
    cut = int(np.diff([tip.centre[0] for tip in by_row]).argmax()) + 1
    return _reading_order(by_row[:cut]) + _reading_order(by_row[cut:])


def _stacked(first: Patch, second: Patch) -> bool:
    return bool(abs(first.centre[1] - second.centre[1]) < max(first.radius, second.radius))
