"""Inhomogeneous pair correlation functions of prints and of their models (Figures 5 and 8)."""

import numpy as np
import pandas as pd

from miseal.base.records import Array
from miseal.process.model import Model, Parameters
from miseal.process.spatstat import pair_correlation
from miseal.process.strauss import simulate_strauss, simulate_superposition

DISTANCES = np.arange(1.0, 81.0)
"""Pixels at 500 dpi, as is the bandwidth."""
BANDWIDTH = 2.5
"""The kernel's standard deviation: near Stoyan's rule for 35 minutiae in 60,000 pixels."""
REFERENCE_STRAUSS = {"beta": 1.9, "gamma": 0.37, "hard_core": 8.0, "interaction_distance": 24.0}
"""The process behind the grey curve of the paper's Figure 5."""


def correlation_curve(
    patterns: list[Array], model: Model, lambda_0: float, scale: float
) -> pd.DataFrame:
    """The mean pair correlation `g` at each distance `r` of patterns on one print.

    It adjusts by an intensity proportional to `mu + lambda_0`, the model's at its prior means,
    which unlike mu is never zero. The constant makes the pairs' weights add up to the squared
    area, as they do on average under the true intensity. `pairs` is a pattern's mean number of
    pairs: the print's weight when curves are pooled.
    """
    trend = model.intensity + lambda_0
    counts = np.array([len(pattern) for pattern in patterns])
    pairs = counts * (counts - 1) / 2
    paired = [pattern for pattern in patterns if len(pattern) > 1]
    curve = np.full(len(DISTANCES), np.nan)
    if paired:
        distances, bandwidth = DISTANCES * scale, BANDWIDTH * scale
        raw = pair_correlation(paired, np.isfinite(trend), trend, distances, bandwidth, divisor="d")
        weights = [1 / (model.intensity_at(pattern) + lambda_0) for pattern in paired]
        totals = np.array([weight.sum() ** 2 - (weight**2).sum() for weight in weights])
        curve = np.average(raw * model.area**2 / totals[:, None], 0, pairs[pairs > 0])
    return pd.DataFrame({"r": DISTANCES, "g": curve, "pairs": pairs.mean()})


def print_curves(
    points: Array,
    model: Model,
    fitted: Parameters,
    lambda_0: float,
    scale: float,
    draws: int,
    rng: np.random.Generator,
) -> pd.DataFrame:
    """The `observed`, reference `strauss` and `fitted` curves of one print, by one estimator."""
    reference = Model(
        model.intensity,
        REFERENCE_STRAUSS["hard_core"] * scale,
        REFERENCE_STRAUSS["interaction_distance"] * scale,
    )
    beta, gamma = REFERENCE_STRAUSS["beta"], REFERENCE_STRAUSS["gamma"]
    patterns = {
        "observed": [points[model.contains(points)]],
        "strauss": simulate_strauss(reference, beta, gamma, rng, draws),
        "fitted": [simulate_superposition(model, fitted, rng)[0] for _ in range(draws)],
    }
    return pd.concat(
        correlation_curve(sample, model, lambda_0, scale).assign(curve=name)
        for name, sample in patterns.items()
    )
