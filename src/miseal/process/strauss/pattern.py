"""An observed pattern as both samplers see it: which points count, and who neighbours whom."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from miseal.base.errors import InputError
from miseal.base.jit import compiled
from miseal.base.records import Array, Mask
from miseal.process.posterior import Posterior
from miseal.process.strauss.model import Model, Priors, as_points

MAX_POINTS = 1_000
MAX_PAIRS = 10_000
"""Pairs within the interaction distance."""

ROUTINE_SHARE = 0.5
"""Points beside a core or at the rim lie outside the window, and a few inside a hard core. Each
has its note. More than this share suggests a mistake, such as a wrong unit, and is warned of."""

CONFLICT = 1 << 32
"""A point's "load" counts its necessary neighbours: 1 each, but this much inside the hard core."""

OUTSIDE = "outside the window"
ZERO_INTENSITY = "random for certain: the intensity is 0 here"
IN_HARD_CORE = "within the hard core of another point: at most one of the two is necessary"


class Graph(NamedTuple):
    """Point i has the neighbours `neighbour[start[i]:start[i + 1]]`, each with its `weight`."""

    start: Array
    neighbour: Array
    weight: Array
    trend: Array
    """mu at each point times the label prior's odds p_W / (1 - p_W)."""


@dataclass(frozen=True, eq=False)
class Pattern:
    """`points` and `graph` hold the points used; `used` and `notes` cover all that were given."""

    points: Array
    graph: Graph
    used: Mask
    notes: tuple[str, ...]
    warnings: tuple[str, ...]

    @property
    def pairs(self) -> int:
        """s_R of all points, not counting pairs inside the hard core."""
        return int((self.graph.weight == 1).sum()) // 2

    def posterior(
        self,
        theta: Array,
        labels: Mask,
        acceptance: dict[str, float],
        details: dict[str, Any],
        warnings: tuple[str, ...],
    ) -> Posterior:
        """The result from draws of (beta, gamma, lambda) and labels, each (chain, draw, ...)."""
        draws = labels.shape[0] * labels.shape[1]
        p_necessary = np.full(len(self.used), np.nan)
        p_necessary[self.used] = _mean_conditional(
            self.graph, theta.reshape(draws, 3), labels.reshape(draws, len(self.points))
        )
        all_labels = np.zeros((*labels.shape[:2], len(self.used)), bool)
        all_labels[..., self.used] = labels
        beta, gamma, lambda_ = np.moveaxis(theta, -1, 0).copy()
        return Posterior(
            beta=beta,
            gamma=gamma,
            lambda_=lambda_,
            labels=all_labels,
            used=self.used,
            notes=self.notes,
            p_necessary=p_necessary,
            acceptance=acceptance,
            details=details,
            warnings=self.warnings + warnings,
        )


def prepare(points: Array, model: Model, priors: Priors) -> Pattern:
    """Leave out what the model cannot hold, and say so."""
    points = as_points(points)
    inside = model.contains(points)
    notes = np.where(inside, "", OUTSIDE).astype(object)
    used = inside.copy()
    first_at: dict[tuple[float, ...], int] = {}
    for i in np.flatnonzero(inside).tolist():
        first = first_at.setdefault(tuple(points[i]), i)
        if first != i:
            used[i], notes[i] = False, f"duplicate of point {first + 1}"
    kept = points[used]
    weights = _pair_weights(kept, model)
    mu = model.intensity_at(kept)
    crowded = (weights == CONFLICT).any(axis=1)
    notes[used] = np.where(mu == 0, ZERO_INTENSITY, np.where(crowded, IN_HARD_CORE, ""))

    counted = {
        "Points outside the window, left out": (~inside, ROUTINE_SHARE),
        "Duplicates of an earlier point, left out": (inside & ~used, 0),
        "Points where the intensity is 0, which can only be random": (mu == 0, 0),
        "Points within the hard core of another, so that one of each pair is random": (
            crowded,
            ROUTINE_SHARE,
        ),
    }
    warnings = [
        f"{what}: {which.sum()} of {len(points)}."
        for what, (which, routine) in counted.items()
        if which.sum() > routine * len(which)
    ]
    expected = priors.lambda_0 * model.area
    # p_W / (1 - p_W) for section 5.1's p_W = max(1 - lambda_0 |X| / k, 0).
    odds = max(len(kept) / expected - 1, 0.0) if priors.label_prior == "paper" else 1.0
    if not len(kept):
        warnings.append("No point lies in the window: the posterior is that of an empty pattern.")
    elif odds == 0:
        warnings.append(
            f"The label prior 'paper' makes every point random, since lambda_0 expects "
            f"{expected:.3g} random points and there are only {len(kept)} in all: use the label "
            "prior 'none' or a smaller lambda_0."
        )
    rows, cols = np.nonzero(weights)
    start = np.searchsorted(rows, np.arange(len(kept) + 1))
    graph = Graph(start, cols.copy(), weights[rows, cols], mu * odds)
    return Pattern(kept, graph, used, tuple(map(str, notes)), tuple(warnings))


def _pair_weights(points: Array, model: Model) -> Array:
    if len(points) > MAX_POINTS:
        raise InputError(
            f"The window holds {len(points):,} points, and the limit is {MAX_POINTS:,}: "
            "analyse it in parts."
        )
    x, y = points.T
    distance = np.hypot(x[:, None] - x, y[:, None] - y)
    np.fill_diagonal(distance, math.inf)
    # Lattice points tie with h and R; rounding in another unit of length must not break the tie.
    distance *= 1 - 1e-12
    close = distance <= model.interaction_distance
    if close.sum() // 2 > MAX_PAIRS:
        raise InputError(
            f"{close.sum() // 2:,} pairs of points are within the interaction distance, and the "
            f"limit is {MAX_PAIRS:,}: check that it is in the coordinates' unit, or shorten it."
        )
    return np.where(distance <= model.hard_core, CONFLICT, close.astype(np.int64))


@compiled(inline="always")
def flip(graph: Graph, labels: Mask, load: Array, i: int) -> None:
    """Change label i and its neighbours' loads."""
    sign = -1 if labels[i] else 1
    labels[i] = not labels[i]
    for edge in range(graph.start[i], graph.start[i + 1]):
        load[graph.neighbour[edge]] += sign * graph.weight[edge]


@compiled()
def most_necessary(graph: Graph) -> tuple[Mask, Array]:
    """Labels and loads with every point necessary that can be, taking them in order."""
    labels, load = np.zeros(len(graph.trend), np.bool_), np.zeros(len(graph.trend), np.int64)
    for i in range(len(labels)):
        if graph.trend[i] > 0 and load[i] < CONFLICT:
            flip(graph, labels, load, i)
    return labels, load


@compiled()
def _mean_conditional(graph: Graph, theta: Array, labels: Mask) -> Array:
    """Average P(necessary | theta, other labels), which varies less than the label itself."""
    total = np.zeros(labels.shape[1])
    for row in range(len(labels)):
        beta, gamma, lambda_ = theta[row, 0], theta[row, 1], theta[row, 2]
        for i in range(len(total)):
            activity = beta * graph.trend[i]
            for edge in range(graph.start[i], graph.start[i + 1]):
                if labels[row, graph.neighbour[edge]]:
                    activity *= gamma if graph.weight[edge] == 1 else 0.0
            if activity > 0:
                total[i] += activity / (activity + lambda_)
    return total / len(labels)
