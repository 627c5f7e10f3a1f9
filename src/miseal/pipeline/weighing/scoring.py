"""An encoded probe against a batch of references: the raw ratio of each, and the calibrated one."""

import math
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, fields
from functools import cache
from pathlib import Path
from typing import Any

import numba
import numpy as np
import pandas as pd
from scipy.special import expit, logit

from miseal.base.errors import InputError, shown
from miseal.base.records import Array, Mask
from miseal.base.settings import WEIGHING, checked
from miseal.matching.ratio.batches import PrintBatch
from miseal.matching.ratio.calibration import Calibration
from miseal.matching.ratio.comparison import RAW_RATIO, compare
from miseal.matching.ratio.growth import Growth
from miseal.matching.ratio.model import RatioModel
from miseal.matching.ratio.ridges.calibration import (
    PIECE_NODES,
    RidgeCalibration,
    allow_for_misreading,
)
from miseal.matching.ratio.ridges.comparison import RIDGE_RECORD
from miseal.matching.ratio.ridges.search import EFFORTS, Effort
from miseal.matching.ratio.traits import TRAITS, pair_traits
from miseal.pipeline.weighing.parameters import load_model
from miseal.pipeline.weighing.ridge_scoring import RidgeComparer
from miseal.pipeline.weighing.same_impression import is_in_place, is_suspiciously_close
from miseal.reading.resolution import WHOLE_PRINT, pair_scales
from miseal.store.documents import read_document

CALIBRATION = Path(__file__).with_name("calibration.json")
REFERENCES_A_TASK = 500
COMPARISON = np.dtype(
    [
        *RAW_RATIO.descr,
        *TRAITS.descr,
        ("scale", "f8"),  # By how much the probe was enlarged.
        ("contradicted", "?"),  # Whether the ridges contradict the two resolutions.
        ("ridges", RIDGE_RECORD),
    ]
)
"""All that a calibration needs of a pair. `log_ratio` is NaN where minutiae give no evidence."""


@dataclass(frozen=True)
class Search:
    """Which alignments are tried, and whether the ridges are weighed too."""

    max_turn: float = WEIGHING["max_turn"].default
    mirror: bool = True
    ridges: bool = True

    def __post_init__(self) -> None:
        object.__setattr__(self, "max_turn", checked("max_turn", self.max_turn, WEIGHING))
        for name in ("mirror", "ridges"):
            if not isinstance(value := getattr(self, name), bool | np.bool_):
                raise InputError(f"{name} is {shown(value)}. Give True or False.")


@cache
def load_calibration() -> Calibration:
    return calibration_of(read_document(CALIBRATION))


def calibration_of(document: dict[str, Any]) -> Calibration:
    """From what its file holds."""
    names = {one.name for one in fields(Calibration)}
    values = {name: document[name] for name in names & document.keys()}
    values["ridges"] = RidgeCalibration(**document["ridges"])
    return Calibration(**values)


def raw_log_ratios(
    probe: PrintBatch,
    batch: PrintBatch,
    search: Search | None = None,
    jobs: int | None = 1,
    model: RatioModel | None = None,
    efforts: tuple[Effort, Effort] = EFFORTS,
) -> Array:
    """A record of `COMPARISON` for each reference, on so many threads or else on all cores.

    Where the ridges contradict the resolutions, the ratio is the mean of those at the two scales.
    """
    search, jobs = search or Search(), jobs or numba.config.NUMBA_NUM_THREADS  # type: ignore[attr-defined]
    comparer = _Comparer(probe, batch, search, model or load_model(), jobs)
    scales = pair_scales(probe.frames[0], batch.frames)
    is_possible = (batch.frames["impossible"] == 0) & (probe.frames[0]["impossible"] == 0)
    scale = np.where(scales.is_guess, scales.by_ridges, 1.0)
    raw = comparer.at_scales(scale, is_possible)
    if (again := scales.is_doubted & is_possible).any():
        resized = comparer.at_scales(scales.by_ridges, again)
        first, second = (np.nan_to_num(one["log_ratio"], nan=-np.inf) for one in (raw, resized))
        raw[second > first], scale[second > first] = (
            values[second > first] for values in (resized, scales.by_ridges)
        )
        again &= np.isfinite(raw["log_ratio"])
        raw["log_ratio"][again] = np.logaddexp(first, second)[again] - math.log(2)
    records = np.zeros(batch.size, COMPARISON)
    for part in (raw, pair_traits(probe, batch, raw["swapped"])):
        records[list(part.dtype.names or ())] = part
    records["scale"], records["contradicted"] = scale, scales.is_contradicted
    if search.ridges:
        ridges = RidgeComparer(probe, batch, records, search.max_turn, search.mirror, efforts)
        records["ridges"] = ridges.compare(is_possible, jobs)
    return records


def best_alignment(
    probe: PrintBatch, reference: PrintBatch, scale: float, search: Search
) -> Growth:
    """Each minutia's partner and factor, for the `scale` that `raw_log_ratios` chose."""
    comparer = _Comparer(probe, reference, search, load_model(), 1)
    return comparer.fill(np.zeros(1, RAW_RATIO), np.array([0]), scale)


def calibrate(records: Array, calibration: Calibration | None = None) -> pd.DataFrame:
    """A row for each record. Where `evidence` is false, the ratio is 1 and there is no turn.

    Two small pieces, and two prints whose scale is in doubt, give no evidence against each other.
    Nor do plain ridges, or ridges that two mates would more often than not fail to share.
    `ridges` says which of the two ratios a row has.
    """
    calibration = calibration or load_calibration()
    table = _calibrate_minutiae(records, calibration)
    table = table.assign(ridges=records["ridges"]["weight"] > 0, minutiae_score=table["score"])
    table = table.assign(ridge_slope=0.0, shows_pairs=table["evidence"], plain=False)
    table = table.assign(close=False, in_place=False)
    if (rows := table["ridges"].to_numpy()).any():
        joint = _calibrate_joint(records[rows], table[rows], calibration.for_ratio(True))
        for name, values in joint.items():
            table.loc[rows, name] = values
    return table


def _calibrate_joint(
    records: Array, by_minutiae: pd.DataFrame, calibration: Calibration
) -> dict[str, Any]:
    """The columns that the ridges change. `close` marks what may be one impression twice."""
    ridges, terms = records["ridges"], calibration.terms(records)
    # Whether two large prints overlap is the same question with the ridges as without them.
    share = np.interp(ridges["laid_nodes"], PIECE_NODES, (0, 1))
    theirs = logit(by_minutiae["p_no_overlap"].to_numpy())
    apart = share * theirs + (1 - share) * terms.no_overlap_log_odds
    terms = terms._replace(no_overlap_log_odds=apart)
    score, plain = terms.log_ratio(calibration.raw(records)) / math.log(10), ridges["n_plain"] > 0
    score = allow_for_misreading(score, by_minutiae["score"].to_numpy())
    evidence = (score > 0) | ~(
        plain | (terms.no_overlap_log_odds > 0) | _cannot_count_against(records)
    )
    score = np.where(evidence, score, 0.0)
    log10_lr = calibration.bounded(score)
    # The minutiae's alignment is shown unless the ridges have found a better one elsewhere.
    shows_pairs = evidence & by_minutiae["evidence"].to_numpy() & (ridges["on_seed"] | (score <= 0))
    turn = np.where(shows_pairs, records["turn"], -np.angle(ridges["move"]["spin"]))
    mirrored = np.where(shows_pairs, records["mirrored"], ridges["move"]["mirrored"])
    return {
        "log10_lr": log10_lr,
        "bounded": log10_lr != score,
        "score": score,
        "turn": np.where(evidence, np.degrees(turn), np.nan),
        "mirrored": evidence & mirrored,
        "pairs": shows_pairs * records["pairs"],
        "evidence": evidence,
        "size": calibration.sizes(records),
        "p_no_overlap": expit(terms.no_overlap_log_odds),
        "distortion": shows_pairs * records["distortion"],
        "minutiae_score": evidence * by_minutiae["score"].to_numpy(),
        "ridge_slope": evidence * terms.slope / math.log(10),
        "shows_pairs": shows_pairs,
        "plain": plain,
        "close": (score > 0) & is_suspiciously_close(ridges),
        "in_place": (score > 0) & is_in_place(ridges),
    }


def _cannot_count_against(records: Array) -> Mask:
    return records["contradicted"] | (records["max_extent"] < WHOLE_PRINT)


def _calibrate_minutiae(records: Array, calibration: Calibration) -> pd.DataFrame:
    terms, evidence = calibration.terms(records), np.isfinite(records["log_ratio"])
    score = terms.log_ratio(np.nan_to_num(records["log_ratio"])) / math.log(10)
    evidence &= (score > 0) | ~_cannot_count_against(records)
    score = np.where(evidence, score, 0.0)
    log10_lr = calibration.bounded(score)
    return pd.DataFrame(
        {
            "log10_lr": log10_lr,
            "bounded": log10_lr != score,
            "score": score,
            "turn": np.where(evidence, np.degrees(records["turn"]), np.nan),
            "mirrored": evidence & records["mirrored"],
            "pairs": evidence * records["pairs"],
            "evidence": evidence,
            "size": records["n_smaller"].astype(int),
            "slope": terms.slope / math.log(10),
            "p_no_overlap": expit(terms.no_overlap_log_odds),
            **{name: records[name] for name in ("distortion", "strong", "scale", "contradicted")},
        }
    )


@dataclass(frozen=True)
class _Comparer:
    probe: PrintBatch
    batch: PrintBatch
    search: Search
    model: RatioModel
    jobs: int

    def at_scales(self, scales: Array, wanted: Mask) -> Array:
        """Records of `RAW_RATIO`, with a NaN ratio for the references that are not wanted."""
        records, tasks = np.zeros(self.batch.size, RAW_RATIO), []
        records["log_ratio"] = np.nan
        for scale in np.unique(scales[wanted]):
            chosen = np.flatnonzero(wanted & (scales == scale))
            parts = np.array_split(chosen, math.ceil(len(chosen) / REFERENCES_A_TASK))
            tasks += [(part, scale) for part in parts]
        jobs = self.jobs
        with ThreadPoolExecutor(jobs) as pool:
            list((pool.map if jobs > 1 else map)(lambda task: self.fill(records, *task), tasks))
        return records

    def fill(self, records: Array, chosen: Array, scale: float) -> Growth:
        model = self.model if self.search.mirror else self.model._replace(mirror_share=0.0)
        max_turn = math.radians(self.search.max_turn)
        return compare(self.probe, self.batch, chosen, float(scale), model, max_turn, records)
