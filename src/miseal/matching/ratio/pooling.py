"""One score from a probe's scores against several impressions of one finger.

The impressions share the finger's minutiae, so a chance agreement with one repeats in the others,
and their ratios must not be multiplied. With k impressions that give evidence, let

    m = log10 of the mean of their ratios, which the best impression dominates, and
    a = the mean of their log10 ratios, which shows whether the others bear it out.

The pooled score is

    m / k + (1 - 1 / k) (A max(m, 0) + B min(m, 0) + C min(a, 0)).

For one impression it is that impression's own, and impressions that each say nothing say nothing
together. A, B and C are fitted by logistic regression.
"""

from typing import NamedTuple

import numpy as np

from miseal.base.records import Array, Mask


class Impressions(NamedTuple):
    """For each finger: k, m and a."""

    n_counted: Array
    mean_ratio: Array
    mean_score: Array


class Pooling(NamedTuple):
    """A, B and C. The defaults give the mean of the ratios, which never overstates the evidence."""

    weight_for: float = 1.0
    weight_against: float = 1.0
    weight_of_dissent: float = 0.0

    def pool(self, impressions: Impressions) -> Array:
        alone, terms = _terms(impressions)
        return alone + terms @ self


def summarise_impressions(score: Array, evidence: Mask, fingers: Array) -> Impressions:
    """`fingers` numbers each score's finger from 0.

    An impression without evidence does not count, nor one with the very score of another, which
    is that impression given twice.
    """
    n_fingers, order = fingers.max() + 1, np.lexsort((score, fingers))
    order = order[evidence[order]]
    is_new = (np.diff(score[order], prepend=np.inf) != 0) | (
        np.diff(fingers[order], prepend=-1) > 0
    )
    score, fingers = score[order[is_new]], fingers[order[is_new]]
    counts = np.bincount(fingers, minlength=n_fingers)
    sizes = np.maximum(counts, 1)
    mean_score = np.bincount(fingers, score, n_fingers) / sizes
    return Impressions(counts, log10_mean_ratio(score, fingers, sizes), mean_score)


def log10_mean_ratio(score: Array, groups: Array, sizes: Array) -> Array:
    """log10(sum(10^score) / size) for each group. Members that have no score count as 0."""
    absent = sizes - np.bincount(groups, minlength=len(sizes))
    top = np.where(absent, 0.0, -np.inf)
    np.maximum.at(top, groups, score)
    total = np.bincount(groups, 10 ** (score - top[groups]), len(sizes))
    return top + np.log10((total + absent * 10 ** -np.maximum(top, 0)) / sizes)


def fit_pooling(impressions: Impressions, same: Mask, weights: Array) -> Pooling:
    """The weights' totals among mated and other fingers are the prior odds of the regression.

    No weight falls below its default. So a better impression never lowers the score, and
    impressions that agree say at least as much as one. A slight pull towards the defaults keeps
    the fit finite where the scores separate the two kinds perfectly.
    """
    from scipy.optimize import minimize
    from scipy.special import expit

    alone, terms = (np.log(10) * part for part in _terms(impressions))
    alone += np.log(weights[same].sum() / weights[~same].sum())
    signs, weights = np.where(same, -1.0, 1.0), weights * same.sum() / weights[same].sum()

    def loss(values: Array) -> tuple[float, Array]:
        margins, departure = signs * (alone + terms @ values), values - Pooling()
        slope = (weights * signs * expit(margins)) @ terms + 2 * departure
        return weights @ np.logaddexp(0, margins) + departure @ departure, slope

    bounds = [(default, None) for default in Pooling()]
    return Pooling(
        *minimize(loss, np.array(Pooling()), jac=True, bounds=bounds).x.round(4).tolist()
    )


def _terms(impressions: Impressions) -> tuple[Array, Array]:
    """The part of the score that needs no fit, and what A, B and C multiply."""
    counts, mean_ratio, mean_score = impressions
    own = 1 / np.maximum(counts, 1)
    terms = np.column_stack(
        [mean_ratio.clip(min=0), mean_ratio.clip(max=0), mean_score.clip(max=0)]
    )
    return own * mean_ratio, (1 - own)[:, None] * terms
