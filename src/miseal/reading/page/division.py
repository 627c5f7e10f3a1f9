"""The skin on a page, divided into patches."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from miseal.base.records import Array, Mask
from miseal.prints.rasters import (
    bounding_box,
    depth,
    fill_holes,
    framed,
    grow,
    largest_part,
    shrink,
)
from miseal.reading.page import tuning
from miseal.reading.page.arches import find_arch_centres
from miseal.reading.page.page_map import PageMap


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
        return self.radius >= tuning.MIN_TIP_RADIUS and len(self.cells) >= tuning.MIN_TIP_AREA

    @property
    def is_skin(self) -> bool:
        """Letters and lines of text also make waves, but they are rough or few and run one way."""
        clean = self.is_large and self.clarity >= tuning.CLEAN_CLARITY * len(self.cells)
        ample = self.radius >= tuning.MIN_PATCH_RADIUS and len(self.cells) >= tuning.MIN_PATCH_AREA
        return ample and (clean or self.turning >= tuning.MIN_TURNING)


@dataclass
class Division:
    """The patches of a page, and the number of each cell's nearest one."""

    page: PageMap
    territories: Array
    patches: list[Patch]

    @cached_property
    def arch_centres(self) -> Array:
        return find_arch_centres(self.page)

    def skin_of(self, patches: list[Patch]) -> Mask:
        ridged = np.zeros_like(self.page.skin)
        ridged[*np.vstack([patch.cells for patch in patches]).T] = True
        own = np.isin(self.territories, [patch.number for patch in patches])
        return self.page.skin & own & grow(ridged, tuning.SKIN_REACH)

    def join(self, pieces: list[Patch], whole: Mask) -> None:
        """Replace some patches by one that covers `whole`."""
        numbers = [piece.number for piece in pieces]
        self.territories[np.isin(self.territories, numbers)] = numbers[0]
        joined = patch_of(whole, numbers[0], replace(self.page, skin=whole))
        self.patches = [joined, *(patch for patch in self.patches if patch not in pieces)]


def patch_of(area: Mask, number: int, page: PageMap) -> Patch:
    """The skin in an area that has ridges."""
    own = area & page.ridged
    radius = float(depth((area & page.skin)[bounding_box(area)]).max())
    direction = complex(np.exp(2j * page.direction[own]).mean())
    return Patch(np.argwhere(own), number, radius, direction, float((page.clarity[own] ** 2).sum()))


def close_gaps(skin: Mask, gap: float) -> Mask:
    """The skin without holes, and without gaps of up to that width."""
    margin = tuning.BEYOND_PAGE
    closed = shrink(grow(framed(skin, margin, margin), gap / 2), gap / 2)
    return fill_holes(closed)[margin:-margin, margin:-margin]


def main_body(skin: Mask, gap: float = tuning.CRACK) -> Mask:
    """The largest part of the skin, once such gaps are closed and its spurs are removed."""
    return largest_part(
        grow(shrink(close_gaps(skin, gap), tuning.MIN_PATCH_RADIUS), tuning.MIN_PATCH_RADIUS)
    )
