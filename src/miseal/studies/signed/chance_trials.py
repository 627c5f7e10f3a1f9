"""The test that needs no truth: does a look-alike finger have a minutia at the same place?"""

import hashlib
from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from miseal.base.records import AnalysedPrint, Array
from miseal.matching.alignment import Alignment, Descriptor, descriptor
from miseal.matching.pairing import coincide, places_of
from miseal.pipeline.signed.chance import SAME_MINUTIA
from miseal.pipeline.signed.labelling import MinutiaeInFlow, judged_evidence
from miseal.studies.pairs.pairings import look_alike_ranking

PARTNERS = 5
TRIAL_COLUMNS = {"a": str, "b": str, "minutia": int, "shared": bool, "same_flow": bool}
AROUND = 20 * np.exp(2j * np.pi * np.arange(12) / 12)
SAME_FLOW = 0.9
"""The mean of `cos 2(difference in orientation)` on that ring around a minutia, in pixels at 500
dpi, from which a look-alike has the print's flow there. It allows about 13 degrees."""


class Subject(NamedTuple):
    """What the test needs of a print. Its minutiae are those that the signed model judges."""

    evidence: MinutiaeInFlow
    scale: float
    descriptor: Descriptor
    digest: str = ""

    @property
    def rows(self) -> Array:
        """At 500 dpi."""
        return self.evidence.minutiae / [self.scale, self.scale, 1]

    def covers(self, rows: Array) -> Array:
        flow = self.evidence.flow
        return flow.at(flow.window, places_of(rows) * self.scale) > 0.5

    def flow_around(self, rows: Array, turn: float = 0.0) -> Array:
        """`[row, place]`: the doubled orientation on a ring, both turned back by `turn`."""
        flow, spin = self.evidence.flow, np.exp(-1j * turn)
        places = places_of(rows)[:, None] + spin * AROUND
        return np.angle(flow.at(flow.doubled, places * self.scale) / spin**2)


def subject(analysed: AnalysedPrint) -> Subject | None:
    """None for a print without directions."""
    evidence, fields = judged_evidence(analysed), analysed.fields
    return evidence and Subject(evidence, fields.scale, descriptor(fields))


def pixel_digest(pixels: Array) -> str:
    """Released, and so kept. `pipeline.fitted_people` knows crops and copies too."""
    return hashlib.sha256(np.round(255 * pixels).astype(np.uint8).tobytes()).hexdigest()[:12]


def chance_trials(subjects: Mapping[str, Subject]) -> pd.DataFrame:
    """A row for each minutia of print `a` that falls on `b`, one of its closest look-alikes.

    The prints are of different fingers, and are aligned by their orientation alone. `p_chance`
    speaks of a finger with this flow, and so only of the trials with `same_flow`.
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
                ours = subjects[a].flow_around(subjects[a].rows)
                theirs = subjects[b].flow_around(moved, onto_b.rotation)
                alike = np.cos(ours - theirs).mean(axis=1) >= SAME_FLOW
                trials += [(a, b, row, shared[row], alike[row]) for row in inside]
    return pd.DataFrame(trials, columns=list(TRIAL_COLUMNS)).astype(TRIAL_COLUMNS)


def of_trials(trials: pd.DataFrame, values: Mapping[str, Array]) -> Array:
    """For each trial, its minutia's entry among its print's values."""
    return np.array([values[a][row] for a, row in zip(trials["a"], trials["minutia"], strict=True)])
