"""A print as the likelihood ratio sees it: its minutiae, and a coarse map of what lies between.

Lengths are pixels at 500 dpi, and places and directions are complex numbers `x + iy`, y down.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from miseal.base.jit import compiled
from miseal.base.records import Array

MINUTIA = np.dtype(
    [("place", "c8"), ("direction", "c8"), ("kind", "f4"), ("sureness", "f4"), ("null", "f4")]
)
"""`kind` is 1 for an ending, -1 for a bifurcation and 0 if unknown. `sureness` is the chance that
another clear impression shows the minutia. `null` is how many minutiae a pixel another finger with
this flow has there, pointing that way."""
FRAME = np.dtype(
    [
        *[("origin", "c8"), ("step", "f4"), ("rows", "i4"), ("columns", "i4")],
        *[("area", "f4"), ("extent", "f4"), ("upright", "c8")],
        *[("spacing", "f4"), ("doubt", "i4"), ("image_size", "i8")],
    ]
)
"""Where a map's first cell lies, the cells' distance, and its shape. Then the clear area and the
whole one, the turn from the chart to the user's frame, and what bears on the scale: the
ridges' spacing or NaN, the doubt about the resolution, and the image's number of pixels."""
DENSITY = 5e-4
"""Minutiae a pixel, on the usual finger."""
FULL, NULL_UNIT = 127, 4e-5
"""A cell is four bytes: the square of the ridges' direction times the trust in it (two), and the
chance that a minutia there would be found, all in 127ths; then both directions' null, in units."""


class PrintBatch(NamedTuple):
    """Charts end to end. Chart k has the minutiae and cells from `starts[k]` to `starts[k + 1]`."""

    minutiae: Array
    cells: Array
    frames: Array
    starts: Array

    @property
    def size(self) -> int:
        return len(self.frames)

    def print_at(self, k: int) -> "PrintBatch":
        (a, b), (c, d) = self.starts[k : k + 2].T
        return batch_of_one(self.minutiae[a:b], self.cells[c:d], self.frames[k : k + 1])


def batch_of_one(minutiae: Array, cells: Array, frames: Array) -> PrintBatch:
    """A batch of one chart."""
    return PrintBatch(minutiae, cells, frames, np.array([[0, 0], [len(minutiae), len(cells)]]))


def chart(
    minutiae: Array, doubled: Array, clarity: Array, null: Array, **frame: complex
) -> PrintBatch:
    """From records of `MINUTIA`, maps as `[row, col]`, and what they do not tell of `FRAME`."""
    planes = [FULL * doubled.real, FULL * doubled.imag, FULL * clarity, null / NULL_UNIT]
    cells = np.stack(planes, axis=-1).round().clip(-FULL, FULL).astype(np.int8).reshape(-1, 4)
    frames = np.zeros(1, FRAME)
    for name, value in frame.items():
        frames[name] = value
    frames["rows"], frames["columns"] = clarity.shape
    frames["area"] = max(clarity.sum(), 1) * frames["step"] ** 2
    return batch_of_one(minutiae, cells, frames)


def enlarge(one: PrintBatch, factor: float) -> PrintBatch:
    """A probe's chart with all lengths multiplied."""
    minutiae, frames = one.minutiae.copy(), one.frames.copy()
    for lengths in (minutiae["place"], frames["origin"], frames["step"]):
        lengths *= factor
    return batch_of_one(minutiae, one.cells, frames)


def join_batches(batches: Sequence[PrintBatch]) -> PrintBatch:
    """One batch of all their charts, in order."""
    minutiae, cells, frames, _ = (np.concatenate(part) for part in zip(*batches, strict=True))
    lengths = np.concatenate([[[0, 0]], *(np.diff(one.starts, axis=0) for one in batches)])
    return PrintBatch(minutiae, cells, frames, lengths.cumsum(axis=0))


@compiled(fastmath=True, error_model="numpy", inline="always")
def look_up(cells: Array, frame: np.void, place: complex) -> tuple[complex, float, float]:
    """The map's three values, interpolated; all 0 beyond it."""
    x = (place.real - frame["origin"].real) / frame["step"]
    y = (place.imag - frame["origin"].imag) / frame["step"]
    columns = frame["columns"]
    if not (0 <= x < columns - 1 and 0 <= y < frame["rows"] - 1):
        return 0j, 0.0, 0.0
    first, right, down = int(y) * columns + int(x), x - int(x), y - int(y)
    a = b = clarity = null = 0.0
    for cell, share in (
        (first, (1 - right) * (1 - down)),
        (first + 1, right * (1 - down)),
        (first + columns, (1 - right) * down),
        (first + columns + 1, right * down),
    ):
        a += share * cells[cell, 0]
        b += share * cells[cell, 1]
        clarity += share * cells[cell, 2]
        null += share * cells[cell, 3]
    return complex(a / FULL, b / FULL), clarity / FULL, null * NULL_UNIT
