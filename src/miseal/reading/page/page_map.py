"""A map of the page in cells one ridge spacing wide: where there is skin, and what else."""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from miseal.base.records import Array, Mask
from miseal.prints.frame import resize
from miseal.prints.rasters import TINY, Box, blur, fill_holes, grow, local_mean, part_areas, shrink
from miseal.reading.page.best_reduction import RidgedArea
from miseal.reading.page.tiles import STEP

CELL = 4
"""A cell's width in the view whose texture is measured."""
LEVEL_WIDTH = 5

# Lengths in cells.
TEXTURE_SIGMA = 0.7
NEARBY_SIGMA = 6.0
SKIN_REACH = 7.0
"""A print's rim and its smudges are too poor to count as ridged."""
MAX_HOLE = 250
OUTLINE_CLOSING = 10.0
FRINGE = 2.0
SOLID_RADIUS = 4.0
SOLID_FRINGE = 1.5
PAD = 10

SKIN_TEXTURE = 0.4
GLARING_TEXTURE = 3.0
"""Both as multiples of the ridges' texture."""
MIN_GLARE = 70
"""In cells. A smaller spot hides nothing, and is often the print's own well-inked rim."""
ENCLOSED = 0.9
MAX_OVERLAP = 0.5
"""A pattern that lies under ridges by more than this share is their screen, or part of them."""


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
        strong = self.texture[box] > GLARING_TEXTURE * np.median(self.texture[box][ridged])
        if not strong.any():
            return strong
        outline = shrink(grow(ridged, OUTLINE_CLOSING), OUTLINE_CLOSING)
        # What runs all round is the print's own edge against its backdrop.
        if fill_holes(grow(strong, 1))[ridged].mean() > ENCLOSED:
            return np.zeros_like(strong)
        glare = grow(strong & ~(outline | ridged), FRINGE)
        return part_areas(glare) >= MIN_GLARE


def page_map(area: RidgedArea) -> PageMap:
    tiles, cell = area.tiles, area.spacing()
    height, width = (max(round(n * tiles.reduction / cell), 1) for n in tiles.view.shape)
    view = resize(tiles.view, (CELL * height, CELL * width))
    detail = np.abs(view - ndimage.uniform_filter(view, LEVEL_WIDTH))
    detail = detail.reshape(height, CELL, width, CELL).mean(axis=(1, 3))
    texture = local_mean(detail, np.ones_like(detail), TEXTURE_SIGMA)
    grid = [(np.arange(count) + 0.5) * cell for count in (height, width)]
    ridged = tiles.at(area.ridged, *grid)
    machine_made = _machine_made(area, ridged, grid)
    ridged &= ~machine_made
    nearby = blur(texture * ridged, NEARBY_SIGMA) / (blur(ridged, NEARBY_SIGMA) + TINY)
    skin = grow(ridged, SKIN_REACH) & (texture > SKIN_TEXTURE * nearby)
    holes = ndimage.binary_fill_holes(skin) & ~skin
    skin |= holes & (part_areas(holes) < MAX_HOLE)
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
    found = np.zeros_like(ridged)
    if not area.patterns:
        return found
    solid = shrink(np.pad(ridged, PAD, "edge"), SOLID_RADIUS)
    solid = shrink(grow(solid, 2 * SOLID_RADIUS), SOLID_RADIUS + SOLID_FRINGE)[PAD:-PAD, PAD:-PAD]
    for tiles, made in area.patterns:
        parts, count = ndimage.label(tiles.at(made, *grid), np.ones((3, 3)))
        overlap = ndimage.mean(solid, parts, np.arange(1, count + 1))
        beside = np.r_[False, overlap <= MAX_OVERLAP][parts]
        # The tiles on a pattern's edge hold some of both, and are not recognised.
        edge = STEP * min(tiles.reduction, area.tiles.reduction) / area.spacing()
        found |= grow(beside, edge)
    return found & ~solid
