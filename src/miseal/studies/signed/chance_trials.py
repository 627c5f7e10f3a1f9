"""The test that needs no truth: does a look-alike finger have a minutia at the same place?"""

import hashlib
from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from miseal.base.records import AnalysedPrint, Array
from miseal.matching.alignment import Alignment, Descriptor, descriptor
from miseal.matching.pairing import coincide
from miseal.pipeline.signed.chance import SAME_MINUTIA
from miseal.pipeline.signed.labelling import MinutiaeInFlow, evidence_of
from miseal.studies.pairs.pairings import look_alike_ranking

PARTNERS = 5
TRIAL_COLUMNS = {"a": str, "b": str, "minutia": int, "shared": bool}


class Subject(NamedTuple):
    """What the test needs of a print. Its minutiae are those that have a direction."""

    evidence: MinutiaeInFlow
    scale: float
    descriptor: Descriptor
    digest: str
    """Of the pixels, to know a print that the priors were fitted to under any name."""

    @property
    def rows(self) -> Array:
        """At 500 dpi."""
        return self.evidence.minutiae / [self.scale, self.scale, 1]

    def covers(self, rows: Array) -> Array:
        flow = self.evidence.flow
        return flow.at(flow.window, (rows[:, 0] + 1j * rows[:, 1]) * self.scale) > 0.5


def subject(analysed: AnalysedPrint) -> Subject | None:
    """None for a print without directions."""
    rows, fields = analysed.minutiae[["x", "y", "angle"]].dropna().to_numpy(float), analysed.fields
    if not len(rows):
        return None
    evidence = evidence_of(rows, fields, analysed.marked, fields.dpi)
    return Subject(evidence, fields.scale, descriptor(fields), pixel_digest(analysed.pixels))


def pixel_digest(pixels: Array) -> str:
    return hashlib.sha256(np.round(255 * pixels).astype(np.uint8).tobytes()).hexdigest()[:12]


def chance_trials(subjects: Mapping[str, Subject]) -> pd.DataFrame:
    """A row for each minutia of print `a` that falls on `b`, one of its closest look-alikes.

    The prints are of different fingers, and are aligned by their orientation alone.
    """
    descriptors = {key: one.descriptor for key, one in subjects.items()}
    ranking = look_alike_ranking(descriptors, {key: key for key in subjects})
    seen, trials = Counter[str](), []
    for pair in ranking.itertuples():
        laid = Alignment(pair.agreement, pair.rotation, pair.shift_x, pair.shift_y, np.nan)
        for a, b, onto_b in ((pair.a, pair.b, laid.inverse()), (pair.b, pair.a, laid)):
            seen[a] += 1
            if seen[a] <= PARTNERS:
                moved = onto_b.apply(subjects[a].rows)
                shared = coincide(moved, subjects[b].rows, SAME_MINUTIA).sum(axis=1) > 0
                inside = np.flatnonzero(subjects[b].covers(moved))
                trials += [(a, b, row, shared[row]) for row in inside]
    return pd.DataFrame(trials, columns=list(TRIAL_COLUMNS)).astype(TRIAL_COLUMNS)


def of_trials(trials: pd.DataFrame, values: Mapping[str, Array]) -> Array:
    """For each trial, its minutia's entry among its print's values."""
    return np.array([values[a][row] for a, row in zip(trials["a"], trials["minutia"], strict=True)])
