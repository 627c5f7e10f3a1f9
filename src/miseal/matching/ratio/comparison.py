"""The likelihood ratio before calibration, given that the two prints share some clear skin.

The ratio is the average, over all anchors and both kinds of skin, of what `growth` and `absences`
give. So trying many alignments cannot inflate it: among non-mates its mean is at most 1.

The print with fewer minutiae is always laid on the other, whichever of them is the probe. That
makes the ratio the same in either order.
"""

import math
from typing import NamedTuple

import numpy as np

from miseal.base.jit import compiled
from miseal.base.records import Array
from miseal.matching.ratio.absences import clear_nodes, log_absence_ratio
from miseal.matching.ratio.anchors import Neighbourhoods, add_votes, list_neighbourhoods, most_voted
from miseal.matching.ratio.batches import PrintBatch
from miseal.matching.ratio.growth import Growth, grow, new_growth
from miseal.matching.ratio.model import RatioModel
from miseal.matching.ratio.plane import flip, squared_length

MIN_MINUTIAE = 3
ANCHOR_SLACK, TURN_ERROR = math.radians(20), math.radians(2)
"""How far the turn at an anchor, and the turn fitted to all pairs, may be from the true one."""
MAX_STRETCH = 1.22
"""Skin gives no more as a whole, and the pairs must not stand in for a resolution."""
LEVER = 15.0
"""In fitting a turn, a pair's two directions count as much as a second pair this far away."""
RAW_RATIO = np.dtype(
    [
        ("log_ratio", "f8"),  # Natural log; NaN without any alignment. The rest is of the best one.
        ("turn", "f8"),  # Of the probe, between the user's frames, counter-clockwise on screen.
        ("mirrored", "?"),
        ("pairs", "i4"),
        ("spin", "c16"),  # `spin * flip(z) + shift` lays the encoded probe on the reference.
        ("shift", "c16"),
        ("start", "c8"),  # The anchor's place on the probe, and on the reference.
        ("end", "c8"),
        ("distortion", "f4"),  # The root mean square of the pairs' distances under a rigid motion.
        ("strong", "?"),  # Whether strong distortion explains the pairs better than gentle.
        ("swapped", "?"),  # Whether the reference is the smaller print.
    ]
)


class _Smaller(NamedTuple):
    """The smaller print, with what is worked out once for all prints that it is laid on."""

    minutiae: Array
    cells: Array
    frames: Array
    outwards: Array
    neighbourhoods: Neighbourhoods
    nodes: Array


@compiled(nogil=True, error_model="numpy")
def compare(
    probe: PrintBatch, batch: PrintBatch, chosen: Array, enlargement: float, model: RatioModel,
    max_turn: float, records: Array,
) -> Growth:  # fmt: skip
    """Fill `records` for the chosen prints of the batch, and return the last one's best alignment.

    `enlargement` is how much larger the references' lengths are taken to be than the probe's.
    """
    mirror, n_probe = model.mirror_share > 0, len(probe.minutiae)
    most = max((batch.starts[chosen + 1, 0] - batch.starts[chosen, 0]).max(), n_probe)
    state = new_growth(n_probe, most)
    own = _prepare(probe.minutiae, probe.cells, probe.frames, enlargement, mirror)
    for k in chosen:
        minutiae = batch.minutiae[batch.starts[k, 0] : batch.starts[k + 1, 0]]
        cells, frames = batch.cells[batch.starts[k, 1] : batch.starts[k + 1, 1]], batch.frames[k:]
        record, smaller = records[k], own
        record["log_ratio"] = np.nan
        if min(n_probe, len(minutiae)) < MIN_MINUTIAE:
            continue
        record["swapped"] = _size(minutiae, frames[0]) < _size(probe.minutiae, probe.frames[0])
        record["swapped"] &= len(minutiae) <= model.swap_below * n_probe
        if record["swapped"]:
            smaller = _prepare(minutiae, cells, frames[:1], 1 / enlargement, mirror)
            minutiae, cells, frames = probe.minutiae, probe.cells, probe.frames
        _compare_pair(smaller, minutiae, cells, frames[0], model, max_turn, state, record)
        if record["swapped"] and not np.isnan(record["log_ratio"]):
            _invert(record)
        record["spin"] *= enlargement
        record["start"] *= 1.0 if record["swapped"] else 1 / enlargement
        record["end"] *= enlargement if record["swapped"] else 1.0
        record["shift"] *= enlargement if record["swapped"] else 1.0
    return state


@compiled()
def _size(minutiae: Array, frame: np.void) -> tuple[int, float, float]:
    """What orders two prints. The later entries only break ties."""
    moment = 0.0
    for minutia in minutiae:
        moment += minutia["nonmate_intensity"] * abs(minutia["place"])
    return len(minutiae), float(frame["clear_area"]), moment


@compiled(error_model="numpy")
def _prepare(
    minutiae: Array, cells: Array, frames: Array, enlargement: float, mirror: bool
) -> _Smaller:
    minutiae, frames, n = minutiae.copy(), frames.copy(), len(minutiae)
    frames[0]["origin"] *= enlargement
    frames[0]["step"] *= enlargement
    frames[0]["clear_area"] *= enlargement**2
    outwards, gaps = np.empty((n, n), np.int64), np.empty(n)
    for minutia in minutiae:
        minutia["place"] *= enlargement
    for i in range(n):
        # An insertion sort: short lists, and it compiles far sooner than numba's own.
        for other in range(n):
            gap = squared_length(minutiae[other]["place"] - minutiae[i]["place"]) - (other == i)
            slot = other
            while slot > 0 and gaps[slot - 1] > gap:
                gaps[slot], outwards[i, slot] = gaps[slot - 1], outwards[i, slot - 1]
                slot -= 1
            gaps[slot], outwards[i, slot] = gap, other
    neighbourhoods = list_neighbourhoods(minutiae, outwards, mirror)
    return _Smaller(
        minutiae, cells, frames, outwards, neighbourhoods, clear_nodes(cells, frames[0], n)
    )


@compiled(error_model="numpy")
def _compare_pair(
    smaller: _Smaller, larger: Array, cells: Array, frame: np.void, model: RatioModel,
    max_turn: float, state: Growth, record: np.void,
) -> None:  # fmt: skip
    """The best-voted anchors are grown with gentle skin, and the best of those with strong skin.

    Then the winner is grown again, which leaves its explanation in `state` and `record`.
    """
    minutiae, small_frame, n = smaller.minutiae, smaller.frames[0], len(smaller.minutiae)
    votes = np.zeros((len(larger), 2 * n if model.mirror_share else n), np.float32)
    if max_turn < math.pi:
        _bar_wide_turns(minutiae, small_frame, larger, frame, max_turn, votes)
    add_votes(smaller.neighbourhoods, larger, votes)
    anchors = np.empty(min(max(n, model.gentle_anchors[0]), model.gentle_anchors[1]), np.int64)
    n_gentle = most_voted(votes, anchors)
    n_strong = min(max(n // 3, model.strong_anchors[0]), model.strong_anchors[1], n_gentle)
    n_tries, peaks = n_gentle + n_strong, np.zeros(n_gentle)
    total, top, winner = -np.inf, -np.inf, (0, False)
    for attempt in range(n_tries + 1):
        is_final = attempt == n_tries
        if is_final and top == -np.inf:
            return
        rank, strong = (attempt, False) if attempt < n_gentle else (int(peaks.argmax()), True)
        rank, strong = winner if is_final else (rank, strong)
        target, anchor = divmod(anchors[rank], votes.shape[1])
        order, mirrored = smaller.outwards[anchor % n], anchor >= n
        skin, n_pairs = model.strong if strong else model.gentle, 0
        for is_settled in range(2 if is_final else 1):
            grown, peak, n_pairs = grow(
                minutiae, order, mirrored, larger, cells, frame, target, model, skin, state, n_pairs
            )
            if not is_settled:
                spin, shift, distortion = _fit_motion(minutiae, larger, mirrored, state.partners)
        peaks[rank] = -np.inf if strong else peak
        turn = _turn(small_frame, frame, spin, mirrored)
        if abs(turn) > max_turn + TURN_ERROR or not 1 / MAX_STRETCH < abs(spin) < MAX_STRETCH:
            continue
        if grown > -np.inf:
            grown += log_absence_ratio(
                smaller.cells, small_frame, smaller.nodes, larger, cells, frame, spin, shift,
                mirrored, model, state,
            )  # fmt: skip
        if is_final:
            record["log_ratio"], record["turn"] = total, min(max(turn, -max_turn), max_turn)
            record["mirrored"], record["pairs"] = mirrored, (state.partners[:n] >= 0).sum()
            record["spin"], record["shift"] = spin, shift
            record["start"], record["end"] = minutiae[anchor % n]["place"], larger[target]["place"]
            record["distortion"], record["strong"] = distortion, strong
            return
        prior = model.mirror_share if mirrored else 1 - model.mirror_share
        prior *= model.strong_share if strong else 1 - model.strong_share
        prior *= max(math.pi / (max_turn + TURN_ERROR), 1.0)
        # The anchor is any of the n minutiae, anywhere on the clear area, at any turn.
        prior /= 2 * n * frame["clear_area"] * larger[target]["nonmate_intensity"]
        value = math.log(prior) + np.logaddexp(
            math.log(1 - model.lost_share) + grown, math.log(model.lost_share / n) + peak
        )
        total = np.logaddexp(total, value)
        if value > top:
            top, winner = value, (rank, strong)


@compiled(error_model="numpy")
def _bar_wide_turns(
    smaller: Array, small_frame: np.void, larger: Array, frame: np.void, max_turn: float,
    votes: Array,
) -> None:  # fmt: skip
    n = len(smaller)
    for j, anchor in np.ndindex(votes.shape):
        own = flip(smaller[anchor % n]["direction"], anchor >= n)
        turn = _turn(small_frame, frame, larger[j]["direction"] * own.conjugate(), anchor >= n)
        if abs(turn) > max_turn + ANCHOR_SLACK:
            votes[j, anchor] = -np.inf


@compiled(fastmath=True, error_model="numpy")
def _fit_motion(
    smaller: Array, larger: Array, mirrored: bool, partners: Array
) -> tuple[complex, complex, float]:
    """`spin` and `shift` by least squares, and the pairs' distance if nothing is stretched."""
    count, starts, ends, products, start_squares, end_squares = 0, 0j, 0j, 0j, 0.0, 0.0
    turns = 0j
    for i in range(len(smaller)):
        if partners[i] >= 0:
            start, end = flip(smaller[i]["place"], mirrored), complex(larger[partners[i]]["place"])
            count, starts, ends = count + 1, starts + start, ends + end
            products += start.conjugate() * end
            start_squares += squared_length(start)
            end_squares += squared_length(end)
            own = flip(smaller[i]["direction"], mirrored)
            turns += larger[partners[i]]["direction"] * own.conjugate()
    products -= starts.conjugate() * ends / count
    start_squares -= squared_length(starts) / count
    end_squares -= squared_length(ends) / count
    spin = (products + LEVER**2 * turns) / (start_squares + LEVER**2 * count)
    misfit = max(start_squares + end_squares - 2 * abs(products), 0.0)
    return spin, (ends - spin * starts) / count, math.sqrt(misfit / count)


@compiled(error_model="numpy")
def _turn(small_frame: np.void, frame: np.void, spin: complex, mirrored: bool) -> float:
    """A turn between the encoded prints as one between the user's, counter-clockwise on screen."""
    upright = small_frame["upright"]
    spin *= frame["upright"] * (upright if mirrored else upright.conjugate())
    return -math.atan2(spin.imag, spin.real)


@compiled(error_model="numpy")
def _invert(record: np.void) -> None:
    """From the reference laid on the probe, to the probe laid on the reference."""
    spin, shift, mirrored = record["spin"], record["shift"], record["mirrored"]
    record["spin"] = (1 / spin).conjugate() if mirrored else 1 / spin
    record["shift"] = flip(-shift / spin, mirrored)
    record["start"], record["end"] = record["end"], record["start"]
    record["turn"] = record["turn"] if mirrored else -record["turn"]
