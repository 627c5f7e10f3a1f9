"""Straight edges at which a sensor stopped imaging: beyond lie padding, stripes or a repeated line.

All three are a function of x plus a function of y, so their mixed derivative vanishes.
"""

import numpy as np

from miseal.base.records import Array, Mask
from miseal.prints.rasters import blur

GRAIN_SIGMA = 1.0
TRANSITION = 7
"""Lines over which smoothing spreads an edge."""
MIN_JUMP = 4.0
MIN_SHARE = 0.33
"""This share of the line inside a cut is `MIN_JUMP` times as lively as any line outside it."""
DEPTH = 60
"""The liveliness lasts for this many lines, unlike that of writing beside a faint print."""
STILL = 1e-4


def beyond_cuts(image: Array) -> Mask:
    """The bands along the image's sides that such an edge cuts off."""
    smooth = blur(np.pad(image, 4, mode="edge"), GRAIN_SIGMA)[3:-3, 3:-3]
    mixed = np.abs(smooth[2:, 2:] - smooth[2:, :-2] - smooth[:-2, 2:] + smooth[:-2, :-2])
    beyond = np.zeros(image.shape, bool)
    for turns in range(4):
        np.rot90(beyond, turns)[: _dead_rows(np.rot90(mixed, turns))] = True
    return beyond


def _dead_rows(mixed: Array) -> int:
    """How many rows at the top lie outside a cut. A print's own outline sets in gradually."""
    if len(mixed) < DEPTH:
        return 0
    activity = mixed.mean(axis=1)
    limit = MIN_JUMP * np.maximum.accumulate(activity)[:-TRANSITION] + STILL
    rows = np.flatnonzero(activity[TRANSITION:] > MIN_SHARE * limit)
    lasting = np.append(activity[TRANSITION:], np.zeros(DEPTH))[rows[:, None] + np.arange(DEPTH)]
    rows = rows[lasting.min(axis=1) > MIN_SHARE * limit[rows]]
    lively = (mixed[rows + TRANSITION] > limit[rows, None]).mean(axis=1) > MIN_SHARE
    return int(rows[lively][-1]) + TRANSITION // 2 if lively.any() else 0
