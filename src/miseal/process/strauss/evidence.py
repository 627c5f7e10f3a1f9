"""The marginal likelihood of a pattern, and the Bayes factor for "there are random points".

Densities are with respect to Lebesgue measure on the unordered points. The paper's, with respect
to the unit Poisson process, are exp(area) times these, which cancels in every comparison.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from miseal.base.jit import compiled
from miseal.base.records import Array
from miseal.process.strauss.collapsed_chain import Run, explore
from miseal.process.strauss.control import CollapsedControl
from miseal.process.strauss.model import Model, Priors
from miseal.process.strauss.pattern import CONFLICT, Graph, Pattern, prepare
from miseal.process.strauss.quadrature import log_weight
from miseal.process.strauss.table import Table

EVIDENCE_CONTROL = CollapsedControl(iterations=1_000, burn_in=200)
"""Shorter chains than a posterior needs: nearly all of the error is the table's."""
FILTERS, PARTICLES = 16, 1_000
BATCHES = 20


@dataclass(frozen=True)
class Evidence:
    """Natural logs, each with its Monte Carlo standard error."""

    log_evidence: float
    """Of the superposition, with theta and the labels integrated out."""
    error: float
    log_null_evidence: float
    """Of the Strauss process alone; -inf if it cannot have made the pattern."""
    null_error: float
    log_bayes_factor: float
    """The first less the second; the warnings say why when it is infinite."""
    bayes_factor_error: float
    warnings: tuple[str, ...]


def marginal_likelihood(
    points: Array,
    model: Model,
    priors: Priors,
    rng: np.random.Generator,
    control: CollapsedControl = EVIDENCE_CONTROL,
    table: Table | None = None,
) -> Evidence:
    """The evidence under the label prior "none", whichever `priors` names: only it is a model."""
    priors = replace(priors, label_prior="none")
    pattern = prepare(points, model, priors)
    obstacles = {
        "two points are within the hard core": (pattern.graph.weight == CONFLICT).any(),
        "the intensity is 0 at a point": (pattern.graph.trend == 0).any(),
    }
    causes = [cause for cause, present in obstacles.items() if present]
    run = explore(pattern, model, priors, rng, control, table=table, null=not causes)
    log_evidence, chain_error = _chib(run, pattern, model, priors, rng)
    table_error = _table_error(run, run.strauss)
    error = math.hypot(chain_error, *table_error)
    warnings = pattern.warnings + run.warnings
    if causes:
        why = (
            f"The Bayes factor is infinite because {' and '.join(causes)}, which only random "
            "points can explain; one misplaced point is enough for that."
        )
        return Evidence(log_evidence, error, -math.inf, 0.0, math.inf, 0.0, (*warnings, why))
    k = len(pattern.points)
    log_null = log_weight(run.quadrature, k, pattern.pairs) - run.quadrature.noise[k]
    log_null = float(log_null + np.log(pattern.graph.trend).sum())
    null_error = _table_error(run, run.null_strauss)
    return Evidence(
        log_evidence=log_evidence,
        error=error,
        log_null_evidence=log_null,
        null_error=math.hypot(*null_error),
        log_bayes_factor=log_evidence - log_null,
        bayes_factor_error=math.hypot(chain_error, *(table_error - null_error)),
        warnings=warnings,
    )


def log_evidence_of(
    run: Run, pattern: Pattern, model: Model, priors: Priors, rng: np.random.Generator
) -> tuple[float, float]:
    """The log marginal likelihood and its error, from a finished run."""
    log_evidence, chain_error = _chib(run, pattern, model, priors, rng)
    return log_evidence, math.hypot(chain_error, *_table_error(run, run.strauss))


def _table_error(run: Run, strauss: Array) -> Array:
    """An error in log Z moves the log evidence by minus its posterior mean."""
    return run.table.errors(*strauss.reshape(-1, 2).T).mean(axis=0)


def _chib(
    run: Run, pattern: Pattern, model: Model, priors: Priors, rng: np.random.Generator
) -> tuple[float, float]:
    """Chib's identity, and its standard error for a given table.

    For labels W with the joint density f(W), and g(W) = beta^n gamma^s lambda^(k - n) prod mu at
    any fixed theta, the evidence is sum(g) / E(g / f | pattern). The ratio g / f is bounded.
    """
    k = len(pattern.points)
    n, s = run.statistics.reshape(-1, 2).T
    beta, gamma = np.median(run.strauss.reshape(-1, 2), axis=0)
    lambda_ = (priors.lambda_shape + k - np.median(n)) / (priors.lambda_rate + model.area)
    log_g = n * math.log(beta) + s * math.log(gamma) + (k - n) * math.log(lambda_)
    log_ratio, ratio_error = _log_mean(log_g - run.quadrature.weights[n, s])
    # In order across the window, neighbours follow each other, and few particles are lost.
    order = np.argsort(pattern.points[:, 1], kind="stable")
    sums = [_log_label_sum(pattern.graph, order, beta, gamma, lambda_, rng) for _ in range(FILTERS)]
    log_sum, sum_error = _log_mean(np.array(sums))
    return log_sum - log_ratio, math.hypot(ratio_error, sum_error)


def _log_mean(logs: Array) -> tuple[float, float]:
    """The log of the mean of the exponentials, and its standard error by batch means."""
    values = np.exp(logs - logs.max())
    batches = [batch.mean() for batch in np.array_split(values, min(BATCHES, len(values)))]
    error = np.std(batches) / math.sqrt(max(len(batches) - 1, 1)) / values.mean()
    return float(logs.max() + np.log(values.mean())), float(error)


@compiled()
def _log_label_sum(
    graph: Graph, order: Array, beta: float, gamma: float, lambda_: float, rng: np.random.Generator
) -> float:
    """The log of an unbiased estimate of sum(g), by a particle filter that adds a point a step."""
    k = len(order)
    labels, offspring = np.zeros((PARTICLES, k), np.bool_), np.zeros((PARTICLES, k), np.bool_)
    activity = np.empty(PARTICLES)
    log_sum = 0.0
    for i in order:
        total = 0.0
        for particle in range(PARTICLES):
            value = beta * graph.trend[i]
            for edge in range(graph.start[i], graph.start[i + 1]):
                factor = gamma if graph.weight[edge] == 1 else 0.0
                value *= factor if labels[particle, graph.neighbour[edge]] else 1.0
            activity[particle] = value
            total += value + lambda_
        spacing = total / PARTICLES
        log_sum += math.log(spacing)
        # Systematic resampling: a parent has children in proportion to its two labels' weight.
        parent, left = 0, rng.random() * spacing
        for child in range(PARTICLES):
            while left >= activity[parent] + lambda_ and parent < PARTICLES - 1:
                left -= activity[parent] + lambda_
                parent += 1
            for j in range(k):
                offspring[child, j] = labels[parent, j]
            offspring[child, i] = rng.random() * (activity[parent] + lambda_) < activity[parent]
            left += spacing
        labels, offspring = offspring, labels
    return log_sum
