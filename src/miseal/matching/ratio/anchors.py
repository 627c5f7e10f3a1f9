"""The pairs of minutiae from which an alignment is worth growing: those whose neighbours agree."""

import math
from typing import NamedTuple

import numpy as np

from miseal.base.jit import compiled
from miseal.base.records import Array

NEIGHBOURS, REACH, CELL = 7, 130.0, 8.0
"""A minutia's nearest neighbours within this reach vote. They are looked up in square cells."""
SLACK, SLACK_A_PIXEL, TURN_SLACK = 8.0, 0.14, 0.6
"""How far a neighbour may be from where the anchor puts it, in pixels, and turned, in radians.
All these are set by judgement, and only decide which alignments are tried."""
EDGE = np.dtype([("offset", "c8"), ("turn", "c8"), ("tightness", "f4"), ("anchor", "i4")])


class Neighbourhoods(NamedTuple):
    """Each minutia's neighbours in its own frame, listed by the cells that they reach.

    A cell has one list for neighbours that point the anchor's way, and one for the others.
    Anchor `n + i` is minutia i of the mirror image.
    """

    edges: Array
    starts: Array
    half: int
    """Cells from the middle of the square to its side."""


@compiled(error_model="numpy")
def list_neighbourhoods(minutiae: Array, outwards: Array, mirror: bool) -> Neighbourhoods:
    """`outwards[i]` are the minutiae in order of their distance from minutia i."""
    edges, half = _edges(minutiae, outwards, mirror), 1
    for edge in edges:
        half = max(half, int((abs(edge["offset"]) + edge["tightness"] ** -0.5) / CELL) + 2)
    # A counting sort: the first pass finds each list's length, and the second fills the lists.
    starts, listed = np.zeros(8 * half * half + 2, np.int32), edges[:0]
    for filling in (False, True):
        for edge in edges:
            x, y = edge["offset"].real / CELL + half - 0.5, edge["offset"].imag / CELL + half - 0.5
            radius, ahead = edge["tightness"] ** -0.5 / CELL + 0.5**0.5, edge["turn"].real
            for row in range(math.ceil(y - radius), int(y + radius) + 1):
                width = math.sqrt(max(radius**2 - (row - y) ** 2, 0.0))
                for column in range(math.ceil(x - width), int(x + width) + 1):
                    for opposite in range(ahead <= -TURN_SLACK, 1 + (ahead < TURN_SLACK)):
                        own = 2 * (row * 2 * half + column) + opposite
                        if filling:
                            listed[starts[own + 1]] = edge
                        starts[own + 2 - filling] += 1
        if not filling:
            for own in range(1, len(starts)):
                starts[own] += starts[own - 1]
            listed = np.empty(starts[-1], EDGE)
    return Neighbourhoods(listed, starts, half)


@compiled(error_model="numpy")
def _edges(minutiae: Array, outwards: Array, mirror: bool) -> Array:
    n, count = len(minutiae), 0
    edges = np.empty(2 * n * NEIGHBOURS, EDGE)
    for anchor in range(2 * n if mirror else n):
        own = minutiae[anchor % n]
        for other in outwards[anchor % n, 1 : NEIGHBOURS + 1]:
            offset = (minutiae[other]["place"] - own["place"]) * own["direction"].conjugate()
            turn = minutiae[other]["direction"] * own["direction"].conjugate()
            if abs(offset) < REACH:
                edge, count = edges[count], count + 1
                edge["offset"] = offset if anchor < n else offset.conjugate()
                edge["turn"], edge["anchor"] = turn if anchor < n else turn.conjugate(), anchor
                edge["tightness"] = 1 / (SLACK**2 + (SLACK_A_PIXEL * abs(offset)) ** 2)
    return edges[:count]


@compiled(fastmath=True, error_model="numpy")
def add_votes(neighbourhoods: Neighbourhoods, larger: Array, votes: Array) -> None:
    """Add to `votes[minutia of the larger print, anchor]` up to 1 for each shared neighbour."""
    edges, starts, half = neighbourhoods
    count, middle = len(larger), np.float32(half)
    offsets, turns = np.empty(count + 1, np.complex64), np.empty(count + 1, np.complex64)
    lists = np.empty(count + 1, np.int32)
    for j in range(count):
        here, back, kept = larger[j]["place"], larger[j]["direction"].conjugate(), 0
        # Without a branch, which the processor could not foresee.
        for other in range(count):
            offset = offsets[kept] = (larger[other]["place"] - here) * back
            turn = turns[kept] = larger[other]["direction"] * back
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
