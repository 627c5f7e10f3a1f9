"""The pairs of minutiae from which an alignment is worth growing: those whose neighbours agree."""

from typing import NamedTuple

import numpy as np

from miseal.base.jit import compiled
from miseal.base.records import Array

NEIGHBOURS, REACH, CELL = 7, 130.0, 8.0
SLACK, SLACK_A_PIXEL, TURN_SLACK = 8.0, 0.14, 0.6
"""How far a neighbour may be from where the anchor puts it, in pixels, and turned, in radians."""
EDGE = np.dtype([("offset", "c8"), ("turn", "c8"), ("tightness", "f4"), ("anchor", "i4")])


class Neighbourhoods(NamedTuple):
    """Each probe minutia's neighbours in its own frame, listed by the cells that they reach.

    Anchor `n + i` is minutia i of the mirror image.
    """

    edges: Array
    starts: Array
    half: int
    """Cells from the middle of the square to its side."""


def neighbourhoods(places: Array, directions: Array, mirror: bool) -> Neighbourhoods:
    gaps = abs(places[:, None] - places)
    ranks = gaps.argsort(axis=1, kind="stable").argsort(axis=1)
    anchor, other = np.nonzero((ranks > 0) & (ranks <= NEIGHBOURS) & (gaps < REACH))
    back = directions[anchor].conj()
    offset, turn = (places[other] - places[anchor]) * back, directions[other] * back
    if mirror:
        offset, turn = np.r_[offset, offset.conj()], np.r_[turn, turn.conj()]
        anchor = np.r_[anchor, anchor + len(places)]
    slack = np.hypot(SLACK, SLACK_A_PIXEL * abs(offset))
    half = int((abs(offset) + slack).max(initial=0) / CELL) + 1
    axis = CELL * (np.arange(-half, half) + 0.5)
    centres = (axis + 1j * axis[:, None]).astype("c8").reshape(-1, 1)
    cell, edge = np.nonzero(abs(centres - offset) < slack + CELL / 2**0.5)
    # A cell has one list for neighbours that point the anchor's way, and one for the others.
    entry, opposite = np.nonzero(turn.real[edge, None] * [1, -1] > -TURN_SLACK)
    lists = 2 * cell[entry] + opposite
    order = lists.argsort(kind="stable")
    edges = np.rec.fromarrays([offset, turn, slack**-2, anchor], dtype=EDGE).view(np.ndarray)
    starts = np.searchsorted(lists[order], np.arange(2 * len(centres) + 1)).astype(np.int32)
    return Neighbourhoods(edges[edge[entry[order]]], starts, half)


@compiled(fastmath=True, error_model="numpy")
def add_votes(probe: Neighbourhoods, reference: Array, votes: Array) -> None:
    """Add to `votes[reference minutia, anchor]` up to 1 for each neighbour that the two share."""
    edges, starts, half = probe
    count, middle = len(reference), np.float32(half)
    offsets, turns = np.empty(count + 1, np.complex64), np.empty(count + 1, np.complex64)
    lists = np.empty(count + 1, np.int32)
    for j in range(count):
        here, back, kept = reference[j]["place"], reference[j]["direction"].conjugate(), 0
        # Without a branch, which the processor could not foresee.
        for other in range(count):
            offset = offsets[kept] = (reference[other]["place"] - here) * back
            turn = turns[kept] = reference[other]["direction"] * back
            x, y = offset.real * np.float32(1 / CELL), offset.imag * np.float32(1 / CELL)
            inside = (max(abs(x), abs(y)) < middle - np.float32(0.01)) & (other != j)
            cell = np.int32(y + middle) * 2 * half + np.int32(x + middle)
            chosen = lists[kept] = np.uint32(inside * (2 * cell + (turn.real < 0)))
            kept += inside & (starts[chosen] < starts[chosen + 1])
        for k in range(kept):
            for index in range(starts[lists[k]], starts[lists[k] + 1]):
                edge = edges[index]
                moved, turned = offsets[k] - edge["offset"], turns[k] - edge["turn"]
                misfit = (moved.real**2 + moved.imag**2) * edge["tightness"]
                misfit += (turned.real**2 + turned.imag**2) * np.float32(TURN_SLACK**-2)
                votes[j, edge["anchor"]] += max(np.float32(1) - misfit, np.float32(0))


@compiled()
def most_voted(votes: Array, best: Array) -> int:
    """Fill `best` with the flat indices of the highest votes above -1; how many there are."""
    flat, count, least = votes.ravel(), 0, -1.0
    for index in range(len(flat)):
        if flat[index] > least:
            slot = min(count, len(best) - 1)
            while slot > 0 and flat[best[slot - 1]] < flat[index]:
                best[slot] = best[slot - 1]
                slot -= 1
            best[slot], count = index, min(count + 1, len(best))
            if count == len(best):
                least = flat[best[-1]]
    return count
