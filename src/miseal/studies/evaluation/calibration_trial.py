"""The comparisons that a calibration is fitted on: every kind of probe against every kind of
reference, so that it holds for partial and poor prints as well as for good ones."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from miseal.base.records import Array, Mask
from miseal.base.seeds import stream
from miseal.matching.ratio.calibration import Calibration
from miseal.matching.ratio.calibration_fit import fit_calibration
from miseal.matching.ratio.model import RatioModel
from miseal.matching.ratio.ridges.model import fit_feature_weights
from miseal.pipeline.weighing.scoring import raw_log_ratios
from miseal.reading.side import Side
from miseal.studies.evaluation import specimens as cut
from miseal.studies.evaluation.comparisons import Progress, choose_pairs, for_each_probe
from miseal.studies.evaluation.degradations import DEGRADATIONS
from miseal.studies.evaluation.identities import Identity
from miseal.studies.evaluation.specimens import Specimen

PIECE_SIZES = ((3, 4), (5, 6), (7, 8, 9), (10, 11, 12), (16, 20, 24))
"""A print gives one piece of a size from each of these groups."""
SCATTERED_SHARE = 0.2
DISC_DIAMETERS = ((64, 95), (95, 125), (125, 180))
DEGRADED_DIAMETERS = (110, 240)
"""Pixels at 500 dpi. An image gives a disc from each of the first ranges, and a degraded one."""
MIN_WITH_RIDGES = 100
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
        """Both calibrations. Without enough mated images, the ridges' stays as it is in `start`.

        Comparisons without a raw ratio give no evidence under any calibration.
        """
        has_ratio = np.isfinite(self.records["log_ratio"])
        calibration = self._fit(has_ratio & ~self.pairs["is_disc"].to_numpy(), n_fingers, start)
        has_ridges, joint = self.records["ridges"]["weight"] > 0, start.for_ratio(True)
        if min(np.bincount(self.pairs["same_finger"][has_ridges], minlength=2)) >= MIN_WITH_RIDGES:
            joint = self._fit(has_ridges, n_fingers, joint)
        return replace(calibration, ridges=joint)

    def fit_ridge_weights(self) -> Array:
        """In the order of `ridges.model.FEATURES`."""
        used = self.records["ridges"]["weight"] > 0
        same, weights = (self.pairs[name].to_numpy()[used] for name in ("same_finger", "weight"))
        return fit_feature_weights(self.records["ridges"]["features"][used], same, weights)

    def _fit(self, used: Mask, n_fingers: int, start: Calibration) -> Calibration:
        same, weights = (self.pairs[name].to_numpy()[used] for name in ("same_finger", "weight"))
        return fit_calibration(self.records[used], same, weights, n_fingers, start)


def calibration_parts(side: Side, whole: Specimen, seed: int) -> list[Specimen]:
    """What is cut from a print: its template, its halves, and pieces and discs from anywhere."""
    rng = stream(seed, "calibration pieces", whole.name)
    pieces = [
        cut.cut_piece(
            whole, f"{whole.name}-{size}", size, rng, scattered=rng.random() < SCATTERED_SHARE
        )
        for size in map(rng.choice, PIECE_SIZES)
    ]
    halves = cut.upper_half(side), cut.lower_half(side)
    return [cut.bare_template(whole), *halves, *pieces, *calibration_discs(side, seed)]


def calibration_discs(side: Side, seed: int) -> list[Specimen]:
    """Only the ridges' calibration rests on these. A template has none."""
    if side.analysed is None:
        return []
    rng = stream(seed, "calibration discs", side.name)
    degrade = list(DEGRADATIONS.values())[rng.integers(len(DEGRADATIONS))]
    kinds = [*((limits, None) for limits in DISC_DIAMETERS), (DEGRADED_DIAMETERS, degrade)]
    return [
        cut.disc_probe(side, f"{side.name}-disc{number}", rng.uniform(*limits), rng, degradation)
        for number, (limits, degradation) in enumerate(kinds, 1)
    ]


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
        if not references:
            continue
        share, rng = count / len(references), stream(seed, "calibration pairs", kind)
        pairs = choose_pairs(probes, references, identities, share, rng)
        same = pairs["same_finger"]
        weight = np.where(same, 1.0, same.sum() / max((~same).sum(), 1))
        tables.append(pairs.assign(weight=weight * WHOLE_REFERENCE_WEIGHT ** (kind == cut.WHOLE)))
    pairs = pd.concat(tables, ignore_index=True)
    pairs["is_disc"] = pairs["probe"].isin({one.name for one in probes if one.kind == cut.DISC})
    records = for_each_probe(
        lambda probe, batch: raw_log_ratios(probe, batch, model=model),
        pairs,
        specimens,
        jobs,
        progress,
    )
    return Trial(pairs, records)
