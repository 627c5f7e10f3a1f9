"""Fitting on some people and testing on the others."""

from collections.abc import Iterator
from itertools import combinations_with_replacement

import numpy as np
import pandas as pd

from miseal.base.records import Array, Mask
from miseal.base.seeds import stream
from miseal.studies.evaluation.measures import pav

FOLDS = 5


def people_folds(
    comparisons: pd.DataFrame, seed: int, within_folds: bool = False
) -> Iterator[tuple[Mask, Mask]]:
    """The rows to fit on, and the rows to test that fit on. No person is in both.

    People are dealt into folds. A row is tested once, by a fit without the fold of either of its
    two people. Rows for which that leaves no mated or no non-mated pair are not tested.
    `within_folds` saves fits, by testing only the rows whose two people share a fold.
    """
    owners = comparisons[["probe_person", "reference_person"]].to_numpy(object)
    numbers, people = pd.factorize(owners.ravel(), sort=True)
    fold_of = stream(seed, "folds").permutation(len(people)) % FOLDS
    folds, same = np.sort(fold_of[numbers.reshape(-1, 2)]), comparisons["same_finger"].to_numpy()
    pairs = combinations_with_replacement(range(FOLDS), 2)
    for pair in ((a, b) for a, b in pairs if a == b or not within_folds):
        fitted, tested = ~np.isin(folds, pair).any(axis=1), (folds == pair).all(axis=1)
        if tested.any() and same[fitted].any() and not same[fitted].all():
            yield np.asarray(fitted), tested


def ratios_from_scores(comparisons: pd.DataFrame, seed: int) -> Array:
    """Log10 ratios for any matcher's `score`, each from a fit to other people's comparisons.

    The fit is PAV, which assumes only that a higher score speaks more for one finger. It is given
    one more mate at the lowest score and one more non-mate at the highest, so that no ratio is
    larger than the number of comparisons can support. An untested row gets 0.
    """
    score, same = comparisons["score"].to_numpy(), comparisons["same_finger"].to_numpy()
    log10_lr = np.zeros(len(score))
    for fitted, tested in people_folds(comparisons, seed):
        known = np.concatenate([score[fitted], [score[fitted].min(), score[fitted].max()]])
        ratios = pav(known, np.concatenate([same[fitted], [True, False]]))
        values, firsts = np.unique(known, return_index=True)
        log10_lr[tested] = np.interp(score[tested], values, ratios[firsts])
    return log10_lr
