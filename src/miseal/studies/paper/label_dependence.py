"""Dependence between the labels of minutiae within R of each other (Table 1)."""

import numpy as np
import pandas as pd
from scipy.spatial import KDTree
from scipy.special import rel_entr

from miseal.base.records import Array
from miseal.process.posterior import Posterior

BATCHES = 100
FISHER_LEVEL = 0.01
CELLS = ["n00", "n01", "n10", "n11"]
COLUMNS = [
    *("first", "second", "distance", "inside_hard_core", *CELLS),
    *("fisher_p", "matthews", "matthews_se", "batches", "kl_bits"),
]


def contingency(first: Array, second: Array) -> Array:
    """Counts of the label pairs: rows for the first label, 0 (random) before 1 (necessary)."""
    return np.bincount(2 * first.astype(int) + second, minlength=4).reshape(2, 2)


def expected_counts(table: Array) -> Array:
    """The counts of independent labels with the same margins."""
    return np.asarray(np.outer(table.sum(1), table.sum(0)) / table.sum())


def divergence_bits(table: Array) -> float:
    """Kullback-Leibler divergence from the closest independent distribution."""
    return float(rel_entr(table, expected_counts(table)).sum() / table.sum() / np.log(2))


def matthews(table: Array) -> float:
    """Matthews' correlation; NaN when a label never changes."""
    margins = float(np.prod(table.sum(0), dtype=float) * np.prod(table.sum(1), dtype=float))
    determinant = table[0, 0] * table[1, 1] - table[0, 1] * table[1, 0]
    return float(determinant / np.sqrt(margins)) if margins else np.nan


def batched_matthews(first: Array, second: Array) -> tuple[float, float, int]:
    """Mean, standard error and number of the batches in which the correlation is defined."""
    batches = np.array_split(np.arange(len(first)), BATCHES)
    values = pd.Series([matthews(contingency(first[rows], second[rows])) for rows in batches])
    return float(values.mean()), float(values.sem()), int(values.count())


def dependence_table(
    points: Array, posterior: Posterior, hard_core: float, interaction_distance: float
) -> pd.DataFrame:
    """One row for each pair within R; `first` and `second` count the points from 0."""
    from scipy.stats import fisher_exact

    used = np.flatnonzero(posterior.used)
    labels = posterior.labels.reshape(posterior.beta.size, len(points))
    rows = []
    for pair in sorted(KDTree(points[used]).query_pairs(interaction_distance)):
        first, second = used[list(pair)]
        distance = float(np.hypot(*(points[first] - points[second])))
        table = contingency(labels[:, first], labels[:, second])
        rows.append(
            (
                *(first, second, distance, distance <= hard_core, *table.ravel()),
                fisher_exact(table).pvalue,
                *batched_matthews(labels[:, first], labels[:, second]),
                divergence_bits(table),
            )
        )
    return pd.DataFrame(rows, columns=COLUMNS)


def example_pair(pairs: pd.DataFrame, shown: str) -> pd.DataFrame:
    """Table 1's pair, chosen blind to its labels: the closest one outside the hard core.

    It comes from the `shown` print if that has one. The result has one row, or none.
    """
    soft = pairs[~pairs["inside_hard_core"].astype(bool)]
    ranked = soft.assign(elsewhere=soft["print"] != shown)
    return soft.loc[ranked.sort_values(["elsewhere", "distance"], kind="stable").index[:1]]


def example_table(pair: pd.DataFrame) -> pd.DataFrame:
    """The pair's four cells, observed and expected under independence, beside its statistics."""
    if pair.empty:
        return pair.assign(label_first=0, label_second=0, observed=0, expected=0.0)
    table = pair[CELLS].to_numpy(dtype=int).reshape(2, 2)
    cells = pd.DataFrame(
        {
            "label_first": [0, 0, 1, 1],
            "label_second": [0, 1, 0, 1],
            "observed": table.ravel(),
            "expected": expected_counts(table).ravel(),
        }
    )
    return cells.merge(pair.drop(columns=CELLS), how="cross")
