"""The ridges' evidence for a probe and each of many references.

The print with fewer readable nodes is laid on the other, the base, whichever of them is the probe.
So the result is the same in either order. The best alignment of one patch is found first. Where a
print is larger than a patch, and that one agrees well, further patches spread from it.
"""

from typing import NamedTuple

import numpy as np

from miseal.base.jit import compiled
from miseal.base.records import Array
from miseal.matching.ratio.ridges.agreement import MEASURES, N_TERMS, measure
from miseal.matching.ratio.ridges.model import MIRRORED, N_FEATURES, WARP, finish_features
from miseal.matching.ratio.ridges.nodes import (
    LEVELS,
    MAX_NODES,
    NODES,
    PLAIN,
    QUALITY,
    SIDE,
    SPIRALS,
    STEP,
    corner_of,
    fast,
    place_of,
    unpack,
)
from miseal.matching.ratio.ridges.patches import (
    FIT,
    MAX_POINTS,
    cut_patch,
    exact_step,
    flipped,
    grow,
    local_turn,
    start_fit,
    warp_cost,
)
from miseal.matching.ratio.ridges.search import (
    LARGE_PATCH,
    SEEDED,
    SPREADING,
    Effort,
    Limits,
    Room,
    fit_and_select,
    is_allowed,
    new_room,
    prepare,
    propose_by_flow,
    propose_by_spirals,
    propose_seed,
)

MIN_NODES = 24
"""A print with fewer readable nodes, about three ridges square, is not compared."""
FEW_SPIRALS = 8
"""A print with fewer is searched for as a piece, however large."""
SPREAD_FROM = 1.0
"""The log ratio that a large print's first patch must reach for others to spread from it."""
FRONTIER_RANK, FRONTIER_COHERENCE = 110, 0.75
"""A new patch starts from a node that is at least so far out in its own, and so coherent."""
MOVE = np.dtype([("start", "c8"), ("end", "c8"), ("spin", "c16"), ("mirrored", "?")], align=True)
"""A probe's place z near `start` lies at `end + spin * (z - start)` on the reference, in pixels at
500 dpi. For a mirror image, left and right are first exchanged in `z - start`."""
SEED = np.dtype([("move", MOVE), ("worth", "f4")], align=True)
"""The minutiae's alignment, and the log ratio that they add to a fit which lies on it."""
SEED_SLACK, SEED_SLACK_A_STEP, SEED_TURN = 3.0, 0.3, np.radians(40)
"""How far such a fit may be from it: in steps, for each step from its start, and in turn."""
RIDGE_RECORD = np.dtype(
    [
        *[("log_ratio", "f8"), ("features", "f4", N_FEATURES), ("weight", "f4")],
        *[("move", MOVE), ("laid_nodes", "i4"), ("base_nodes", "i4")],
        *[("laid_quality", "f4"), ("base_quality", "f4")],
        *[("probe_is_laid", "?"), ("on_seed", "?"), ("n_plain", "i1")],
    ],
    align=True,
)
"""`weight` is the sum of the nodes' weights, and stays 0 without any alignment. `on_seed` says
whether the minutiae have the same alignment, and `n_plain` counts the plain prints."""
COVERED = np.dtype(
    [
        *[("cell", "i4"), ("rank", "i4"), ("place", "c8"), ("spin", "c8")],
        *[("weight", "f4"), ("coherence", "f4"), ("agreement", "f4"), ("terms", "f4", N_TERMS)],
    ],
    align=True,
)
"""A node of the laid print: its rank in the nearest anchor's patch, and where that lays it."""


class Workspace(NamedTuple):
    """The squares of the probe and of a reference, and rooms for laying either on the other."""

    squares: Array
    rooms: tuple[Room, Room]
    measures: Array
    fits: Array
    """The best fit, and the seed's with its worth for a score."""
    covered: Array
    slots: Array
    """For each cell of the laid print, 1 + its place in `covered`, or 0."""


def new_workspace() -> Workspace:
    return Workspace(
        np.zeros((2, SIDE * SIDE), np.uint32), (new_room(), new_room()), np.zeros(1, MEASURES),
        np.zeros(2, FIT), np.zeros(MAX_NODES, COVERED), np.zeros(SIDE * SIDE, np.int16),
    )  # fmt: skip


@compiled(nogil=True, fastmath=True, error_model="numpy")
def compare_ridges(
    probe: Array, words: Array, starts: Array, chosen: Array, seeds: Array, limits: Limits,
    efforts: tuple[Effort, Effort], model: Array, space: Workspace, records: Array,
) -> int:  # fmt: skip
    """Fill `records[k]` for each chosen reference k, whose words run from `starts[k, 2]`.

    `seeds[k]` is tried beside the moves that the ridges propose, if it has any worth. `efforts`
    are for a piece and for a whole print, and `model` holds the features' weights. The last
    reference's nodes are left in `space.covered`, and their number is returned.
    """
    ours, theirs, count, prepared = space.squares[0], space.squares[1], 0, False
    if len(probe):
        unpack(probe, ours)
    for k in chosen:
        reference, record, count = words[starts[k, 2] : starts[k + 1, 2]], records[k], 0
        if not (len(probe) and len(reference)) or min(probe[NODES], reference[NODES]) < MIN_NODES:
            continue
        unpack(reference, theirs)
        forwards = record["probe_is_laid"] = _comes_first(probe, reference)
        laid, base = (probe, reference) if forwards else (reference, probe)
        laid_square, base_square = (ours, theirs) if forwards else (theirs, ours)
        room = space.rooms[0 if forwards else 1]
        effort = efforts[0 if laid[NODES] <= MAX_POINTS or laid[SPIRALS] < FEW_SPIRALS else 1]
        own = Limits(limits.scale if forwards else 1 / limits.scale, limits.max_turn, limits.mirror)
        if not (forwards and prepared):
            prepare(laid, laid_square, own.scale, effort, room)
        prepared |= forwards

        fits = propose_by_spirals(base, base_square, own, effort.by_spirals, room)
        if effort.by_flow:
            fits = propose_by_flow(base, base_square, own, effort.by_flow, room, fits)
        fits = fit_and_select(base_square, fits, effort.survivors, room)
        seed = space.fits[1]
        if _seed_on_squares(seeds[k], forwards, laid, base, room.patches[SEEDED], seed):
            fits = propose_seed(laid, laid_square, base_square, seed, room, fits)
        record["laid_nodes"], record["base_nodes"] = laid[NODES], base[NODES]
        record["laid_quality"] = laid[QUALITY] / (LEVELS * laid[NODES])
        record["base_quality"] = base[QUALITY] / (LEVELS * base[NODES])
        record["n_plain"] = laid[PLAIN] + base[PLAIN]
        count = _weigh_best(laid_square, base_square, fits, own, model, room, space, record)
        if count:
            _note_move(space.fits[0], room, forwards, laid, base, record["move"])
        unpack(reference, theirs)
    if len(probe):
        unpack(probe, ours)
    return count


@fast
def _comes_first(one: Array, other: Array) -> bool:
    """The print with fewer nodes does; between equals, the words decide."""
    if one[NODES] != other[NODES]:
        return bool(one[NODES] < other[NODES])
    for k in range(min(len(one), len(other))):
        if one[k] != other[k]:
            return bool(one[k] < other[k])
    return True


@fast
def _seed_on_squares(
    seed: np.void, forwards: bool, laid: Array, base: Array, patch: np.void, fit: np.void
) -> bool:
    """Turn a `SEED` into a patch's anchor and a `FIT`; whether it has any worth."""
    move, fit["score"] = seed["move"], 0
    if seed["worth"] <= 0:
        return False
    flip = -1.0 if move["mirrored"] else 1.0
    start, end, spin = complex(move["start"]), complex(move["end"]), flip * complex(move["spin"])
    if not forwards:
        start, end, spin = end, start, _inverse(spin, flip)
    start_fit(fit, SEEDED, (end - corner_of(base)) * (1 / STEP), spin, flip)
    patch["anchor"], fit["score"] = (start - corner_of(laid)) * (1 / STEP), seed["worth"]
    return True


@fast
def _inverse(spin: complex, flip: float) -> complex:
    return flipped(spin, -flip) * (1 / (spin.real**2 + spin.imag**2))


@fast
def _is_on_seed(fit: np.void, seed: np.void, patches: Array) -> bool:
    if seed["score"] <= 0 or fit["flip"] != seed["flip"]:
        return False
    offset = complex(patches[fit["patch"]]["anchor"] - patches[SEEDED]["anchor"])
    gap = seed["place"] + seed["spin"] * flipped(offset, float(seed["flip"])) - fit["place"]
    turn = fit["spin"] * seed["spin"].conjugate()
    is_near = abs(gap) < SEED_SLACK + SEED_SLACK_A_STEP * abs(offset)
    return bool(is_near and turn.real > abs(turn) * np.cos(SEED_TURN))


@fast
def _note_move(
    fit: np.void, room: Room, forwards: bool, laid: Array, base: Array, move: np.void
) -> None:
    flip, shift = float(fit["flip"]), complex(fit["warp"][0], fit["warp"][6])
    start = corner_of(laid) + STEP * room.patches[fit["patch"]]["anchor"]
    end = corner_of(base) + STEP * (fit["place"] + fit["spin"] * flipped(shift, flip))
    spin = local_turn(fit, 0j)
    if not forwards:
        start, end, spin = end, start, _inverse(spin, flip)
    move["start"], move["end"], move["spin"], move["mirrored"] = start, end, flip * spin, flip < 0


@fast
def _weigh_best(
    laid: Array, base: Array, fits: int, limits: Limits, model: Array, room: Room,
    space: Workspace, record: np.void,
) -> int:  # fmt: skip
    """Refine the surviving fits, and fill `record` for the best; how many nodes it covers."""
    samples, measures, best = room.notes[0]["samples"], space.measures[0], space.fits
    top, winner, last = -1e9, -1, -1
    for k in range(fits):
        fit = room.fits[k]
        patch = room.patches[fit["patch"]]
        for _ in range(2):
            exact_step(patch, fit, base, patch["rings"] - 1, samples)
        if is_allowed(local_turn(fit, 0j), fit["flip"], limits):
            measure(patch, fit, laid, base, samples, measures)
            _sum_patch(patch["count"], measures, record)
            on_seed = _is_on_seed(fit, space.fits[1], room.patches)
            value, last = _log_ratio(fit, model, record) + on_seed * space.fits[1]["score"], k
            if value > top:
                top, best[0], winner, record["on_seed"] = value, fit, k, on_seed
    if winner < 0:
        return 0
    patch = room.patches[best[0]["patch"]]
    if winner != last:
        measure(patch, best[0], laid, base, samples, measures)
    count = _cover(patch, best[0], samples, measures, space.covered, space.slots, 0)
    if top >= SPREAD_FROM and count < record["laid_nodes"]:
        count = _spread(laid, base, best[0]["flip"], room, space, count)
    _clear_sums(record)
    for k in range(count):
        node = space.covered[k]
        space.slots[node["cell"]] = 0
        record["weight"] += node["weight"]
        for term in range(N_TERMS):
            record["features"][term] += node["weight"] * node["terms"][term]
    record["log_ratio"] = _log_ratio(best[0], model, record)
    return count


@fast
def _clear_sums(record: np.void) -> None:
    record["weight"] = 0
    for term in range(N_TERMS):
        record["features"][term] = 0


@fast
def _sum_patch(count: int, measures: np.void, record: np.void) -> None:
    _clear_sums(record)
    for i in range(count):
        record["weight"] += measures["weight"][i]
        for term in range(N_TERMS):
            record["features"][term] += measures["weight"][i] * measures["terms"][term, i]


@fast
def _log_ratio(fit: np.void, model: Array, record: np.void) -> float:
    """From the sums in `record`, which become its features."""
    features, value = record["features"], 0.0
    finish_features(features, record["weight"], record["n_plain"] == 2, record["base_nodes"])
    features[WARP], features[MIRRORED] = np.sqrt(warp_cost(fit)), fit["flip"] < 0
    for k in range(N_FEATURES):
        value += model[k] * features[k]
    return value


@fast
def _cover(
    patch: np.void, fit: np.void, samples: np.void, measures: np.void, covered: Array,
    slots: Array, count: int,
) -> int:  # fmt: skip
    """Note the patch's nodes, but for those that are nearer to an earlier patch's anchor."""
    for i in range(patch["count"]):
        cell = patch["cell"][i]
        if not slots[cell]:
            count += 1
            slots[cell] = count
        elif covered[slots[cell] - 1]["rank"] <= i:
            continue
        node = covered[slots[cell] - 1]
        node["cell"], node["rank"] = cell, i
        node["place"] = complex(samples["x"][i], samples["y"][i])
        node["spin"] = local_turn(fit, complex(patch["x"][i], patch["y"][i]))
        node["weight"], node["coherence"] = measures["weight"][i], measures["coherence"][i]
        node["agreement"] = measures["agreement"][i]
        for term in range(N_TERMS):
            node["terms"][term] = measures["terms"][term, i]
    return count


@fast
def _spread(laid: Array, base: Array, flip: float, room: Room, space: Workspace, count: int) -> int:
    """Start patch after patch from the best node of the frontier; how many nodes are covered."""
    patch, fit, samples = room.patches[SPREADING], room.fits[0], room.notes[0]["samples"]
    covered, measures = space.covered, space.measures[0]
    while True:
        start, most = -1, 0.0
        for k in range(count):
            node = covered[k]
            promise = node["weight"] * (node["coherence"] - FRONTIER_COHERENCE)
            if node["rank"] >= FRONTIER_RANK and promise > most:
                start, most = k, promise
        if start < 0:
            return count
        cut_patch(laid, place_of(covered[start]["cell"]), LARGE_PATCH, patch, samples)
        start_fit(
            fit, SPREADING, complex(covered[start]["place"]), complex(covered[start]["spin"]), flip
        )
        grow(patch, fit, base, samples)
        measure(patch, fit, laid, base, samples, measures)
        count = _cover(patch, fit, samples, measures, covered, space.slots, count)
