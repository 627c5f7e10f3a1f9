"""Small operations on images and masks that several stages share."""

from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike
from scipy import ndimage

from miseal.base.jit import compiled
from miseal.base.records import Array, Mask

Box = tuple[slice, slice]

TINY = 1e-12
BLUR_REACH = 3.0
KEPT_BYTES = 24 << 20
MOST_SAMPLED = 5000
ARCTANGENT = tuple(np.float32((-1) ** k / (2 * k + 1)) for k in range(7, -1, -1))


def keep_freed_memory() -> None:
    """Spare the many short-lived arrays a page fault for each 4 kB, a tenth of the whole time.

    Once a large block is freed, glibc keeps blocks up to its size for reuse (see mallopt(3)).
    """
    np.empty(KEPT_BYTES, np.uint8)


def single(values: Array) -> Array:
    """Contiguous and in single precision. Viewed as real, a complex row is one twice as long."""
    return np.ascontiguousarray(values, np.complex64 if values.dtype.kind == "c" else np.float32)


def blur(values: Array, sigma: float) -> Array:
    """Gaussian smoothing in single precision, with nothing beyond the edges."""
    values = single(values)
    parts = values.itemsize // 4
    return _filter_separably(values.view(np.float32), _gaussian(sigma), parts).view(values.dtype)


def filter_separably(values: Array, profile: Array) -> Array:
    """Convolution along both axes with weights that `profile` gives at distances 0, 1 and so on."""
    return _filter_separably(single(values), _taps(profile), 1)


@lru_cache(maxsize=64)
def _gaussian(sigma: float) -> Array:
    profile = np.exp(-0.5 * (np.arange(int(BLUR_REACH * sigma + 0.5) + 1) / sigma) ** 2)
    return _taps(profile / (2 * profile.sum() - 1))


def _taps(profile: Array) -> Array:
    """An even number of them; the middle one, which counts twice, is halved."""
    return np.r_[profile[0] / 2, profile[1:], [0] * (len(profile) % 2)].astype(np.float32)


@compiled(fastmath=True)
def _filter_separably(values: Array, taps: Array, parts: int) -> Array:
    """Whole rows and four taps at a time, which vectorises and is far faster than scipy.

    A pixel is `parts` neighbouring values.
    """
    height, width = values.shape
    reach, margin = len(taps), parts * len(taps)
    result = np.zeros((height, width), np.float32)
    line, blank = np.zeros(width + 2 * margin, np.float32), np.zeros(width, np.float32)
    middle = line[margin : margin + width]
    for row in range(height):
        for column in range(width):
            middle[column] = 0
        for k in range(0, reach, 2):
            a = values[row - k] if row - k >= 0 else blank
            b = values[row + k] if row + k < height else blank
            c = values[row - k - 1] if row - k > 0 else blank
            d = values[row + k + 1] if row + k + 1 < height else blank
            near, far = taps[k], taps[k + 1]
            for column in range(width):
                middle[column] += near * (a[column] + b[column]) + far * (c[column] + d[column])
        target = result[row]
        for k in range(0, reach, 2):
            a, b = line[margin - parts * k :], line[margin + parts * k :]
            c, d = line[margin - parts * (k + 1) :], line[margin + parts * (k + 1) :]
            near, far = taps[k], taps[k + 1]
            for column in range(width):
                target[column] += near * (a[column] + b[column]) + far * (c[column] + d[column])
    return result


def local_mean(values: Array, weights: Array, sigma: float) -> Array:
    """The weighted mean of `values` around each pixel."""
    weights = weights.astype(np.float32)
    return blur(values * weights, sigma) / (blur(weights, sigma) + TINY)


def percentiles(values: Array, shares: ArrayLike = 50) -> Array:
    """Of an even sample of a flat array, by a sort, which vectorises; by default the median."""
    ordered = np.sort(values[:: len(values) // MOST_SAMPLED | 1])
    places = np.multiply(shares, (len(ordered) - 1) / 100)
    return (ordered[np.floor(places).astype(int)] + ordered[np.ceil(places).astype(int)]) / 2


def framed(values: Array, rows: int = 1, columns: int = 1) -> Array:
    """`np.pad` with zeros, without its overhead."""
    height, width = values.shape
    result = np.zeros((height + 2 * rows, width + 2 * columns), values.dtype)
    result[rows : rows + height, columns : columns + width] = values
    return result


def ramp(values: Array, ends: tuple[float, float], levels: tuple[float, float] = (0, 1)) -> Array:
    """`np.interp` between two points, in the precision of `values` and many times faster."""
    share = np.clip((values - ends[0]) / (ends[1] - ends[0]), 0, 1)
    return levels[0] + (levels[1] - levels[0]) * share


def unit(angle: Array) -> Array:
    """`exp(i angle)` in single precision, in which sine and cosine use vector instructions."""
    angle = angle.astype(np.float32, copy=False)
    result = np.empty(angle.shape, np.complex64)
    result.real, result.imag = np.cos(angle), np.sin(angle)
    return result


def argument(values: Array) -> Array:
    """`np.angle` in single precision, which numpy vectorises on few processors."""
    return _argument(np.ascontiguousarray(values, np.complex64).ravel()).reshape(values.shape)


@compiled(fastmath={"contract"}, error_model="numpy")
def _argument(values: Array) -> Array:
    """The arctangent's series, about the nearest multiple of 45 degrees."""
    result, quarter = np.empty(len(values), np.float32), np.float32(np.pi / 4)
    for k in range(len(values)):
        x, y = values[k].real, values[k].imag
        steep = abs(y) > abs(x)
        low, high = (abs(x), abs(y)) if steep else (abs(y), abs(x))
        diagonal = low > np.float32(np.tan(np.pi / 8)) * high
        rise, run = (low - high, low + high) if diagonal else (low, high)
        slope, angle = rise / run if run else rise, np.float32(0)
        for coefficient in ARCTANGENT:
            angle = angle * slope * slope + coefficient
        angle = angle * slope + quarter if diagonal else angle * slope
        angle = quarter + quarter - angle if steep else angle
        result[k] = np.copysign(np.float32(np.pi) - angle if np.signbit(x) else angle, y)
    return result


def sample(values: Array, x: Array, y: Array) -> Array:
    """Bilinear interpolation at a few points; the image's edge extends outwards."""
    return ndimage.map_coordinates(values, (y, x), float, order=1, mode="nearest")


def depth(mask: Mask) -> Array:
    """The distance from each pixel to the nearest one off the mask or off the image."""
    return ndimage.distance_transform_edt(framed(mask))[1:-1, 1:-1]


def shrink(mask: Mask, radius: float) -> Mask:
    """Erosion by a disc; what lies off the image is off the mask."""
    return ~grow(~framed(mask.astype(bool, copy=False)), radius)[1:-1, 1:-1]


def grow(mask: Mask, radius: float) -> Mask:
    """Dilation by a disc."""
    mask = mask.astype(bool, copy=False)
    if not mask.any():
        return mask.copy()
    reach = int(radius) + 1
    heights = np.sqrt(radius**2 - np.arange(reach) ** 2).astype(np.min_scalar_type(reach + 1))
    # The distance to the mask within each column. A margin parts the rows, so they form one line.
    gaps = np.full((len(mask) + 2, mask.shape[1] + reach), reach, heights.dtype)
    gaps[1:-1, :-reach] = (~mask).view(np.uint8) * gaps[0, 0]
    return _dilate(gaps, heights).view(bool).reshape(len(mask), -1)[:, :-reach].copy()


@compiled()
def _dilate(gaps: Array, heights: Array) -> Array:
    """`heights` is the disc's half height at each distance from its axis."""
    height, width = gaps.shape
    narrow = gaps.dtype.type
    for way, first in ((1, 1), (-1, height - 2)):
        for row in range(first, first + way * (height - 2), way):
            here, before = gaps[row], gaps[row - way]
            for column in range(width):
                here[column] = min(narrow(before[column] + 1), here[column])
    line, result = gaps.ravel(), np.zeros((height - 2) * width, np.uint8)
    for k, limit in enumerate(heights):
        left, right = line[width - k :], line[width + k :]
        for place in range(len(result)):
            result[place] |= np.uint8(min(left[place], right[place]) <= limit)
    return result


def part_areas(mask: Mask) -> Array:
    """At each pixel, the area of the connected part of `mask` that holds it."""
    lengths, areas, _ = _runs(mask)
    return _painted(areas, lengths, mask.shape)


def largest_part(mask: Mask) -> Mask:
    """The largest connected part of `mask`."""
    lengths, areas, _ = _runs(mask)
    return _painted(areas == max(areas.max(), 1), lengths, mask.shape)


def fill_holes(mask: Mask) -> Mask:
    """`mask` with all that it encloses."""
    lengths, _, parts = _runs(~framed(mask))
    return _painted(parts != parts[1], lengths, np.add(mask.shape, 2))[1:-1, 1:-1]


def _runs(mask: Mask) -> tuple[Array, Array, Array]:
    """The rows as one line of runs, off and on the mask in turn: length, part's area and part."""
    line = framed(mask, 0).ravel()
    changes = np.flatnonzero(line[1:] != line[:-1]) + 1
    bounds = np.concatenate([[0], changes, [len(line)]])
    lengths = bounds[1:] - bounds[:-1]
    parts, areas = np.full(len(lengths), -1), np.zeros(len(lengths), np.int32)
    parts[1::2] = _join_runs(changes, mask.shape[1] + 2)
    areas[1::2] = np.bincount(parts[1::2], lengths[1::2])[parts[1::2]]
    return lengths, areas, parts


def _painted(values: Array, lengths: Array, shape: tuple[int, ...] | Array) -> Array:
    return np.repeat(values, lengths).reshape(shape[0], -1)[:, 1:-1]


@compiled()
def _join_runs(changes: Array, width: int) -> Array:
    """For each run, the first run of its connected part, by union and find.

    With `ndimage.label` the callers take five times as long, and with `csgraph` 1.7 times.
    """
    count = len(changes) // 2
    parent = np.arange(count)
    above = 0
    for run in range(count):
        start, stop = changes[2 * run] - width, changes[2 * run + 1] - width
        while changes[2 * above + 1] <= start:
            above += 1
        other = above
        while changes[2 * other] < stop:
            a, b = run, other
            while parent[a] != a:
                a = parent[a]
            while parent[b] != b:
                b = parent[b]
            parent[a] = parent[b] = parent[run] = parent[other] = min(a, b)
            other += 1
    for run in range(count):
        parent[run] = parent[parent[run]]
    return parent


def convex_hull(mask: Mask) -> Mask:
    """The smallest convex area that holds `mask`."""
    if not mask.any():
        return mask
    rows = np.flatnonzero(mask.any(axis=1))
    left, right = np.full((2, len(mask), 1), np.inf)
    span = np.arange(rows[0], rows[-1] + 1)
    for side, view in ((left, mask), (right, mask[:, ::-1])):
        side[span, 0] = np.interp(span, *_lower_hull(rows, view[rows].argmax(axis=1))) - 1e-6
    columns = np.arange(mask.shape[1], dtype=np.float32)
    left, right = np.ceil([left, right]).astype(np.float32)
    return (columns >= left) & (columns <= columns[-1] - right)


def _lower_hull(x: Array, y: Array) -> tuple[Array, Array]:
    """The corners of the greatest convex function below points in order of `x`."""
    while True:
        slopes = (y[1:] - y[:-1]) / (x[1:] - x[:-1])
        corner = np.concatenate([[True], slopes[1:] > slopes[:-1], [True]])[: len(x)]
        if corner.all():
            return x, y
        x, y = x[corner], y[corner]


def bounding_box(mask: Mask, margin: int = 0) -> Box:
    """The rows and columns that hold a non-empty mask and a margin around it."""
    rows, columns = np.flatnonzero(mask.any(axis=1)), np.flatnonzero(mask.any(axis=0))
    return (
        slice(max(rows[0] - margin, 0), min(rows[-1] + 1 + margin, mask.shape[0])),
        slice(max(columns[0] - margin, 0), min(columns[-1] + 1 + margin, mask.shape[1])),
    )
