"""Dividing the skin on a page into patches, at its necks.

Lengths are in ridge spacings, which a finger has about as many of at any age and resolution.
"""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from miseal.base.records import Array, Mask
from miseal.prints.rasters import bounding_box, depth, grow
from miseal.reading.page.page_map import PageMap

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


def find_patches(page: PageMap) -> tuple[Array, list[Patch]]:
    """The number of each cell's nearest patch, and the patches."""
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
        if (skin & page.ridged).any():
            patches.append(patch_of(skin, number, page))
    return territories, patches


def patch_of(area: Mask, number: int, page: PageMap) -> Patch:
    """The skin in an area that has ridges."""
    own = area & page.ridged
    radius = float(depth((area & page.skin)[bounding_box(area)]).max())
    direction = complex(np.exp(2j * page.direction[own]).mean())
    return Patch(np.argwhere(own), number, radius, direction, float((page.clarity[own] ** 2).sum()))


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
