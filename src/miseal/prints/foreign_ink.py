"""Ink that is not the finger's: ruled lines, writing and punch holes."""

import numpy as np
from scipy import ndimage

from miseal.base.jit import compiled
from miseal.base.records import Array, Mask
from miseal.prints.frame import resize
from miseal.prints.rasters import blur, grow, part_areas
from miseal.prints.tone import normalise

FRINGE = 2.5
"""A mark's blurred edge, in pixels."""

BLOCK = 12
BLOCKS_AROUND = 9
NEARBY_PERCENTILE = 40
BLOT_EXCESS = 0.35
"""A blot is stronger than the ridges around it by this share of their contrast."""
MIN_BLOT = 80

LINE_SAMPLING = 2
LINE_ANGLES = 480
SAME_LINE_ANGLES = 21
INK_LEVEL = 0.5
MIN_LINE_LENGTH = 120
LINE_COVER = 0.88
NEIGHBOUR_RANGE = (0.7, 1.5)
MIN_NEIGHBOUR_LENGTH = 50
LINE_LEAD = 0.31
"""Ink covers this much more of a ruled line than of any parallel one a ridge away."""
LINE_HALF_WIDTH = 2.0


def foreign_marks(image: Array, textured: Mask, spacing: float) -> Mask:
    """The marks on an image whose ridges are bright."""
    return grow(_blots(image, textured) | _ruled_lines(image, textured, spacing), FRINGE)


def _blots(image: Array, textured: Mask) -> Mask:
    """Sizeable spots of much stronger ink than the ridges nearby have."""
    smooth = blur(image, 1.0) / blur(np.ones_like(image), 1.0)
    rows, columns = (
        np.linspace(0, length - 1, length // BLOCK + 1).round().astype(int)
        for length in image.shape
    )
    grid = np.ix_(rows, columns)
    inside = textured[grid]
    if not inside.any():
        return np.zeros_like(textured)
    crest = ndimage.maximum_filter(smooth, BLOCK + 1)[grid]
    trough = ndimage.minimum_filter(smooth, BLOCK + 1)[grid]
    usual_crest = np.median(crest[inside])
    contrast = usual_crest - np.percentile(trough[inside], 25)
    nearby = ndimage.percentile_filter(
        np.where(inside, crest, usual_crest), NEARBY_PERCENTILE, BLOCKS_AROUND
    )
    limit = resize(np.maximum(nearby, usual_crest), image.shape) + BLOT_EXCESS * contrast
    return part_areas(smooth > limit) >= MIN_BLOT


def _ruled_lines(image: Array, textured: Mask, spacing: float) -> Mask:
    """Straight lines of ink across the whole textured area. Straight ridges have neighbours."""
    cross = ndimage.generate_binary_structure(2, 1)
    ink = ndimage.grey_dilation(normalise(image, textured), footprint=cross) > INK_LEVEL
    y, x = LINE_SAMPLING * np.argwhere(textured[::LINE_SAMPLING, ::LINE_SAMPLING]).T
    angles = np.arange(LINE_ANGLES) * np.pi / LINE_ANGLES
    reach = int(np.hypot(*image.shape)) + 2
    hits, lengths = _project(x, y, blur(ink, 0.7)[y, x], angles, reach)
    cover = hits / np.maximum(lengths, MIN_NEIGHBOUR_LENGTH / LINE_SAMPLING**2)
    nearest, farthest = (round(spacing * multiple) for multiple in NEIGHBOUR_RANGE)
    offsets = np.abs(np.arange(-farthest, farthest + 1))
    beside = ndimage.maximum_filter(cover, footprint=[offsets >= nearest])
    lines = np.zeros_like(textured)
    down, right = np.ogrid[: image.shape[0], : image.shape[1]]
    found = (cover > LINE_COVER) & (cover - beside > LINE_LEAD)
    found &= lengths >= MIN_LINE_LENGTH / LINE_SAMPLING**2
    found &= ndimage.maximum_filter(hits * found, (SAME_LINE_ANGLES, 1)) == hits
    for angle, distance in np.argwhere(found):
        along_normal = right * np.cos(angles[angle]) + down * np.sin(angles[angle])
        lines |= np.abs(along_normal - (distance - reach)) <= LINE_HALF_WIDTH
    return lines


@compiled(fastmath=True)
def _project(x: Array, y: Array, values: Array, angles: Array, reach: int) -> tuple[Array, Array]:
    """The Hough transform: the sum of the values, and the number of points, on each line."""
    sums, counts = np.zeros((2, len(angles), 2 * reach))
    for index, angle in enumerate(angles):
        cosine, sine = np.cos(angle), np.sin(angle)
        for point in range(len(x)):
            distance = int(x[point] * cosine + y[point] * sine + reach + 0.5)
            sums[index, distance] += values[point]
            counts[index, distance] += 1
    return sums, counts
