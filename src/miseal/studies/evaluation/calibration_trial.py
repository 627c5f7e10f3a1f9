"""The comparisons that a calibration is fitted on: every kind of probe against every kind of
reference, so that it holds for partial and poor prints as well as for good ones."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from miseal.base.records import Array
from miseal.base.seeds import stream
from miseal.matching.ratio.calibration import Calibration
from miseal.matching.ratio.calibration_fit import fit_calibration
from miseal.matching.ratio.model import RatioModel
from miseal.pipeline.weighing.scoring import raw_log_ratios
from miseal.reading.side import Side
from miseal.studies.evaluation import specimens as cut
from miseal.studies.evaluation.comparisons import Progress, choose_pairs, for_each_probe
from miseal.studies.evaluation.identities import Identity
from miseal.studies.evaluation.specimens import Specimen

PIECE_SIZES = ((3, 4), (5, 6), (7, 8, 9), (10, 11, 12), (16, 20, 24))
"""A print gives one piece of a size from each of these groups."""
SCATTERED_SHARE = 0.2
NON_MATES = {cut.WHOLE: 50, cut.TEMPLATE: 15, cut.UPPER_HALF: 15}
"""For each kind of reference: with about how many of them each probe is compared."""
WHOLE_REFERENCE_WEIGHT = 2.0
"""A whole image is the usual reference, and counts as much as the other two kinds together."""


class Trial(NamedTuple):
    """A table of comparisons, and the record of `scoring.COMPARISON` for each of its rows."""

    pairs: pd.DataFrame
    records: Array

    @classmethod
    def join(cls, trials: Sequence["Trial"]) -> "Trial":
        pairs, records = zip(*trials, strict=True)
        return cls(pd.concat(pairs, ignore_index=True), np.concatenate(records))

    def fit(self, n_fingers: int, start: Calibration) -> Calibration:
        """Comparisons without a raw ratio give no evidence under any calibration."""
        used = np.isfinite(self.records["log_ratio"])
        same, weights = (self.pairs[name].to_numpy()[used] for name in ("same_finger", "weight"))
        return fit_calibration(self.records[used], same, weights, n_fingers, start)


def calibration_parts(side: Side, whole: Specimen, seed: int) -> list[Specimen]:
    """What is cut from a print: its template, its two halves, and pieces from anywhere."""
    rng = stream(seed, "calibration pieces", whole.name)
    pieces = [
        cut.cut_piece(
            whole, f"{whole.name}-{size}", size, rng, scattered=rng.random() < SCATTERED_SHARE
        )
        for size in map(rng.choice, PIECE_SIZES)
    ]
    return [cut.bare_template(whole), cut.upper_half(side), cut.lower_half(side), *pieces]


def run_calibration_trial(
    specimens: Sequence[Specimen],
    identities: Mapping[str, Identity],
    seed: int,
    jobs: int = 1,
    progress: Progress = lambda done, total: None,
    model: RatioModel | None = None,
) -> Trial:
    """From whole prints and their `calibration_parts`.

    Within each kind of reference, the non-mates together weigh as much as the mates. So trials of
    cohorts of different sizes can be joined.
    """
    probes, tables = [one for one in specimens if one.kind != cut.TEMPLATE], []
    for kind, count in NON_MATES.items():
        references = [one for one in specimens if one.kind == kind]
        share, rng = count / len(references), stream(seed, "calibration pairs", kind)
        pairs = choose_pairs(probes, references, identities, share, rng)
        same = pairs["same_finger"]
        weight = np.where(same, 1.0, same.sum() / max((~same).sum(), 1))
        tables.append(pairs.assign(weight=weight * WHOLE_REFERENCE_WEIGHT ** (kind == cut.WHOLE)))
    pairs = pd.concat(tables, ignore_index=True)
    records = for_each_probe(
        lambda probe, batch: raw_log_ratios(probe, batch, model=model),
        pairs,
        specimens,
        jobs,
        progress,
    )
    return Trial(pairs, records)
