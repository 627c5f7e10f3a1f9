"""One ratio from a probe's ratios against several prints.

The tables here are those of `scoring.calibrate`, with a row for each print.
"""

import numpy as np
import pandas as pd

from miseal.base.records import Array
from miseal.matching.ratio.calibration import Calibration
from miseal.matching.ratio.pooling import Pooling, log10_mean_ratio, summarise_impressions


def combine_parts(
    table: pd.DataFrame, references: Array, n_parts: Array, calibration: Calibration
) -> pd.DataFrame:
    """A row for each reference, of whose `n_parts` prints any one may be the probe's finger.

    The ratio is the mean of theirs, in which a print that has no row counts as 1. `references`
    numbers each row's reference from 0. See `_best_rows` for the other columns.
    """
    sizes = np.zeros(references.max() + 1, int)
    sizes[references] = n_parts
    score = log10_mean_ratio(table["score"].to_numpy(), references, sizes)
    return _best_rows(table, references, score, calibration)


def combine_impressions(
    table: pd.DataFrame, fingers: Array, calibration: Calibration
) -> pd.DataFrame:
    """A row for each finger, from the rows of its impressions. `fingers` numbers them from 0."""
    score, evidence = table["score"].to_numpy(), table["evidence"].to_numpy()
    impressions = summarise_impressions(score, evidence, fingers)
    alone, joint = (Pooling(*calibration.for_ratio(kind).pooling) for kind in (False, True))
    has_ridges = np.bincount(fingers, table["ridges"]) > 0
    pooled = np.where(has_ridges, joint.pool(impressions), alone.pool(impressions))
    return _best_rows(table, fingers, pooled, calibration)


def _best_rows(
    table: pd.DataFrame, groups: Array, score: Array, calibration: Calibration
) -> pd.DataFrame:
    """Each group's best row, with its index, but with the group's score."""
    order = np.lexsort((-table["score"].to_numpy(), ~table["evidence"].to_numpy(), groups))
    best = table.iloc[order[np.diff(groups[order], prepend=-1) > 0]]
    joint = calibration.for_ratio(True)
    log10_lr = np.where(best["ridges"], joint.bounded(score), calibration.bounded(score))
    return best.assign(score=score, log10_lr=log10_lr, bounded=log10_lr != score)
