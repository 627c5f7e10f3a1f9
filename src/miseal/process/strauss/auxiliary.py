"""The paper's sampler (sections 5 and 6), with additions that make it mix.

An auxiliary Strauss pattern cancels the normalising constant. `published` runs the same chain
without the additions.
"""

import math
from dataclasses import dataclass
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
PAPER_STEP = np.linalg.cholesky(
    np.outer(PAPER_SIGMA, PAPER_SIGMA) * [[1, PAPER_CORRELATION], [PAPER_CORRELATION, 1]]
)
"""The Cholesky factor of the covariance of equation 13, with the paper's values."""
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


@dataclass(frozen=True, eq=False)
class Chain:
    """The Markov chain on one pattern. Its state changes in place."""

    pattern: Pattern
    model: Model
    space: Space
    target: Target
    state: State
    rng: np.random.Generator

    @classmethod
    def start(
        cls, points: Array, model: Model, priors: Priors, rng: np.random.Generator
    ) -> "Chain":
        pattern = prepare(points, model, priors)
        spatstat.require_spatstat()
        shapes = priors.beta_shape, priors.beta_rate, priors.gamma_a, priors.gamma_b
        lambda_rate = priors.lambda_rate + model.area
        target = Target(*map(float, (*shapes, priors.lambda_shape, lambda_rate)))
        return cls(pattern, model, space_of(model), target, _start(pattern, model, priors), rng)

    def advance(self, kernel: Kernel, iterations: int, thinning: int) -> tuple[Array, Mask, Tally]:
        graph, space, target = self.pattern.graph, self.space, self.target
        return run(graph, space, target, kernel, self.state, iterations, thinning, self.rng)

    def mple(self) -> tuple[float, float]:
        """Of (beta, gamma), from the points that are now labelled necessary."""
        return spatstat.mple(self.pattern.points[self.state.labels], self.model)

    def draw_auxiliary(self, theta: Array) -> None:
        """Replace the auxiliary pattern by one that is simulated at (beta, gamma)."""
        self.state.auxiliary[:] = draw_statistics(self.space, theta[0], theta[1], self.rng)

    def sample(
        self,
        kernel: Kernel,
        control: AuxiliaryControl,
        details: dict[str, Any],
        progress: Progress | None,
    ) -> Posterior:
        """The run that follows the burn-in."""
        stretch = control.thinning * math.ceil(control.iterations / control.thinning / REPORTS)
        parts = []
        for done in range(0, control.iterations, stretch):
            length = min(stretch, control.iterations - done)
            parts.append(self.advance(kernel, length, control.thinning))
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
        return self.pattern.posterior(
            np.concatenate(thetas)[None],
            np.concatenate(labels)[None],
            acceptance,
            details,
            (warning,) if tally.moves_beyond_limit else (),
        )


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
    """One chain of the paper's algorithm, tuned by a pilot run. Needs R with spatstat."""
    chain = Chain.start(points, model, priors, rng)
    kernel, mples = _burn_in(chain, _pilot(chain), control)
    pilot_iterations = PILOT_STAGES * PILOT_ITERATIONS
    details = run_details("auxiliary", kernel, control.proposal, mples, control, pilot_iterations)
    return chain.sample(kernel, control, details, progress)


def _start(pattern: Pattern, model: Model, priors: Priors) -> State:
    labels, load = most_necessary(pattern.graph)
    beta = (priors.beta_shape + labels.sum()) / (priors.beta_rate + model.mass)
    gamma = priors.gamma_a / (priors.gamma_a + priors.gamma_b)
    position = np.log([min(beta, MAX_ACTIVITY / model.mass / 2), gamma])
    lambda_ = (priors.lambda_shape + (~labels).sum()) / (priors.lambda_rate + model.area)
    return State(position, np.array([lambda_]), labels, load, np.zeros(2, np.int64))


def _pilot(chain: Chain) -> Pilot:
    """A short exchange run. The paper's burn-in has 400 proposals: too few to learn a shape."""
    spread: Array = np.diag([1.0, 2.0]) / math.sqrt(len(chain.state.labels) + 4)
    stages = []
    for _ in range(PILOT_STAGES):
        kernel = Kernel(PILOT_SCALE * spread, np.zeros(2), refresh=False, exchange=True)
        stages.append(chain.advance(kernel, PILOT_ITERATIONS, PILOT_THINNING)[0][:, :2])
        recent = np.maximum(np.concatenate(stages[len(stages) // 3 :]), np.finfo(float).tiny)
        # The second term shrinks the steps of a chain that has not moved.
        spread = np.linalg.cholesky(np.cov(np.log(recent).T) + 0.02 * spread @ spread.T)
    beta, gamma = recent.mean(axis=0)
    statistics = [
        draw_statistics(chain.space, beta, gamma, chain.rng) for _ in range(GUARD_PATTERNS)
    ]
    # The ridge keeps theta-hat in bounds where the patterns have no points or no pairs.
    return Pilot(np.log([beta, gamma]), spread, np.cov(np.transpose(statistics)) + np.eye(2) / 4)


def _burn_in(chain: Chain, pilot: Pilot, control: AuxiliaryControl) -> tuple[Kernel, Array]:
    """Section 6: a new MPLE every 1,000 iterations, and their mean for the rest of the run."""

    def begin(log_theta_hat: Array, scale: float) -> Kernel:
        chain.draw_auxiliary(np.exp(log_theta_hat))
        step = scale * pilot.spread if control.proposal == "tuned" else PAPER_STEP
        return Kernel(step, log_theta_hat, control.refresh, exchange=False)

    mples, guarded, scale = [], [pilot.centre], PILOT_SCALE
    for stage, done in enumerate(range(0, control.burn_in, MPLE_INTERVAL), start=1):
        length = min(MPLE_INTERVAL, control.burn_in - done)
        tally = chain.advance(begin(guarded[-1], scale), length, length)[2]
        surplus = tally.moves_accepted / max(tally.moves_tried, 1) - TARGET_ACCEPTANCE
        scale = float(np.clip(scale * math.exp(4 * surplus / (1 + stage / 2)), *SCALE_RANGE))
        mples.append(chain.mple())
        guarded.append(pilot.guard(mples[-1]))
    return begin(np.log(np.exp(guarded[1:]).mean(axis=0)), scale), np.array(mples)


def run_details(
    sampler: str,
    kernel: Kernel,
    proposal: str,
    mples: Array,
    control: AuxiliaryControl,
    pilot_iterations: int,
) -> dict[str, Any]:
    """How the chain was run, for `summary.json`."""

    def named(pair: Any) -> dict[str, float | None]:
        values = [float(value) if math.isfinite(value) else None for value in pair]
        return dict(zip(("beta", "gamma"), values, strict=True))

    finite = [column[np.isfinite(column)] for column in mples.T]
    sigma = np.linalg.norm(kernel.step, axis=1)
    return {
        "sampler": sampler,
        "iterations": int(control.iterations),
        "burn_in": int(control.burn_in),
        "pilot_iterations": pilot_iterations,
        "thinning": control.thinning,
        "refresh": kernel.refresh,
        "swaps": kernel.swaps,
        "raw_mple": named(column.mean() if len(column) else math.nan for column in finite),
        "raw_mples": [named(pair) for pair in mples],
        "theta_hat": named(np.exp(kernel.log_theta_hat)),
        "proposal": {
            "kind": proposal,
            "sigma_log_beta": float(sigma[0]),
            "sigma_log_gamma": float(sigma[1]),
            "correlation": float(kernel.step[1, 0] / sigma[1]),
        },
    }
