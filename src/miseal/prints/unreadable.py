"""What stands for the analysis of a print whose minutiae are marked and whose ridges are lost."""

import numpy as np
import pandas as pd

from miseal.base.records import REFERENCE_DPI, Fields, Mask
from miseal.prints.checks import TYPICAL_SPACING


def around_marks(marks: pd.DataFrame, shape: tuple[int, ...]) -> Mask:
    """The rectangle that holds the marks."""
    places = np.clip(marks[["y", "x"]].to_numpy(dtype=float), 0, np.subtract(shape, 1)).astype(int)
    (top, left), (bottom, right) = places.min(axis=0), places.max(axis=0) + 1
    region = np.zeros(shape, bool)
    region[top:bottom, left:right] = True
    return region


def fields_without_ridges(roi: Mask, dpi: float) -> Fields:
    """An empty window, and a typical ridge spacing."""
    unknown, nowhere = np.full(roi.shape, np.nan, np.float32), np.zeros(roi.shape, bool)
    return Fields(
        roi=roi,
        window=nowhere,
        orientation=unknown,
        frequency=np.where(roi, np.float32(REFERENCE_DPI / dpi / TYPICAL_SPACING), unknown),
        quality=np.zeros_like(unknown),
        orientation_divergence=unknown,
        frequency_divergence=unknown,
        intensity=unknown,
        singularities=np.empty((0, 3)),
        dpi=dpi,
    )
