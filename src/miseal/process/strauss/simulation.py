"""Simulation of the model of the paper's section 4."""

import numpy as np

from miseal.base.errors import InputError
from miseal.base.records import Array, Mask
from miseal.process.strauss.birth_death import MAX_ACTIVITY, draw, space_of
from miseal.process.strauss.control import require_count
from miseal.process.strauss.model import Model, Parameters

MARGIN = 4
"""Patterns for keeps get this many times the steps needed, since crowded ones settle slowly."""


def simulate_strauss(
    model: Model, beta: float, gamma: float, rng: np.random.Generator, draws: int = 1
) -> list[Array]:
    """Independent patterns of the Strauss process with hard core and trend `beta` * mu."""
    Parameters(beta, gamma, 0.0)
    require_count("draws", draws, 0)
    _require_feasible("beta times the integral of the intensity", beta * model.mass)
    model = model.cropped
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
    points = np.concatenate([necessary, _uniform_points(model, rng.poisson(expected), rng)])
    order = rng.permutation(len(points))
    return points[order], order < len(necessary)


def replicates(
    model: Model, parameters: Parameters, rng: np.random.Generator, draws: int
) -> list[Array]:
    """Unlabelled patterns like `simulate_superposition`'s, with the model set up only once."""
    necessary = simulate_strauss(model, parameters.beta, parameters.gamma, rng, draws)
    counts = rng.poisson(parameters.lambda_ * model.area, draws)
    noise = _uniform_points(model, counts.sum(), rng)
    parts = zip(necessary, np.split(noise, np.cumsum(counts)[:-1]), strict=True)
    return [np.concatenate(both) for both in parts]


def _uniform_points(model: Model, count: int, rng: np.random.Generator) -> Array:
    model = model.cropped
    pixels = rng.choice(np.flatnonzero(model.window), count)
    places = np.column_stack(np.unravel_index(pixels, model.window.shape)[::-1])
    return (places + rng.uniform(-0.5, 0.5, places.shape)) * model.pixel_size + model.origin


def _require_feasible(name: str, expected: float) -> None:
    if expected > MAX_ACTIVITY:
        raise InputError(
            f"Cannot simulate: {name} is {expected:.3g}, and the limit is {MAX_ACTIVITY:,.0f}. "
            "Check that intensities are in points per unit area, in the coordinates' unit."
        )
