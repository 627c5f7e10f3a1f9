"""A map of the page in cells one ridge spacing wide: where there is skin, and what else."""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from miseal.base.records import Array, Mask
from miseal.prints.frame import resize
from miseal.prints.rasters import TINY, Box, blur, fill_holes, grow, local_mean, part_areas, shrink
from miseal.reading.page import tuning
from miseal.reading.page.best_reduction import RidgedArea
from miseal.reading.page.tiles import STEP

CELL = 4
"""A cell's width in the view whose texture is measured."""

PAD = 10


@dataclass(frozen=True)
class PageMap:
    cell: float
    """A cell's width in the page's pixels."""
    ridged: Mask
    clarity: Array
    direction: Array
    """Across the ridges, clockwise on screen."""
    skin: Mask
    machine_made: Mask
    texture: Array
    """The strength of detail as fine as ridges."""

    def glaring(self, ridged: Mask, box: Box) -> Mask:
        """What lies beside the ridged cells of a box, and is strong enough to hide them."""
        strong = self.texture[box] > tuning.GLARING_TEXTURE * np.median(self.texture[box][ridged])
        if not strong.any():
            return strong
        outline = shrink(grow(ridged, tuning.OUTLINE_CLOSING), tuning.OUTLINE_CLOSING)
        # What runs all round is the print's own edge against its backdrop.
        if fill_holes(grow(strong, 1))[ridged].mean() > tuning.MAX_ENCLOSED:
            return np.zeros_like(strong)
        glare = grow(strong & ~(outline | ridged), tuning.GLARE_FRINGE)
        return part_areas(glare) >= tuning.MIN_GLARE


def page_map(area: RidgedArea) -> PageMap:
    tiles, cell = area.tiles, area.spacing()
    height, width = (max(round(n * tiles.reduction / cell), 1) for n in tiles.view.shape)
    view = resize(tiles.view, (CELL * height, CELL * width))
    detail = np.abs(view - ndimage.uniform_filter(view, tuning.LEVEL_WIDTH))
    detail = detail.reshape(height, CELL, width, CELL).mean(axis=(1, 3))
    texture = local_mean(detail, np.ones_like(detail), tuning.TEXTURE_SIGMA)
    grid = [(np.arange(count) + 0.5) * cell for count in (height, width)]
    ridged = tiles.at(area.ridged, *grid)
    machine_made = _machine_made(area, ridged, grid)
    ridged &= ~machine_made
    nearby = blur(texture * ridged, tuning.NEARBY_SIGMA) / (
        blur(ridged, tuning.NEARBY_SIGMA) + TINY
    )
    skin = grow(ridged, tuning.SKIN_REACH) & (texture > tuning.SKIN_TEXTURE * nearby)
    holes = ndimage.binary_fill_holes(skin) & ~skin
    skin |= holes & (part_areas(holes) < tuning.MAX_HOLE)
    return PageMap(
        cell=cell,
        ridged=ridged & skin,
        clarity=tiles.at(tiles.share, *grid),
        direction=tiles.at(tiles.direction, *grid),
        skin=skin & ~machine_made,
        machine_made=machine_made,
        texture=texture,
    )


def _machine_made(area: RidgedArea, ridged: Mask, grid: list[Array]) -> Mask:
    patterned = np.zeros_like(ridged)
    if not area.patterns:
        return patterned
    solid = shrink(np.pad(ridged, PAD, "edge"), tuning.SOLID_RADIUS)
    solid = shrink(grow(solid, 2 * tuning.SOLID_RADIUS), tuning.SOLID_RADIUS + tuning.SOLID_FRINGE)
    solid = solid[PAD:-PAD, PAD:-PAD]
    for tiles, made in area.patterns:
        parts, count = ndimage.label(tiles.at(made, *grid), np.ones((3, 3)))
        overlap = ndimage.mean(solid, parts, np.arange(1, count + 1))
        beside = np.r_[False, overlap <= tuning.MAX_OVERLAP][parts]
        # The tiles on a pattern's edge hold some of both, and are not recognised.
        edge = STEP * min(tiles.reduction, area.tiles.reduction) / area.spacing()
        patterned |= grow(beside, edge)
    return patterned & ~solid
