"""The likelihood ratio before calibration: the same finger, against another with the same flow.

Another finger's minutiae are a Poisson process whose intensity, the null, follows from the
reference's flow. The same finger shows one of the probe's minutiae, the anchor, anywhere and at any
turn. The others follow outwards: each is lost, or seen again near where the pairs so far put it.
Each step's factor has the mean 1 among strangers, and so has the sum over all anchors.
"""

import math

import numpy as np

from miseal.base.jit import compiled
from miseal.base.records import Array
from miseal.matching.ratio.anchors import add_votes, most_voted
from miseal.matching.ratio.batches import PrintBatch
from miseal.matching.ratio.growth import Growth, flipped, grow, new_growth
from miseal.matching.ratio.probe import Probe, RatioModel

LEAST_MINUTIAE = 3
ANCHOR_SLACK = math.radians(10)
"""An anchor's two directions give the turn only roughly, so it may exceed the limit by this."""
FOUND = np.dtype([("log_ratio", "f8"), ("turn", "f8"), ("mirrored", "?"), ("pairs", "i4")])
"""The natural log of the ratio, or NaN without any alignment; the rest is of the best one."""


@compiled(nogil=True, error_model="numpy")
def compare(
    probe: Probe, batch: PrintBatch, chosen: Array, model: RatioModel, found: Array
) -> Growth:
    """Fill `found` at each chosen chart's place, and return the last one's best alignment."""
    n, best = len(probe.minutiae), np.empty(model.anchors, np.int64)
    most = (batch.starts[chosen + 1, 0] - batch.starts[chosen, 0]).max()
    state, kept = new_growth(n, most), new_growth(n, most)
    for k in chosen:
        reference = batch.minutiae[batch.starts[k, 0] : batch.starts[k + 1, 0]]
        cells, frame = batch.cells[batch.starts[k, 1] : batch.starts[k + 1, 1]], batch.frames[k]
        votes = np.zeros((len(reference), 2 * n if probe.mirror_share else n), np.float32)
        if probe.max_turn < math.pi:
            _bar_wide_turns(probe, reference, frame, votes)
        add_votes(probe.neighbourhoods, reference, votes)
        count = most_voted(votes, best) if len(reference) >= LEAST_MINUTIAE else 0
        top, total, winner = -np.inf, 0.0, 0
        for index in best[:count]:
            j, anchor = divmod(index, votes.shape[1])
            value = grow(probe, anchor, reference, j, cells, frame, model, state, False)
            if value > top:
                top, total, winner = value, total * math.exp(top - value), index
                state, kept = kept, state
            total += math.exp(value - top)
        found[k]["log_ratio"] = top + math.log(total) if count else np.nan
        if count:
            j, anchor = divmod(winner, votes.shape[1])
            grow(probe, anchor, reference, j, cells, frame, model, kept, True)
            spin = _fitted_spin(probe, anchor, reference, j, kept.partners)
            found[k]["turn"] = _turn(probe, frame, spin, anchor >= n)
            found[k]["mirrored"], found[k]["pairs"] = anchor >= n, (kept.partners >= 0).sum()
    return kept


@compiled(error_model="numpy")
def _bar_wide_turns(probe: Probe, reference: Array, frame: np.void, votes: Array) -> None:
    n = len(probe.minutiae)
    for j, anchor in np.ndindex(votes.shape):
        own = flipped(probe.minutiae[anchor % n]["direction"], anchor >= n)
        turn = _turn(probe, frame, reference[j]["direction"] * own.conjugate(), anchor >= n)
        if abs(turn) > probe.max_turn + ANCHOR_SLACK:
            votes[j, anchor] = -np.inf


@compiled(error_model="numpy")
def _fitted_spin(probe: Probe, anchor: int, reference: Array, j: int, partners: Array) -> complex:
    """By least squares over the pairs; the anchor's directions settle it for a single one."""
    n, paired = len(probe.minutiae), np.flatnonzero(partners >= 0)
    own = flipped(probe.minutiae[anchor % n]["direction"], anchor >= n)
    spin, starts, ends = reference[j]["direction"] * own.conjugate(), 0j, 0j
    for i in paired:
        start = flipped(probe.minutiae[i]["place"], anchor >= n).conjugate()
        end = complex(reference[partners[i]]["place"])
        spin, starts, ends = spin + start * end, starts + start, ends + end
    return spin - starts * ends / max(len(paired), 1)


@compiled(error_model="numpy")
def _turn(probe: Probe, frame: np.void, spin: complex, mirrored: bool) -> float:
    """A turn between the charts, as one between the user's frames, counter-clockwise on screen."""
    upright = probe.frames[0]["upright"]
    spin *= frame["upright"] * (upright if mirrored else upright.conjugate())
    return -math.atan2(spin.imag, spin.real)
