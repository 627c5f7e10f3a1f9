"""The part of an image that a page shows, and grids over it."""

import math
from dataclasses import dataclass

import numpy as np

from miseal.base.records import REFERENCE_DPI, AnalysedPrint, Array
from miseal.prints.rasters import bounding_box

MOST_PIXELS_SHOWN_WHOLE = 700_000
"""A rolled print at 500 dpi has fewer."""
MARGIN = 60
"""Kept around the region, in pixels at 500 dpi."""


@dataclass(frozen=True)
class Crop:
    """Every `step`-th pixel of a rectangle. Each stands for the square of that side around it."""

    left: int
    top: int
    columns: int
    rows: int
    step: int = 1

    def of(self, values: Array) -> Array:
        return values[self.top :: self.step, self.left :: self.step][: self.rows, : self.columns]

    def coarser(self, step: float) -> "Crop":
        """A grid of about that spacing over these pixels."""
        step = max(1, min(round(step), self.columns, self.rows))
        first = step // 2
        columns, rows = (len(range(first, length, step)) for length in (self.columns, self.rows))
        return Crop(self.left + first, self.top + first, columns, rows, step)

    def step_for(self, most_samples: int) -> int:
        """The finest spacing that takes about so many samples at most."""
        return math.ceil(math.sqrt(self.rows * self.columns / most_samples))

    def places(self) -> tuple[Array, Array]:
        """x and y of each sample."""
        rows, columns = np.indices((self.rows, self.columns))
        return self.left + self.step * columns, self.top + self.step * rows

    @property
    def extent(self) -> dict[str, float]:
        """The rectangle covered. Pixels are centred on whole numbers, so it starts before one."""
        return {
            "x": self.left - self.step / 2,
            "y": self.top - self.step / 2,
            "width": self.columns * self.step,
            "height": self.rows * self.step,
        }


def crop_of(analysed: AnalysedPrint) -> Crop:
    """The whole of a usual image, and of a large page the print with all its minutiae."""
    height, width = analysed.pixels.shape
    if height * width <= MOST_PIXELS_SHOWN_WHOLE:
        return Crop(0, 0, width, height)
    wanted = analysed.fields.roi.copy()
    x, y = np.rint(analysed.minutiae[["x", "y"]].to_numpy(dtype=float)).astype(int).T
    wanted[y.clip(0, height - 1), x.clip(0, width - 1)] = True
    box = bounding_box(wanted, margin=round(MARGIN * analysed.fields.scale))
    rows, columns = range(height)[box[0]], range(width)[box[1]]
    return Crop(columns.start, rows.start, len(columns), len(rows))


def crop_around(places: Array, dpi: float) -> Crop:
    """Where there is no image: the places, which are x + iy, with room to add marks."""
    corners = np.array([places.real, places.imag])
    margin = MARGIN * dpi / REFERENCE_DPI
    first = np.floor(corners.min(axis=1) - margin).astype(int)
    size = np.ceil(corners.max(axis=1) + margin).astype(int) - first
    return Crop(*first.tolist(), *size.tolist())
