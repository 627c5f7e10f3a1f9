"""The Strauss process's normalising constant, tabulated once for a model.

Z(beta, gamma) is the sum over all patterns of gamma^s_R times the product of beta * mu, so that
Z(0, gamma) = 1. With A = beta * (integral of mu), and t the neighbours of a point drawn from mu,
the Georgii-Nguyen-Zessin formula gives its gradient as averages over a birth-death chain:

    d log Z / d log beta = E n = A E gamma^t        d log Z / d gamma = A / 2 E t gamma^(t - 1)

Chains on a lattice of (beta, gamma) measure these, and generalised least squares fits one smooth
surface to them all. Unlike histograms, the chains need not overlap, so larger patterns need no
more of them; the fit's covariance is the table's Monte Carlo error.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from miseal.base.jit import compiled
from miseal.base.records import Array
from miseal.process.strauss.birth_death import (
    BLOCK,
    MAX_ACTIVITY,
    Space,
    advance,
    draw_places,
    empty_state,
    space_of,
)
from miseal.process.strauss.control import require_count
from miseal.process.strauss.model import Model, Priors, require_number
from miseal.process.strauss.pattern import MAX_POINTS
from miseal.process.strauss.surface import Axes, Surface, lobatto

DEGREES, GOOD_MISFIT = (9, 14, 22), 2.0
"""Surfaces of these degrees, on ever finer lattices, are tried until one fits."""
CEILING_NODES = 13
LIFETIMES = 400
"""The length of a chain at effort 1."""
BATCHES, LEAST_BATCH_LIFETIMES, SETTLING_LIFETIMES = 32, 3, 10
WEIGHT_NOISE = 1 + 2 * (3 + 1) / BATCHES
"""The variance that a fit gains from weighting by estimated 3 x 3 covariances, to first order."""
ERROR_FLOOR = 1e-3
"""No measured gradient is trusted beyond this: a batch variance misses events that are rare."""

TAIL_DROP = 12.0
"""The table ends where the log posterior density of log beta has fallen by this much ..."""
REACH = 16.0
"""... or at first where A is this many times the pattern's size, if that comes sooner."""
LEAST_SIZE = 20
CLIMB = 1.2
DIFFERENCE = 1e-5


@dataclass(frozen=True, eq=False)
class Table:
    """log Z of one model, for every gamma and for beta up to a ceiling. Made by `build_table`."""

    model: Model
    surface: Surface
    coefficients: Array
    error_factor: Array
    """The coefficients' covariance is this matrix times its transpose."""
    misfit: float
    """Chi-square for each degree of freedom: about 1 when the surface follows the chains."""
    steps: int

    def covers(self, beta: Array, gamma: Array) -> Array:
        return beta <= self.surface.ceiling(gamma)

    def log_z(self, beta: Array, gamma: Array) -> Array:
        """log Z; above the ceiling, its tangent in log beta.

        log Z is convex, so the tangent is too low, and a posterior computed from it has too much
        weight above the ceiling rather than too little: a table that is too small shows itself.
        """
        beta, gamma = np.asarray(beta, float), np.asarray(gamma, float)
        ceiling = self.surface.ceiling(gamma)
        at_ceiling, below, within = (
            self.surface.value(self.coefficients, where, gamma)
            for where in (ceiling, ceiling * math.exp(-DIFFERENCE), np.minimum(beta, ceiling))
        )
        return within + (at_ceiling - below) / DIFFERENCE * np.log(np.maximum(beta / ceiling, 1))

    def errors(self, beta: Array, gamma: Array) -> Array:
        """The error of log Z at each point, as a row of weights on independent standard normals."""
        inside = np.minimum(beta, self.surface.ceiling(gamma))
        return self.surface.basis(inside, gamma) @ self.error_factor


def build_table(
    model: Model,
    priors: Priors,
    rng: np.random.Generator,
    size: int | None = None,
    effort: float = 1.0,
    reach: float = REACH,
) -> Table:
    """A table that covers the posterior of patterns of up to `size` points under `priors`.

    By default `size` suits nearly every pattern drawn from the priors. The table serves other
    patterns and priors as well; a sampler that finds it too small builds itself a larger one.
    """
    if size is None:
        beta = (priors.beta_shape + 3 * math.sqrt(priors.beta_shape)) / priors.beta_rate
        size = int(min(beta * model.mass + 2 * priors.lambda_0 * model.area, MAX_POINTS))
    require_count("size", size, 0)
    require_number("effort", effort)
    require_number("reach", reach)
    space, scale = space_of(model), size + LEAST_SIZE
    axes = _axes(space, scale, rng)
    gammas = axes.gamma_at(lobatto(CEILING_NODES))
    most = min(reach * scale, MAX_ACTIVITY / 2)
    ceilings = np.array([_ceiling(space, priors, size, most, gamma, rng) for gamma in gammas])
    steps = 0
    for degree in DEGREES:
        surface = Surface.over(axes, gammas, ceilings, degree)
        betas, rows = surface.lattice()
        measured = [
            _measure(space, row, gamma, scale, LIFETIMES * float(effort), rng)
            for row, gamma in zip(betas, rows, strict=True)
        ]
        steps += sum(row[1] for row in measured)
        batches = np.concatenate([row[0] for row in measured])
        nodes = betas.ravel(), np.repeat(rows, betas.shape[1])
        table = Table(model, surface, *_fit(surface, *nodes, batches, effort), steps)
        if table.misfit <= GOOD_MISFIT:
            break
    return table


def _axes(space: Space, scale: int, rng: np.random.Generator) -> Axes:
    places = np.empty((8, 2, BLOCK), np.float32)
    for block, seed in zip(places, rng.integers(2**63, size=8, dtype=np.uint64), strict=True):
        draw_places(space, block, seed)
    (x, y), (other_x, other_y) = np.hstack(list(places[:4])), np.hstack(list(places[4:]))
    distances = np.hypot(x[:, None] - other_x, y[:, None] - other_y)
    p_hard_core = float((distances < space.hard_core).mean())
    p_close = float((distances <= space.interaction_distance).mean()) + 1 / distances.size
    return Axes(space.mass, p_hard_core, p_close, margin=0.5 / (1 + 2 * scale * p_close))


def _ceiling(
    space: Space, priors: Priors, size: int, most: float, gamma: float, rng: np.random.Generator
) -> float:
    """Climb in beta until its posterior has died away even if all `size` points are necessary."""
    pull = priors.beta_shape + size
    # Below this start the density still rises, since E n is at most A.
    beta = min(pull / (priors.beta_rate + space.mass), most / space.mass)
    state, n, drop = empty_state(most * CLIMB), 0, 0.0
    while drop < TAIL_DROP and beta * space.mass < most:
        activity = beta * space.mass
        steps = int(SETTLING_LIFETIMES * (activity + n + LEAST_SIZE))
        n, mean_n, _, _ = advance(space, state, n, activity, gamma, steps, rng)
        drop += max(mean_n + priors.beta_rate * beta - pull, 0) * math.log(CLIMB)
        beta *= CLIMB
    return beta


@compiled()
def _measure(
    space: Space, betas: Array, gamma: float, scale: int, lifetimes: float, rng: np.random.Generator
) -> tuple[Array, int]:
    """Batch means (beta, batch, 3) of the gradient's three estimates, and the steps they took."""
    batches = np.empty((len(betas), BATCHES, 3))
    state, n, total = empty_state(betas[-1] * space.mass), np.int64(0), 0
    for node in range(len(betas)):
        activity = betas[node] * space.mass
        settling = int(SETTLING_LIFETIMES * 2 * (activity + 2))
        n, mean_n, _, _ = advance(space, state, n, activity, gamma, settling, rng)  # type: ignore[assignment,arg-type]
        lifetime = activity + mean_n + 1
        # Crowded chains are dear and lie in the posterior's tail, so they get fewer lifetimes.
        budget = lifetimes * min(max(lifetime, scale), 4 * scale) / BATCHES
        steps = int(max(budget, LEAST_BATCH_LIFETIMES * lifetime))
        for batch in range(BATCHES):
            n, mean_n, welcome, slope = advance(space, state, n, activity, gamma, steps, rng)  # type: ignore[assignment,arg-type]
            batches[node, batch, 0] = mean_n
            batches[node, batch, 1] = activity * welcome
            batches[node, batch, 2] = activity * slope / 2
        total += settling + BATCHES * steps
    return batches, total


def _fit(
    surface: Surface, beta: Array, gamma: Array, batches: Array, effort: float
) -> tuple[Array, Array, float]:
    """Coefficients, error factor and misfit."""
    up, step = math.exp(DIFFERENCE), DIFFERENCE * surface.axes.margin

    def gradient(function: Callable[[Array, Array], Array]) -> Array:
        by_beta = (function(beta * up, gamma) - function(beta / up, gamma)) / (2 * DIFFERENCE)
        by_gamma = (function(beta, gamma + step) - function(beta, gamma - step)) / (2 * step)
        return np.stack([by_beta, by_beta, by_gamma], axis=1)

    means = batches.mean(axis=1)
    deviations = batches - means[:, None]
    covariance = np.einsum("nbi,nbj->nij", deviations, deviations) / (BATCHES * (BATCHES - 1))
    floor = ERROR_FLOOR**2 / effort * (1 + means)
    whiten = np.linalg.inv(np.linalg.cholesky(covariance + floor[:, None] * np.eye(3)))
    design = (whiten @ gradient(surface.basis)).reshape(means.size, -1)
    observed = (whiten @ (means - gradient(surface.axes.mean_field))[..., None]).ravel()
    q, r = np.linalg.qr(design)
    coefficients = np.linalg.solve(r, q.T @ observed)
    misfit = float(np.sum((observed - design @ coefficients) ** 2) / (len(observed) - len(r)))
    return coefficients, np.linalg.inv(r) * math.sqrt(max(misfit, 1) * WEIGHT_NOISE), misfit
