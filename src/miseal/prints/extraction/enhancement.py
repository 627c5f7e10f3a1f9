"""Contextual Gabor filtering after Hong, Wan and Jain (1998), bent to follow the ridges.

The filter is complex: the real part of its result is the enhanced image. The compiled loops take
one step for a batch of nodes before the next, so that no node waits for its own last result.
"""

from functools import cache

import numpy as np

from miseal.base.jit import compiled
from miseal.base.records import Array, Mask
from miseal.prints.extraction.phase import Wave
from miseal.prints.grid import Grid

ALONG_STEPS = 6
SAMPLES_A_RIDGE = 4
REACH = 2.5
"""Standard deviations at which the filter is cut off."""
BATCH = 256


def enhance(
    texture: Array,
    roi: Mask,
    orientation: Array,
    frequency: Array | float,
    along: Array | float,
    across: float,
    step: int = 1,
) -> Wave:
    """Filter with standard deviations of `along` pixels and `across` ridge spacings.

    All arrays but `texture`, and the result, lie on the `Grid` of this `step`.
    """
    grid = Grid(texture.shape, step)
    nodes = np.flatnonzero(roi)
    rows, columns = np.divmod(nodes, roi.shape[1])
    # Positions count from the corner of the frame of zeros that `_read` needs.
    left, top = np.add(grid.origin, 1).astype(np.float32)
    x, y = step * columns.astype(np.float32) + left, step * rows.astype(np.float32) + top
    frequency, along = (np.full(roi.shape, values, np.float32) for values in (frequency, along))
    wave = Wave(np.zeros(roi.shape, np.complex64), orientation, frequency, step)
    field = wave.direction.conj()
    dx, dy = field.real.take(nodes), field.imag.take(nodes)

    distances = np.arange(ALONG_STEPS + 1) * REACH / (ALONG_STEPS + 0.5)
    weights = np.exp(-0.5 * distances**2).astype(np.float32)
    weights /= 2 * weights.sum() - 1
    stride = along.take(nodes) * np.float32(distances[1])
    smooth = np.zeros(roi.shape, np.float32)
    smooth.ravel()[nodes] = _smooth_along(
        _framed(texture), field, left, top, np.float32(1 / step), x, y, dx, dy, stride, weights
    )

    gap = 1 / (SAMPLES_A_RIDGE * frequency.take(nodes))
    wave.values.ravel()[nodes] = _filter_across(
        _framed(grid.expand(smooth)), x, y, -dy * gap, dx * gap, _taps(across)
    )
    return wave


@cache
def _taps(across: float) -> Array:
    reach = round(SAMPLES_A_RIDGE * REACH * across)
    offsets = np.arange(-reach, reach + 1) / SAMPLES_A_RIDGE
    envelope = np.exp(-0.5 * (offsets / across) ** 2)
    carrier = np.exp(-2j * np.pi * offsets)
    taps = 2 * envelope * (carrier - np.average(carrier, weights=envelope)) / envelope.sum()
    return taps.astype(np.complex64)


def _framed(image: Array) -> Array:
    framed = np.zeros(np.add(image.shape, 3), np.float32)
    framed[1:-2, 1:-2] = image
    return framed


@compiled(fastmath=True)
def _read(image: Array, x: Array, y: Array, count: int, places: Array, work: Array) -> None:
    """Bilinear samples of a framed image into `work[0]`. Only the look-ups do not vectorise."""
    height, width = image.shape
    flat, zero = image.ravel(), np.float32(0)
    right, bottom = np.float32(width - 2), np.float32(height - 2)
    values, us, vs = work[0], work[1], work[2]
    for k in range(count):
        u, v = min(max(x[k], zero), right), min(max(y[k], zero), bottom)
        column, row = np.floor(u), np.floor(v)
        us[k], vs[k] = u - column, v - row
        places[k] = np.int32(row) * np.int32(width) + np.int32(column)
    one, down = np.uint64(1), np.uint64(width)
    for k in range(count):
        place, u = np.uint64(places[k]), us[k]
        upper, lower = flat[place], flat[place + down]
        upper += u * (flat[place + one] - upper)
        lower += u * (flat[place + down + one] - lower)
        values[k] = upper + vs[k] * (lower - upper)


@compiled(fastmath=True)
def _smooth_along(
    texture: Array,
    field: Array,
    left: np.float32,
    top: np.float32,
    zoom: np.float32,
    x: Array,
    y: Array,
    dx: Array,
    dy: Array,
    stride: Array,
    weights: Array,
) -> Array:
    """A weighted mean along the line of `field` through each point."""
    height, width = field.shape
    flat, zero, half = field.ravel(), np.float32(0), np.float32(0.5)
    right, bottom = np.float32(width - 1), np.float32(height - 1)
    smooth = np.zeros(len(x), np.float32)
    work, places = np.empty((9, BATCH), np.float32), np.empty(BATCH, np.uint32)
    values, px, py, qx, qy, fx, fy = work[0], work[3], work[4], work[5], work[6], work[7], work[8]
    for start in range(0, len(x), BATCH):
        count = min(BATCH, len(x) - start)
        xs, ys, dxs, dys = x[start:], y[start:], dx[start:], dy[start:]
        total, length = smooth[start:], stride[start:]
        _read(texture, xs, ys, count, places, work)
        for k in range(count):
            total[k] = weights[0] * values[k]
        for way in (np.float32(-1), np.float32(1)):
            for k in range(count):
                px[k], py[k] = xs[k], ys[k]
                qx[k], qy[k] = way * length[k] * dxs[k], way * length[k] * dys[k]
            for weight in weights[1:]:
                # The midpoint rule keeps to a tightly curved ridge.
                for k in range(count):
                    u = min(max((px[k] + half * qx[k] - left) * zoom, zero), right)
                    v = min(max((py[k] + half * qy[k] - top) * zoom, zero), bottom)
                    places[k] = np.int32(v + half) * np.int32(width) + np.int32(u + half)
                for k in range(count):
                    fx[k], fy[k] = flat[places[k]].real, flat[places[k]].imag
                for k in range(count):
                    ahead = length[k] if qx[k] * fx[k] + qy[k] * fy[k] >= 0 else -length[k]
                    qx[k], qy[k] = ahead * fx[k], ahead * fy[k]
                for k in range(count):
                    px[k] += qx[k]
                    py[k] += qy[k]
                _read(texture, px, py, count, places, work)
                for k in range(count):
                    total[k] += weight * values[k]
    return smooth


@compiled(fastmath=True)
def _filter_across(image: Array, x: Array, y: Array, dx: Array, dy: Array, taps: Array) -> Array:
    """A complex filter at each point, whose taps lie `dx, dy` apart."""
    wave = np.zeros(len(x), np.complex64)
    work, places = np.empty((5, BATCH), np.float32), np.empty(BATCH, np.uint32)
    values, px, py = work[0], work[3], work[4]
    for start in range(0, len(x), BATCH):
        count = min(BATCH, len(x) - start)
        xs, ys, dxs, dys, total = x[start:], y[start:], dx[start:], dy[start:], wave[start:]
        for index in range(len(taps)):
            offset, tap = np.float32(index - len(taps) // 2), taps[index]
            for k in range(count):
                px[k], py[k] = xs[k] + offset * dxs[k], ys[k] + offset * dys[k]
            _read(image, px, py, count, places, work)
            for k in range(count):
                total[k] += tap * values[k]
    return wave
