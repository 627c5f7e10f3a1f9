"""Telling the fingertips of a slap or card from each other, and from lower joints and scraps.

Lengths are in ridge spacings.
"""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from miseal.base.records import Array, Mask
from miseal.prints.page.division import Patch, find_patches
from miseal.prints.page.page_map import PageMap
from miseal.prints.page.tiles import turn_between
from miseal.prints.rasters import grow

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


@dataclass(frozen=True)
class Finger:
    tip: Patch
    territory: Mask
    """The cells that are no other finger's."""
    skin: Mask


def find_fingers(page: PageMap, single: bool = False) -> list[Finger]:
    """The fingers in reading order; with `single` the page is known to be of one."""
    territories, patches = find_patches(page, single)
    skin = [patch for patch in patches if patch.is_skin]
    if not skin:
        return []
    sliver = SLIVER_SHARE * max(patch.radius for patch in skin)
    large = [p for p in skin if p.is_large and not (p.radius < sliver and _is_cut_off(p, page))]
    tips = [p for p in large if not any(_is_joint_of(p, other) for other in large)]
    if single or not tips:
        tips = [max(tips or skin, key=lambda patch: patch.clarity)]
    near = ndimage.label(grow(page.skin, SCAR_WIDTH))[0]
    fingers = []
    for tip in _reading_order(tips):
        parts = [
            p for p in patches if _belongs(p, tip, tips, near) and not _is_beside(p, tip, page)
        ]
        territory = np.isin(territories, [part.number for part in parts])
        joined = np.isin(near, [_label_of(part, near) for part in parts])
        fingers.append(Finger(tip, territory, territory & joined & page.skin))
    return fingers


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
