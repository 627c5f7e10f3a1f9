"""One alignment, grown outwards from a pair of minutiae while a Kalman filter follows the skin.

The skin's displacement is a quadratic in z and its conjugate, for z in `UNIT`s from the anchor.
"""

import math
from typing import NamedTuple

import numpy as np

from miseal.base.jit import compiled
from miseal.base.records import Array
from miseal.matching.ratio.batches import look_up
from miseal.matching.ratio.probe import Probe, RatioModel

UNIT, TERMS = 100.0, 6
GATE, TURN_GATE = 12.0, 0.6
"""Squares of displacements, in variances, and of turns, beyond which a pair is not considered."""
MOST_STRETCH = 10.0
"""Pixels a `UNIT`. Skin gives no more, and the pairs must not stand in for a resolution."""
MOST_SEEN, MOST_LUCK = 0.985, 1.05
_fast = compiled(fastmath=True, error_model="numpy")
_inlined = compiled(fastmath=True, error_model="numpy", inline="always")


class Growth(NamedTuple):
    """The state of an alignment."""

    warp: Array
    covariance: Array
    terms: Array
    gain: Array
    counts: Array
    """The close, loose and rough pairs so far, with the model's memory of them."""
    partners: Array
    factors: Array
    """For each of the probe's minutiae: its partner or -1, and its factor in the ratio."""
    taken: Array
    costs: Array
    """For each of the reference's: whether it has a partner, and otherwise its factor."""


@compiled()
def new_growth(probe_size: int, reference_size: int) -> Growth:
    warp = np.zeros(TERMS, np.complex128)
    return Growth(
        warp, np.zeros((TERMS, TERMS), np.complex128), warp.copy(), warp.copy(), np.zeros(3),
        np.zeros(probe_size, np.int64), np.zeros(probe_size),
        np.zeros(reference_size, np.bool_), np.zeros(reference_size),
    )  # fmt: skip


@_fast
def grow(
    probe: Probe, anchor: int, reference: Array, j: int, cells: Array, frame: np.void,
    model: RatioModel, state: Growth, settled: bool,
) -> float:  # fmt: skip
    """The log of the ratio's term in which `anchor` is the reference's minutia j.

    With `settled`, all minutiae are judged alike, by the warp that `state` has already found.
    """
    minutiae, n = probe.minutiae, len(probe.minutiae)
    warp, covariance, terms, gain, counts, partners, factors, taken, _ = state
    mirrored, first = anchor >= n, anchor % n
    start, end = complex(minutiae[first]["place"]), complex(reference[j]["place"])
    spin = reference[j]["direction"] * flipped(minutiae[first]["direction"], mirrored).conjugate()
    side = probe.mirror_share if mirrored else 1 - probe.mirror_share
    total = math.log(side / (2 * n * frame["area"] * reference[j]["null"] * probe.usual[first]))
    taken[:] = False
    if not settled:
        warp[:], covariance[:], partners[first], taken[j] = 0, 0, j, True
        for t in range(TERMS):
            covariance[t, t] = model.warp[min(t, 3)] ** 2
        for c in range(3):
            counts[c] = model.share_memory * model.shares[c]
    found = hoped = model.loss_memory
    for i in probe.outwards[first, 0 if settled else 1 :]:
        z = spin * flipped(minutiae[i]["place"] - start, mirrored) / UNIT
        u = spin * flipped(minutiae[i]["direction"], mirrored)
        place, u = end + UNIT * z + _displacement(warp, z), u + _stretch(warp, z, u) / UNIT
        u /= math.sqrt(squared(u))
        doubled, clarity, _ = look_up(cells, frame, place)
        trust = min(math.sqrt(squared(doubled)), 1.0)
        partners[i], factors[i] = -1, 1.0
        if clarity + trust == 0:
            continue
        # A probe that has lost more minutiae than is usual will go on losing them.
        usually = clarity * minutiae[i]["sureness"]
        seen = min(usually * min(found / hoped, MOST_LUCK), MOST_SEEN)
        hoped += usually
        ridges = model.along_ridges * doubled
        along = (1 - squared(ridges)) / squared(u * u - ridges)
        factor = most = (1 - seen) * (trust * along + (1 - trust) * probe.usual[i])
        doubt, turn_doubt = _doubt(covariance, z, terms, gain), covariance[1, 1].real / UNIT**2
        fits = (0.0, 0.0, 0.0)
        for other in range(len(reference)):
            miss = squared(reference[other]["place"] - place)
            if miss > GATE * (model.jitters[2] ** 2 + doubt) or taken[other]:
                continue
            turn = squared(reference[other]["direction"] - u)
            if turn > TURN_GATE:
                continue
            kinship = minutiae[i]["kind"] * reference[other]["kind"]
            a = counts[0] * _density(model, 0, miss, doubt, turn, turn_doubt, kinship)
            b = counts[1] * _density(model, 1, miss, doubt, turn, turn_doubt, kinship)
            d = counts[2] * _density(model, 2, miss, doubt, turn, turn_doubt, kinship)
            density = (a + b + d) / (counts[0] + counts[1] + counts[2])
            paired = seen * density / reference[other]["null"]
            factor += paired
            if paired > most:
                most, partners[i] = paired, other
                fits = (a / (a + b + d), b / (a + b + d), d / (a + b + d))
        factors[i] = factor / probe.usual[i]
        total += math.log(factors[i])
        if partners[i] >= 0:
            taken[partners[i]], found = True, found + 1
        if partners[i] >= 0 and not settled:
            weight = 0.0
            for c in range(3):
                counts[c] += fits[c]
                weight += fits[c] / (model.jitters[c] ** 2 + doubt)
            for s in range(TERMS):
                warp[s] += gain[s] * weight * (reference[partners[i]]["place"] - place)
                for t in range(TERMS):
                    covariance[s, t] -= gain[s] * weight * gain[t].conjugate()
            warp[1] += max(min(warp[1].real, MOST_STRETCH), -MOST_STRETCH) - warp[1].real
    laid = start, end + warp[0], spin * (1 + warp[1] / UNIT), mirrored
    return total + _absences(probe, laid, reference, cells, frame, model, state)


@_inlined
def _absences(
    probe: Probe, laid: tuple[complex, complex, complex, bool], reference: Array, cells: Array,
    frame: np.void, model: RatioModel, state: Growth,
) -> float:  # fmt: skip
    """The log ratio for the reference's minutiae that the probe lacks though it is clear there,
    against the number that a stranger would have there."""
    start, end, spin, mirrored = laid
    expected, back = 0.0, spin.conjugate() / squared(spin)
    for node in probe.nodes:
        expected += look_up(cells, frame, end + spin * flipped(node - start, mirrored))[2]
    (full, part), shares = model.completeness, model.completeness_shares
    if_full, if_part, sureness = 0.0, 0.0, 0.0
    for other in range(len(reference)):
        place = start + flipped((reference[other]["place"] - end) * back, mirrored)
        shown = 0.0 if state.taken[other] else look_up(probe.cells, probe.frames[0], place)[1]
        shown *= reference[other]["sureness"]
        sureness += reference[other]["sureness"] / len(reference)
        state.costs[other] = 1 - full * shown
        if shown > 0:
            if_full += math.log(1 - full * shown)
            if_part += math.log(1 - part * shown)
    expected *= probe.node_area * sureness
    if_full, if_part = if_full + full * expected, if_part + part * expected
    top = max(if_full, if_part, 0.0)
    either = shares[0] * math.exp(if_full - top) + shares[1] * math.exp(if_part - top)
    return top + math.log(either + shares[2] * math.exp(-top))


@_inlined
def _doubt(covariance: Array, z: complex, terms: Array, gain: Array) -> float:
    """The variance of the displacement at z. `gain` becomes its covariance with the warp."""
    terms[0], terms[1], terms[2] = 1, z, z.conjugate()
    terms[3], terms[4], terms[5] = z * z, squared(z), (z * z).conjugate()
    doubt = 0.0
    for s in range(TERMS):
        part = 0j
        for t in range(TERMS):
            part += covariance[s, t] * terms[t].conjugate()
        gain[s] = part
        doubt += (terms[s] * part).real
    return doubt


@_inlined
def _density(
    model: RatioModel, c: int, miss: float, doubt: float, turn: float, turn_doubt: float,
    kinship: float,
) -> float:  # fmt: skip
    """Of a pair of class c: its displacement's, times its turn's and types' over even ones."""
    spread, wobble = model.jitters[c] ** 2 + doubt, model.wobbles[c] ** 2 + turn_doubt
    height = (1 + model.kinships[c] * kinship) / (2 * spread * math.sqrt(2 * math.pi * wobble))
    return height * math.exp(-(miss / spread + turn / wobble) / 2)


@_inlined
def _displacement(warp: Array, z: complex) -> complex:
    w = z.conjugate()
    return warp[0] + z * (warp[1] + warp[3] * z + warp[4] * w) + w * (warp[2] + warp[5] * w)


@_inlined
def _stretch(warp: Array, z: complex, u: complex) -> complex:
    """The derivative of `_displacement` in the direction u."""
    w = z.conjugate()
    along = warp[1] + 2 * warp[3] * z + warp[4] * w
    return along * u + (warp[2] + warp[4] * z + 2 * warp[5] * w) * u.conjugate()


@_inlined
def flipped(z: complex, mirrored: bool) -> complex:
    """With left and right exchanged, if `mirrored`."""
    return complex(-z.real if mirrored else z.real, z.imag)


@_inlined
def squared(z: complex) -> float:
    return z.real * z.real + z.imag * z.imag
