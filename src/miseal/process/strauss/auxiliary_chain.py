"""The random-scan Markov chain of the paper's section 5, compiled."""

import math
from typing import NamedTuple

import numpy as np

from miseal.base.jit import compiled
from miseal.base.records import Array, Mask
from miseal.process.strauss.birth_death import MAX_ACTIVITY, Space, draw_statistics
from miseal.process.strauss.pattern import CONFLICT, Graph, flip

P_THETA = 0.05
P_LAMBDA = 0.2
"""The share of updates of theta that go to lambda."""


class Target(NamedTuple):
    """The priors' constants, and the rate of lambda given the labels."""

    beta_shape: float
    beta_rate: float
    gamma_a: float
    gamma_b: float
    lambda_shape: float
    lambda_posterior_rate: float


class State(NamedTuple):
    """Changed in place by `run`."""

    log_strauss: Array
    """(log beta, log gamma)."""
    lambda_: Array
    """One value."""
    labels: Mask
    load: Array
    auxiliary: Array
    """(n, s_R) of the auxiliary pattern."""


class Kernel(NamedTuple):
    """How the chain moves."""

    step: Array
    """The Cholesky factor of the proposal's covariance."""
    log_theta_hat: Array
    refresh: bool
    exchange: bool
    """Let theta-hat follow theta, which is Murray's exchange algorithm: for the pilot run only."""
    swaps: bool = True
    """Let two points within one hard core exchange their labels, which the paper does not."""


class Tally(NamedTuple):
    flips_tried: int
    flips_accepted: int
    moves_tried: int
    moves_accepted: int
    moves_beyond_limit: int


@compiled()
def log_hastings_ratio(
    target: Target,
    old: Array,
    new: Array,
    log_theta_hat: Array,
    necessary: tuple[int, int],
    old_auxiliary: tuple[int, int],
    new_auxiliary: tuple[int, int],
) -> float:
    """The log of equation 16, for a move in (log beta, log gamma); a pattern is its (n, s_R)."""
    # The proposal's ratio beta' gamma' / (beta gamma) cancels the -1 in the priors' exponents.
    ratio = target.beta_shape * (new[0] - old[0]) + target.gamma_a * (new[1] - old[1])
    ratio -= target.beta_rate * (math.exp(new[0]) - math.exp(old[0]))
    ratio += (target.gamma_b - 1) * math.log(math.expm1(new[1]) / math.expm1(old[1]))
    for i in range(2):
        ratio += (new[i] - old[i]) * necessary[i]
        ratio += (log_theta_hat[i] - new[i]) * new_auxiliary[i]
        ratio -= (log_theta_hat[i] - old[i]) * old_auxiliary[i]
    return ratio


@compiled()
def _move_strauss(
    space: Space,
    target: Target,
    kernel: Kernel,
    state: State,
    new: Array,
    rng: np.random.Generator,
) -> bool:
    """Accept or reject `new`, with a pattern simulated there."""
    old = state.log_strauss
    hat = old if kernel.exchange else kernel.log_theta_hat
    auxiliary = state.auxiliary[0], state.auxiliary[1]
    if kernel.refresh:
        # A Gibbs step: under the target, the auxiliary pattern is independent of all else.
        auxiliary = draw_statistics(space, math.exp(hat[0]), math.exp(hat[1]), rng)
    proposed = draw_statistics(space, math.exp(new[0]), math.exp(new[1]), rng)
    n = ends = 0
    for i in range(len(state.labels)):
        if state.labels[i]:
            n, ends = n + 1, ends + state.load[i]
    ratio = log_hastings_ratio(target, old, new, hat, (n, ends // 2), auxiliary, proposed)
    accepted = -rng.standard_exponential() < ratio
    if accepted:
        old[0], old[1], auxiliary = new[0], new[1], proposed
    state.auxiliary[0], state.auxiliary[1] = auxiliary
    return accepted


@compiled()
def _swap_labels(
    graph: Graph, labels: Mask, load: Array, i: int, gamma: float, chance: float
) -> None:
    """Offer i the label of the one necessary point that blocks it.

    With flips alone both would have to be random first, which can be rare enough to stall them.
    """
    for edge in range(graph.start[i], graph.start[i + 1]):
        j = graph.neighbour[edge]
        if labels[j] and graph.weight[edge] == CONFLICT:
            present = graph.trend[j] * gamma ** load[j]
            if chance * present < graph.trend[i] * gamma ** (load[i] - CONFLICT):
                flip(graph, labels, load, j)
                flip(graph, labels, load, i)
            return


@compiled()
def run(
    graph: Graph,
    space: Space,
    target: Target,
    kernel: Kernel,
    state: State,
    iterations: int,
    thinning: int,
    rng: np.random.Generator,
) -> tuple[Array, Mask, Tally]:
    """Move `state` on; return every `thinning`-th (beta, gamma, lambda) and label vector."""
    labels, load, position = state.labels, state.load, state.log_strauss
    k = len(labels)
    thetas = np.empty((iterations // thinning, 3))
    stored = np.empty((iterations // thinning, k), np.bool_)
    beta, gamma, lambda_ = math.exp(position[0]), math.exp(position[1]), state.lambda_[0]
    new = np.empty(2)
    flips_tried = flips = moves_tried = moves = beyond_limit = 0
    for iteration in range(1, iterations + 1):
        if rng.random() >= P_THETA:
            if k:
                # Section 5.3: the ratio is activity / lambda towards "necessary".
                i = int(rng.random() * k)
                activity = beta * graph.trend[i] * gamma ** load[i] if load[i] < CONFLICT else 0.0
                present, other = (activity, lambda_) if labels[i] else (lambda_, activity)
                flips_tried += 1
                if rng.random() * present < other:
                    flip(graph, labels, load, i)
                    flips += 1
                elif kernel.swaps and CONFLICT <= load[i] < 2 * CONFLICT:
                    _swap_labels(graph, labels, load, i, gamma, rng.random())
        elif rng.random() < P_LAMBDA:
            shape = target.lambda_shape + k - labels.sum()
            lambda_ = rng.standard_gamma(shape) / target.lambda_posterior_rate
        else:
            first, second = rng.standard_normal(), rng.standard_normal()
            new[0] = position[0] + kernel.step[0, 0] * first
            new[1] = position[1] + kernel.step[1, 0] * first + kernel.step[1, 1] * second
            moves_tried += 1
            if math.exp(new[0]) * space.mass > MAX_ACTIVITY:
                beyond_limit += 1
            elif new[1] < 0 and _move_strauss(space, target, kernel, state, new, rng):
                beta, gamma = math.exp(new[0]), math.exp(new[1])
                moves += 1
        if iteration % thinning == 0:
            row = iteration // thinning - 1
            thetas[row, 0], thetas[row, 1], thetas[row, 2] = beta, gamma, lambda_
            for i in range(k):
                stored[row, i] = labels[i]
    state.lambda_[0] = lambda_
    return thetas, stored, Tally(flips_tried, flips, moves_tried, moves, beyond_limit)
