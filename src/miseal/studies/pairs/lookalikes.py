"""Look-alikes: different fingers whose orientation fields agree best after alignment."""

import math
from collections.abc import Hashable, Mapping
from itertools import combinations

import numpy as np
import pandas as pd
from scipy import ndimage

from miseal.base.errors import InputError
from miseal.base.records import Array
from miseal.matching.alignment import CELL, MIN_OVERLAP, Alignment, Descriptor, align

COLUMNS = ["a", "b", "agreement", "rotation", "shift_x", "shift_y"]
EXHAUSTIVE_UP_TO = 100
"""Prints. In a larger cohort each is aligned with its `NEIGHBOURS` likeliest matches only."""
NEIGHBOURS = 12

SKETCH_STEP, SKETCH_REACH = 2, 8
"""A sketch samples every second cell, this many samples each way from the summit."""
SKETCH_TURNS = np.radians([-30, -15, 0, 15, 30])
SKETCH_LEVELS = 64
"""Sketches are whole numbers, whose products are exact however BLAS divides the work."""
SUMMIT_RADIUS = 72.0
BLOCK = 256

Pair = tuple[str, str, Alignment]


def look_alike_pairs(
    descriptors: Mapping[str, Descriptor],
    fingers: Mapping[str, Hashable],
    count: int = 1,
    distinct_fingers: bool = False,
) -> pd.DataFrame:
    """The `count` best pairs of prints of different fingers, best first, or as many as there are.

    The columns after `a` and `b` are those of the `Alignment` that lays b on a. With
    `distinct_fingers`, a pair is passed over if a better one has used either of its fingers.
    """
    if count < 0:
        raise InputError(f"The number of look-alike pairs must be 0 or more, not {count}.")
    if unknown := sorted(set(descriptors) - set(fingers)):
        raise InputError(f"The finger of print {unknown[0]!r} is not known: give every print's.")
    names = sorted(descriptors)
    chosen: list[Pair] = []
    while len(chosen) < count and len({fingers[name] for name in names}) > 1:
        ranked = _ranked_pairs(names, descriptors, fingers, count)
        if not distinct_fingers:
            chosen = ranked
            break
        used: set[Hashable] = set()
        for a, b, alignment in ranked:
            if used.isdisjoint((fingers[a], fingers[b])):
                used |= {fingers[a], fingers[b]}
                chosen.append((a, b, alignment))
        # A shortlist can run out while fingers are still unpaired.
        names = [name for name in names if fingers[name] not in used]
    chosen.sort(key=lambda pair: -pair[2].agreement)
    rows = [(a, b, f.agreement, f.rotation, f.shift_x, f.shift_y) for a, b, f in chosen[:count]]
    return pd.DataFrame(rows, columns=COLUMNS)


def _ranked_pairs(
    names: list[str],
    descriptors: Mapping[str, Descriptor],
    fingers: Mapping[str, Hashable],
    count: int,
) -> list[Pair]:
    prints = [descriptors[name] for name in names]
    numbers: dict[Hashable, int] = {}
    finger = np.array([numbers.setdefault(fingers[name], len(numbers)) for name in names])
    if len(names) <= EXHAUSTIVE_UP_TO:
        candidates = set(combinations(range(len(names)), 2))
    else:
        candidates = _shortlist(prints, finger, max(NEIGHBOURS, math.ceil(2 * count / len(names))))
    pairs = [
        (names[i], names[j], align(prints[i], prints[j]))
        for i, j in sorted(candidates)
        if finger[i] != finger[j]
    ]
    return sorted(pairs, key=lambda pair: -pair[2].agreement)


def _shortlist(prints: list[Descriptor], finger: Array, neighbours: int) -> set[tuple[int, int]]:
    """Each print's nearest neighbours by their agreement when laid summit on summit."""
    summits = [_summit(one) for one in prints]
    upright, covered = _sketches(prints, summits, 0.0)
    areas = covered.sum(axis=1)
    candidates = set()
    for start in range(0, len(prints), BLOCK):
        block = slice(start, start + BLOCK)
        least = np.maximum(MIN_OVERLAP * np.sqrt(areas[block, None] * areas), 1)
        best = np.full(least.shape, -np.inf)
        for turn in SKETCH_TURNS:
            turned, cover = _sketches(prints[block], summits[block], turn)
            best = np.maximum(best, turned @ upright.T / np.maximum(cover @ covered.T, least))
        best[finger[block, None] == finger] = -np.inf
        for i, row in enumerate(np.argsort(-best, kind="stable")[:, :neighbours].tolist(), start):
            candidates |= {(min(i, j), max(i, j)) for j in row}
    return candidates


def _summit(one: Descriptor) -> complex:
    """The cell `column + i row` above which the ridges are most like half circles around it."""
    reach = round(SUMMIT_RADIUS / CELL)
    down, across = np.mgrid[-reach : reach + 1, -reach : reach + 1]
    offset = across - 1j * down
    half_circles = -np.exp(2j * np.angle(offset)) * (down < 0) * (abs(offset) <= reach)
    fit = ndimage.correlate(one.field, half_circles, mode="constant").real
    row, column = np.unravel_index(fit.argmax(), fit.shape)
    return complex(column, row)


def _sketches(prints: list[Descriptor], summits: list[complex], turn: float) -> tuple[Array, Array]:
    """One row per print: its field on a turned lattice about its summit, and where it has one."""
    steps = SKETCH_STEP * np.arange(-SKETCH_REACH, SKETCH_REACH + 1)
    lattice = (steps + 1j * steps[:, None]).ravel() * np.exp(1j * turn)
    samples = np.empty((len(prints), len(lattice)), np.complex64)
    for row, one, summit in zip(samples, prints, summits, strict=True):
        at = summit + lattice
        row[:] = ndimage.map_coordinates(one.field, [at.imag, at.real], order=1)
    covered = abs(samples) > 0.5
    unit = np.exp(1j * (np.angle(samples) + 2 * turn)) * covered
    sketches = np.rint(SKETCH_LEVELS * np.hstack([unit.real, unit.imag]))
    return sketches.astype(np.float32), covered.astype(np.float32)
