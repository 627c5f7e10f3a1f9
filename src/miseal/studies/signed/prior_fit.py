"""Fitting the signed model's priors, and the weights of `p_chance`, to real prints."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import minimize

from miseal.base.records import USUAL_DENSITY, Array
from miseal.base.seeds import stream
from miseal.pipeline.signed.chance import WEIGHTS, p_chance
from miseal.pipeline.signed.fitted import SignedSettings
from miseal.pipeline.signed.labelling import MinutiaeInFlow, own_features, signed_pattern
from miseal.process.signed.chain import sample_signed
from miseal.process.signed.cohort import member, sample_cohort
from miseal.process.signed.model import SignedDraws, SignedPattern, SignedPriors
from miseal.studies.signed.chance_trials import of_trials

CANDIDATES = {
    "smoothing": (4.5, 6.5, 9.0),
    "length": (3.5, 6.0, 10.0),
    "roughness": (0.01, 0.02, 0.035),
}
"""Tried one quantity at a time. The lower ends are set apart from the fit: a narrower smoothing
follows the extractor's noise when a print is turned, and on synthetic prints a smaller roughness
overlooks minutiae that the ridges' frequency forces."""
PRIOR_SHAPE = 1.0
"""Fingers differ far less than this allows, but an unusual print must be able to say so."""
DRAWS, SEARCH_PRINTS, POOLED_PRINTS = 30, 70, 200
"""More would take longer, and settle nothing that these do not."""
RIDGE = 20.0
"""The prior precision of each weight of `p_chance`."""
NEVER_NEGATIVE = ("density",)
"""A sensor that finds more minutiae on this finger cannot find fewer on another."""

Fit = dict[str, tuple[SignedPattern, SignedDraws]]


def fit_settings(
    evidence: Mapping[str, MinutiaeInFlow],
    trials: Sequence[pd.DataFrame],
    seed: int,
    tell: Callable[[str], None] = print,
) -> tuple[SignedSettings, dict[str, Any]]:
    """The settings with the best pseudo-likelihood, and a record of the search."""
    choice = {name: values[1] for name, values in CANDIDATES.items()}
    keys = list(evidence)

    @cache
    def pattern(key: str, smoothing: float) -> SignedPattern:
        return signed_pattern(evidence[key], smoothing)

    def run(keys: list[str], settings: SignedSettings) -> Fit:
        fit = {}
        for key in keys:
            one, rng = pattern(key, settings.smoothing), stream(seed, "priors", key)
            fit[key] = one, sample_signed(one, settings.priors, rng, DRAWS)
        return fit

    def chosen(smoothing: float, length: float, roughness: float) -> SignedSettings:
        priors = SignedPriors(USUAL_DENSITY / 2, PRIOR_SHAPE, 1.0, PRIOR_SHAPE, roughness, length)
        return SignedSettings(priors, smoothing, {})

    @cache
    def score(**choice: float) -> float:
        some = keys[:: -(-len(keys) // SEARCH_PRINTS)]
        return sum(draws.score for _, draws in run(some, chosen(**choice)).values())

    scores: dict[str, dict[str, float]] = {}
    for name, values in reversed(CANDIDATES.items()):
        tried = [score(**choice | {name: value}) for value in values]
        choice[name] = values[int(np.argmax(tried))]
        scores[name] = {
            f"{v:g}": round(s - max(tried), 1) for v, s in zip(values, tried, strict=True)
        }
        tell(f"{name}: {choice[name]:g}, of {scores[name]}")

    settings = chosen(**choice)
    members = [
        member(draws.forced, one.areas.sum(), draws.exposure, settings.priors)
        for one, draws in run(keys[:POOLED_PRINTS], settings).values()
    ]
    cohort = sample_cohort(members, stream(seed, "priors"))
    lambda_mean, amplitude_mean = (float(f"{mean:.3g}") for mean in cohort.means.mean(axis=(0, 1)))
    priors = replace(settings.priors, lambda_mean=lambda_mean, amplitude_mean=amplitude_mean)
    settings = replace(settings, priors=priors)
    features = {key: own_features(one, settings.smoothing) for key, one in evidence.items()}
    alike = pd.concat(trials).query("same_flow")
    weights = fit_chance(of_trials(alike, features), alike["shared"].to_numpy())
    record = {"scores": scores, "fitted_shapes": np.median(cohort.shapes, axis=(0, 1)).round(1)}
    return replace(settings, chance=weights), record


def fit_chance(features: Array, shared: Array) -> dict[str, float]:
    """The weights under which the trials are most probable."""
    start = np.array([-2.0 if name.startswith("log_") else 0.0 for name in WEIGHTS])
    precision = np.where(start, 0.25, RIDGE)

    def loss(weights: Array) -> float:
        p = p_chance(features, dict(zip(WEIGHTS, weights, strict=True))).clip(1e-9, 1 - 1e-9)
        return float(
            precision @ (weights - start) ** 2 / 2 - np.log(np.where(shared, p, 1 - p)).sum()
        )

    bounds = [(0 if name in NEVER_NEGATIVE else None, None) for name in WEIGHTS]
    return dict(zip(WEIGHTS, minimize(loss, start, bounds=bounds).x.round(4).tolist(), strict=True))
