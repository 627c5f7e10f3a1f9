"""Telling the fingertips of a slap or card from each other, and from lower joints and scraps."""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from miseal.base.records import Array, Mask
from miseal.prints.rasters import grow, largest_part
from miseal.reading.page import tuning
from miseal.reading.page.creases import rejoin_palms, rejoin_tips
from miseal.reading.page.division import Patch, patch_of
from miseal.reading.page.necks import part_at_necks
from miseal.reading.page.page_map import PageMap
from miseal.reading.page.tiles import turn_between


@dataclass(frozen=True)
class Finger:
    tip: Patch
    territory: Mask
    """The cells that are no other finger's."""
    skin: Mask


def find_fingers(page: PageMap, single: bool = False) -> list[Finger]:
    """The fingers in reading order; with `single` the page is known to be of one."""
    division = part_at_necks(page, single)
    rejoin_tips(division)
    rejoin_palms(division, _fingertips(division.patches, page))
    territories, patches = division.territories, division.patches
    skin = [patch for patch in patches if patch.is_skin]
    if not skin:
        return []
    tips = _fingertips(skin, page)
    if single or not tips:
        tips = [max(tips or skin, key=lambda patch: patch.clarity)]
    near = ndimage.label(grow(page.skin, tuning.SCAR_WIDTH))[0]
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
    skin = largest_part(page.skin & grow(largest_part(page.ridged), tuning.SKIN_REACH))
    ridged = skin & page.ridged
    if ridged.sum() < tuning.MIN_FRAGMENT:
        return None
    # Any large photograph has a few waves somewhere, but they are little of what it shows.
    busy = (page.texture > tuning.BUSY * np.median(page.texture[ridged])) & ~page.machine_made
    if ridged.sum() < tuning.FRAGMENT_SHARE * busy.sum():
        return None
    patch = patch_of(skin, 1, page)
    # Ridges run straight only for a short way, and what does so beside a pattern is part of it.
    if patch.turning < tuning.MIN_TURNING and (
        page.machine_made.any() or ridged.sum() > tuning.MAX_STRAIGHT
    ):
        return None
    return Finger(patch, np.ones_like(skin), skin)


def _fingertips(patches: list[Patch], page: PageMap) -> list[Patch]:
    """The large patches of skin that are neither a neighbour's edge nor a lower joint."""
    skin = [patch for patch in patches if patch.is_skin]
    sliver = tuning.SLIVER_SHARE * max((patch.radius for patch in skin), default=0)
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
    if (
        patch.turning >= min(tuning.MIN_TIP_TURNING, tip.turning)
        or np.hypot(down, right) > tuning.JOINT_REACH
    ):
        return False
    bearing = np.arctan2(down, right)
    below = abs(bearing - np.pi / 2) < tuning.JOINT_BEARING
    return bool(
        below or turn_between(bearing, np.angle(patch.mean_direction) / 2) < tuning.JOINT_BEARING
    )


def _belongs(patch: Patch, tip: Patch, tips: list[Patch], near: Array) -> bool:
    if patch in tips:
        return patch is tip
    nearest = min(tips, key=lambda other: np.hypot(*(patch.centre - other.centre)))
    close = np.hypot(*(patch.centre - tip.centre)) < tuning.SAME_FINGER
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
