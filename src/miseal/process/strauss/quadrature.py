"""theta integrated out: the weight of a labelling by its (n, s_R), and draws of theta given that.

The integral over (beta, gamma) is a midpoint sum. Its cells are even in coordinates where the
conditional posterior has about the same least spread everywhere, and a fraction of that wide.
"""

import math
from typing import NamedTuple

import numpy as np

from miseal.base.jit import compiled
from miseal.base.records import Array
from miseal.process.strauss.model import Priors
from miseal.process.strauss.table import Table

CELL_WIDTH = 0.35
"""In standard deviations of the narrowest conditional posterior."""
NEGLIGIBLE = -30.0
"""Terms this far below the largest, in logs, are skipped."""


class Quadrature(NamedTuple):
    """For a pattern of k points; n counts the necessary ones."""

    beta_edges: Array
    gamma_edges: Array
    log_beta: Array
    log_gamma: Array
    cells: Array
    """(gamma, beta): the log of a cell's prior mass over Z."""
    by_gamma: Array
    """(n, gamma): the log of the sum over beta of beta^n times that."""
    noise: Array
    """(n,): the log of the integral of the Poisson density of k - n points over lambda's prior."""
    weights: Array
    """(n, s_R): what `log_weight` has worked out so far, and NaN elsewhere."""


def quadrature_for(table: Table, priors: Priors, k: int, pairs: int) -> Quadrature:
    a, b, mass = priors.beta_shape, priors.beta_rate, table.model.mass
    # Whatever the labels, beta lies between Gamma(a, b + mass) and Gamma(a + k, b) in distribution.
    limits = max(a - 7 * math.sqrt(a), 0) / (b + mass), (a + k + 7 * math.sqrt(a + k) + 15) / b
    knee = (a + k + 1) / (b + mass)
    low, high = np.arcsinh(np.sqrt(np.array(limits) / knee))
    betas = knee * np.sinh(_edges_and_middles(low, high, 8 * (a + k + 4))) ** 2
    p, q = priors.gamma_a, priors.gamma_b
    gammas = np.sin(_edges_and_middles(0, np.pi / 2, 4 * (p + q + pairs + 2 * k + 10))) ** 2
    beta, gamma = betas[1::2], gammas[1::2]

    beta_mass = np.log(np.diff(betas[::2])) + _log_mean_power(betas, a) - b * beta
    beta_mass += a * math.log(b) - math.lgamma(a)
    gamma_mass = np.log(np.diff(gammas[::2])) + _log_mean_power(gammas, p)
    gamma_mass += _log_mean_power(1 - gammas, q)
    gamma_mass += math.lgamma(p + q) - math.lgamma(p) - math.lgamma(q)
    cells = gamma_mass[:, None] + beta_mass - table.log_z(beta, gamma[:, None])

    shape, rate = priors.lambda_shape, priors.lambda_rate
    area = table.model.area
    noise = [math.lgamma(shape + k - n) - (k - n) * math.log(rate + area) for n in range(k + 1)]
    return Quadrature(
        beta_edges=betas[::2].copy(),
        gamma_edges=gammas[::2].copy(),
        log_beta=np.log(beta),
        log_gamma=np.log(gamma),
        cells=cells,
        by_gamma=_sum_over_beta(cells, np.log(beta), k),
        noise=np.array(noise) - math.lgamma(shape) - shape * math.log1p(area / rate),
        weights=np.full((k + 1, pairs + 1), np.nan),
    )


def _edges_and_middles(low: float, high: float, information: float) -> Array:
    return np.linspace(low, high, 2 * math.ceil((high - low) * information**0.5 / CELL_WIDTH) + 1)


def _log_mean_power(nodes: Array, shape: float) -> Array:
    """log x^(shape - 1) in each cell: at its middle, or averaged if it has a pole at 0."""
    if shape >= 1:
        return (shape - 1) * np.log(nodes[1::2])
    return np.log(np.diff(nodes[::2] ** shape) / (shape * np.diff(nodes[::2])))


@compiled(fastmath=True)
def _log_sum(offsets: Array, slopes: Array, power: int) -> tuple[float, float]:
    """The largest of `offsets + power * slopes`, and the sum of their exponentials over its."""
    top = offsets[0] + power * slopes[0]
    for i in range(len(offsets)):
        top = max(top, offsets[i] + power * slopes[i])
    total = 0.0
    for i in range(len(offsets)):
        term = offsets[i] + power * slopes[i] - top
        if term > NEGLIGIBLE:
            total += math.exp(term)
    return top, total


@compiled()
def _sum_over_beta(cells: Array, log_beta: Array, k: int) -> Array:
    sums = np.empty((k + 1, len(cells)))
    for row in range(len(cells)):
        for n in range(k + 1):
            top, total = _log_sum(cells[row], log_beta, n)
            sums[n, row] = top + math.log(total)
    return sums


@compiled()
def log_weight(quadrature: Quadrature, n: int, s: int) -> float:
    """The log joint density of a pattern and its labels, less the sum of log mu over the n."""
    if math.isnan(quadrature.weights[n, s]):
        top, total = _log_sum(quadrature.by_gamma[n], quadrature.log_gamma, s)
        quadrature.weights[n, s] = top + math.log(total) + quadrature.noise[n]
    return quadrature.weights[n, s]


@compiled()
def _draw_cell(offsets: Array, slopes: Array, power: int, chance: float) -> int:
    top, total = _log_sum(offsets, slopes, power)
    left, last = chance * total, 0
    for i in range(len(offsets)):
        term = offsets[i] + power * slopes[i] - top
        if term > NEGLIGIBLE:
            left, last = left - math.exp(term), i
            if left < 0:
                break
    return last


@compiled()
def draw_strauss(quadrature: Quadrature, statistics: Array, rng: np.random.Generator) -> Array:
    """A row (beta, gamma) from its conditional posterior for each row (n, s_R)."""
    draws = np.empty((len(statistics), 2))
    betas, gammas = quadrature.beta_edges, quadrature.gamma_edges
    for i in range(len(statistics)):
        n, s = statistics[i, 0], statistics[i, 1]
        row = _draw_cell(quadrature.by_gamma[n], quadrature.log_gamma, s, rng.random())
        col = _draw_cell(quadrature.cells[row], quadrature.log_beta, n, rng.random())
        draws[i, 0] = betas[col] + rng.random() * (betas[col + 1] - betas[col])
        draws[i, 1] = gammas[row] + rng.random() * (gammas[row + 1] - gammas[row])
    return draws
