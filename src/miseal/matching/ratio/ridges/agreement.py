"""What the nodes of an aligned patch say: the detail that both prints show, less their misfit.

Two fingers with the same flow can be made to agree wherever their ridges are plain. So a node earns
by its detail, the part of its phase that the flow does not predict, and only as far as both
prints have it. It loses where the difference of the two phases is not smooth. A smooth difference
costs nothing, since skin stretches and twists.
"""

import numpy as np

from miseal.base.records import Array
from miseal.matching.ratio.ridges.nodes import SIDE, detail_of, f32, fast, quality_of
from miseal.matching.ratio.ridges.patches import MAX_POINTS, OUTWARDS, RINGS, land, read

TERMS = ("fine_detail", "detail", "incoherence", "clear_incoherence", "flow_misfit")
"""What is measured at a node. With q the poorer of the two prints' qualities there, d the smaller
of their details and c the coherence of the residuals around it, they are min(d, 0.12),
min(d, 0.45), sqrt(1 - c), q sqrt(1 - c), and the two wave vectors' relative difference up to 0.3.
The node's weight is min(q / 0.4, 1)."""
N_TERMS = len(TERMS)
FINE_DETAIL, FULL_DETAIL, FULL_MISFIT, READABLE = 0.12, 0.45, 0.3, 0.4
SMOOTHINGS = 4
"""Means of three neighbours, which together have a standard deviation of 10 pixels."""
BOX_SIDE = 2 * int(OUTWARDS.max()) + 3


MEASURES = np.dtype(
    [
        *[(name, "f4", MAX_POINTS) for name in ("cos", "sin", "kx", "ky", "detail", "quality")],
        *[(name, "f4", MAX_POINTS) for name in ("share", "weight", "coherence", "agreement")],
        *[("terms", "f4", (N_TERMS, MAX_POINTS)), ("spot", "u4", MAX_POINTS)],
        *[("planes", "f4", 4 * BOX_SIDE**2), ("spare", "f4", 4 * BOX_SIDE**2)],
    ],
    align=True,
)
"""The other print at a patch's nodes, and their weights and terms. `agreement` is the cosine of the
residual once its smooth part is taken off: 1 for ridge on ridge, and -1 for ridge on valley."""


@fast
def measure(
    patch: np.void, fit: np.void, laid: Array, base: Array, samples: np.void, out: np.void
) -> None:
    count = RINGS[patch["rings"] - 1]
    _interpolate(patch, fit, base, count, samples, out)
    for i in range(count):
        samples["word"][i] = laid[np.uint32(patch["cell"][i])]
    for i in range(count):
        own, share = samples["word"][i], f32(1) / (out["share"][i] + f32(1e-6))
        out["quality"][i] = min(out["quality"][i], quality_of(own))
        out["weight"][i] = min(out["quality"][i] * f32(1 / READABLE), f32(1))
        detail = min(out["detail"][i] * share, detail_of(own))
        out["terms"][0, i] = min(detail, f32(FINE_DETAIL))
        out["terms"][1, i] = min(detail, f32(FULL_DETAIL))
        kx, ky = patch["kx"][i], patch["ky"][i]
        theirs_x, theirs_y = out["kx"][i] * share, out["ky"][i] * share
        gap = (theirs_x - kx) ** 2 + (theirs_y - ky) ** 2
        size = (kx * kx + ky * ky + theirs_x * theirs_x + theirs_y * theirs_y) / f32(2)
        out["terms"][4, i] = min(np.sqrt(gap / (size + f32(1e-6))), f32(FULL_MISFIT))
    _find_coherence(patch, out)
    for i in range(count):
        out["terms"][2, i] = np.sqrt(max(f32(1) - out["coherence"][i], f32(0)))
        out["terms"][3, i] = out["terms"][2, i] * out["quality"][i]


@fast
def _interpolate(
    patch: np.void, fit: np.void, base: Array, count: int, samples: np.void, out: np.void
) -> None:
    """Bilinear sums over the four nodes around each place. `share` is that of the readable ones."""
    land(patch, fit, count, samples)
    for i in range(count):
        out["cos"][i] = out["sin"][i] = out["kx"][i] = out["ky"][i] = 0
        out["detail"][i] = out["quality"][i] = out["share"][i] = 0
    for nudge in (-0.5 - 0.5j, 0.5 - 0.5j, -0.5 + 0.5j, 0.5 + 0.5j):
        read(patch, fit, base, count, samples, nudge * 0.9999)
        for i in range(count):
            word = samples["word"][i]
            share = max(f32(1) - abs(samples["dx"][i]), f32(0)) * f32(word != 0)
            share *= max(f32(1) - abs(samples["dy"][i]), f32(0))
            out["cos"][i] += share * samples["cos"][i]
            out["sin"][i] += share * samples["sin"][i]
            out["kx"][i] += share * samples["kx"][i]
            out["ky"][i] += share * samples["ky"][i]
            out["detail"][i] += share * detail_of(word)
            out["quality"][i] += share * quality_of(word)
            out["share"][i] += share


@fast
def _find_coherence(patch: np.void, out: np.void) -> None:
    """The length of the local mean of exp(2 pi i r), on the box around the patch.

    A residual changes sign with the sense of its wave vector, so its sine is averaged as a vector.
    """
    count, cells = patch["count"], patch["cell"]
    left, top, right, bottom = SIDE, SIDE, 0, 0
    for i in range(count):
        row, column = divmod(cells[i], SIDE)
        left, right, top, bottom = (
            min(left, column),
            max(right, column),
            min(top, row),
            max(bottom, row),
        )
    width, planes = right - left + 3, out["planes"]
    size = 4 * width * (bottom - top + 3)
    for k in range(size):
        planes[k] = 0
    for i in range(count):
        row, column = divmod(cells[i], SIDE)
        spot = out["spot"][i] = 4 * ((row - top + 1) * width + column - left + 1)
        length = np.sqrt(out["cos"][i] ** 2 + out["sin"][i] ** 2) + f32(1e-6)
        out["cos"][i] /= length
        out["sin"][i] /= length
        across = out["sin"][i] / np.sqrt(patch["kx"][i] ** 2 + patch["ky"][i] ** 2)
        weight = planes[spot] = out["weight"][i]
        planes[spot + 1] = weight * out["cos"][i]
        planes[spot + 2] = weight * across * patch["kx"][i]
        planes[spot + 3] = weight * across * patch["ky"][i]
    for _ in range(SMOOTHINGS):
        _add_neighbours(planes, 4, size, out["spare"])
        _add_neighbours(out["spare"], 4 * width, size, planes)
    for i in range(count):
        spot, kx, ky = out["spot"][i], patch["kx"][i], patch["ky"][i]
        cosine = planes[spot + 1]
        sine = (planes[spot + 2] * kx + planes[spot + 3] * ky) / np.sqrt(kx * kx + ky * ky)
        length = np.sqrt(cosine * cosine + sine * sine) + f32(1e-6)
        out["coherence"][i] = min(length / (planes[spot] + f32(1e-6)), f32(1))
        out["agreement"][i] = (out["cos"][i] * cosine + out["sin"][i] * sine) / length


@fast
def _add_neighbours(values: Array, gap: int, size: int, sums: Array) -> None:
    middle, after, inner = values[gap:], values[2 * gap :], sums[gap:]
    for k in range(size - 2 * gap):
        inner[k] = values[k] + middle[k] + after[k]
    for k in range(gap):
        sums[k] = sums[size - gap + k] = 0
