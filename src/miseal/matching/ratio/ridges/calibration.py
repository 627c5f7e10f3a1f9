"""The calibration of the ratio from ridges and minutiae together.

It has the form of the minutiae's own, with the ridges' raw ratio under the slope and the minutiae's
among the offset's regressors. Both are fitted at once, so what they share counts only once.
"""

from dataclasses import dataclass

import numpy as np

from miseal.base.records import Array
from miseal.matching.ratio.batches import DENSITY
from miseal.matching.ratio.calibration import WHOLE_DEPTH, Calibration, Regressors
from miseal.matching.ratio.ridges.nodes import STEP

NODE_RANGE, USUAL_PIECE = (80, 2500), 250
WHOLE_NODES = 1500
"""The clear nodes of a good plain impression. More than these make no difference."""
MINUTIAE_UNIT, LOWEST_MINUTIAE = 5.0, -15.0
"""Of the minutiae's raw log ratio."""


@dataclass(frozen=True)
class RidgeCalibration(Calibration):
    """For records whose field `ridges` holds an alignment."""

    @staticmethod
    def raw(records: Array) -> Array:
        return records["ridges"]["log_ratio"]

    @staticmethod
    def sizes(records: Array) -> Array:
        """The number of minutiae that the usual finger has on the laid print's area."""
        return np.ceil(records["ridges"]["laid_nodes"] * STEP**2 * DENSITY).clip(1).astype(int)

    @staticmethod
    def regressors(records: Array) -> Regressors:
        """The minutiae's ratio counts in favour only where they have the ridges' alignment."""
        ridges, one = records["ridges"], np.ones(len(records))
        size = np.log(ridges["laid_nodes"].clip(*NODE_RANGE) / USUAL_PIECE)
        minutiae = np.nan_to_num(records["log_ratio"]).clip(LOWEST_MINUTIAE) / MINUTIAE_UNIT
        in_favour, against = minutiae.clip(0) * ridges["on_seed"], minutiae.clip(max=0)
        qualities = ridges["laid_quality"], ridges["base_quality"]
        less, more = (
            np.minimum(ridges[f"{role}_nodes"] * quality / WHOLE_NODES, 1)
            for role, quality in zip(("laid", "base"), qualities, strict=True)
        )
        depth = np.minimum(records["max_centre_depth"] / WHOLE_DEPTH, 1)
        # An overlap becomes sure only as the base nears a whole print, hence the corner.
        cover = less, more, (more - 0.5).clip(0), less * more, depth
        return Regressors(
            np.column_stack([one, size]),
            np.column_stack(
                [one, size, size**2, in_favour, against, ridges["on_seed"], *qualities]
            ),
            np.column_stack([one, size, *cover, *qualities]),
        )
