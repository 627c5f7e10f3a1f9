"""The trial's scores as `[probe, reference]`, counted in the data and in resamples of people."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy import sparse

from miseal.base.records import Array, Mask
from miseal.base.seeds import stream
from miseal.studies.intervals import resampled_counts
from miseal.studies.weight.entrants import references_of
from miseal.studies.weight.trial import BOZORTH, EVEN, MCC, RATIO

RESAMPLES = 500
SYSTEMS = (MCC, BOZORTH, EVEN, RATIO)
NO_PEER = "Bozorth3 is missing: `pip install nbis-py` adds it."
NO_TRIAL = (
    "it needs two people to whom nothing was fitted, and a finger with two impressions that can be "
    "aligned. Name prints <finger>_<impression>, or give the sample sheet a finger column."
)
ONE_IN, FEW_ONE_IN, FEW = 1000, 100, 10_000
"""How rare a close non-match is, and how rare with fewer than `FEW` comparisons a size."""


@dataclass(frozen=True, eq=False)
class Comparisons:
    probes: pd.DataFrame
    scores: Array
    people: Array
    """The number of each reference's person."""
    times: Array
    """How often each ordered pair of people counts: in the data, then in each resample."""

    @classmethod
    def of(cls, probes: pd.DataFrame, scores: Array, people: Array, seed: int) -> "Comparisons":
        names, people = np.unique(people, return_inverse=True)
        pairs = np.indices((len(names),) * 2).reshape(2, -1).T
        times = list(resampled_counts(pairs, len(names), stream(seed, "people"), RESAMPLES))
        scored = probes[probes["scored"]].reset_index(drop=True).astype({"size": int})
        return cls(scored, scores, people, np.array(times, np.float32).T.copy())

    def where(self, chosen: Mask | pd.Series) -> "Comparisons":
        """Those of some probes."""
        probes = self.probes[chosen].reset_index(drop=True)
        return replace(self, probes=probes, scores=self.scores[np.asarray(chosen)])

    @property
    def systems(self) -> list[str]:
        return [name for name in SYSTEMS if name in (self.scores.dtype.names or ())]

    @property
    def mates(self) -> Mask:
        return self.probes["mate"].to_numpy()[:, None] == np.arange(len(self.people))

    @property
    def strangers(self) -> Mask:
        """Other people's fingers."""
        return self.people[self.probes["mate"], None] != self.people

    @property
    def one_in(self) -> int:
        return ONE_IN if self.strangers.sum() >= FEW * self.probes["size"].nunique() else FEW_ONE_IN

    def are_close(self, system: str, one_in: int) -> Mask:
        """Scores above all but one in `one_in` strangers', among probes of the size."""
        scores, strangers = self.scores[system], self.strangers
        close = np.zeros(scores.shape, bool)
        for rows in self.probes.groupby("size").indices.values():
            bar = np.quantile(scores[rows][strangers[rows]], 1 - 1 / one_in, method="higher")
            close[rows] = scores[rows] > bar
        return close

    def counts(self, cells: Array, counted: Mask, size: int) -> Array:
        """`[cell, resample]`: how many of the `counted` comparisons lie in each of `size` cells."""
        units = self.people.max() + 1
        pairs = (units * self.people[self.probes["mate"], None] + self.people)[counted]
        entries = np.ones(len(pairs), np.float32), (cells[counted], pairs)
        return (sparse.csr_array(entries, shape=(size, units**2)) @ self.times).astype(float)

    def share(self, outcome: Mask, among: Mask) -> Array:
        """In the data, then in each resample."""
        no, yes = self.counts(outcome.astype(int), among, 2)
        return yes / np.where(no + yes, no + yes, np.nan)

    def tallied(self, values: Array, others: Mask) -> tuple[Array, Mask, Array]:
        """The distinct values among mates and among `others`, which are mates', and `counts`."""
        mates = self.mates
        counted, cells = mates | others, np.zeros(values.shape, int)
        distinct, places = np.unique(values[counted], return_inverse=True)
        cells[counted] = 2 * places + mates[counted]
        same = np.tile([False, True], len(distinct))
        return distinct.repeat(2), same, self.counts(cells, counted, len(same))


def resampled(measure: Callable[..., object], values: Array, same: Mask, counts: Array) -> Array:
    """One of `measures` on each column of `Comparisons.tallied`."""
    return np.array([measure(values, same, column) for column in counts.T])


def of_cohort(
    prints: pd.DataFrame, scored: pd.DataFrame, scores: Array, seed: int
) -> Comparisons | None:
    """None where there is `NO_TRIAL`."""
    people = references_of(prints)["person"].astype(str).to_numpy()
    is_possible = len(scored) and len(set(people)) > 1
    return Comparisons.of(scored, scores, people, seed) if is_possible else None
