"""Gibbs sweeps over the labels with theta integrated out, on a table that is large enough."""

import itertools
import math
from dataclasses import dataclass

import numpy as np

from miseal.base.errors import InputError
from miseal.base.jit import compiled
from miseal.base.records import Array, Mask
from miseal.process.posterior import Progress
from miseal.process.strauss.control import CollapsedControl
from miseal.process.strauss.model import Model, Priors
from miseal.process.strauss.pattern import CONFLICT, Graph, Pattern, flip, most_necessary
from miseal.process.strauss.quadrature import Quadrature, draw_strauss, log_weight, quadrature_for
from miseal.process.strauss.table import REACH, Table, build_table

REACHES = (REACH, 4 * REACH, 16 * REACH)
MOST_UNCOVERED = 5e-4
"""The share of draws above the table's ceiling that is let pass; it overstates the true share."""
MOST_MISFIT = 3.0
NULL_DRAWS = 4_000


@dataclass(frozen=True, eq=False)
class Run:
    """Draws, as arrays (chain, draw, ...), with what they were drawn from."""

    table: Table
    tables_built: int
    quadrature: Quadrature
    labels: Mask
    statistics: Array
    """(n, s_R) of the necessary points."""
    strauss: Array
    """(beta, gamma)."""
    null_strauss: Array
    """Rows of (beta, gamma) given that every point is necessary, if asked for."""
    flip_rate: float

    @property
    def uncovered(self) -> float:
        """The share of draws above the table's ceiling."""
        draws = self.strauss.reshape(-1, 2), self.null_strauss
        return max(float(np.mean(~self.table.covers(*part.T))) for part in draws if len(part))

    @property
    def warnings(self) -> tuple[str, ...]:
        found = []
        if self.uncovered > MOST_UNCOVERED:
            found.append(
                f"{self.uncovered:.1%} of the draws of beta are too large for any table of the "
                "normalising constant and rest on extrapolation: give beta a prior with a shorter "
                "tail, or shorten the distances."
            )
        if self.table.misfit > MOST_MISFIT:
            found.append(
                "The collapsed sampler relies on a table of the model's normalising constant, "
                "which it fits to simulations. That fit is poor (chi-square "
                f"{self.table.misfit:.1f} per degree of freedom), so the table's error may be more "
                "than stated: compare with the auxiliary sampler."
            )
        return tuple(found)


def explore(
    pattern: Pattern,
    model: Model,
    priors: Priors,
    rng: np.random.Generator,
    control: CollapsedControl,
    progress: Progress | None = None,
    table: Table | None = None,
    null: bool = False,
) -> Run:
    """Run the chains, and again on a larger table for as long as they leave the one they have."""
    if table is not None and not table.model.same_as(model):
        raise InputError("The table was built for another intensity or other distances.")
    k = len(pattern.points)
    larger = (build_table(model, priors, rng, k, control.table_effort, reach) for reach in REACHES)
    given = [] if table is None else [table]
    for built, candidate in enumerate(itertools.chain(given, larger), start=1 - len(given)):
        quadrature = quadrature_for(candidate, priors, k, pattern.pairs)
        chains = []
        for chain in range(control.chains):
            labels, load = most_necessary(pattern.graph)
            if chain % 2:  # Opposite starts, so that R-hat can see a second mode.
                labels[:], load[:] = False, 0
            lengths = int(control.burn_in), int(control.iterations), int(control.thinning)
            chains.append(_sweeps(pattern.graph, quadrature, labels, load, *lengths, rng))
            if progress:
                progress((chain + 1) * control.iterations, control.chains * control.iterations)
        labels, statistics, flips = map(np.array, zip(*chains, strict=True))
        strauss = draw_strauss(quadrature, statistics.reshape(-1, 2), rng).reshape(statistics.shape)
        all_necessary = np.tile([k, pattern.pairs], (NULL_DRAWS if null else 0, 1))
        null_strauss = draw_strauss(quadrature, all_necessary, rng)
        rate = float(flips.mean()) / max(k * (control.burn_in + control.iterations), 1)
        run = Run(candidate, built, quadrature, labels, statistics, strauss, null_strauss, rate)
        if run.uncovered <= MOST_UNCOVERED:
            break
    return run


@compiled()
def _sweeps(
    graph: Graph,
    quadrature: Quadrature,
    labels: Mask,
    load: Array,
    burn_in: int,
    sweeps: int,
    thinning: int,
    rng: np.random.Generator,
) -> tuple[Mask, Array, int]:
    """Every `thinning`-th label vector and its (n, s_R), and the number of flips."""
    k, weights, trend = len(labels), quadrature.weights, graph.trend
    stored = np.empty((sweeps // thinning, k), np.bool_)
    statistics = np.empty((sweeps // thinning, 2), np.int64)
    n = ends = flips = 0
    rivals = []
    for i in range(k):
        n, ends = n + labels[i], ends + labels[i] * load[i]
        for edge in range(graph.start[i], graph.start[i + 1]):
            j = graph.neighbour[edge]
            if j > i and graph.weight[edge] == CONFLICT and trend[i] > 0 and trend[j] > 0:
                rivals.append((i, j))
    s = ends // 2
    current = log_weight(quadrature, n, s)
    for sweep in range(1 - burn_in, sweeps + 1):
        for i in range(k):
            if load[i] >= CONFLICT or trend[i] == 0:
                continue
            sign = -1 if labels[i] else 1
            new_n, new_s = n + sign, s + sign * load[i]
            other = weights[new_n, new_s]
            if math.isnan(other):
                other = log_weight(quadrature, new_n, new_s)
            odds = math.exp(other - current) * (1 / trend[i] if labels[i] else trend[i])
            if rng.random() * (1 + odds) > 1:
                flip(graph, labels, load, i)
                n, s, current, flips = new_n, new_s, other, flips + 1
        # Two points inside the hard core trade labels, or both would have to be random first.
        for i, j in rivals:
            old, new = (i, j) if labels[i] else (j, i)
            if labels[old] and load[new] < 2 * CONFLICT:
                new_s = s - load[old] + load[new] - CONFLICT
                other = log_weight(quadrature, n, new_s)
                if rng.random() * (1 + math.exp(other - current) * trend[new] / trend[old]) > 1:
                    flip(graph, labels, load, old)
                    flip(graph, labels, load, new)
                    s, current = new_s, other
        if sweep > 0 and sweep % thinning == 0:
            row = sweep // thinning - 1
            statistics[row, 0], statistics[row, 1] = n, s
            for i in range(k):
                stored[row, i] = labels[i]
    return stored, statistics, flips
