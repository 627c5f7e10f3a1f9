"""Straight edges at which a sensor stopped imaging: beyond lie padding, stripes or a repeated line.

All three are a function of x plus a function of y, so their mixed derivative vanishes.
"""

import numpy as np

from miseal.base.records import Array, Mask
from miseal.prints.extraction import tuning
from miseal.prints.rasters import blur


def beyond_cuts(image: Array) -> Mask:
    """The bands along the image's sides that such an edge cuts off."""
    smooth = blur(np.pad(image, 4, mode="edge"), tuning.CUT_SIGMA)[3:-3, 3:-3]
    mixed = np.abs(smooth[2:, 2:] - smooth[2:, :-2] - smooth[:-2, 2:] + smooth[:-2, :-2])
    beyond = np.zeros(image.shape, bool)
    for turns in range(4):
        np.rot90(beyond, turns)[: _dead_rows(np.rot90(mixed, turns))] = True
    return beyond


def _dead_rows(mixed: Array) -> int:
    """How many rows at the top lie outside a cut. A print's own outline sets in gradually."""
    if len(mixed) < tuning.CUT_DEPTH:
        return 0
    activity = mixed.mean(axis=1)
    limit = (
        tuning.MIN_CUT_JUMP * np.maximum.accumulate(activity)[: -tuning.CUT_TRANSITION]
        + tuning.MIN_CUT_ACTIVITY
    )
    rows = np.flatnonzero(activity[tuning.CUT_TRANSITION :] > tuning.MIN_CUT_SHARE * limit)
    ahead = np.append(activity[tuning.CUT_TRANSITION :], np.zeros(tuning.CUT_DEPTH))
    lasting = ahead[rows[:, None] + np.arange(tuning.CUT_DEPTH)]
    rows = rows[lasting.min(axis=1) > tuning.MIN_CUT_SHARE * limit[rows]]
    shares = (mixed[rows + tuning.CUT_TRANSITION] > limit[rows, None]).mean(axis=1)
    lively = shares > tuning.MIN_CUT_SHARE
    return int(rows[lively][-1]) + tuning.CUT_TRANSITION // 2 if lively.any() else 0
