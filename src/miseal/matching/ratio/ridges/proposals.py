"""Alignments worth fitting: a spiral on a spiral, or a piece's flow on a like place."""

import numpy as np

from miseal.base.records import Array
from miseal.matching.ratio.ridges.nodes import (
    MAX_NODES,
    SIDE,
    cos_sin,
    f32,
    fast,
    octet,
    wave_vector_of,
)
from miseal.matching.ratio.ridges.patches import RINGS, weight_of

SCREENED, SCREEN_RING = RINGS[0], 3
"""A pair of spirals is judged on so many nodes, spread over this ring."""
SPOKES, SIGHTS = 8, 16
"""The flow around a node is seen on two circles, each at so many places."""
CIRCLES, MAX_REACH = (0.5, 0.85), 8.0
"""Their radii, as shares of the piece's radius or of this many steps."""
BEARINGS = 64
BARRED = 1e9
"""The misfit of a move that is not allowed."""
FLOW_MISFIT, UNSEEN_MISFIT = 0.3, 0.45
"""Wave vectors that differ by the first share of their length are as unlike as can be. Where the
other print cannot be read, the misfit is the second share of that."""
SPACING_WEIGHT = 0.35
"""Pressure changes the ridges' spacing more than their direction, so its misfit counts less."""
VARIANTS = ((1, 0), (1, SPOKES // 2), (-1, 0), (-1, SPOKES // 2))
"""The flip, and the spokes by which a piece is turned: the flow gives a turn only modulo pi."""
FLOW = np.dtype(
    [
        *[("offsets", "i4", (BEARINGS, SIGHTS)), ("turn", "f4", SIGHTS)],
        *[("frequency", "f4", SIGHTS), ("weight", "f4", SIGHTS), ("normal", "c8")],
    ],
    align=True,
)
"""The flow around a piece's middle: at each sight, the normal's turn from the middle's in 256ths
of pi. `offsets` lead from a cell of the other print to its sights, for each way of its normal."""
FLOW_WORK = np.dtype(
    [
        *[("own", "u4", MAX_NODES), ("seen", "u4", MAX_NODES), ("turn", "f4", MAX_NODES)],
        ("misfit", "f4", len(VARIANTS) * MAX_NODES),
    ],
    align=True,
)


@fast
def thin_out(patch: np.void, thinned: np.void) -> None:
    """Fill `thinned` with `SCREENED` of the patch's nodes."""
    count = min(patch["count"], RINGS[SCREEN_RING])
    for i in range(SCREENED):
        k = (2 * i + 1) * count // (2 * SCREENED)
        thinned["x"][i], thinned["y"][i] = patch["x"][k], patch["y"][k]
        thinned["kx"][i], thinned["ky"][i] = patch["kx"][k], patch["ky"][k]
        thinned["weight"][i] = patch["weight"][k]


@fast
def flow_misfit(
    thinned: np.void, place: complex, spin: complex, flip: float, square: Array, out: np.void
) -> float:
    """From 0 to 1: how unlike the two prints' wave vectors are under a rigid move."""
    cosine, sine, sign, last = f32(spin.real), f32(spin.imag), f32(flip), f32(SIDE - 1)
    for i in range(SCREENED):
        x, y = thinned["x"][i], sign * thinned["y"][i]
        column = min(max(np.rint(f32(place.real) + cosine * x - sine * y), f32(0)), last)
        row = min(max(np.rint(f32(place.imag) + sine * x + cosine * y), f32(0)), last)
        out["cell"][i] = np.int32(row * f32(SIDE) + column)
    for i in range(SCREENED):
        out["word"][i] = square[out["cell"][i]]
    misfit, total = f32(0), f32(1e-6)
    for i in range(SCREENED):
        kx, ky = wave_vector_of(out["word"][i])
        kx, ky = kx * cosine + ky * sine, sign * (ky * cosine - kx * sine)
        own_x, own_y = thinned["kx"][i], thinned["ky"][i]
        scale = f32(1) / (own_x * own_x + own_y * own_y + f32(1e-6))
        turn, along = (kx * own_y - ky * own_x) * scale, abs(kx * own_x + ky * own_y) * scale
        misfit += thinned["weight"][i] * _misfit(turn, along - f32(1), weight_of(out["word"][i]))
        total += thinned["weight"][i]
    return float(misfit / total)


@fast
def _misfit(turn: np.float32, stretch: np.float32, weight: np.float32) -> np.float32:
    square = (turn * turn + f32(SPACING_WEIGHT) * stretch * stretch) * f32(FLOW_MISFIT**-2)
    return f32(UNSEEN_MISFIT) + weight * (min(square, f32(1)) - f32(UNSEEN_MISFIT))


@fast
def describe_flow(square: Array, middle: int, radius: float, scale: float, flow: np.void) -> None:
    """Of a piece with this middle cell and radius, to be enlarged by `scale`."""
    own, reach = square[middle], min(radius, MAX_REACH / max(scale, 1))
    for sight in range(SIGHTS):
        length = reach * CIRCLES[sight // SPOKES]
        for bearing in range(BEARINGS):
            flow["offsets"][bearing, sight] = _offset(scale * length, (bearing + 0.5) * 4, sight)
        word = square[middle + _offset(length, octet(own, 0), sight)]  # type: ignore[arg-type]
        flow["turn"][sight] = _turn(word, own)
        flow["frequency"][sight] = max(octet(word, 1), 1) / scale  # type: ignore[operator]
        flow["weight"][sight] = weight_of(word)
    flow["normal"] = normal_of(own)


@fast
def normal_of(word: int) -> complex:
    return complex(*cos_sin(octet(word, 0) * f32(1 / 512)))


@fast
def _offset(length: float, direction: float, sight: int) -> int:
    angle = np.pi * (direction / 256 + 2 * sight / SPOKES)
    return int(round(length * np.sin(angle)) * SIDE + round(length * np.cos(angle)))


@fast
def _turn(word: int, own: int) -> np.float32:
    return f32(np.int32(np.int8(np.uint32(word) - np.uint32(own))))


@fast
def flow_misfits(
    flow: np.void, square: Array, cells: Array, count: int, variants: int, work: np.void
) -> None:
    """Fill `work["misfit"][variant * count + k]` for the piece's middle on each of the `cells`."""
    for k in range(count):
        work["own"][k] = square[np.uint64(cells[k])]
    for k in range(variants * count):
        work["misfit"][k] = 0
    total = f32(1e-6)
    for sight in range(SIGHTS):
        total += flow["weight"][sight]
    for sight in range(SIGHTS):
        for k in range(count):
            offset = flow["offsets"][np.uint64((work["own"][k] & 255) >> 2), sight]
            work["seen"][k] = square[np.uint64(cells[k] + offset)]
        for variant in range(variants):
            flip, spokes = VARIANTS[variant]
            ours = sight // SPOKES * SPOKES + (flip * sight + spokes) % SPOKES
            turn, weight = f32(flip * flow["turn"][ours]), flow["weight"][ours] / total
            spacing, misfits = f32(1) / flow["frequency"][ours], work["misfit"][variant * count :]
            for k in range(count):
                seen = work["seen"][k]
                off = (_turn(seen, work["own"][k]) - turn) * f32(np.pi / 256)
                stretch = octet(seen, 1) * spacing - f32(1)
                misfits[k] += weight * _misfit(off, stretch, weight_of(seen))


@fast
def lowest(values: Array, chosen: Array) -> int:
    """Fill `chosen` with the places of the lowest values below `BARRED`, in no order; how many."""
    size, count, limit = len(chosen), 0, f32(BARRED)
    for index in range(len(values) if size else 0):
        value = values[index]
        if not value < limit:
            continue
        # A heap with the highest of the chosen on top.
        if count < size:
            slot, count = count, count + 1
            while slot and values[chosen[(slot - 1) >> 1]] < value:
                chosen[slot], slot = chosen[(slot - 1) >> 1], (slot - 1) >> 1
        else:
            slot, child = 0, 1
            while child < size:
                child += child + 1 < size and values[chosen[child + 1]] > values[chosen[child]]
                if values[chosen[child]] <= value:
                    break
                chosen[slot], slot, child = chosen[child], child, 2 * child + 1
        chosen[slot] = index
        if count == size:
            limit = values[chosen[0]]
    return count
