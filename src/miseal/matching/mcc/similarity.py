"""Local similarity of cylinders: `1 - |a - b| / (|a| + |b|)` over the cells valid in both."""

import math
from typing import Any

import numpy as np
from numba import int64
from numba.extending import intrinsic

from miseal.base.jit import compiled
from miseal.base.records import Array
from miseal.matching.mcc.cylinders import SLACK, Template, disc_cells


def local_similarities(a: Template, b: Template) -> Array:
    """`[cylinder of a, cylinder of b]`; 0 where the two are turned too far or share too little."""
    p = a.parameters
    compare = _bit_similarities if p.cells == "bit" else _real_similarities
    comparable = _within_rotation(
        a.minutiae[a.indices, 2], b.minutiae[b.indices, 2], p.max_rotation + SLACK
    )
    least_shared = float(p.min_shared_share * np.count_nonzero(disc_cells(p.cells_across)))
    return compare(a.cells, a.valid, b.cells, b.valid, comparable, least_shared)


@compiled(error_model="numpy")
def _within_rotation(angles_a: Array, angles_b: Array, limit: float) -> Array:
    within = np.empty((len(angles_a), len(angles_b)), np.bool_)
    for i in range(len(angles_a)):
        for j in range(len(angles_b)):
            turn = angles_a[i] - angles_b[j]
            within[i, j] = abs(turn - 2 * math.pi * np.rint(turn / (2 * math.pi))) <= limit
    return within


def _count_set_bits(_context: Any, word: Any) -> Any:
    """The signature and code of the processor's own bit count, which numba does not expose."""
    return int64(word), lambda _context, builder, _signature, words: builder.ctpop(words[0])


_popcount: Any = intrinsic(_count_set_bits)


@compiled(error_model="numpy")
def _bit_similarities(
    a: Array, valid_a: Array, b: Array, valid_b: Array, comparable: Array, least_shared: float
) -> Array:
    similarities = np.zeros(comparable.shape)
    for i in range(len(a)):
        for j in range(len(b)):
            if not comparable[i, j]:
                continue
            shared = ones_a = ones_b = differing = 0
            for word in range(a.shape[2]):
                both = valid_a[i, word] & valid_b[j, word]
                shared += _popcount(both)
                for k in range(a.shape[1]):
                    bits_a, bits_b = a[i, k, word] & both, b[j, k, word] & both
                    ones_a += _popcount(bits_a)
                    ones_b += _popcount(bits_b)
                    differing += _popcount(bits_a ^ bits_b)
            if shared >= least_shared and ones_a + ones_b > 0:
                norms = math.sqrt(ones_a) + math.sqrt(ones_b)
                similarities[i, j] = 1 - math.sqrt(differing) / norms
    return similarities


@compiled(fastmath=True, error_model="numpy")
def _real_similarities(
    a: Array, valid_a: Array, b: Array, valid_b: Array, comparable: Array, least_shared: float
) -> Array:
    # Differences are summed directly: the matrix product |a|^2 + |b|^2 - 2 a.b would cancel
    # in single precision for the very pairs that make the score.
    sections, cells = a.shape[1:]
    energy_a, energy_b = _energies(a), _energies(b)
    similarities = np.zeros(comparable.shape)
    both = np.empty(cells, np.float32)
    for i in range(len(a)):
        for j in range(len(b)):
            if not comparable[i, j]:
                continue
            shared = square_a = square_b = difference = np.float32(0)
            for c in range(cells):
                both[c] = valid_a[i, c] * valid_b[j, c]
                shared += both[c]
                square_a += energy_a[i, c] * both[c]
                square_b += energy_b[j, c] * both[c]
            if shared < least_shared or square_a + square_b == 0:
                continue
            for k in range(sections):
                for c in range(cells):
                    gap = a[i, k, c] - b[j, k, c]
                    difference += gap * gap * both[c]
            norms = math.sqrt(square_a) + math.sqrt(square_b)
            similarities[i, j] = max(1 - math.sqrt(difference) / norms, 0.0)
    return similarities


@compiled(fastmath=True)
def _energies(cells: Array) -> Array:
    """`[cylinder, cell]`: the sum of squares over the sections."""
    energies = np.zeros((cells.shape[0], cells.shape[2]), np.float32)
    for m in range(cells.shape[0]):
        for k in range(cells.shape[1]):
            for c in range(cells.shape[2]):
                energies[m, c] += cells[m, k, c] * cells[m, k, c]
    return energies
