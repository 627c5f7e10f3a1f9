"""The study's scores as `[probe, reference]`, and their way to the measures that users get."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from miseal.base.records import Array, Mask
from miseal.pipeline.weighing.scoring import load_calibration
from miseal.studies.evaluation.chance_effect import FEW, FEW_ONE_IN, ONE_IN
from miseal.studies.evaluation.estimates import PeopleBootstrap
from miseal.studies.weight.entrants import references_of
from miseal.studies.weight.systems import SYSTEMS

RESAMPLES = 500
NO_BOZORTH = "Bozorth3 is missing: `pip install nbis-py` adds it."
NO_TRIAL = (
    "it needs two people to whom nothing was fitted, and a finger with two impressions. Name "
    "prints <finger>_<impression>, or give the sample sheet a finger column."
)


@dataclass(frozen=True, eq=False)
class ScoredProbes:
    probes: pd.DataFrame
    scores: Array
    """Records with a field for each system, NaN where it did not score the probe."""
    people: Array
    """The number of each reference's person."""
    seed: int

    def where(self, chosen: Mask | pd.Series) -> "ScoredProbes":
        """Those of some probes."""
        probes = self.probes[chosen].reset_index(drop=True)
        return replace(self, probes=probes, scores=self.scores[np.asarray(chosen)])

    def of_kind(self, kind: str) -> "ScoredProbes":
        return self.where(self.probes["kind"] == kind)

    def scored_by(self, system: str) -> "ScoredProbes":
        return self.where(np.isfinite(self.scores[system]).all(axis=1))

    @property
    def systems(self) -> list[str]:
        """Those that scored any of these probes."""
        stored = [name for name in SYSTEMS if name in (self.scores.dtype.names or ())]
        return [name for name in stored if np.isfinite(self.scores[name]).any()]

    @property
    def mates(self) -> Mask:
        return self.probes["mate"].to_numpy()[:, None] == np.arange(len(self.people))

    @property
    def non_mates(self) -> Mask:
        """Other people's fingers."""
        return self.people[self.probes["mate"], None] != self.people

    @property
    def one_in(self) -> int:
        """How rare a close non-match is."""
        return ONE_IN if self.non_mates.sum() >= FEW * self.probes["size"].nunique() else FEW_ONE_IN

    def are_close(self, system: str, one_in: int) -> Mask:
        """Scores above all but one in `one_in` non-mates', among probes of the size."""
        scores, non_mates = self.scores[system], self.non_mates
        close = np.zeros(scores.shape, bool)
        for rows in self.probes.groupby("size").indices.values():
            bar = np.quantile(scores[rows][non_mates[rows]], 1 - 1 / one_in, method="higher")
            close[rows] = scores[rows] > bar
        return close

    def comparisons(self, system: str, among: Mask) -> pd.DataFrame:
        """Some pairs as a table of comparisons, such as `miseal evaluate` judges."""
        score = self.scores[system][among].astype(float)
        columns = {"same_finger": self.mates[among], "score": score}
        return self._owners(among).assign(**columns, log10_lr=load_calibration().bounded(score))

    def bootstrap(self, among: Mask) -> PeopleBootstrap:
        """For sums over some pairs, in the order in which the mask picks them."""
        return PeopleBootstrap(self._owners(among), self.seed, RESAMPLES)

    def _owners(self, among: Mask) -> pd.DataFrame:
        probe, reference = np.nonzero(among)
        ours = self.people[self.probes["mate"].to_numpy()[probe]]
        return pd.DataFrame({"probe_person": ours, "reference_person": self.people[reference]})


def of_cohort(
    prints: pd.DataFrame, probes: pd.DataFrame, scores: Array, seed: int
) -> ScoredProbes | None:
    """None where there is `NO_TRIAL`."""
    people, names = pd.factorize(references_of(prints)["person"].astype(str), sort=True)
    is_possible = len(probes) and len(names) > 1
    return (
        ScoredProbes(probes.reset_index(drop=True), scores, people, seed) if is_possible else None
    )
