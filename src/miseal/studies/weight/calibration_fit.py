"""Fitting the ratio's calibration to known mates and strangers."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from miseal.base.records import AnalysedPrint, Array
from miseal.base.seeds import stream
from miseal.matching.ratio.calibration import (
    LEVELS,
    SIZES,
    Calibration,
    fitted_line,
    supported_bounds,
    tail_tilt,
    traits,
)
from miseal.matching.ratio.charts import Atlas, joined
from miseal.pipeline.weighing.charting import chart_of
from miseal.pipeline.weighing.scoring import compared
from miseal.pipeline.weighing.sides import Side
from miseal.studies.weight.trial import SIZES as TRIAL_SIZES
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

    First impressions are references with their images, and second ones without. Whole probes come
    from all fingers, but cut ones only from those that can be aligned.
    """
    images = joined([first.chart for first, _ in fingers])
    templates, parts = joined([_bare(second.rows) for _, second in fingers]), []
    for first, atlas in enumerate((images, templates)):
        for number, finger in enumerate(fingers):
            reference, second = finger[first], finger[1 - first]
            rng, same = stream(seed, "calibration", first, number), np.arange(atlas.size) == number
            cuts = cut_probes(reference.rows, second.rows, rng, SIZES[:-1]) or []
            probes = [(len(cut), _bare(second.rows[cut])) for cut in cuts]
            for kind, probe in [*probes, (SIZES[-1], second.chart)]:
                columns = compared(probe, atlas).found["log_ratio"], np.full(atlas.size, kind), same
                parts.append(np.column_stack([*columns, traits(probe, atlas)]))
            advance()
    rows = np.concatenate(parts)
    return _fitted(rows[np.isfinite(rows[:, 0])], len(fingers), stream(seed, "thinning"))


def _bare(rows: Array) -> Atlas:
    return chart_of(Side.of_rows("probe", rows)).chart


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
