"""Parting fingertips that are pressed together, and rejoining one that a smudge or crease divides.

Lengths are in ridge spacings.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations

import numpy as np
from scipy import ndimage

from miseal.base.records import Array, Mask
from miseal.prints.rasters import convex_hull, fill_holes, framed, grow, largest_part, shrink
from miseal.reading.page.crowns import MAX_GAP, find_crowns
from miseal.reading.page.division import BEYOND, MIN_RADIUS, Patch, patch_of
from miseal.reading.page.page_map import SKIN_REACH, PageMap

NECK = 0.82
CROWNED_NECK = 0.92
"""The widest neck that parts two tips, as a share of their width: anywhere, and between crowns."""
BEARINGS = np.radians(np.arange(2.5, 180, 5))
NORMALS = np.array([np.sin(BEARINGS), np.cos(BEARINGS)])
MIN_SIDE = 700
MIN_CROWNED_SIDE = 620
"""The area on either side of such a neck."""
CROWN_CLEARANCE = 2
MAX_CROSSING = 0.45
CRACK = 3.0

ONE_TIP = 26.0
"""The pieces of one tip are centred this near its crown, and its lower joint is not."""
MIN_SOLIDITY = 0.88
"""Together they fill this share of their convex hull."""


@dataclass
class Division:
    """The patches of a page, and the number of each cell's nearest one."""

    page: PageMap
    territories: Array
    patches: list[Patch]

    @cached_property
    def crowns(self) -> Array:
        return find_crowns(self.page)

    def part_tips(self) -> None:
        """Cut each patch straight through its necks."""
        waiting, self.patches = self.patches[::-1], []
        while waiting:
            patch = waiting.pop()
            territory = self.territories == patch.number
            skin = self._skin_of([patch])
            beyond = self._beyond_neck(_body(skin, CRACK))
            if beyond is None or len(np.unique(beyond[*patch.cells.T])) == 1:
                self.patches.append(patch)
                continue
            number = self.territories.max() + 1
            self.territories[territory & beyond] = number
            waiting.append(patch_of(skin & beyond, number, self.page))
            waiting.append(patch_of(skin & ~beyond, patch.number, self.page))

    def rejoin_pieces(self) -> None:
        """Make one patch of any two that together have the look of one fingertip."""
        for pair in combinations(self.patches, 2):
            if np.hypot(*(pair[0].centre - pair[1].centre)) > 2 * ONE_TIP:
                continue
            whole = _body(self._skin_of(list(pair)), MAX_GAP)
            if self._is_one_tip(whole, pair):
                self.join(list(pair), whole)
                return self.rejoin_pieces()

    def join(self, pieces: list[Patch], whole: Mask) -> None:
        """Replace some patches by one that covers `whole`."""
        numbers = [piece.number for piece in pieces]
        self.territories[np.isin(self.territories, numbers)] = numbers[0]
        joined = patch_of(whole, numbers[0], replace(self.page, skin=whole))
        self.patches = [joined, *(patch for patch in self.patches if patch not in pieces)]

    def _skin_of(self, patches: list[Patch]) -> Mask:
        ridged = np.zeros_like(self.page.skin)
        ridged[*np.vstack([patch.cells for patch in patches]).T] = True
        own = np.isin(self.territories, [patch.number for patch in patches])
        return self.page.skin & own & grow(ridged, SKIN_REACH)

    def _is_one_tip(self, whole: Mask, pair: tuple[Patch, Patch]) -> bool:
        if any(whole[*patch.cells.T].mean() < 0.5 for patch in pair):
            return False
        centres = np.array([patch.centre for patch in pair])
        crowns = self.crowns[whole[*self.crowns.T]]
        anchor = crowns[0] if len(crowns) else centres.mean(axis=0)
        return bool(
            len(crowns) <= 1
            and np.hypot(*(centres - anchor).T).max() < ONE_TIP
            and whole.sum() > MIN_SOLIDITY * convex_hull(whole).sum()
            and self._beyond_neck(whole, CROWNED_NECK) is None
        )

    def _beyond_neck(self, body: Mask, widest: float = NECK) -> Mask | None:
        """One side of the line through the narrowest neck, if there is one."""
        if body.sum() < 2 * MIN_CROWNED_SIDE:
            return None
        places = np.argwhere(body) @ NORMALS
        start = places.min(axis=0)
        necks, sides = _necks(np.rint(places - start).astype(int))
        necks[sides < MIN_CROWNED_SIDE] = np.inf
        if necks.min() > CROWNED_NECK:
            return None
        lines = start + np.arange(len(necks))[:, None]
        offsets = (self.crowns[body[*self.crowns.T]] @ NORMALS)[:, None] - lines
        between = (offsets > CROWN_CLEARANCE).any(axis=0) & (offsets < -CROWN_CLEARANCE).any(axis=0)
        too_slight = np.where(between, necks > CROWNED_NECK, (necks > widest) | (sides < MIN_SIDE))
        necks[too_slight] = np.inf
        if np.isinf(necks.min()):
            return None
        line, turn = np.unravel_index(necks.argmin(), necks.shape)
        side = np.tensordot(NORMALS[:, turn], np.indices(body.shape), 1) - lines[line, turn]
        # A smudge that reaches into one finger makes a neck too, but the ridges run on through it.
        neck = body & (np.abs(side) < CROWN_CLEARANCE)
        crossing = (
            -np.cos(2 * (self.page.direction[neck] - BEARINGS[turn])) * self.page.ridged[neck]
        )
        return side > 0 if crossing.sum() <= MAX_CROSSING * neck.sum() else None


def _necks(places: Array) -> tuple[Array, Array]:
    """By line and bearing: the width as a share of the slimmer side's, and the smaller side's area.

    `places[cell, bearing]` is the line on which a cell lies.
    """
    cells, bearings = places.shape
    bins = (places * bearings + np.arange(bearings)).ravel()
    counts = np.bincount(bins, minlength=(places.max() + 1) * bearings).reshape(-1, bearings)
    widths = ndimage.gaussian_filter1d(counts + 1.0, 1.2, axis=0)
    before, after = np.maximum.accumulate(widths), np.maximum.accumulate(widths[::-1])[::-1]
    sides = cells / 2 - np.abs(counts.cumsum(axis=0) - cells / 2)
    return widths / np.minimum(before, after), sides


def _body(skin: Mask, gap: float) -> Mask:
    """The main part of the skin, without spurs, holes and gaps of up to that width."""
    closed = fill_holes(shrink(grow(framed(skin, BEYOND, BEYOND), gap / 2), gap / 2))
    opened = grow(shrink(closed, MIN_RADIUS), MIN_RADIUS)
    return largest_part(opened)[BEYOND:-BEYOND, BEYOND:-BEYOND]
