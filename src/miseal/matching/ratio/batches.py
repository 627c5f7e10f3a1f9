"""Prints as the likelihood ratio sees them: their minutiae, and a coarse map of what lies between.

Lengths are pixels at 500 dpi, and places and directions are complex numbers `x + iy`, y down.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from miseal.base.jit import compiled
from miseal.base.records import Array

MINUTIA = np.dtype(
    [
        ("place", "c8"),
        ("direction", "c8"),
        ("kind", "f4"),  # 1 for an ending, -1 for a bifurcation, and 0 if unknown.
        ("quality", "f4"),
        ("brittleness", "f4"),  # Near 1 beside an opposite minutia, with which it may vanish.
        ("detection_probability", "f4"),  # That another clear impression shows it.
        ("nonmate_intensity", "f4"),  # Minutiae a pixel, pointing this way, on another finger.
        ("orientation_density", "f4"),  # On any finger, given the minutiae before it.
    ]
)
FRAME = np.dtype(
    [
        ("origin", "c8"),  # Where the map's first cell lies.
        ("step", "f4"),
        ("rows", "i4"),
        ("columns", "i4"),
        ("clear_area", "f4"),  # Where a minutia would have been found.
        ("extent", "f4"),  # The whole print's area.
        ("mean_detection", "f4"),  # Of its minutiae's `detection_probability`.
        ("centre_depth", "f4"),  # How far within the clear area its core or delta lies.
        ("crowding", "f4"),  # The log of its minutiae's density over the usual one.
        ("forcing", "f4"),  # How much more often than usual another finger has its minutiae.
        ("coherence", "f4"),  # The sum of its minutiae's log `orientation_density`.
        ("upright", "c8"),  # The turn from this frame to the user's.
        ("spacing", "f4"),  # Of the ridges; NaN without an image.
        ("dpi_source", "i4"),  # Its place in `reading.resolution.SOURCES`.
        ("image_size", "i8"),  # The image's area, which tells sensors apart.
        ("impossible", "i4"),  # Why no finger could have these minutiae: see `plausibility`.
    ]
)
DENSITY = 5e-4
"""Minutiae a pixel, on the usual finger."""
FULL, INTENSITY_UNIT = 127, 4e-5
"""A cell is four bytes: the square of the ridges' direction times the trust in it (two), and the
chance that a minutia there would be found, all in 127ths; then another finger's minutiae per pixel
that would be found there, in units."""


class PrintBatch(NamedTuple):
    """Prints end to end. Print k has the minutiae, cells and ridges from `starts[k]` to the next.

    `ridges` holds the words of `ridges.nodes.pack`, and none for a template.
    """

    minutiae: Array
    cells: Array
    frames: Array
    starts: Array
    ridges: Array

    @property
    def size(self) -> int:
        return len(self.frames)

    @property
    def counts(self) -> Array:
        """Each print's number of minutiae."""
        return np.diff(self.starts[:, 0])

    @property
    def has_ridges(self) -> Array:
        return np.diff(self.starts[:, 2]) > 0

    def print_at(self, k: int) -> "PrintBatch":
        minutiae, cells, ridges = map(slice, *self.starts[k : k + 2])
        frames = self.frames[k : k + 1]
        return batch_of_one(self.minutiae[minutiae], self.cells[cells], frames, self.ridges[ridges])


def batch_of_one(
    minutiae: Array, cells: Array, frames: Array, ridges: Array | None = None
) -> PrintBatch:
    ridges = np.zeros(0, np.uint32) if ridges is None else ridges
    starts = np.array([[0, 0, 0], [len(minutiae), len(cells), len(ridges)]])
    return PrintBatch(minutiae, cells, frames, starts, ridges)


def empty_print() -> PrintBatch:
    """A print that gives no evidence, such as one that could not be read."""
    return batch_of_one(np.zeros(0, MINUTIA), np.zeros((0, 4), np.int8), np.zeros(1, FRAME))


def pack_print(
    minutiae: Array, doubled: Array, clarity: Array, intensity: Array, **frame: complex
) -> PrintBatch:
    """From records of `MINUTIA`, maps as `[row, col]`, and what they do not tell of `FRAME`."""
    planes = [FULL * doubled.real, FULL * doubled.imag, FULL * clarity, intensity / INTENSITY_UNIT]
    cells = np.stack(planes, axis=-1).round().clip(-FULL, FULL).astype(np.int8).reshape(-1, 4)
    frames = np.zeros(1, FRAME)
    for name, value in frame.items():
        frames[name] = value
    frames["rows"], frames["columns"] = clarity.shape
    frames["clear_area"] = max(clarity.sum(), 1) * frames["step"] ** 2
    return batch_of_one(minutiae, cells, frames)


def join_batches(batches: Sequence[PrintBatch]) -> PrintBatch:
    """One batch of all their prints, in order."""
    minutiae, cells, frames, _, ridges = (
        np.concatenate(part) for part in zip(*batches, strict=True)
    )
    lengths = np.concatenate([[[0, 0, 0]], *(np.diff(one.starts, axis=0) for one in batches)])
    return PrintBatch(minutiae, cells, frames, lengths.cumsum(axis=0), ridges)


def map_at(one: PrintBatch, places: Array) -> tuple[Array, Array]:
    """The trust in the ridges' direction, and the clarity, at places of a batch of one print."""
    values = np.array([look_up(one.cells, one.frames[0], place) for place in places])
    return abs(values[:, 0]), values[:, 1].real


@compiled(fastmath=True, error_model="numpy", inline="always")
def look_up(cells: Array, frame: np.void, place: complex) -> tuple[complex, float, float]:
    """The map's doubled direction, clarity and intensity, interpolated; all 0 beyond it."""
    x = (place.real - frame["origin"].real) / frame["step"]
    y = (place.imag - frame["origin"].imag) / frame["step"]
    columns = frame["columns"]
    if not (0 <= x < columns - 1 and 0 <= y < frame["rows"] - 1):
        return 0j, 0.0, 0.0
    first, right, down = int(y) * columns + int(x), x - int(x), y - int(y)
    a = b = clarity = intensity = 0.0
    for cell, share in (
        (first, (1 - right) * (1 - down)),
        (first + 1, right * (1 - down)),
        (first + columns, (1 - right) * down),
        (first + columns + 1, right * down),
    ):
        a += share * cells[cell, 0]
        b += share * cells[cell, 1]
        clarity += share * cells[cell, 2]
        intensity += share * cells[cell, 3]
    return complex(a / FULL, b / FULL), clarity / FULL, intensity * INTENSITY_UNIT
