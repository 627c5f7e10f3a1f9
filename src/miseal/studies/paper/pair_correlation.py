"""Inhomogeneous pair correlation functions of prints and of their models (Figures 5 and 8).

The paper does not say which intensity it adjusts by, so every curve comes in two forms. The plain
one adjusts by `mu + lambda_0`, the model's intensity at its prior means, which unlike mu is never
zero. The one whose name ends in `KERNEL` adjusts by `pcfinhom`'s default. A curve's `pairs` is a
pattern's mean number of pairs: the print's weight when curves are pooled.
"""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from miseal.base.records import Array
from miseal.process import spatstat
from miseal.process.strauss.model import Model, Parameters
from miseal.process.strauss.simulation import replicates, simulate_strauss
from miseal.studies.model.pair_correlation import (
    BANDWIDTH,
    DISTANCES,
    INTENSITY_BANDWIDTH,
    Curves,
    PairCorrelation,
    normalising_factor,
)
from miseal.studies.pooling import KERNEL

REFERENCE_STRAUSS = {"beta": 1.9, "gamma": 0.37, "hard_core": 8.0, "interaction_distance": 24.0}
"""The process behind the grey curve of the paper's Figure 5."""


def correlation_curve(
    patterns: list[Array], model: Model, lambda_0: float, scale: float
) -> pd.DataFrame:
    """By spatstat, the mean plain curve `g` at each distance `r` of patterns on one print."""
    weights = [1 / (model.intensity_at(pattern) + lambda_0) for pattern in patterns]
    return _table(_by_spatstat(patterns, weights, [True] * len(patterns), model, scale))


def observed_curves(points: Array, model: Model, lambda_0: float, scale: float) -> pd.DataFrame:
    """By spatstat, a print's `observed` curve in both forms."""
    points = points[model.contains(points)]
    by_kernel = by_mu = model.intensity_at(points) + lambda_0
    if len(points) > 1:
        window, corner = spatstat.trimmed(model.window)
        by_kernel = spatstat.kernel_intensity(points - corner, window, INTENSITY_BANDWIDTH * scale)
    g, pairs = _by_spatstat([points] * 2, [1 / by_mu, 1 / by_kernel], [True, False], model, scale)
    return pd.concat(
        _table(Curves(g[[row]], pairs[[row]])).assign(curve=name)
        for row, name in enumerate(("observed", f"observed{KERNEL}"))
    )


def print_curves(
    points: Array,
    model: Model,
    fitted: Parameters,
    lambda_0: float,
    scale: float,
    draws: int,
    rng: np.random.Generator,
) -> pd.DataFrame:
    """Without R, one print's `observed` curves and those of its `simulated_patterns`."""
    points = points[model.contains(points)]
    simulated = simulated_patterns(len(points), model, fitted, scale, draws, rng)
    return compiled_curves({"observed": [points], **simulated}, model, lambda_0, scale)


def simulated_patterns(
    count: int, model: Model, fitted: Parameters, scale: float, draws: int, rng: np.random.Generator
) -> dict[str, list[Array]]:
    """Draws of the reference `strauss` process, the `fitted` model and `count` `uniform` points."""
    reference = Model(
        model.intensity,
        REFERENCE_STRAUSS["hard_core"] * scale,
        REFERENCE_STRAUSS["interaction_distance"] * scale,
    )
    beta, gamma = REFERENCE_STRAUSS["beta"], REFERENCE_STRAUSS["gamma"]
    pixels = rng.choice(np.argwhere(model.window)[:, ::-1], (draws, count))
    return {
        "strauss": simulate_strauss(reference, beta, gamma, rng, draws),
        "fitted": replicates(model, fitted, rng, draws),
        "uniform": list(pixels + rng.uniform(-0.5, 0.5, pixels.shape)),
    }


def compiled_curves(
    samples: Mapping[str, list[Array]], model: Model, lambda_0: float, scale: float
) -> pd.DataFrame:
    """The mean curve of each named sample of patterns, in both forms."""
    estimate = PairCorrelation(model.intensity + lambda_0, scale)
    return pd.concat(
        _table(estimator(patterns)).assign(curve=name + form)
        for form, estimator in (("", estimate), (KERNEL, estimate.by_kernel))
        for name, patterns in samples.items()
    )


def _by_spatstat(
    patterns: list[Array], weights: list[Array], by_pairs: list[bool], model: Model, scale: float
) -> Curves:
    counts = np.array([len(pattern) for pattern in patterns])
    g = np.zeros((len(patterns), len(DISTANCES)))
    if counts.max() > 1:
        lengths = DISTANCES * scale, BANDWIDTH * scale
        window, corner = spatstat.trimmed(model.window)
        moved, intensity = [pattern - corner for pattern in patterns], 1 / np.concatenate(weights)
        g = spatstat.pcfinhom(moved, window, intensity, *lengths, renormalise=False, divisor="d")
    for row, (weight, rule) in enumerate(zip(weights, by_pairs, strict=True)):
        g[row] = g[row] * normalising_factor(weight, model.area, rule) if len(weight) > 1 else 0
    return Curves(g, counts * (counts - 1) / 2)


def _table(curves: Curves) -> pd.DataFrame:
    return pd.DataFrame({"r": DISTANCES, "g": curves.mean(), "pairs": curves.pairs.mean()})
