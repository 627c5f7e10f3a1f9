"""The parameters of the ratio's model, by maximum likelihood.

The ratio of a mated pair is its likelihood under the same-finger hypothesis, over a denominator
that these parameters do not change. So the parameters that maximise the mates' mean log ratio are
the most likely ones. The orientations' coherence belongs to the denominator, and is fitted first.
"""

import math
from collections.abc import Callable, Sequence

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit, logit

from miseal.base.records import Array
from miseal.matching.ratio.batches import PrintBatch, join_batches
from miseal.matching.ratio.comparison import MIN_MINUTIAE, RAW_RATIO, compare
from miseal.matching.ratio.model import RatioModel, Skin, detection_probabilities, with_model
from miseal.matching.ratio.orientations import orientation_densities

FITTED = (
    "pair_shares", "position_sd", "angle_sd", "type_correlation", "detection", "share_memory",
    "loss_memory", "along_ridges", "gentle", "coherence",
)  # fmt: skip
NO_OVERLAP = 0.03
"""The share of mates that are taken to have no skin in common, and so to say nothing here."""
ANCHORS, EVALUATIONS = (2, 2), 350
"""Whole mates are found from their best anchors. The search has settled by so many evaluations."""


def fit_model(
    mates: Sequence[tuple[PrintBatch, PrintBatch]], pieces: Sequence[PrintBatch]
) -> RatioModel:
    """From pairs of whole impressions of one finger, and pieces cut from such prints."""
    mates = [pair for pair in mates if min(len(one.minutiae) for one in pair) >= MIN_MINUTIAE]
    start = RatioModel(coherence=fit_coherence([*(first for first, _ in mates), *pieces]))
    prints = join_batches([with_model(one, start) for pair in mates for one in pair])

    def loss(steps: Array) -> float:
        model = _moved(start, steps)._replace(gentle_anchors=ANCHORS, strong_anchors=(1, 1))
        # With non-mates of the same flow, the denominator would depend on `along_ridges` too.
        return -mean_log_ratio(prints, model._replace(same_flow_share=0.0))

    return _moved(start, _minimum(loss, 15))


def fit_coherence(prints: Sequence[PrintBatch]) -> tuple[float, float, float]:
    """The values under which the orientations of these prints' minutiae are most probable."""
    lists = [one.minutiae for one in prints if len(one.minutiae) >= MIN_MINUTIAE]
    start = np.array(RatioModel().coherence)

    def loss(steps: Array) -> float:
        coherence = tuple(start * np.exp(steps))
        densities = (orientation_densities(m["place"], m["direction"], coherence) for m in lists)
        return -np.log(np.concatenate(list(densities))).mean()

    length, nugget, vagueness = _rounded(start * np.exp(_minimum(loss, 3)))
    return length, nugget, vagueness


def mean_log_ratio(prints: PrintBatch, model: RatioModel) -> float:
    """Of print 0 against print 1, print 2 against print 3, and so on."""
    detection = prints.minutiae["detection_probability"]
    detection[:] = detection_probabilities(prints.minutiae, model)
    totals = np.add.reduceat(detection, prints.starts[:-1, 0])
    prints.frames["mean_detection"] = totals / prints.counts
    records = np.zeros(prints.size, RAW_RATIO)
    for k in range(0, prints.size, 2):
        compare(prints.print_at(k), prints, np.array([k + 1]), 1.0, model, math.pi, records)
    log_ratios = np.nan_to_num(records["log_ratio"][1::2], nan=-np.inf)
    return float(np.logaddexp(math.log(NO_OVERLAP), log_ratios).mean())


def _moved(start: RatioModel, steps: Array) -> RatioModel:
    """The model at so many steps from the start, on scales on which every value is allowed.

    The class of rough pairs stays as it is. It is there for minutiae that people marked, which the
    cohorts do not have.
    """
    step = iter(steps)

    def scaled(*values: float) -> list[float]:
        return _rounded([value * math.exp(next(step)) for value in values])

    def shifted(probability: float) -> float:
        return _rounded([expit(logit(probability) + next(step))])[0]

    rough = start.pair_shares[2]
    close = round((1 - rough) * shifted(start.pair_shares[0] / (1 - rough)), 3)
    places, angles = scaled(*start.position_sd[:2]), scaled(*start.angle_sd[:2])
    usual, by_quality, by_brittleness = _rounded([value + next(step) for value in start.detection])
    share_memory, loss_memory = scaled(start.share_memory, start.loss_memory)
    return start._replace(
        pair_shares=(close, round(1 - rough - close, 3), rough),
        position_sd=(places[0], places[1], start.position_sd[2]),
        angle_sd=(angles[0], angles[1], start.angle_sd[2]),
        type_correlation=shifted(start.type_correlation),
        detection=(usual, by_quality, by_brittleness),
        share_memory=share_memory,
        loss_memory=loss_memory,
        along_ridges=shifted(start.along_ridges),
        gentle=Skin(*scaled(*start.gentle)),
    )


def _minimum(loss: Callable[[Array], float], size: int) -> Array:
    """Without derivatives, since a pairing changes in jumps."""
    options = {"maxfev": EVALUATIONS, "initial_tr_radius": 0.4, "final_tr_radius": 0.02}
    bounds = [(-2.5, 2.5)] * size
    return minimize(loss, np.zeros(size), method="COBYQA", bounds=bounds, options=options).x


def _rounded(values: Sequence[float] | Array) -> list[float]:
    return [float(f"{value:.3g}") for value in values]
