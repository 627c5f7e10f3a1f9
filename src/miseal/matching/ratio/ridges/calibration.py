"""The calibration of the ratio from ridges and minutiae together.

It has the form of the minutiae's own, with the ridges' raw log ratio and a share of the minutiae's
under the slope. That slope is fitted to their sum, so what they both say counts only once.
"""

from dataclasses import dataclass

import numpy as np

from miseal.base.records import Array
from miseal.matching.ratio.batches import DENSITY
from miseal.matching.ratio.calibration import WHOLE_COUNT, WHOLE_DEPTH, Calibration, Regressors
from miseal.matching.ratio.ridges.nodes import STEP

NODE_RANGE, USUAL_PIECE = (80, 2500), 250
BASE_NODES = (1000, 2500)
"""From half a print to a large whole one. Outside this range, the size makes no difference."""
PIECE_DEPTH = 30
"""A piece shows the pattern's centre well if that lies so many pixels within it."""
PIECE_NODES, MINUTIAE_SHARES = (400, 1000), (0.2, 1.0)
"""The minutiae's share rises between these sizes. In a piece the spirals say most of what they do,
while the ridges' sum grows only as the root of the area. The shares are set by judgement: the two
ratios are so alike that a fit can give a negative one, and good minutiae would count against."""
MISREAD_SHARE = 0.01
"""The probability that the ridges are misread, so that the minutiae's own ratio holds."""
MINUTIAE_UNIT, LOWEST_MINUTIAE = 5.0, -15.0
"""Of the minutiae's raw log ratio."""


@dataclass(frozen=True)
class RidgeCalibration(Calibration):
    """For records whose field `ridges` holds an alignment."""

    CAUTION = 0.2

    @staticmethod
    def raw(records: Array) -> Array:
        """The minutiae count in favour only where they have the ridges' alignment."""
        in_favour = np.nan_to_num(records["log_ratio"]).clip(0) * records["ridges"]["on_seed"]
        share = np.interp(records["ridges"]["laid_nodes"], PIECE_NODES, MINUTIAE_SHARES)
        return records["ridges"]["log_ratio"] + share * in_favour

    @staticmethod
    def sizes(records: Array) -> Array:
        """The number of minutiae that the usual finger has on the laid print's area."""
        return np.ceil(records["ridges"]["laid_nodes"] * STEP**2 * DENSITY).clip(1).astype(int)

    @staticmethod
    def regressors(records: Array) -> Regressors:
        ridges, one = records["ridges"], np.ones(len(records))
        size = np.log(ridges["laid_nodes"].clip(*NODE_RANGE) / USUAL_PIECE)
        against = np.nan_to_num(records["log_ratio"]).clip(LOWEST_MINUTIAE, 0) / MINUTIAE_UNIT
        qualities = ridges["laid_quality"], ridges["base_quality"]
        # An overlap becomes sure as the base nears a whole print, or if both show their centres.
        fullness = np.log(ridges["base_nodes"].clip(*BASE_NODES) / BASE_NODES[0])
        count = np.minimum(records["n_larger"] / WHOLE_COUNT, 1)
        deeper = np.minimum(records["max_centre_depth"] / WHOLE_DEPTH, 1)
        shallower = np.minimum(records["min_centre_depth"] / PIECE_DEPTH, 1)
        cover = fullness, count, deeper, shallower, deeper * shallower
        return Regressors(
            np.column_stack([one, size]),
            np.column_stack([one, size, size**2, against, ridges["on_seed"], *qualities]),
            np.column_stack([one, size, *cover, np.minimum(*qualities), ridges["base_quality"]]),
        )


def allow_for_misreading(joint_score: Array, minutiae_score: Array) -> Array:
    """The mixture of the two ratios, as log10. So the ridges cannot undo strong minutiae."""
    parts = np.log1p(-MISREAD_SHARE), np.log(MISREAD_SHARE)
    joint, alone = np.log(10) * joint_score, np.log(10) * minutiae_score
    return np.logaddexp(parts[0] + joint, parts[1] + alone) / np.log(10)
