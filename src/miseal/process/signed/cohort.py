"""The signed model of a cohort: each print's lambda and amplitude come from unknown Gamma laws.

Given its labels and flow, a print's two rates integrate out under any Gamma prior. So its own
posterior draws, made under the fitted priors, serve as proposals, and no flow is sampled again.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from miseal.base.jit import compiled
from miseal.base.records import Array
from miseal.process.diagnostics import convergence_warnings, describe_draws
from miseal.process.signed.model import SignedPriors

CHAINS, DRAWS, BURN_IN = 4, 500, 100
THINNINGS = (10, 80)
"""The second is for chains that disagree, as they do where hardly any point is forced."""
KEPT = 1000
USUAL_SHAPE, SHAPE_SPREAD = 5.0, 1.0
"""The median of the laws' shapes, and the standard deviation of their logarithm."""


class Member(NamedTuple):
    """One print's draws. Columns are the random and the forced points, in that order."""

    counts: Array
    exposures: Array
    """The window's area, and the expected number of forced points at an amplitude of 1."""
    priors: SignedPriors
    """Those under which the draws were made."""

    @property
    def size(self) -> int:
        return int(self.counts[0].sum())


def member(forced: Array, area: float, exposure: Array, priors: SignedPriors) -> Member:
    """From a print's draws as (chain, draw, ...), of which `KEPT` are taken evenly."""
    kept = np.arange(KEPT) * exposure.size // KEPT
    count = forced.sum(axis=-1).ravel()[kept]
    counts = np.column_stack([forced.shape[-1] - count, count])
    return Member(counts, np.column_stack([np.full(KEPT, area), exposure.ravel()[kept]]), priors)


class CohortDraws(NamedTuple):
    """Draws as (chain, draw, ...); `means` and `shapes` are of lambda and of the amplitude."""

    means: Array
    shapes: Array
    random: Array
    """Each print's number of random points."""


def sample_cohort(members: Sequence[Member], rng: np.random.Generator) -> CohortDraws:
    """The time grows in step with the number of prints."""
    counts, exposures = (np.array([one[part] for one in members], float) for part in (0, 1))
    used = np.array(
        [
            [[p.lambda_mean, p.amplitude_mean], [p.lambda_shape, p.amplitude_shape]]
            for *_, p in members
        ]
    )
    usual = used[:, 0].mean(axis=0)
    for thinning in THINNINGS:
        runs = [_run(counts, exposures, used, usual, thinning, rng) for _ in range(CHAINS)]
        draws = CohortDraws(*map(np.stack, zip(*runs, strict=True)))
        if not convergence_warnings({"n_random": describe_draws(draws.random.sum(axis=-1))}):
            break
    return draws


@compiled()
def log_marginal(count: float, exposure: float, mean: float, shape: float) -> float:
    """The log of the mean of `rate^count exp(-rate exposure)` over a Gamma rate."""
    rate = shape / mean
    gamma_ratio = math.lgamma(shape + count) - math.lgamma(shape)
    return gamma_ratio + shape * math.log(rate) - (shape + count) * math.log(rate + exposure)


@compiled()
def _log_density(counts: Array, exposures: Array, mean: float, shape: float, usual: float) -> float:
    """Of one law's log mean, which is exponential and so may vanish, and log shape."""
    total = math.log(mean) - mean / usual
    total -= 0.5 * (math.log(shape / USUAL_SHAPE) / SHAPE_SPREAD) ** 2
    for i in range(len(counts)):
        total += log_marginal(counts[i], exposures[i], mean, shape)
    return total


@compiled()
def _run(
    counts: Array,
    exposures: Array,
    used: Array,
    usual: Array,
    thinning: int,
    rng: np.random.Generator,
) -> tuple[Array, Array, Array]:
    prints, stored = counts.shape[:2]
    mean, shape = usual.copy(), np.full(2, USUAL_SHAPE)
    count, exposure = np.zeros((2, prints)), np.zeros((2, prints))
    means, shapes, random = np.zeros((DRAWS, 2)), np.zeros((DRAWS, 2)), np.zeros((DRAWS, prints))
    for sweep in range(-BURN_IN * thinning, DRAWS * thinning):
        for i in range(prints):
            j, gain = int(rng.random() * stored), 0.0
            for k in range(2):
                new, old = (counts[i, j, k], exposures[i, j, k]), (count[k, i], exposure[k, i])
                gain += log_marginal(*new, mean[k], shape[k]) - log_marginal(
                    *old, mean[k], shape[k]
                )
                gain -= log_marginal(*new, used[i, 0, k], used[i, 1, k])
                gain += log_marginal(*old, used[i, 0, k], used[i, 1, k])
            if exposure[0, i] == 0 or math.log(rng.random()) < gain:
                for k in range(2):
                    count[k, i], exposure[k, i] = counts[i, j, k], exposures[i, j, k]
        for k in range(2):
            # The steps' sizes depend on the counts alone, which this update leaves as they are.
            step = 1.5 * math.sqrt(1 / (1 + count[k].sum()) + 0.1 / prints)
            new_mean = mean[k] * math.exp(step * rng.standard_normal())
            new_shape = shape[k] * math.exp(2 / math.sqrt(prints + 4) * rng.standard_normal())
            gain = _log_density(count[k], exposure[k], new_mean, new_shape, usual[k])
            gain -= _log_density(count[k], exposure[k], mean[k], shape[k], usual[k])
            if math.log(rng.random()) < gain:
                mean[k], shape[k] = new_mean, new_shape
        draw = max(sweep, 0) // thinning
        for k in range(2):
            means[draw, k], shapes[draw, k] = mean[k], shape[k]
        for i in range(prints):
            random[draw, i] = count[0, i]
    return means, shapes, random
