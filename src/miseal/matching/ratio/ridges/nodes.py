"""A print's ridges as a wave, sampled at nodes `STEP` pixels apart and packed into 32-bit words.

Near a node the ridges are the plane wave cos 2 pi (phase + k . offset). The wave vector k points
across the ridges. It has no preferred sense: (-k, -phase) is the same wave. In this package places
are complex numbers `x + iy` with y down, lengths are steps unless noted, and phases are turns.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numba.extending import register_jitable

from miseal.base.jit import Function, compiled
from miseal.base.records import Array

STEP = 6.0
"""Pixels at 500 dpi."""
SIDE, MARGIN = 208, 12
"""A print is unpacked on a square of this many nodes a side, within a blank margin."""
MAX_SIDE, MAX_NODES, MAX_SPIRALS = SIDE - 2 * MARGIN, 7600, 120
"""These keep a print under 32 kB."""
FREQUENCY_UNIT = 1 / 1024
"""Ridges per pixel."""
LEVELS, MAX_DETAIL = 15, 0.6
"""Quality is stored in so many steps from 0 to 1, and detail from 0 to this."""
ROWS, COLUMNS, SPIRALS, NODES, QUALITY, PLAIN, LEFT, TOP, HEADER = range(9)
"""The first words. `NODES` counts those that can be read, and `QUALITY` adds up their levels. The
first node lies at `LEFT, TOP`, in `PLACE_UNIT`s. A word for each spiral follows, then one for each
row's span, and then the nodes."""
PLACE_UNIT = 1 / 16
"""Pixels at 500 dpi."""
NO_RIDGES = np.zeros(0, np.uint32)

f32 = np.float32
fast: Callable[[Function], Function] = register_jitable(fastmath=True, error_model="numpy")
"""For the parts of a compiled function. Having no entry from Python, they compile sooner."""


class RidgeNodes(NamedTuple):
    """The wave at each node, as `[row, col]`, in pixels at 500 dpi."""

    origin: complex
    wave_vector: Array
    """In ridges per pixel."""
    phase: Array
    """0 on the middle of a ridge."""
    quality: Array
    """From 0, where nothing can be read, to 1."""
    detail: Array
    """How far the phase departs from what the smooth flow predicts, from 0 to 1."""
    spiral_places: Array
    spiral_directions: Array
    """Where the phase winds once, as it does around a minutia. The clearest come first."""
    is_plain: bool
    """Whether the ridges are parallel and never end or fork."""


def pack(nodes: RidgeNodes) -> Array:
    """A node's bytes are k's direction, its length, the phase, and quality with detail."""
    shares = nodes.quality, nodes.detail / MAX_DETAIL
    quality, detail = (np.rint(LEVELS * share.clip(0, 1)) for share in shares)
    direction = np.rint(np.angle(nodes.wave_vector) * 256 / np.pi) % 512
    phase = np.rint(np.where(direction < 256, 256, -256) * nodes.phase) % 256
    frequency = np.rint(abs(nodes.wave_vector) / FREQUENCY_UNIT).clip(1, 255)
    grid = _words(direction % 256, frequency, phase, 16 * quality + detail) * (quality > 0)
    if not grid.any():
        return NO_RIDGES
    readable = grid > 0
    first = readable.argmax(axis=1)
    lengths = (grid.shape[1] - readable[:, ::-1].argmax(axis=1) - first) * readable.any(axis=1)
    from_first = np.arange(grid.shape[1]) - first[:, None]
    places = nodes.spiral_places[:MAX_SPIRALS] - nodes.origin + STEP * (1 + 1j)
    turns = np.rint(np.angle(nodes.spiral_directions[:MAX_SPIRALS]) * 128 / np.pi) % 256
    spirals = np.rint(2 * places.real) + 2**12 * np.rint(2 * places.imag) + 2**24 * turns
    corner = np.rint(np.array([nodes.origin.real, nodes.origin.imag]) / PLACE_UNIT) % 2**32
    header = [*grid.shape, len(spirals), readable.sum(), quality.sum(), nodes.is_plain, *corner]
    spans = grid[(from_first >= 0) & (from_first < lengths[:, None])]
    return np.concatenate([header, spirals, first + 2**16 * lengths, spans]).astype(np.uint32)


def _words(*octets: Array) -> Array:
    return np.sum([octet * 256**place for place, octet in enumerate(octets)], axis=0)


@compiled()
def is_well_formed(words: Array) -> bool:
    """Whether `unpack` would keep within the words and the square."""
    if len(words) < HEADER:
        return len(words) == 0
    rows, columns, spans = words[ROWS], words[COLUMNS], HEADER + np.int64(words[SPIRALS])
    if max(rows, columns) > MAX_SIDE or words[SPIRALS] > MAX_SPIRALS or spans + rows > len(words):
        return False
    total = 0
    for span in words[spans : spans + rows]:
        if (span & 0xFFFF) + (span >> 16) > columns:
            return False
        total += span >> 16
    return bool(total <= MAX_NODES and spans + rows + total == len(words))


@fast
def unpack(words: Array, square: Array) -> None:
    """Lay the nodes on a flat, blank `square`. Doing so once more leaves it blank again."""
    spans = HEADER + np.int64(words[SPIRALS])
    source = spans + words[ROWS]
    for row in range(words[ROWS]):
        first, length = words[spans + row] & 0xFFFF, words[spans + row] >> 16
        target, stored = square[(row + MARGIN) * SIDE + MARGIN + first :], words[source:]
        for column in range(length):
            target[column] ^= stored[column]
        source += length


@fast
def readable_cells(words: Array, square: Array, cells: Array) -> int:
    """Fill `cells` with the places in `square` of the nodes that can be read; how many they are."""
    spans, count = HEADER + np.int64(words[SPIRALS]), 0
    for row in range(words[ROWS]):
        first = (row + MARGIN) * SIDE + MARGIN + (words[spans + row] & 0xFFFF)
        for cell in range(first, first + (words[spans + row] >> 16)):
            cells[count] = cell
            count += square[cell] != 0
    return count


@fast
def corner_of(words: Array) -> complex:
    """Where the square's first node lies in the print, in pixels at 500 dpi."""
    first = complex(words.view(np.int32)[LEFT], words.view(np.int32)[TOP]) * PLACE_UNIT
    return first - MARGIN * STEP * (1 + 1j)


@fast
def spiral_of(words: Array, number: int) -> tuple[complex, complex]:
    """Its place on the square, and its direction."""
    word = words[HEADER + number]
    place = complex(word & 0xFFF, (word >> 12) & 0xFFF) * (0.5 / STEP) + (MARGIN - 1) * (1 + 1j)
    return place, complex(*cos_sin(wrapped(f32(word >> 24) * f32(1 / 256))))


@fast
def place_of(cell: int) -> complex:
    return complex(cell % SIDE, cell // SIDE)


@fast
def octet(word: int, place: int) -> np.float32:
    return f32(np.int32((word >> (8 * place)) & 255))


@fast
def wave_vector_of(word: int) -> tuple[np.float32, np.float32]:
    """In ridges per step."""
    cosine, sine = cos_sin(octet(word, 0) * f32(1 / 512))
    frequency = octet(word, 1) * f32(FREQUENCY_UNIT * STEP)
    return frequency * cosine, frequency * sine


@fast
def phase_of(word: int) -> np.float32:
    return octet(word, 2) * f32(1 / 256)


@fast
def quality_of(word: int) -> np.float32:
    return f32(np.int32(word >> 28)) * f32(1 / LEVELS)


@fast
def detail_of(word: int) -> np.float32:
    return f32(np.int32((word >> 24) & 15)) * f32(MAX_DETAIL / LEVELS)


@fast
def wrapped(turns: np.float32) -> np.float32:
    """The same angle, from -1/2 to 1/2."""
    return f32(turns - np.rint(turns))


@fast
def cos_sin(turns: np.float32) -> tuple[np.float32, np.float32]:
    """Of a wrapped angle, to within 0.002. Unlike the library's, these polynomials vectorise."""
    square = turns * turns
    cosine = f32(0.99857) + square * (f32(-19.5526) + square * (f32(61.106) - f32(59.575) * square))
    sine = f32(6.27864) + square * (f32(-41.0937) + square * (f32(77.9304) - f32(56.086) * square))
    return cosine, sine * turns
