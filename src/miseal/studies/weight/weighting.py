"""Does characteristicness help matching? MCC with weighted minutiae against plain MCC."""

from collections.abc import Iterable, Mapping
from functools import lru_cache

import numpy as np

from miseal.base.records import Array, Mask
from miseal.matching.mcc.cylinders import Template, build_cylinders
from miseal.matching.mcc.parameters import DEFAULT_METHOD, DEFAULT_PARAMETERS
from miseal.matching.mcc.scores import match_score
from miseal.studies.pairs.error_rates import ROUNDING, Scores
from miseal.studies.pairs.pairings import Pair

STRENGTHS = (0.0, 0.25, -0.25, 0.5, -0.5, 1.0, -1.0)
"""k of the weights `exp(k (1 - p_necessary))`: above 0 favours random minutiae. Plain is first."""
SCORE_COLUMNS = [f"score_k={strength:g}" for strength in STRENGTHS]
FOLDS = 5
TEMPLATES_HELD = 256


def minutia_weights(p_necessary: Array, strength: float) -> Array:
    """Weights of mean 1, so that no print gains as a whole; a minutia without a label has 1."""
    weights, labelled = np.ones(len(p_necessary)), np.isfinite(p_necessary)
    if labelled.any():
        raw = np.exp(strength * (1 - p_necessary[labelled]))
        weights[labelled] = raw / raw.mean()
    return weights


def weighted_scores(
    pairs: Iterable[Pair],
    prints: Mapping[str, Array],
    parameters: str = DEFAULT_PARAMETERS,
    method: str = DEFAULT_METHOD,
) -> Array:
    """`[pair, strength]`, for prints given as rows `(x, y, angle, p_necessary)` at 500 dpi."""

    @lru_cache(TEMPLATES_HELD)
    def prepared(key: str) -> tuple[Template, list[Array]]:
        rows = prints[key][np.isfinite(prints[key][:, 2])]
        weights = [minutia_weights(rows[:, 3], strength) for strength in STRENGTHS]
        return build_cylinders(rows[:, :3], parameters), weights

    scores = []
    for keys in pairs:
        (a, weights_a), (b, weights_b) = map(prepared, keys)
        scores.append(
            [match_score(a, b, method, both) for both in zip(weights_a, weights_b, strict=True)]
        )
    return np.array(scores).reshape(-1, len(STRENGTHS))


def cross_validated(scores: Array, genuine: Mask, folds: Array) -> tuple[Array, Array]:
    """Each pair's score under the strength that does best on other fingers, and that strength.

    `folds[pair]` holds the folds of its two fingers, and it is trained on the pairs that touch
    neither. Weights shift the scale of scores, so the mean genuine and impostor scores of training
    are mapped to the plain ones. Where nothing is left to train on, there is no weighting.
    """
    held_out, chosen = scores[:, 0].copy(), np.zeros(len(scores))
    folds = np.sort(folds, axis=1)
    for both in np.unique(folds, axis=0):
        tested, training = (folds == both).all(axis=1), ~np.isin(folds, both).any(axis=1)
        if genuine[training].all() or not genuine[training].any():
            continue
        best = _best(scores[training], genuine[training])
        low = scores[training & ~genuine].mean(axis=0)
        gaps = scores[training & genuine].mean(axis=0) - low
        if best and gaps[[0, best]].min() > ROUNDING:
            held_out[tested] = low[0] + (scores[tested, best] - low[best]) * gaps[0] / gaps[best]
            chosen[tested] = STRENGTHS[best]
    return held_out, chosen


def _best(scores: Array, genuine: Mask) -> int:
    """The lowest equal error rate, then the largest d', then the weakest weighting."""
    matchers = [Scores(column, genuine) for column in scores.T]
    merits = [(one.equal_error_rate(), -np.nan_to_num(one.separation())) for one in matchers]
    return min(range(len(merits)), key=lambda index: tuple(np.round(merits[index], 9)))
