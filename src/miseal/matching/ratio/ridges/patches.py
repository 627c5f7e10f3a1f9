"""A patch of one print's nodes, and the warp that lays it on the other print.

A node z steps from the patch's anchor lands at `place + spin * flip(z + u(z))`, where `flip` is
the conjugate for a mirror image. The displacement u is quadratic in x and y, and has a normal
prior. It is fitted by Gauss-Newton steps on the sum of cos 2 pi r over the nodes, where r is the
difference of the two phases, one ring of nodes after another so that no ridge is skipped.
"""

import numpy as np

from miseal.base.records import Array
from miseal.matching.ratio.ridges.nodes import (
    SIDE,
    STEP,
    cos_sin,
    detail_of,
    f32,
    fast,
    phase_of,
    quality_of,
    wave_vector_of,
    wrapped,
)

RINGS = (32, 64, 128, 256, 416, 640)
"""The nodes within each ring: multiples of 32, which leave the vector loops no remainder."""
MAX_POINTS, TERMS = RINGS[-1], 12
UNIT = 50 / STEP
"""The warp's terms are 1, x, y, x², xy and y² in this unit, first for u's x and then for its y."""
SHIFT_SD, TURN_SD, STRETCH_SD, SHEAR_SD, BEND_SD = np.array([3.0, 6.0, 2.5, 2.2, 0.8]) / STEP
"""The prior's standard deviations, one `UNIT` from the anchor."""
PHASE_SD = 0.12
"""Of a clear node's residual in turns, widened because neighbours share their errors."""
LAST_CELL = np.uint32(SIDE * SIDE - 1)
FULL_QUALITY = 0.5
PAR, DETAIL_GAIN = 0.65, 6.0
"""In choosing among alignments a node earns (1 + gain * detail) * (cos 2 pi r - par)."""
WARP_COST = 1.0


def _points(*names: str) -> list[tuple[str, str, int]]:
    return [(name, "f4", MAX_POINTS) for name in names]


# Fields of one record cannot overlap, so the compiler vectorises loops over them unasked.
PATCH = np.dtype(
    [
        *_points("x", "y", "kx", "ky", "phase", "weight", "gain"),
        ("cell", "i4", MAX_POINTS),
        ("inverse", "f4", (len(RINGS), TERMS, TERMS)),
        *[("anchor", "c8"), ("normal", "c8"), ("count", "i4"), ("rings", "i4")],
    ],
    align=True,
)
"""Nodes in order of their distance from the anchor, with their wave vectors all in the sense of
`normal`. `inverse` is that of each ring's normal matrix, were the other print clear everywhere."""
SAMPLES = np.dtype(
    [
        *_points("x", "y", "dx", "dy", "kx", "ky", "cos", "sin", "weight", "trust"),
        *[("cell", "u4", MAX_POINTS), ("word", "u4", MAX_POINTS)],
        *[("jacobian", "f4", (TERMS, MAX_POINTS)), ("weighted", "f4", MAX_POINTS)],
        *[("matrix", "f4", (TERMS, TERMS)), ("gradient", "f4", TERMS)],
    ],
    align=True,
)
"""Where a patch's nodes land, and the other print there: its wave vector in the patch's frame, the
residual's cosine and sine, and its weight. The rest is room to work in."""
FIT = np.dtype(
    [
        *[("warp", "f4", TERMS), ("place", "c8"), ("spin", "c8")],
        *[("flip", "f4"), ("patch", "i4"), ("score", "f4")],
    ],
    align=True,
)
"""`flip` is -1 for a mirror image, and otherwise 1."""


def _prior_precision() -> Array:
    """The prior is simplest in the complex terms 1, z, conj z, z², |z|² and conj z²."""
    in_real_terms = np.array(
        [
            *[[1, 0, 0, 0, 0, 0], [0, 1, 1j, 0, 0, 0], [0, 1, -1j, 0, 0, 0]],
            *[[0, 0, 0, 1, 2j, -1], [0, 0, 0, 1, 0, 1], [0, 0, 0, 1, -2j, -1]],
        ]
    )
    real = np.array([SHIFT_SD, STRETCH_SD, SHEAR_SD, BEND_SD, BEND_SD, BEND_SD])
    imaginary = np.array([SHIFT_SD, TURN_SD, SHEAR_SD, BEND_SD, BEND_SD, BEND_SD])
    modes = np.vstack([real[:, None] * in_real_terms, 1j * imaginary[:, None] * in_real_terms])
    modes = np.hstack([modes.real, modes.imag])
    return np.linalg.inv(modes.T @ modes).round(9).astype(f32)


def _outwards(reach: int = 26) -> Array:
    """Rows of x and y, by their distance from the origin."""
    offsets = np.mgrid[-reach : reach + 1, -reach : reach + 1].reshape(2, -1).T
    squares = (offsets**2).sum(axis=1)
    return offsets[np.argsort(squares, kind="stable")[: (squares <= reach**2).sum()]].astype("i2")


PRECISION, OUTWARDS = _prior_precision(), _outwards()


@fast
def cut_patch(square: Array, anchor: complex, most: int, patch: np.void, work: np.void) -> None:
    """Fill `patch` with the `most` readable nodes nearest to `anchor`."""
    column, row, count = round(anchor.real), round(anchor.imag), 0
    for k in range(len(OUTWARDS)):
        x, y = column + OUTWARDS[k, 0], row + OUTWARDS[k, 1]
        if 0 <= x < SIDE and 0 <= y < SIDE and square[y * SIDE + x]:
            patch["cell"][count], work["word"][count] = y * SIDE + x, square[y * SIDE + x]
            patch["x"][count], patch["y"][count] = x - anchor.real, y - anchor.imag
            count += 1
            if count == most:
                break
    rings = 1
    while RINGS[rings - 1] < count:
        rings += 1
    for i in range(count, RINGS[rings - 1]):
        patch["cell"][i], work["word"][i], patch["x"][i], patch["y"][i] = 0, 0, 0, 0
    normal_x, normal_y = wave_vector_of(work["word"][0])
    for i in range(RINGS[rings - 1]):
        word = work["word"][i]
        kx, ky = wave_vector_of(word)
        sense = f32(1) if kx * normal_x + ky * normal_y >= 0 else f32(-1)
        patch["kx"][i], patch["ky"][i] = sense * kx, sense * ky
        patch["phase"][i] = sense * phase_of(word)
        patch["weight"][i] = work["trust"][i] = weight_of(word)
        patch["gain"][i] = weight_of(word) * (f32(1) + f32(DETAIL_GAIN) * detail_of(word))
    patch["anchor"], patch["normal"] = anchor, complex(normal_x, normal_y)
    patch["count"], patch["rings"] = count, rings


@fast
def prepare_rings(patch: np.void, work: np.void) -> None:
    """Invert each ring's normal matrix once, for all the alignments that will be tried."""
    _start_matrix(patch, RINGS[patch["rings"] - 1], work)
    for ring in range(patch["rings"]):
        _add_to_matrix(work, RINGS[ring - 1] if ring else 0, RINGS[ring])
        _invert(work["matrix"], patch["inverse"][ring])


@fast
def weight_of(word: int) -> np.float32:
    return min(quality_of(word) * f32(1 / FULL_QUALITY), f32(1))


@fast
def land(patch: np.void, fit: np.void, count: int, out: np.void) -> None:
    """Where the first `count` nodes lie on the other print."""
    w, spin, place, flip = fit["warp"], fit["spin"], fit["place"], fit["flip"]
    a0, a1, a2, a3, a4, a5 = w[0], w[1], w[2], w[3], w[4], w[5]
    b0, b1, b2, b3, b4, b5 = w[6], w[7], w[8], w[9], w[10], w[11]
    for i in range(count):
        u, v = patch["x"][i] * f32(1 / UNIT), patch["y"][i] * f32(1 / UNIT)
        x = patch["x"][i] + a0 + u * (a1 + a3 * u + a4 * v) + v * (a2 + a5 * v)
        y = flip * (patch["y"][i] + b0 + u * (b1 + b3 * u + b4 * v) + v * (b2 + b5 * v))
        out["x"][i] = place.real + spin.real * x - spin.imag * y
        out["y"][i] = place.imag + spin.imag * x + spin.real * y


@fast
def read(
    patch: np.void, fit: np.void, square: Array, count: int, out: np.void, nudge: complex
) -> None:
    """The other print's wave where the nodes have landed, from the node nearest to `nudge` off."""
    right, down, last = f32(nudge.real), f32(nudge.imag), f32(SIDE - 1)
    for i in range(count):
        column = min(max(np.rint(out["x"][i] + right), f32(0)), last)
        row = min(max(np.rint(out["y"][i] + down), f32(0)), last)
        out["dx"][i], out["dy"][i] = out["x"][i] - column, out["y"][i] - row
        out["cell"][i] = min(np.uint32(np.int32(row * f32(SIDE) + column)), LAST_CELL)
    for i in range(count):
        out["word"][i] = square[out["cell"][i]]
    spin, flip = fit["spin"], fit["flip"]
    for i in range(count):
        word = out["word"][i]
        kx, ky = wave_vector_of(word)
        phase = phase_of(word) + kx * out["dx"][i] + ky * out["dy"][i]
        kx, ky = kx * spin.real + ky * spin.imag, flip * (ky * spin.real - kx * spin.imag)
        sense = f32(1) if kx * patch["kx"][i] + ky * patch["ky"][i] >= 0 else f32(-1)
        out["kx"][i], out["ky"][i], out["weight"][i] = sense * kx, sense * ky, weight_of(word)
        out["cos"][i], out["sin"][i] = cos_sin(wrapped(sense * phase - patch["phase"][i]))


@fast
def centre_on_ridge(patch: np.void, fit: np.void, square: Array, out: np.void) -> None:
    """Shift across the ridges by the first ring's mean residual, which no step could if large."""
    land(patch, fit, RINGS[0], out)
    read(patch, fit, square, RINGS[0], out, 0j)
    cosine = sine = f32(0)
    for i in range(RINGS[0]):
        weight = patch["weight"][i] * out["weight"][i]
        cosine += weight * out["cos"][i]
        sine += weight * out["sin"][i]
    normal = patch["normal"]
    shift = np.arctan2(sine, cosine) / (2 * np.pi * max(normal.real**2 + normal.imag**2, 0.05))
    fit["warp"][0] -= shift * normal.real
    fit["warp"][6] -= shift * normal.imag


@fast
def quick_step(patch: np.void, fit: np.void, square: Array, ring: int, out: np.void) -> None:
    """One step with the prepared matrix. That bounds the true one, so the step cannot overshoot.

    The score is that of the warp before the step.
    """
    land(patch, fit, RINGS[ring], out)
    read(patch, fit, square, RINGS[ring], out, 0j)
    _descend(patch, fit, RINGS[ring], patch["inverse"][ring], out)


@fast
def exact_step(patch: np.void, fit: np.void, square: Array, ring: int, out: np.void) -> None:
    """One step whose matrix counts only the nodes that both prints show, as far as they agree."""
    count = RINGS[ring]
    land(patch, fit, count, out)
    read(patch, fit, square, count, out, 0j)
    for i in range(count):
        out["trust"][i] = patch["weight"][i] * out["weight"][i] * (f32(1) + out["cos"][i]) / f32(2)
    _start_matrix(patch, count, out)
    _add_to_matrix(out, 0, count)
    _invert(out["matrix"], out["matrix"])
    _descend(patch, fit, count, out["matrix"], out)


@fast
def grow(patch: np.void, fit: np.void, square: Array, out: np.void) -> None:
    """Fit a single alignment, ring by ring."""
    for step in range(2 * patch["rings"]):
        exact_step(patch, fit, square, step // 2, out)


@fast
def _descend(patch: np.void, fit: np.void, count: int, inverse: Array, out: np.void) -> None:
    a0 = a1 = a2 = a3 = a4 = a5 = b0 = b1 = b2 = b3 = b4 = b5 = earned = f32(0)
    for i in range(count):
        u, v = patch["x"][i] * f32(1 / UNIT), patch["y"][i] * f32(1 / UNIT)
        earned += patch["gain"][i] * out["weight"][i] * (out["cos"][i] - f32(PAR))
        pull = patch["weight"][i] * out["weight"][i] * out["sin"][i]
        a, b = pull * patch["kx"][i], pull * patch["ky"][i]
        a0, a1, a2, b0, b1, b2 = a0 + a, a1 + a * u, a2 + a * v, b0 + b, b1 + b * u, b2 + b * v
        a3, a4, a5 = a3 + a * u * u, a4 + a * u * v, a5 + a * v * v
        b3, b4, b5 = b3 + b * u * u, b4 + b * u * v, b5 + b * v * v
    warp, gradient, cost = fit["warp"], out["gradient"], f32(0)
    for s, pull in enumerate((a0, a1, a2, a3, a4, a5, b0, b1, b2, b3, b4, b5)):
        prior = f32(0)
        for t in range(TERMS):
            prior += PRECISION[s, t] * warp[t]
        gradient[s] = prior + pull * f32(1 / (2 * np.pi * PHASE_SD**2))
        cost += prior * warp[s]
    for s in range(TERMS):
        change = f32(0)
        for t in range(TERMS):
            change += inverse[s, t] * gradient[t]
        warp[s] -= change
    fit["score"] = earned - f32(WARP_COST) * cost


@fast
def warp_cost(fit: np.void) -> float:
    """Minus the log of the prior's density, from its peak."""
    cost = 0.0
    for s in range(TERMS):
        for t in range(TERMS):
            cost += fit["warp"][s] * PRECISION[s, t] * fit["warp"][t] / 2
    return cost


@fast
def _start_matrix(patch: np.void, count: int, work: np.void) -> None:
    """The prior's precision, and the residuals' derivatives by the warp's terms."""
    for s in range(TERMS):
        for t in range(TERMS):
            work["matrix"][s, t] = PRECISION[s, t]
    rows = work["jacobian"]
    for first, k in ((0, patch["kx"]), (6, patch["ky"])):
        for i in range(count):
            u, v = patch["x"][i] * f32(1 / UNIT), patch["y"][i] * f32(1 / UNIT)
            one = k[i] * np.sqrt(max(work["trust"][i], f32(0))) * f32(1 / PHASE_SD)
            rows[first, i], rows[first + 1, i], rows[first + 2, i] = one, one * u, one * v
        for i in range(count):
            u, v = patch["x"][i] * f32(1 / UNIT), patch["y"][i] * f32(1 / UNIT)
            rows[first + 3, i], rows[first + 4, i] = rows[first + 1, i] * u, rows[first + 1, i] * v
            rows[first + 5, i] = rows[first + 2, i] * v


@fast
def _add_to_matrix(work: np.void, start: int, stop: int) -> None:
    rows, matrix = work["jacobian"], work["matrix"]
    for s in range(TERMS):
        for t in range(s + 1):
            total = f32(0)
            for i in range(np.uint64(start), np.uint64(stop)):
                total += rows[s, i] * rows[t, i]
            matrix[t, s] = matrix[s, t] = matrix[s, t] + total


@fast
def _invert(matrix: Array, inverse: Array) -> None:
    """Gauss-Jordan elimination, which needs no pivoting for a positive definite matrix."""
    for s in range(TERMS):
        for t in range(TERMS):
            inverse[s, t] = matrix[s, t]
    for pivot in range(TERMS):
        scale, inverse[pivot, pivot] = f32(1) / inverse[pivot, pivot], 1
        for t in range(TERMS):
            inverse[pivot, t] *= scale
        for s in range(TERMS):
            if s != pivot:
                factor, inverse[s, pivot] = inverse[s, pivot], 0
                for t in range(TERMS):
                    inverse[s, t] -= factor * inverse[pivot, t]


@fast
def start_fit(fit: np.void, patch: int, place: complex, spin: complex, flip: float) -> None:
    fit["patch"], fit["place"], fit["spin"], fit["flip"], fit["score"] = patch, place, spin, flip, 0
    for s in range(TERMS):
        fit["warp"][s] = 0


@fast
def flipped(z: complex, flip: float) -> complex:
    return complex(z.real, flip * z.imag)


@fast
def local_turn(fit: np.void, z: complex) -> complex:
    """The warp's turn and enlargement z steps from the anchor, as a factor like `spin`."""
    w, u, v = fit["warp"], z.real / UNIT, z.imag / UNIT
    by_x = complex(w[1] + 2 * w[3] * u + w[4] * v, w[7] + 2 * w[9] * u + w[10] * v)
    by_y = complex(w[2] + w[4] * u + 2 * w[5] * v, w[8] + w[10] * u + 2 * w[11] * v)
    return complex(fit["spin"] * flipped(1 + (by_x - 1j * by_y) / (2 * UNIT), fit["flip"]))
