"""The measures of a table of comparisons, with 95% intervals from resampling its people.

Comparisons that share a person are not independent, so it is people who are drawn anew. A pair
then counts as often as the product of the times that its two people were drawn.
"""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy import sparse

from miseal.base.records import Array, Mask
from miseal.base.seeds import stream
from miseal.studies.evaluation.measures import cost_in_bits, min_cllr, missed_mates
from miseal.studies.intervals import Estimate, percentiles, resampled_counts
from miseal.studies.pairs.error_rates import Scores

RESAMPLES, ONE_IN = 500, 1000
MEASURES = {
    "eer": "Equal error rate",
    "cllr": "Cllr",
    "cllr_min": "Cllr-min",
    "missed": f"Mates missed at 1 false match in {ONE_IN:,}",
    "mean_inverse_lr": "Mean of 1 / ratio among mates",
}


class PeopleBootstrap:
    """Sums over a table's rows, first in the data and then in each resample of its people."""

    def __init__(self, comparisons: pd.DataFrame, seed: int, resamples: int = RESAMPLES) -> None:
        owners = comparisons[["probe_person", "reference_person"]].to_numpy(object)
        numbers, people = pd.factorize(owners.ravel(), sort=True)
        pairs, self._pair_of_row = np.unique(
            numbers.reshape(-1, 2) @ [len(people), 1], return_inverse=True
        )
        self._pairs, self._people = np.column_stack(np.divmod(pairs, len(people))), len(people)
        self._weights = np.broadcast_to(comparisons.get("weight", 1.0), len(comparisons))
        # With one person, every resample is the data, which would pass for certainty.
        self._seed, self._resamples = seed, resamples if len(people) > 1 else 0

    def sums(self, cells: Array, values: Array | float = 1.0, n_cells: int = 0) -> Iterator[Array]:
        """For each cell from 0 up, the weighted sum of its rows' values; every call draws alike."""
        entries = self._weights * values, (cells, self._pair_of_row)
        by_pair = sparse.csr_array(entries, shape=(n_cells or cells.max() + 1, len(self._pairs)))
        rng = stream(self._seed, "people")
        for times in resampled_counts(self._pairs, self._people, rng, self._resamples):
            yield by_pair @ times

    def mean(self, values: Array, among: Mask) -> Array:
        """The weighted mean of some rows' values."""
        if not among.any():
            return np.full(1 + self._resamples, np.nan)
        totals, counts = (
            np.array([sums[1] for sums in self.sums(among.astype(int), summand)])
            for summand in (np.where(among, values, 0.0), 1.0)
        )
        return totals / np.where(counts, counts, np.nan)

    def cllr(self, log10_lr: Array, same: Mask) -> Array:
        """The mean of the mates' and the non-mates' mean costs."""
        bits = cost_in_bits(log10_lr, same)
        return (self.mean(bits, same) + self.mean(bits, ~same)) / 2

    def cllr_min(self, scores: Array, same: Mask) -> Array:
        """The Cllr that the best calibration of these scores would leave."""
        cells, ranks, is_mated = _pool(scores, same)
        return np.array([min_cllr(ranks, is_mated, counts) for counts in self.sums(cells)])


def estimate_measures(
    comparisons: pd.DataFrame, seed: int, resamples: int = RESAMPLES
) -> dict[str, Estimate]:
    """Each of `MEASURES`. The error rates are those of `score`, and the rest those of `log10_lr`.

    `missed` is NaN with fewer non-mated pairs than its false match rate needs.
    """
    same = comparisons["same_finger"].to_numpy(bool)
    if same.all() or not same.any():
        return dict.fromkeys(MEASURES, Estimate(np.nan))
    bootstrap = PeopleBootstrap(comparisons, seed, resamples)
    score, log10_lr = (comparisons[name].to_numpy(float) for name in ("score", "log10_lr"))

    cells, ranks, is_mated = _pool(score, same)
    scores = Scores(ranks, is_mated)
    rates = [
        (scores.equal_error_rate(counts), missed_mates(*scores.det_curve(counts), ONE_IN))
        for counts in bootstrap.sums(cells)
    ]
    eer, missed = np.transpose(rates)
    values = {
        "eer": eer,
        "cllr": bootstrap.cllr(log10_lr, same),
        "cllr_min": bootstrap.cllr_min(log10_lr, same),
        "missed": missed * (1 if (~same).sum() >= ONE_IN else np.nan),
        "mean_inverse_lr": bootstrap.mean(10 ** -log10_lr.clip(-300), same),
    }
    return {name: percentiles(values[name]) for name in MEASURES}


def _pool(values: Array, same: Mask) -> tuple[Array, Array, Mask]:
    """Each row's cell, and each cell's rank and truth.

    Neighbours in rank that have the same truth share a cell, which changes no error rate.
    """
    _, places = np.unique(values, return_inverse=True)
    has_mated, has_other = (np.bincount(places, kind) > 0 for kind in (same, ~same))
    begins_run = np.diff(has_mated.astype(int), prepend=-1) != 0
    is_tie = has_mated & has_other
    ranks = np.cumsum(begins_run | is_tie | np.roll(is_tie, 1))
    occupied, cells = np.unique(2 * ranks[places] + same, return_inverse=True)
    return cells, occupied // 2, occupied % 2 == 1
