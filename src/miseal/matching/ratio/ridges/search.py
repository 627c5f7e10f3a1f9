"""The search for the alignment of two waves: many are proposed, and fewer survive each ring."""

from typing import NamedTuple

import numpy as np

from miseal.base.records import Array
from miseal.matching.ratio.ridges.nodes import (
    MAX_NODES,
    MAX_SPIRALS,
    NODES,
    SPIRALS,
    detail_of,
    fast,
    place_of,
    quality_of,
    readable_cells,
    spiral_of,
)
from miseal.matching.ratio.ridges.patches import (
    FIT,
    MAX_POINTS,
    PATCH,
    RINGS,
    SAMPLES,
    centre_on_ridge,
    cut_patch,
    flipped,
    grow,
    prepare_rings,
    quick_step,
    start_fit,
)
from miseal.matching.ratio.ridges.proposals import (
    BARRED,
    FLOW,
    FLOW_WORK,
    VARIANTS,
    describe_flow,
    flow_misfit,
    flow_misfits,
    lowest,
    normal_of,
    thin_out,
)

MAX_ANCHORS, MAX_FITS = 12, 1024
"""The most that an `Effort` may ask for."""
MIDDLE, SEEDED, SPREADING, THINNED = range(MAX_ANCHORS, MAX_ANCHORS + 4)
"""The patches that follow the spirals' in a `Room`."""
ANCHOR_GAP = 2.0
"""Spirals closer than this many steps would propose the same alignments."""
MIRROR_MISFIT, MIRROR_SCORE = 0.03, 2.0
"""The handicaps of a mirror image, which is rarer."""
_STEPS_A_DETAIL, _STEPS_A_QUALITY = 6.0, 3.0
LARGE_PATCH = RINGS[3]
"""The nodes of a patch, in a print that one patch cannot hold."""


class Effort(NamedTuple):
    """How wide the search is."""

    anchors: int
    """The laid print's spirals that are tried on each of the base's."""
    by_spirals: int
    by_flow: int
    """The proposals of each kind that are fitted."""
    survivors: tuple[int, ...]
    """The fits that are kept after each ring."""


EFFORTS = Effort(6, 48, 48, (36, 14, 6, 3, 2, 2)), Effort(6, 24, 0, (10, 4, 2, 1, 1, 1))
"""For a piece, and for a whole print, whose minutiae propose an alignment too."""


class Limits(NamedTuple):
    """Which moves of the laid print are allowed."""

    scale: float = 1.0
    max_turn: float = np.pi
    mirror: bool = True


NOTES = np.dtype(
    [
        *[("directions", "c8", MAX_ANCHORS), ("anchors", "i4"), ("cells", "i4", MAX_NODES + 1)],
        *[("misfits", "f4", 2 * MAX_ANCHORS * MAX_SPIRALS), ("chosen", "i4", MAX_FITS)],
        *[("flow", FLOW), ("flow_work", FLOW_WORK), ("samples", SAMPLES)],
    ],
    align=True,
)
"""The number of patches that are centred on spirals, their directions, and room to work in."""


class Room(NamedTuple):
    """What a search works in. The patches end with the thinned copies of the spirals' ones."""

    patches: Array
    fits: Array
    notes: Array


def new_room() -> Room:
    patches, fits = np.zeros(THINNED + MAX_ANCHORS, PATCH), np.zeros(2 * MAX_FITS, FIT)
    return Room(patches, fits, np.zeros(1, NOTES))


@fast
def prepare(words: Array, square: Array, scale: float, effort: Effort, room: Room) -> None:
    """Cut the laid print's patches: around its clearest spirals, and around its middle."""
    notes = room.notes[0]
    count, work = readable_cells(words, square, notes["cells"]), notes["samples"]
    size, anchors = _patch_size(words), 0
    for number in range(words[SPIRALS]):
        place, direction = spiral_of(words, number)
        crowded = anchors == effort.anchors
        for earlier in range(anchors):
            crowded |= abs(room.patches[earlier]["anchor"] - place) < ANCHOR_GAP
        if not crowded:
            cut_patch(square, place, size, room.patches[anchors], work)
            prepare_rings(room.patches[anchors], work)
            thin_out(room.patches[anchors], room.patches[THINNED + anchors])
            notes["directions"][anchors] = direction
            anchors += 1
    notes["anchors"] = anchors
    if effort.by_flow:
        middle = _middle(square, notes["cells"][:count])
        cut_patch(square, place_of(middle), size, room.patches[MIDDLE], work)
        prepare_rings(room.patches[MIDDLE], work)
        describe_flow(square, middle, np.sqrt(count / np.pi), scale, notes["flow"])


@fast
def _middle(square: Array, cells: Array) -> int:
    """A clear node near the centre of the others, on smooth ridges whose direction is sure."""
    centre, total = 0j, 0.0
    for cell in cells:
        centre += quality_of(square[cell]) * place_of(cell)  # type: ignore[assignment]
        total += quality_of(square[cell])  # type: ignore[assignment]
    best, least = cells[0], BARRED
    for cell in cells:
        word = square[cell]
        cost = abs(place_of(cell) - centre / total) + _STEPS_A_DETAIL * detail_of(word)
        cost -= _STEPS_A_QUALITY * quality_of(word)
        if cost < least:
            best, least = cell, cost  # type: ignore[assignment]
    return int(best)


@fast
def is_allowed(spin: complex, flip: float, limits: Limits) -> bool:
    """A mirror image's turn counts from the one with left and right exchanged."""
    return limits.max_turn >= np.pi or flip * spin.real >= abs(spin) * np.cos(limits.max_turn)


@fast
def propose_by_spirals(words: Array, square: Array, limits: Limits, most: int, room: Room) -> int:
    """Start the fits of the pairs of spirals around which the flows agree best; how many."""
    notes = room.notes[0]
    flips, anchors, thinned = 1 + limits.mirror, notes["anchors"], room.patches[THINNED:]
    misfits, work, directions = notes["misfits"], notes["samples"], notes["directions"]
    for number in range(words[SPIRALS]):
        place, direction = spiral_of(words, number)
        for variant in range(anchors * flips):
            anchor, mirrored = divmod(variant, flips)
            flip = 1.0 - 2 * mirrored
            spin = limits.scale * direction * flipped(directions[anchor], -flip)
            misfit = BARRED
            if is_allowed(spin, flip, limits):
                misfit = flow_misfit(thinned[anchor], place, spin, flip, square, work)
            misfits[(number * anchors + anchor) * flips + mirrored] = (
                misfit + MIRROR_MISFIT * mirrored
            )
    count = lowest(misfits[: words[SPIRALS] * anchors * flips], notes["chosen"][:most])
    for k in range(count):
        pair, mirrored = divmod(notes["chosen"][k], flips)
        place, direction = spiral_of(words, pair // anchors)
        flip = 1.0 - 2 * mirrored
        spin = limits.scale * direction * flipped(directions[pair % anchors], -flip)
        start_fit(room.fits[k], pair % anchors, place, spin, flip)
    return count


@fast
def propose_by_flow(
    words: Array, square: Array, limits: Limits, most: int, room: Room, first: int
) -> int:
    """Start more fits, from `first` on, where the flow is most like that around the middle."""
    notes = room.notes[0]
    cells, flow, variants = notes["cells"], notes["flow"], 4 if limits.mirror else 2
    count = readable_cells(words, square, cells)
    flow_misfits(flow, square, cells, count, variants, notes["flow_work"])
    misfits = notes["flow_work"]["misfit"][: variants * count]
    for index in range(2 * count, len(misfits)):
        misfits[index] += np.float32(MIRROR_MISFIT)
    for index in range(len(misfits) if limits.max_turn < np.pi else 0):
        spin, flip = _flow_move(flow, square[cells[index % count]], index // count)
        if not is_allowed(spin, flip, limits):
            misfits[index] = BARRED
    chosen = lowest(misfits, notes["chosen"][:most])
    for k in range(chosen):
        variant, node = divmod(notes["chosen"][k], count)
        spin, flip = _flow_move(flow, square[cells[node]], variant)
        start_fit(room.fits[first + k], MIDDLE, place_of(cells[node]), limits.scale * spin, flip)
    return first + chosen


@fast
def _flow_move(flow: np.void, word: int, variant: int) -> tuple[complex, float]:
    flip, spokes = VARIANTS[variant]
    return (-1 if spokes else 1) * normal_of(word) * flipped(flow["normal"], -flip), float(flip)


@fast
def fit_and_select(square: Array, count: int, survivors: tuple[int, ...], room: Room) -> int:
    """Grow the first `count` fits ring by ring. The survivors come first; how many they are."""
    notes = room.notes[0]
    fits, patches, work, losses = room.fits, room.patches, notes["samples"], notes["misfits"]
    for ring in range(len(RINGS)):
        for k in range(count):
            fit = fits[k]
            patch = patches[fit["patch"]]
            if ring == 0:
                centre_on_ridge(patch, fit, square, work)
            if ring < patch["rings"]:
                for _ in range(2 if ring < 2 else 3):
                    quick_step(patch, fit, square, ring, work)
            losses[k] = MIRROR_SCORE * (fit["flip"] < 0) - fit["score"]
        count = lowest(losses[:count], notes["chosen"][: survivors[ring]])
        for k in range(count):
            fits[MAX_FITS + k] = fits[notes["chosen"][k]]
        for k in range(count):
            fits[k] = fits[MAX_FITS + k]
    return count


@fast
def propose_seed(
    words: Array, laid: Array, base: Array, seed: np.void, room: Room, count: int
) -> int:
    """Grow a copy of `seed` as one more fit, after the first `count`; how many there are now."""
    patch, fit, work = room.patches[SEEDED], room.fits[count], room.notes[0]["samples"]
    cut_patch(laid, complex(patch["anchor"]), _patch_size(words), patch, work)
    if not patch["count"]:
        return count
    room.fits[count] = seed
    centre_on_ridge(patch, fit, base, work)
    grow(patch, fit, base, work)
    return count + 1


@fast
def _patch_size(words: Array) -> int:
    return MAX_POINTS if words[NODES] <= MAX_POINTS else LARGE_PATCH
