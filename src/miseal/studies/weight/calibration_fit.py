"""Fitting the ratio's calibration to known mates and strangers."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from miseal.base.records import AnalysedPrint, Array
from miseal.base.seeds import stream
from miseal.matching.ratio.batches import PrintBatch, join_batches
from miseal.matching.ratio.calibration import (
    LEVELS,
    SIZES,
    Calibration,
    fitted_line,
    supported_bounds,
    tail_tilt,
    traits,
)
from miseal.pipeline.weighing.encoding import encode_side
from miseal.pipeline.weighing.scoring import raw_log_ratios
from miseal.reading.side import Side
from miseal.studies.weight.trial import SIZES as TRIAL_SIZES
from miseal.studies.weight.trial import cut_probes

PRIOR_ODDS = 1 / 20
"""The fit is most exact for ratios near the inverse, between Cllr's 1 and a close non-match's."""
THINNING, THINNED_SHARE = 20, 0.9
"""Of the strangers who score lowest, one in so many stands for all in the regression."""


class Impression(NamedTuple):
    """What the fit needs of a print."""

    rows: Array
    batch: PrintBatch

    @classmethod
    def of(cls, analysed: AnalysedPrint) -> "Impression":
        return cls(analysed.template, encode_side(Side.of_print(analysed)).batch)


def fit_calibration(
    fingers: Sequence[tuple[Impression, Impression]], seed: int, advance: Callable[[], None]
) -> Calibration:
    """Each impression is a reference, a whole probe, and the source of a probe of each size.

    First impressions are references with their images, and second ones without. Whole probes come
    from all fingers, but cut ones only from those that can be aligned.
    """
    images = join_batches([first.batch for first, _ in fingers])
    templates, parts = join_batches([_bare(second.rows) for _, second in fingers]), []
    for first, batch in enumerate((images, templates)):
        for number, finger in enumerate(fingers):
            reference, second = finger[first], finger[1 - first]
            rng, same = stream(seed, "calibration", first, number), np.arange(batch.size) == number
            cuts = cut_probes(reference.rows, second.rows, rng, SIZES[:-1]) or []
            probes = [(len(cut), _bare(second.rows[cut])) for cut in cuts]
            for kind, probe in [*probes, (SIZES[-1], second.batch)]:
                columns = (
                    raw_log_ratios(probe, batch).records["log_ratio"],
                    np.full(batch.size, kind),
                    same,
                )
                parts.append(np.column_stack([*columns, traits(probe, batch)]))
            advance()
    rows = np.concatenate(parts)
    return _fitted(rows[np.isfinite(rows[:, 0])], len(fingers), stream(seed, "thinning"))


def _bare(rows: Array) -> PrintBatch:
    return encode_side(Side.of_rows("probe", rows)).batch


def _fitted(rows: Array, fingers: int, rng: np.random.Generator) -> Calibration:
    log_ratio, kind, same = rows[:, 0], rows[:, 1], rows[:, 2] > 0
    trait_range = np.quantile(rows[:, 3:], [0.005, 0.995], axis=0)
    of_pairs = np.clip(rows[:, 3:], *trait_range)
    low = ~same & (log_ratio < np.quantile(log_ratio, THINNED_SHARE))
    weights = np.where(same, PRIOR_ODDS * (~same).sum() / same.sum(), np.where(low, THINNING, 1))
    kept = ~low | (rng.random(len(rows)) < 1 / THINNING)
    slope, offset = fitted_line(*(column[kept] for column in (log_ratio, of_pairs, same, weights)))

    def with_scores() -> tuple[Calibration, Array]:
        line = Calibration(
            slope.tolist(), offset.tolist(), trait_range.tolist(), [], [], [], "", {}
        )
        slopes, offsets = line.line(of_pairs)
        return line, slopes * log_ratio + offsets

    small = ~same & np.isin(kind, TRIAL_SIZES)
    tilt = tail_tilt(with_scores()[1][small], kind[small], of_pairs[small, -2:])
    offset[-2:] -= tilt
    offset[0] += tilt @ of_pairs[small, -2:].mean(axis=0)
    line, score = with_scores()
    mates, strangers = (
        [np.quantile(score[truth & (kind == one)], LEVELS).round(2).tolist() for one in SIZES]
        for truth in (same, ~same)
    )
    # Probes of one finger share their minutiae, so each pair of fingers counts once.
    bounds = supported_bounds(score[same], score[~same], (fingers, fingers * (fingers - 1) // 2))
    return replace(line, bounds=bounds, mates=mates, strangers=strangers)
