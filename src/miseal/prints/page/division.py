"""Dividing the skin on a page into patches, at its necks and where fingertips meet.

Lengths are in ridge spacings, which a finger has about as many of at any age and resolution.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy import ndimage

from miseal.base.records import Array
from miseal.prints.page.page_map import PageMap
from miseal.prints.rasters import bounding_box, depth, grow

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
CROWN = 12
"""How far below a tip's outline its ridges arch."""
SHOULDER = 7
SHOULDER_SLOPE = 0.35
NO_CELLS = np.empty((0, 2), int)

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


def find_patches(page: PageMap, single: bool) -> tuple[Array, list[Patch]]:
    """The number of each cell's nearest patch, and the patches. A `single` finger has no seams."""
    territories, patches = _patches(page)
    if single or not len(seams := np.vstack([NO_CELLS, *(_seams(p, page) for p in patches)])):
        return territories, patches
    parted = page.skin.copy()
    parted[tuple(seams.T)] = False
    return _patches(replace(page, skin=parted))


def _patches(page: PageMap) -> tuple[Array, list[Patch]]:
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


def _seams(patch: Patch, page: PageMap) -> Array:
    """The cells on which two tips meet without a neck.

    Along the top of one tip the ridges rise and fall. Where they rise again, the next begins.
    """
    rows, columns = patch.cells.T
    left, width = columns.min(), np.ptp(columns) + 1
    if width < 4 * SHOULDER:
        return NO_CELLS
    tops = np.full(width, rows.max())
    np.minimum.at(tops, columns - left, rows)
    crown = rows < tops[columns - left] + CROWN
    slopes = np.sin(2 * page.direction[rows, columns])
    counts, sums = (np.bincount(columns - left, w * crown, width) for w in (1.0, slopes))
    rise = np.convolve(sums / np.maximum(counts, 1), np.ones(SHOULDER) / SHOULDER, "same")
    steep = np.flatnonzero(np.abs(rise) > SHOULDER_SLOPE)
    turns = np.flatnonzero(np.diff(np.sign(rise[steep])))
    troughs = [(steep[n] + steep[n + 1]) // 2 for n in turns[1:-1] if rise[steep[n]] < 0]
    span = np.arange(max(rows.min() - SHOULDER, 0), min(rows.max() + SHOULDER, len(page.skin)))
    return np.array([(row, left + trough) for trough in troughs for row in span], int).reshape(
        -1, 2
    )
