"""A quick map of where an image has ridges and how they run, to judge a mask or marks by."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from miseal.base.records import REFERENCE_DPI, Array, Mask, Scan
from miseal.prints.extraction.orientation import structure_tensor
from miseal.prints.extraction.tuning import GRADIENT_SIGMA
from miseal.prints.rasters import BLUR_REACH, local_mean

TENSOR_SIGMA = 6.0
FAINT = 0.03
"""Below this share of the strong ridges' strength, a place counts as background."""
LARGE_PAGE = 16_000_000
PAGE_STEP = 4
STRIP = 1024
"""Rows at a time, which bounds the memory that a page takes."""


@dataclass(frozen=True)
class RidgeMap:
    """A coarse structure tensor."""

    orientation: Array
    strength: Array
    """The directed part of the gradient's energy: nothing on paper, little on noise."""
    step: int = 1
    """The arrays hold every so-manyth row and column."""

    def on_print(self, points: Array) -> Mask:
        """Which of the rows that begin with `x, y` lie on ridges."""
        row, column = self._nearest(points)
        x, y = points[:, :2].T / self.step
        on_image = (np.abs(row - y) <= 1) & (np.abs(column - x) <= 1)
        return on_image & (self.strength[row, column] > self._faintest)

    def orientation_at(self, points: Array) -> Array:
        return self.orientation[self._nearest(points)]

    @cached_property
    def _faintest(self) -> float:
        return float(FAINT * np.quantile(self.strength, 0.95))

    def _nearest(self, points: Array) -> tuple[Array, Array]:
        last = np.subtract(self.strength.shape, 1)
        row, column = np.rint(np.clip(points[:, 1::-1] / self.step, 0, last)).astype(int).T
        return row, column


def map_ridges(scan: Scan) -> RidgeMap:
    scale = scan.dpi / REFERENCE_DPI
    step = 1 if scan.pixels.size <= LARGE_PAGE else PAGE_STEP
    overlap = int(BLUR_REACH * (GRADIENT_SIGMA + TENSOR_SIGMA) * scale) + 2
    strips = []
    for top in range(0, len(scan.pixels), STRIP):
        start = max(top - overlap, 0)
        strip = scan.pixels[start : top + STRIP + overlap]
        smooth = local_mean(strip, np.ones(strip.shape, bool), GRADIENT_SIGMA * scale)
        tensor = structure_tensor(smooth, TENSOR_SIGMA * scale)
        strips.append(tensor[top - start : top - start + STRIP : step, ::step].copy())
    doubled = np.vstack(strips)
    return RidgeMap(np.angle(doubled) / 2, np.abs(doubled), step)
