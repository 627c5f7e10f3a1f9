"""Telling the fingertips of a slap or card from each other, and from lower joints and scraps.

Lengths are in ridge spacings, which a finger has about as many of at any age and resolution.
"""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from miseal.base.records import Array, Mask
from miseal.prints.page_map import PageMap
from miseal.prints.rasters import bounding_box, depth, grow
from miseal.prints.tiles import turn_between

MIN_RADIUS = 3.5
"""Of the largest disc in a patch of skin. A ruler's ticks or a line of text make less."""
BEYOND = 8
"""How far skin is taken to go on where the page's edge cuts it."""
NECKS = ((18.0, 0.8), (45.0, 0.95))
"""Two discs further apart than the first are two patches, if the skin between them narrows to
the second, as a share of the smaller."""
ABREAST = 1.45
ABREAST_NECK = 0.95
"""Fingers pressed together barely narrow, but their centres lie that many radii apart sideways."""
MIN_AREA = 45
MIN_TURNING = 0.06
CLEAN_CLARITY = 0.5

MIN_TIP_RADIUS = 7.0
MIN_TIP_AREA = 220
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


@dataclass(frozen=True, eq=False)
class Patch:
    """A patch of skin."""

    cells: Array
    """Rows of `(row, col)` on the map, for the cells with ridges."""
    number: int
    radius: float
    mean_direction: complex
    """Of the doubled angle: short where the ridges turn."""
    clarity: float

    @property
    def centre(self) -> Array:
        return self.cells.mean(axis=0)

    @property
    def turning(self) -> float:
        return 1 - abs(self.mean_direction)

    @property
    def is_large(self) -> bool:
        """Large enough for a fingertip."""
        return self.radius >= MIN_TIP_RADIUS and len(self.cells) >= MIN_TIP_AREA

    @property
    def is_skin(self) -> bool:
        """Letters and lines of text also make waves, but they are rough or few and run one way."""
        clean = self.is_large and self.clarity >= CLEAN_CLARITY * len(self.cells)
        ample = self.radius >= MIN_RADIUS and len(self.cells) >= MIN_AREA
        return ample and (clean or self.turning >= MIN_TURNING)


@dataclass(frozen=True)
class Finger:
    tip: Patch
    territory: Mask
    """The cells that are no other finger's."""
    skin: Mask


def find_fingers(page: PageMap, single: bool = False) -> list[Finger]:
    """The fingers in reading order; with `single` the page is known to be of one."""
    territories, patches = _patches(page)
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


def _patches(page: PageMap) -> tuple[Array, list[Patch]]:
    """Each cell's nearest patch, and the patches."""
    inside = depth(np.pad(page.skin, BEYOND, "edge"))[BEYOND:-BEYOND, BEYOND:-BEYOND]
    seeds = _seeds(inside)
    territories = np.ones(inside.shape, int)
    if len(seeds) > 1:
        from skimage.segmentation import watershed

        markers = np.zeros(inside.shape, int)
        markers[tuple(np.transpose(seeds))] = np.arange(len(seeds)) + 1
        territories = watershed(ndimage.distance_transform_edt(~page.skin) - inside, markers)
    near = ndimage.label(grow(page.skin, 1))[0]
    patches = []
    for number, seed in enumerate(seeds, 1):
        skin = (territories == number) & (near == near[seed])
        if (own := skin & page.ridged).any():
            radius = float(depth((skin & page.skin)[bounding_box(skin)]).max())
            direction = complex(np.exp(2j * page.direction[own]).mean())
            clarity = float((page.clarity[own] ** 2).sum())
            patches.append(Patch(np.argwhere(own), number, radius, direction, clarity))
    return territories, patches


def _seeds(inside: Array) -> list[tuple[int, int]]:
    """The centre of the largest disc in each patch."""
    peaks = np.argwhere((inside == ndimage.maximum_filter(inside, 9)) & (inside >= MIN_RADIUS))
    seeds: list[tuple[int, int]] = []
    parts: dict[float, Array] = {}

    def joined(peak: tuple[int, int], seed: tuple[int, int]) -> bool:
        distance = np.hypot(*np.subtract(peak, seed))
        neck = max((share for reach, share in NECKS if distance > reach), default=0.0)
        if abs(peak[1] - seed[1]) > max(ABREAST * inside[seed], NECKS[0][0]):
            neck = ABREAST_NECK
        level = np.ceil(2 * neck * inside[peak]) / 2
        if level not in parts:
            parts[level] = ndimage.label(inside >= level)[0]
        return bool(parts[level][peak] == parts[level][seed])

    for row, column in peaks[np.argsort(-inside[tuple(peaks.T)], kind="stable")]:
        if not any(joined((row, column), seed) for seed in seeds):
            seeds.append((row, column))
    return seeds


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
