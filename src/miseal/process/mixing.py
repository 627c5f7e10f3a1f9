"""Bulk ESS and rank-normalised split R-hat (Vehtari, Gelman, Simpson, Carpenter and Bürkner 2021).

The tests hold them equal to ArviZ's, whose import would take longer than a print's whole answer.
"""

import numpy as np

from miseal.base.records import Array


def bulk_ess(draws: Array) -> float:
    """Of draws as (chain, draw), by Geyer's initial monotone sequence."""
    scores = _normal_scores(_halves(draws))
    length = scores.shape[1]
    centred = scores - scores.mean(axis=1, keepdims=True)
    power = abs(np.fft.rfft(centred, 2 * length)) ** 2
    covariance = np.fft.irfft(power.mean(axis=0))[:length] / length
    within = covariance[0] * length / (length - 1)
    correlation = 1 - (within - covariance) / (covariance[0] + scores.mean(axis=1).var(ddof=1))
    correlation[0] = 1
    pairs = correlation[: (length - 1) // 2 * 2].reshape(-1, 2).sum(axis=1)
    end = int(np.argmax(np.append(pairs[:-1] <= 0, True)))
    time = 2 * np.minimum.accumulate(pairs[:end]).sum() - 1 + max(correlation[2 * end], 0)
    return float(scores.size / max(time, 1 / np.log10(scores.size)))


def rank_rhat(draws: Array) -> float:
    """The worse of the bulk's and the tails'."""
    halves = _halves(draws)
    return max(_rhat(_normal_scores(part)) for part in (halves, abs(halves - np.median(halves))))


def _rhat(draws: Array) -> float:
    length, within = draws.shape[1], draws.var(axis=1, ddof=1).mean()
    return float(np.sqrt(draws.mean(axis=1).var(ddof=1) / within + (length - 1) / length))


def _halves(draws: Array) -> Array:
    half = draws.shape[1] // 2
    return np.concatenate([draws[:, :half], draws[:, -half:]])


def _normal_scores(draws: Array) -> Array:
    """Ties share their mean rank."""
    from scipy.special import ndtri

    _, places, counts = np.unique(draws, return_inverse=True, return_counts=True)
    ranks = counts.cumsum() - (counts - 1) / 2
    return ndtri((ranks - 3 / 8) / (draws.size + 1 / 4))[places].reshape(draws.shape)
