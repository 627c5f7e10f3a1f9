"""Fitting the ratio's calibration to known mates and strangers."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from miseal.base.records import AnalysedPrint, Array
from miseal.base.seeds import stream
from miseal.matching.calibration import (
    LEVELS,
    SIZES,
    Calibration,
    fitted_line,
    supported_bounds,
    traits,
)
from miseal.matching.charts import Atlas, joined
from miseal.pipeline.weighing.charting import chart_of
from miseal.pipeline.weighing.scoring import compared
from miseal.pipeline.weighing.sides import Side
from miseal.studies.weight.trial import cut_probes

PRIOR_ODDS = 1 / 20
"""The fit is most exact for ratios near the inverse, between Cllr's 1 and a close non-match's."""
THINNING, THINNED_SHARE = 20, 0.9
"""Of the strangers who score lowest, one in so many stands for all in the regression."""


class Impression(NamedTuple):
    """What the fit needs of a print."""

    rows: Array
    chart: Atlas

    @classmethod
    def of(cls, analysed: AnalysedPrint) -> "Impression":
        return cls(analysed.template, chart_of(Side.of_print(analysed)).chart)


def fit_calibration(
    fingers: Sequence[tuple[Impression, Impression]], seed: int, advance: Callable[[], None]
) -> Calibration:
    """Each impression is a reference, a whole probe, and the source of a probe of each size.

    Whole probes come from all fingers, but cut ones only from those that can be aligned.
    """
    parts = []
    for first in (0, 1):
        atlas = joined([finger[first].chart for finger in fingers])
        counts = np.diff(atlas.starts[:, 0])
        for number, finger in enumerate(fingers):
            reference, second = finger[first], finger[1 - first]
            rng = stream(seed, "calibration", first, number)
            cuts = cut_probes(reference.rows, second.rows, rng, SIZES[:-1]) or []
            probes = [chart_of(Side.of_rows("probe", second.rows[cut])).chart for cut in cuts]
            for probe in filter(lambda one: len(one.minutiae), [*probes, second.chart]):
                log_ratio, size = compared(probe, atlas).found["log_ratio"], len(probe.minutiae)
                kind = SIZES[-1] if probe is second.chart else size
                same = np.arange(atlas.size) == number
                sizes = np.minimum(size, counts)
                columns = np.broadcast_arrays(log_ratio, sizes, kind, same, *traits(probe))
                parts.append(np.column_stack(columns))
            advance()
    rows = np.concatenate(parts)
    return _fitted(rows[np.isfinite(rows[:, 0])], len(fingers), stream(seed, "thinning"))


def _fitted(rows: Array, fingers: int, rng: np.random.Generator) -> Calibration:
    log_ratio, size, kind, same, of_probes = *rows.T[:3], rows[:, 3] > 0, rows[:, 4:]
    trait_range = np.quantile(of_probes, [0.005, 0.995], axis=0)
    low = ~same & (log_ratio < np.quantile(log_ratio, THINNED_SHARE))
    weights = np.where(same, PRIOR_ODDS * (~same).sum() / same.sum(), np.where(low, THINNING, 1))
    kept = ~low | (rng.random(len(rows)) < 1 / THINNING)
    columns = log_ratio, size, np.clip(of_probes, *trait_range), same, weights
    slope, offset = fitted_line(*(column[kept] for column in columns))
    line = Calibration(slope.tolist(), offset.tolist(), trait_range.tolist(), [], [], [], "", {})
    slope, offset = line.line(size, of_probes)
    score = slope * log_ratio + offset
    mates, strangers = (
        [np.quantile(score[truth & (kind == one)], LEVELS).round(2).tolist() for one in SIZES]
        for truth in (same, ~same)
    )
    # Probes of one finger share their minutiae, so each pair of fingers counts once.
    bounds = supported_bounds(score[same], score[~same], (fingers, fingers * (fingers - 1) // 2))
    return replace(line, bounds=bounds, mates=mates, strangers=strangers)
