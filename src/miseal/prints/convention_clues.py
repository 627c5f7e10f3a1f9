"""What an image says about a mask or template that does not state its own conventions."""

from dataclasses import dataclass

import numpy as np

from miseal.base.records import REFERENCE_DPI, Array, Scan
from miseal.prints.extraction.orientation import GRADIENT_SIGMA, structure_tensor
from miseal.prints.rasters import BLUR_REACH, local_mean

TENSOR_SIGMA = 6.0
FAINT = 0.03
"""Below this share of the strong ridges' strength, a place counts as background."""
ANGLE_CONCENTRATION = 6.0
"""Von Mises kappa of twice the angle between a minutia and its ridge: about 12 degrees."""
STRAY_SHARE = 0.15
"""The share of minutiae whose direction has nothing to do with the ridges."""
BACKGROUND_ODDS = 0.15
LARGE_PAGE = 16_000_000
PAGE_STEP = 4
STRIP = 1024
"""Rows at a time, which bounds the memory that a page takes."""


@dataclass(frozen=True)
class StructureTensor:
    """A coarse structure tensor."""

    orientation: Array
    strength: Array
    """The directed part of the gradient's energy: nothing on paper, little on noise."""
    step: int = 1
    """The arrays hold every so-manyth row and column."""


def find_ridges(scan: Scan) -> StructureTensor:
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
    return StructureTensor(np.angle(doubled) / 2, np.abs(doubled), step)


def support(ridges: StructureTensor, x: Array, y: Array, angle: Array) -> float:
    """The log odds that these minutiae lie on and along the ridges, against lying at random."""
    height, width = ridges.strength.shape
    x, y = x / ridges.step, y / ridges.step
    row = np.rint(np.clip(y, 0, height - 1)).astype(int)
    col = np.rint(np.clip(x, 0, width - 1)).astype(int)
    on_print = (
        (np.abs(row - y) <= 1)
        & (np.abs(col - x) <= 1)
        & (ridges.strength[row, col] > FAINT * np.quantile(ridges.strength, 0.95))
    )
    agreement = np.cos(2 * (angle - ridges.orientation[row, col]))
    along = np.exp(ANGLE_CONCENTRATION * agreement) / np.i0(ANGLE_CONCENTRATION)
    odds = np.where(np.isnan(angle), 1.0, STRAY_SHARE + (1 - STRAY_SHARE) * along)
    return float(np.log(np.where(on_print, odds, BACKGROUND_ODDS)).sum())


Ridges = StructureTensor  # Its released name.
