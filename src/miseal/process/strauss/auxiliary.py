"""The paper's sampler (sections 5 and 6): an auxiliary Strauss pattern cancels the constant."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from miseal.base.records import Array, Mask
from miseal.process import spatstat
from miseal.process.posterior import Posterior, Progress
from miseal.process.strauss.auxiliary_chain import Kernel, State, Tally, Target, run
from miseal.process.strauss.birth_death import MAX_ACTIVITY, Space, draw_statistics, space_of
from miseal.process.strauss.control import AuxiliaryControl
from miseal.process.strauss.model import Model, Priors
from miseal.process.strauss.pattern import Pattern, most_necessary, prepare

PAPER_SIGMA, PAPER_CORRELATION = (0.07, 0.05), -0.7
MPLE_INTERVAL = 1_000
TARGET_ACCEPTANCE = 0.234
SCALE_RANGE = (0.7, 3.0)
"""Of the proposal, in posterior standard deviations. The auxiliary pattern's noise alone can hold
the acceptance below its target, and smaller steps would then only slow the chain."""

PILOT_STAGES, PILOT_ITERATIONS, PILOT_THINNING, PILOT_SCALE = 8, 12_500, 25, 1.3
GUARD_PATTERNS = 200
GUARD_RADIUS = 0.3
"""How far theta-hat may be from the posterior's centre, in standard deviations of the log
density ratio of a pattern. The auxiliary pattern's weight grows noisier with that distance."""
REPORTS = 100

Run = Callable[[Kernel, State, int, int], tuple[Array, Mask, Tally]]


@dataclass(frozen=True)
class Pilot:
    """Roughly where the posterior of (log beta, log gamma) is."""

    centre: Array
    spread: Array
    """The Cholesky factor of its covariance."""
    information: Array
    """The covariance of a Strauss pattern's (n, s_R) at the centre."""

    def guard(self, mple: tuple[float, float]) -> Array:
        """log theta-hat: the MPLE, drawn in towards the centre as far as need be."""
        with np.errstate(divide="ignore", invalid="ignore"):
            offset = np.log(np.minimum(mple, (math.inf, 1.0))) - self.centre
        offset[~np.isfinite(offset)] = 0
        distance = math.sqrt(offset @ self.information @ offset)
        return self.centre + offset * GUARD_RADIUS / max(distance, GUARD_RADIUS)


def sample_auxiliary(
    points: Array,
    model: Model,
    priors: Priors,
    rng: np.random.Generator,
    control: AuxiliaryControl = AuxiliaryControl(),  # noqa: B008 (frozen)
    progress: Progress | None = None,
) -> Posterior:
    """One chain of the paper's algorithm. Needs R with spatstat."""
    pattern = prepare(points, model, priors)
    spatstat.require_spatstat()
    space = space_of(model)
    shapes = priors.beta_shape, priors.beta_rate, priors.gamma_a, priors.gamma_b
    target = Target(*map(float, (*shapes, priors.lambda_shape, priors.lambda_rate + model.area)))
    advance: Run = partial(run, pattern.graph, space, target, rng=rng)
    state = _start(pattern, model, priors)
    pilot = _pilot(advance, state, space, rng)
    kernel, mples = _burn_in(advance, state, pilot, pattern, model, control, space, rng)

    stretch = control.thinning * math.ceil(control.iterations / control.thinning / REPORTS)
    parts = []
    for done in range(0, control.iterations, stretch):
        length = min(stretch, control.iterations - done)
        parts.append(advance(kernel, state, length, control.thinning))
        if progress:
            progress(done + length, control.iterations)
    thetas, labels, tallies = zip(*parts, strict=True)
    tally = Tally(*np.sum(tallies, axis=0).tolist())
    acceptance = {
        "beta_gamma": tally.moves_accepted / max(tally.moves_tried, 1),
        "labels": tally.flips_accepted / max(tally.flips_tried, 1),
    }
    warning = (
        f"{tally.moves_beyond_limit} proposals of beta were too large to simulate and were "
        "rejected, which cuts off its posterior: give beta a prior with a shorter tail."
    )
    return pattern.posterior(
        np.concatenate(thetas)[None],
        np.concatenate(labels)[None],
        acceptance,
        _details(kernel, mples, control),
        (warning,) if tally.moves_beyond_limit else (),
    )


def _start(pattern: Pattern, model: Model, priors: Priors) -> State:
    labels, load = most_necessary(pattern.graph)
    beta = (priors.beta_shape + labels.sum()) / (priors.beta_rate + model.mass)
    gamma = priors.gamma_a / (priors.gamma_a + priors.gamma_b)
    position = np.log([min(beta, MAX_ACTIVITY / model.mass / 2), gamma])
    lambda_ = (priors.lambda_shape + (~labels).sum()) / (priors.lambda_rate + model.area)
    return State(position, np.array([lambda_]), labels, load, np.zeros(2, np.int64))


def _pilot(advance: Run, state: State, space: Space, rng: np.random.Generator) -> Pilot:
    """A short exchange run. The paper's burn-in has 400 proposals: too few to learn a shape."""
    spread: Array = np.diag([1.0, 2.0]) / math.sqrt(len(state.labels) + 4)
    stages = []
    for _ in range(PILOT_STAGES):
        kernel = Kernel(PILOT_SCALE * spread, np.zeros(2), refresh=False, exchange=True)
        stages.append(advance(kernel, state, PILOT_ITERATIONS, PILOT_THINNING)[0][:, :2])
        recent = np.maximum(np.concatenate(stages[len(stages) // 3 :]), np.finfo(float).tiny)
        # The second term shrinks the steps of a chain that has not moved.
        spread = np.linalg.cholesky(np.cov(np.log(recent).T) + 0.02 * spread @ spread.T)
    beta, gamma = recent.mean(axis=0)
    statistics = [draw_statistics(space, beta, gamma, rng) for _ in range(GUARD_PATTERNS)]
    # The ridge keeps theta-hat in bounds where the patterns have no points or no pairs.
    return Pilot(np.log([beta, gamma]), spread, np.cov(np.transpose(statistics)) + np.eye(2) / 4)


def _burn_in(
    advance: Run,
    state: State,
    pilot: Pilot,
    pattern: Pattern,
    model: Model,
    control: AuxiliaryControl,
    space: Space,
    rng: np.random.Generator,
) -> tuple[Kernel, Array]:
    """Section 6: a new MPLE every 1,000 iterations, and their mean for the rest of the run."""
    paper_step = np.linalg.cholesky(
        np.outer(PAPER_SIGMA, PAPER_SIGMA) * [[1, PAPER_CORRELATION], [PAPER_CORRELATION, 1]]
    )

    def begin(log_theta_hat: Array, scale: float) -> Kernel:
        state.auxiliary[:] = draw_statistics(space, *np.exp(log_theta_hat), rng)  # type: ignore[call-arg]
        step = scale * pilot.spread if control.proposal == "tuned" else paper_step
        return Kernel(step, log_theta_hat, control.refresh, exchange=False)

    mples, guarded, scale = [], [pilot.centre], PILOT_SCALE
    for stage, done in enumerate(range(0, control.burn_in, MPLE_INTERVAL), start=1):
        length = min(MPLE_INTERVAL, control.burn_in - done)
        tally = advance(begin(guarded[-1], scale), state, length, length)[2]
        surplus = tally.moves_accepted / max(tally.moves_tried, 1) - TARGET_ACCEPTANCE
        scale = float(np.clip(scale * math.exp(4 * surplus / (1 + stage / 2)), *SCALE_RANGE))
        mples.append(spatstat.mple(pattern.points[state.labels], model))
        guarded.append(pilot.guard(mples[-1]))
    return begin(np.log(np.exp(guarded[1:]).mean(axis=0)), scale), np.array(mples)


def _details(kernel: Kernel, mples: Array, control: AuxiliaryControl) -> dict[str, Any]:
    def named(pair: Any) -> dict[str, float | None]:
        values = [float(value) if math.isfinite(value) else None for value in pair]
        return dict(zip(("beta", "gamma"), values, strict=True))

    finite = [column[np.isfinite(column)] for column in mples.T]
    sigma = np.linalg.norm(kernel.step, axis=1)
    return {
        "sampler": "auxiliary",
        "iterations": int(control.iterations),
        "burn_in": int(control.burn_in),
        "pilot_iterations": PILOT_STAGES * PILOT_ITERATIONS,
        "thinning": control.thinning,
        "refresh": control.refresh,
        "raw_mple": named(column.mean() if len(column) else math.nan for column in finite),
        "raw_mples": [named(pair) for pair in mples],
        "theta_hat": named(np.exp(kernel.log_theta_hat)),
        "proposal": {
            "kind": control.proposal,
            "sigma_log_beta": float(sigma[0]),
            "sigma_log_gamma": float(sigma[1]),
            "correlation": float(kernel.step[1, 0] / sigma[1]),
        },
    }
