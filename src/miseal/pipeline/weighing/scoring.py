"""A probe's chart against a batch: the calibrated ratio for each of its charts."""

import math
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

import numba
import numpy as np
import pandas as pd

from miseal.base.errors import InputError, shown
from miseal.base.records import Array
from miseal.base.settings import WEIGHING, checked
from miseal.matching.ratio.batches import PrintBatch, enlarge
from miseal.matching.ratio.calibration import Calibration, traits
from miseal.matching.ratio.comparison import FOUND, LEAST_MINUTIAE, compare
from miseal.matching.ratio.growth import Growth
from miseal.matching.ratio.probe import RatioModel, prepared
from miseal.store.documents import read_document

CALIBRATION = Path(__file__).with_name("calibration.json")
PIECE = 40_000
"""Pixels at 500 dpi, about 1 cm². Two pieces smaller than this may well not overlap."""
SCALE_STEP, RESIZED = 0.04, 0.16
"""Logs of ratios of ridge spacings. One finger's impressions differ by about the first."""
A_TASK = 500


@dataclass(frozen=True)
class Search:
    """Which alignments are tried."""

    max_turn: float = WEIGHING["max_turn"].default
    mirror: bool = True

    def __post_init__(self) -> None:
        object.__setattr__(self, "max_turn", checked("max_turn", self.max_turn, WEIGHING))
        if not isinstance(self.mirror, bool | np.bool_):
            raise InputError(f"mirror is {shown(self.mirror)}. Give True or False.")


class RawRatios(NamedTuple):
    records: Array
    """A record of `FOUND` for each reference."""
    scales: Array
    """By how much the probe was enlarged for each."""
    last: Growth | None
    """Against a single reference, the best alignment."""


@cache
def load_calibration() -> Calibration:
    document = read_document(CALIBRATION)
    return Calibration(**{name: document[name] for name in Calibration.__dataclass_fields__})


def raw_log_ratios(
    probe: PrintBatch, batch: PrintBatch, search: Search | None = None, jobs: int | None = 1
) -> RawRatios:
    """The model's own ratios, on so many threads or else on all cores."""
    search, jobs = search or Search(), jobs or numba.config.NUMBA_NUM_THREADS  # type: ignore[attr-defined]
    model = RatioModel() if search.mirror else RatioModel(mirror_share=0.0)
    found, scales = np.zeros(batch.size, FOUND), _scales(probe.frames[0], batch.frames)
    found["log_ratio"], tasks = np.nan, []
    for scale in np.unique(scales) if len(probe.minutiae) >= LEAST_MINUTIAE else ():
        ready = prepared(enlarge(probe, scale), model, math.radians(search.max_turn))
        chosen = np.flatnonzero(scales == scale)
        parts = np.array_split(chosen, math.ceil(len(chosen) / A_TASK))
        tasks += [partial(compare, ready, batch, part, model, found) for part in parts]
    with ThreadPoolExecutor(jobs) as pool:
        growths = list((pool.map if jobs > 1 else map)(lambda task: task(), tasks))
    return RawRatios(found, scales, growths[-1] if growths else None)


def calibrate(
    probe: PrintBatch, batch: PrintBatch, found: Array, calibration: Calibration | None = None
) -> pd.DataFrame:
    """A row for each reference. Where `evidence` is false, the ratio is 1 and there is no turn."""
    calibration = calibration or load_calibration()
    slope, offset = calibration.line(of_pairs := traits(probe, batch))
    score = slope * found["log_ratio"] + offset
    pieces = np.maximum(batch.frames["extent"], probe.frames[0]["extent"]) < PIECE
    evidence = np.isfinite(score) & ~(pieces & (score < 0))
    score = np.where(evidence, score, 0.0)
    log10_lr = calibration.bounded(score)
    return pd.DataFrame(
        {
            "log10_lr": log10_lr,
            "bounded": log10_lr != score,
            "score": score,
            "turn": np.where(evidence, np.degrees(found["turn"]), np.nan),
            "mirrored": evidence & found["mirrored"],
            "pairs": evidence * found["pairs"],
            "evidence": evidence,
            "size": of_pairs[:, 0].astype(int),
            "slope": slope,
        }
    )


def _scales(probe: np.void, references: Array) -> Array:
    """Each side keeps its resolution, unless that is a guess which the two sides' ridges belie.

    Spacing varies over a finger. So it overrules an assumed resolution neither for a piece, nor
    for two images of one size, which come from one sensor.
    """
    misfit = np.nan_to_num(np.log(np.maximum(references["spacing"], 1) / max(probe["spacing"], 1)))
    doubt = np.maximum(references["doubt"], probe["doubt"])
    whole = np.minimum(references["extent"], probe["extent"]) >= PIECE
    belied = (doubt > 1) | (doubt == 1) & whole & (abs(misfit) > RESIZED)
    belied &= (references["image_size"] != probe["image_size"]) | (doubt > 1)
    return np.exp(belied * SCALE_STEP * np.round(misfit / SCALE_STEP))
