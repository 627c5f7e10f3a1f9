"""Simulation of the model of the paper's section 4."""

import numpy as np

from miseal.errors import InputError
from miseal.process.birth_death import MAX_ACTIVITY, draw, space_of
from miseal.process.control import require_count
from miseal.process.model import Model, Parameters
from miseal.records import Array, Mask

MARGIN = 4
"""Patterns for keeps get this many times the steps needed, since crowded ones settle slowly."""


def simulate_strauss(
    model: Model, beta: float, gamma: float, rng: np.random.Generator, draws: int = 1
) -> list[Array]:
    """Independent patterns of the Strauss process with hard core and trend `beta` * mu."""
    Parameters(beta, gamma, 0.0)
    require_count("draws", draws, 0)
    _require_feasible("beta times the integral of the intensity", beta * model.mass)
    space = space_of(model)
    patterns = []
    for _ in range(draws):
        state, n = draw(space, float(beta), float(gamma), MARGIN, rng)
        patterns.append(state[:, :n].T.astype(float, order="C") * model.pixel_size + model.origin)
    return patterns


def simulate_superposition(
    model: Model, parameters: Parameters, rng: np.random.Generator
) -> tuple[Array, Mask]:
    """Necessary and random points in a random order, and which of them are necessary."""
    expected = parameters.lambda_ * model.area
    _require_feasible("lambda times the window's area", expected)
    (necessary,) = simulate_strauss(model, parameters.beta, parameters.gamma, rng)
    pixels = rng.choice(np.flatnonzero(model.window), rng.poisson(expected))
    rows, cols = np.unravel_index(pixels, model.window.shape)
    noise = np.column_stack([cols, rows]) + rng.uniform(-0.5, 0.5, (len(pixels), 2))
    points = np.concatenate([necessary, noise * model.pixel_size + model.origin])
    order = rng.permutation(len(points))
    return points[order], order < len(necessary)


def _require_feasible(name: str, expected: float) -> None:
    if expected > MAX_ACTIVITY:
        raise InputError(
            f"Cannot simulate: {name} is {expected:.3g}, and the limit is {MAX_ACTIVITY:,.0f}. "
            "Check that intensities are in points a unit area, in the coordinates' unit."
        )
