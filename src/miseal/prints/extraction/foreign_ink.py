"""Ink that is not the finger's: ruled lines, writing and punch holes."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import ndimage

from miseal.base.jit import compiled
from miseal.base.records import Array, Mask
from miseal.prints.extraction import tuning
from miseal.prints.extraction.orientation import structure_tensor
from miseal.prints.extraction.tone import normalise
from miseal.prints.frame import resize
from miseal.prints.rasters import (
    TINY,
    argument,
    blur,
    bounding_box,
    grow,
    part_areas,
    percentiles,
    shrink,
    unit,
)

LINE_SAMPLING = 3
SLOPES = np.linspace(-1, 1, 241)
SAME_LINE_SLOPES = 10
INK_STEPS = 15
COUNT_BIT = 16
"""One integer sums the ink on a line in its low bits, and counts its points in the high ones."""


def find_foreign_ink(image: Array, textured: Mask, spacing: float) -> Mask:
    """The foreign ink on an image whose ridges are bright."""
    return grow(_blots(image, textured) | _ruled_lines(image, textured, spacing), tuning.INK_FRINGE)


foreign_marks = find_foreign_ink
"""Its name in earlier releases."""


def _blots(image: Array, textured: Mask) -> Mask:
    """Sizeable spots of much stronger ink than the ridges nearby have."""
    smooth = blur(np.pad(image, 3, mode="edge"), 1.0)[3:-3, 3:-3]
    rows, columns = (
        np.linspace(0, length - 1, length // tuning.BLOT_BLOCK + 1).round().astype(int)
        for length in image.shape
    )
    grid = np.ix_(rows, columns)
    inside = textured[grid]
    if not inside.any():
        return np.zeros_like(textured)
    around = np.arange(tuning.BLOT_BLOCK + 1)[:, None] - tuning.BLOT_BLOCK // 2
    strips = smooth.take(rows + around, axis=0, mode="clip")
    crest = strips.max(axis=0).take(columns + around, axis=1, mode="clip").max(axis=1)
    trough = strips.min(axis=0).take(columns + around, axis=1, mode="clip").min(axis=1)
    usual_crest = np.median(crest[inside])
    contrast = usual_crest - np.percentile(trough[inside], 25)
    crest = np.pad(
        np.where(inside, crest, usual_crest), tuning.BLOCKS_AROUND // 2, mode="symmetric"
    )
    crests = sliding_window_view(crest, (tuning.BLOCKS_AROUND,) * 2).reshape(*inside.shape, -1)
    nearby = np.sort(crests)[..., tuning.BLOCKS_AROUND**2 * tuning.NEARBY_PERCENTILE // 100]
    limit = np.maximum(nearby, usual_crest) + tuning.BLOT_EXCESS * contrast
    if np.count_nonzero(smooth > limit.min()) < tuning.MIN_BLOT:
        return np.zeros_like(textured)
    blots = part_areas(smooth > resize(limit, image.shape)) >= tuning.MIN_BLOT
    groups = ndimage.label(grow(blots, tuning.BLOT_GAP))[0]
    clean = textured & (groups == 0)
    for number in range(1, groups.max() + 1):
        blot = blots & (groups == number)
        box = bounding_box(blot, 2 * tuning.RING_WIDTH)
        if _is_well_inked_ridges(smooth[box], blot[box], clean[box]):
            blots &= ~blot
    return blots


def _is_well_inked_ridges(image: Array, blot: Mask, clean: Mask) -> bool:
    """Whether a blot's strokes run as the ridges right beside it do, and are little stronger."""
    ring = grow(blot, tuning.RING_WIDTH) & clean
    if ring.sum() < tuning.MIN_BLOT or shrink(blot, tuning.MAX_RIDGE_RADIUS).any():
        return False
    width, length = np.sqrt(np.linalg.eigvalsh(np.cov(np.nonzero(blot))).clip(0))
    if length > tuning.MAX_RIDGE_ELONGATION * width:
        return False  # The edge of a card, which the ridges at a fingertip run along.
    crests = ndimage.maximum_filter(
        np.where(grow(blot, tuning.INK_FRINGE), -np.inf, image), tuning.CREST_WIDTH
    )
    crest = percentiles(crests[ring], 75)
    trough = percentiles(ndimage.minimum_filter(image, tuning.CREST_WIDTH)[ring], 25)
    if percentiles(image[blot], 75) - crest > tuning.MAX_RIDGE_EXCESS * (crest - trough):
        return False
    strokes, near = structure_tensor(image, tuning.STROKE_SIGMA), grow(blot, tuning.INK_FRINGE)
    beside = blur(strokes / (np.abs(strokes) + TINY) * clean, tuning.BESIDE_SIGMA)
    along = (strokes[near] * unit(-argument(beside[near]))).real.sum()
    return bool(along > tuning.MIN_RIDGE_AGREEMENT * np.abs(strokes[near]).sum())


def _ruled_lines(image: Array, textured: Mask, spacing: float) -> Mask:
    """Straight lines of ink across the whole textured area. Straight ridges have neighbours."""
    ink = blur(grow(normalise(image, textured) > tuning.INK_LEVEL, 1), 0.7)
    points = ((INK_STEPS * ink + 0.5).astype(np.int32) + (1 << COUNT_BIT)) * textured
    return _steep_lines(points, spacing) | _steep_lines(points.T, spacing).T


def _steep_lines(points: Array, spacing: float) -> Mask:
    """The ruled lines within 45 degrees of the vertical."""
    height, width = points.shape
    down = np.arange(height) - (height - 1) / 2
    rows = np.s_[(height - 1) % LINE_SAMPLING // 2 :: LINE_SAMPLING]
    margin = height // 2 + 2 * round(spacing * tuning.NEIGHBOUR_RANGE[1]) + 2
    shifts = margin - np.rint(SLOPES[:, None] * down[rows]).astype(int)
    sums = _project(np.ascontiguousarray(points[rows]), shifts, width + 2 * margin)
    stretch = np.hypot(1, SLOPES).astype(np.float32)[:, None]
    hits = (sums & (1 << COUNT_BIT) - 1).astype(np.float32) * (stretch * LINE_SAMPLING / INK_STEPS)
    lengths = (sums >> COUNT_BIT).astype(np.float32) * (stretch * LINE_SAMPLING)
    cover = hits / np.maximum(lengths, tuning.MIN_NEIGHBOUR_LENGTH)
    likely = np.flatnonzero((cover > tuning.LINE_COVER) & (lengths >= tuning.MIN_LINE_LENGTH))
    gaps = spacing * np.linspace(*tuning.NEIGHBOUR_RANGE, round(spacing) + 2)
    offsets = np.rint(np.r_[-gaps, gaps] * stretch[likely // sums.shape[1]]).astype(int)
    lead = cover.take(likely) - cover.take(likely[:, None] + offsets).max(axis=1)
    slopes, places = np.divmod(likely[lead > tuning.LINE_LEAD], sums.shape[1])
    lines = np.zeros(points.shape, bool)
    for slope, place in zip(slopes, places, strict=True):
        same = (places == place) & (np.abs(slopes - slope) <= SAME_LINE_SLOPES)
        if hits[slope, place] == hits[slopes[same], place].max():
            middle = (place - margin + SLOPES[slope] * down)[:, None]
            half = tuning.LINE_HALF_WIDTH * stretch[slope]
            lines |= (np.arange(width) >= middle - half) & (np.arange(width) <= middle + half)
    return lines


@compiled()
def _project(rows: Array, shifts: Array, length: int) -> Array:
    """The Hough transform, as sums of shifted rows, which vectorise."""
    sums = np.zeros((len(shifts), length), np.int32)
    for slope in range(len(shifts)):
        for row in range(len(rows)):
            source, target = rows[row], sums[slope, shifts[slope, row] :]
            for column in range(len(source)):
                target[column] += source[column]
    return sums
