"""Parting fingers at the necks between them.

Fingers that lie apart or just touch are parted where the largest disc within the skin narrows.
Between fingers that are pressed together it hardly does, so they are parted by a straight cut.
"""

import numpy as np
from scipy import ndimage

from miseal.base.records import Array, Mask
from miseal.prints.rasters import depth, grow
from miseal.reading.page import tuning
from miseal.reading.page.division import Division, main_body, patch_of
from miseal.reading.page.page_map import PageMap

BEARINGS = np.radians(np.arange(2.5, 180, 5))
NORMALS = np.array([np.sin(BEARINGS), np.cos(BEARINGS)])


def part_at_necks(page: PageMap, single: bool) -> Division:
    """The page's skin in patches. A page known to show a `single` finger gets no straight cuts."""
    division = _part_between_discs(page)
    if not single:
        _cut_straight(division)
    return division


def has_neck(division: Division, body: Mask) -> bool:
    """Whether an area narrows enough to be two fingers, even if no ridges arch on its sides."""
    return _beyond_neck(division, body, tuning.MAX_ARCHED_NECK) is not None


def _part_between_discs(page: PageMap) -> Division:
    margin = tuning.BEYOND_PAGE
    inside = depth(np.pad(page.skin, margin, "edge"))[margin:-margin, margin:-margin]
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
    return Division(page, territories, patches)


def _seeds(inside: Array) -> list[tuple[int, int]]:
    """The centre of the largest disc in each patch."""
    peaks = np.argwhere(
        (inside == ndimage.maximum_filter(inside, 9)) & (inside >= tuning.MIN_PATCH_RADIUS)
    )
    seeds: list[tuple[int, int]] = []
    parts: dict[float, Array] = {}

    def joined(peak: tuple[int, int], seed: tuple[int, int]) -> bool:
        distance = np.hypot(*np.subtract(peak, seed))
        neck = max((share for reach, share in tuning.DISC_NECKS if distance > reach), default=0.0)
        if abs(peak[1] - seed[1]) > max(tuning.ABREAST * inside[seed], tuning.DISC_NECKS[0][0]):
            neck = tuning.ABREAST_NECK
        level = np.ceil(2 * neck * inside[peak]) / 2
        if level not in parts:
            parts[level] = ndimage.label(inside >= level)[0]
        return bool(parts[level][peak] == parts[level][seed])

    for row, column in peaks[np.argsort(-inside[tuple(peaks.T)], kind="stable")]:
        if not any(joined((row, column), seed) for seed in seeds):
            seeds.append((row, column))
    return seeds


def _cut_straight(division: Division) -> None:
    """Cut each patch straight through its necks."""
    waiting, division.patches = division.patches[::-1], []
    while waiting:
        patch = waiting.pop()
        territory = division.territories == patch.number
        skin = division.skin_of([patch])
        beyond = _beyond_neck(division, main_body(skin))
        if beyond is None or len(np.unique(beyond[*patch.cells.T])) == 1:
            division.patches.append(patch)
            continue
        number = division.territories.max() + 1
        division.territories[territory & beyond] = number
        waiting.append(patch_of(skin & beyond, number, division.page))
        waiting.append(patch_of(skin & ~beyond, patch.number, division.page))


def _beyond_neck(division: Division, body: Mask, widest: float = tuning.MAX_NECK) -> Mask | None:
    """One side of the line through the narrowest neck, if there is one."""
    if body.sum() < 2 * tuning.MIN_ARCHED_SIDE:
        return None
    places = np.argwhere(body) @ NORMALS
    start = places.min(axis=0)
    necks, sides = _necks(np.rint(places - start).astype(int))
    necks[sides < tuning.MIN_ARCHED_SIDE] = np.inf
    if necks.min() > tuning.MAX_ARCHED_NECK:
        return None
    lines = start + np.arange(len(necks))[:, None]
    offsets = (division.arch_centres[body[*division.arch_centres.T]] @ NORMALS)[:, None] - lines
    clearance = tuning.NECK_CLEARANCE
    between = (offsets > clearance).any(axis=0) & (offsets < -clearance).any(axis=0)
    too_slight = np.where(
        between, necks > tuning.MAX_ARCHED_NECK, (necks > widest) | (sides < tuning.MIN_SIDE)
    )
    necks[too_slight] = np.inf
    if np.isinf(necks.min()):
        return None
    line, turn = np.unravel_index(necks.argmin(), necks.shape)
    side = np.tensordot(NORMALS[:, turn], np.indices(body.shape), 1) - lines[line, turn]
    # A smudge that reaches into one finger makes a neck too, but the ridges run on through it.
    neck = body & (np.abs(side) < clearance)
    page = division.page
    crossing = -np.cos(2 * (page.direction[neck] - BEARINGS[turn])) * page.ridged[neck]
    return side > 0 if crossing.sum() <= tuning.MAX_NECK_CROSSING * neck.sum() else None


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
