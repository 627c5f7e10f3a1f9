"""Where the ridges of two prints agree, as a map to lay over either of them."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from miseal.base.records import Array
from miseal.figures.warp import Warp

COLOUR_MAP, OPACITY = "BrBG", 0.4
"""From brown for a ridge on a valley to blue-green for a ridge on a ridge."""
COLOUR_LIMIT = 2.0
"""Only the paler half of the colours is used, since the darkest would hide the ridges."""
REACH = 0.85
"""In cells. Cells follow the skin, so they are a little farther apart where it is stretched."""


class AgreementMap(NamedTuple):
    """`values` run from -1 to 1, and are NaN where the ridges were not compared."""

    values: Array
    left: float
    top: float
    step: float

    @property
    def size(self) -> tuple[float, float]:
        """The width and height, in the print's pixels."""
        return self.step * self.values.shape[1], self.step * self.values.shape[0]


def agreement_map(summary: Mapping[str, Any], side: str) -> AgreementMap | None:
    """In the pixels of the "probe" or the "reference". None if the ridges were not compared."""
    from scipy.spatial import KDTree

    stored, warp = summary.get("ridge_agreement"), Warp.of(summary)
    if not stored or not len(stored["cells"]) or warp is None:
        return None
    x, y, agreement = np.array(stored["cells"], float).T
    centres, cell = x + 1j * y, float(stored["cell"])
    if side == "probe":
        centres, cell = warp.inverse()(centres), cell / warp.scale
    places, step = np.column_stack([centres.real, centres.imag]), cell / 2
    corner = places.min(axis=0) - cell
    columns, rows = np.ceil((np.ptp(places, axis=0) + 2 * cell) / step).astype(int)
    samples = corner + step * (np.moveaxis(np.indices((rows, columns))[::-1], 0, -1) + 0.5)
    nearest = KDTree(places).query(samples, distance_upper_bound=REACH * cell)[1]
    return AgreementMap(np.append(agreement, np.nan)[nearest], corner[0], corner[1], step)
