"""The signed model's sampler: Metropolis steps on the flow's weights, Gibbs steps on the rest."""

import math
from typing import NamedTuple

import numpy as np

from miseal.base.jit import compiled
from miseal.base.records import Array
from miseal.process.signed.model import (
    SignedDraws,
    SignedPattern,
    SignedPriors,
    Sites,
    along,
    basis,
    bump_centres,
)

CHAINS, DRAWS, BURN_IN = 4, 250, 10
"""Burn-in counts draws, as `THINNING` sweeps each."""
THINNING = 6
LABEL_ROUNDS = 2
"""Labels and rates hold each other back, and cost little beside the flow."""
STEP = 0.9
"""Of the Crank-Nicolson proposal, which leaves a weight's prior unchanged: 1 is a fresh draw."""


class _Band(NamedTuple):
    """Loadings on sites that are sorted from the top, so that a weight touches one run of them."""

    loadings: Array
    starts: Array
    stops: Array
    expected: Array


def sample_signed(
    pattern: SignedPattern, priors: SignedPriors, rng: np.random.Generator, draws: int = DRAWS
) -> SignedDraws:
    """Chains that start from the prior. The time grows less than with the square of the area."""
    points, nodes, areas = pattern
    centres = bump_centres(np.concatenate([points.places, nodes.places]), priors.length)
    bases = [basis(centres, sites, priors) for sites in (points, nodes)]
    point_order, node_order = (np.argsort(s.places.imag, kind="stable") for s in (points, nodes))
    at_points = _band(bases[0], points, np.ones(len(point_order)), point_order)
    at_nodes = _band(bases[1], nodes, areas, node_order)
    rates = np.array(
        [
            [priors.lambda_shape, priors.lambda_shape / priors.lambda_mean],
            [priors.amplitude_shape, priors.amplitude_shape / priors.amplitude_mean],
        ]
    )
    area = float(areas.sum())
    runs = [_run(*at_points, *at_nodes, area, rates, draws, rng) for _ in range(CHAINS)]
    scalars, labels, means, weights = map(np.stack, zip(*runs, strict=True))

    unsorted = np.argsort(point_order)
    lambda_, amplitude, exposure = np.moveaxis(scalars, 2, 0)
    share, reciprocal = means.mean(axis=0)[:, unsorted]
    weights = weights.mean(axis=0)
    flows = [
        amplitude.mean() * sites.expected + weights @ fields
        for sites, fields in zip((points, nodes), bases, strict=True)
    ]
    score = -np.log(reciprocal).sum() - (lambda_ * area + amplitude * exposure).mean()
    return SignedDraws(
        lambda_, amplitude, exposure, labels[..., unsorted], share, flows[0], flows[1], float(score)
    )


def _band(fields: Array, sites: Sites, sizes: Array, order: Array) -> _Band:
    values = np.ascontiguousarray((along(fields, sites) * sizes)[:, order], np.float32)
    touched = np.pad(values != 0, ((0, 0), (0, 1)))
    stops = (touched * np.arange(1, touched.shape[1] + 1)).max(axis=1)
    expected = (along(sites.expected, sites) * sizes)[order].astype(np.float32)
    return _Band(values, touched.argmax(axis=1), stops, expected)


@compiled(fastmath=True, error_model="numpy")
def _run(
    point_loadings: Array,
    point_starts: Array,
    point_stops: Array,
    point_expected: Array,
    node_loadings: Array,
    node_starts: Array,
    node_stops: Array,
    node_expected: Array,
    area: float,
    priors: Array,
    draws: int,
    rng: np.random.Generator,
) -> tuple[Array, Array, Array, Array]:
    """One chain. The rows of `priors` are the shape and rate of lambda and of the amplitude.

    It returns draws of (lambda, amplitude, exposure) and of the labels; for each point the mean
    forced share and the mean reciprocal intensity; and the mean of amplitude times weights.
    """
    count, size = len(point_expected), len(point_loadings)
    weights, mean_weights = np.zeros(size), np.zeros(size)
    drive, flux = point_expected.copy(), node_expected.copy()
    for k in range(size):
        weights[k] = rng.standard_normal()
        _shift(drive, point_loadings[k], np.float32(weights[k]))
        _shift(flux, node_loadings[k], np.float32(weights[k]))
    lambda_ = rng.gamma(priors[0, 0], 1 / priors[0, 1])
    amplitude, exposure = rng.gamma(priors[1, 0], 1 / priors[1, 1]), 0.0
    scalars, labels = np.zeros((draws, 3)), np.zeros((draws, count), np.bool_)
    means, kept = np.zeros((2, count)), draws * THINNING

    for sweep in range(-BURN_IN * THINNING, kept):
        for k in range(size):
            new = math.sqrt(1 - STEP**2) * weights[k] + STEP * rng.standard_normal()
            change = np.float32(new - weights[k])
            a, b = point_starts[k], point_stops[k]
            c, d = node_starts[k], node_stops[k]
            ratio = _intensity_ratio(drive[a:b], point_loadings[k, a:b], change, lambda_, amplitude)
            gain = _exposure_gain(flux[c:d], node_loadings[k, c:d], change)
            if rng.random() < ratio * math.exp(-amplitude * gain):
                weights[k] = new
                _shift(drive[a:b], point_loadings[k, a:b], change)
                _shift(flux[c:d], node_loadings[k, c:d], change)
        exposure = 0.0
        for value in flux:
            exposure += abs(value)
        draw = max(sweep, 0) // THINNING
        for _ in range(LABEL_ROUNDS):
            forced = 0
            for i in range(count):
                pull = amplitude * max(drive[i], 0.0)
                labels[draw, i] = pull > 0 and rng.random() * (lambda_ / 2 + pull) < pull
                forced += labels[draw, i]
            lambda_ = rng.gamma(priors[0, 0] + count - forced, 1 / (priors[0, 1] + area))
            amplitude = rng.gamma(priors[1, 0] + forced, 1 / (priors[1, 1] + exposure))
        if sweep < 0:
            continue
        scalars[draw, 0], scalars[draw, 1], scalars[draw, 2] = lambda_, amplitude, exposure
        for k in range(size):
            mean_weights[k] += amplitude * weights[k] / kept
        for i in range(count):
            pull = amplitude * max(drive[i], 0.0)
            means[0, i] += pull / (lambda_ / 2 + pull) / kept
            means[1, i] += 1 / (lambda_ / 2 + pull) / kept
    return scalars, labels, means, mean_weights


@compiled(fastmath=True, error_model="numpy", inline="always")
def _intensity_ratio(
    drive: Array, loading: Array, change: np.float32, lambda_: float, amplitude: float
) -> float:
    ratio, floor = 1.0, lambda_ / 2
    for i in range(len(drive)):
        after = floor + amplitude * max(drive[i] + change * loading[i], 0.0)
        ratio *= after / (floor + amplitude * max(drive[i], 0.0))
    return ratio


@compiled(fastmath=True, inline="always")
def _exposure_gain(flux: Array, loading: Array, change: np.float32) -> float:
    gain = np.float32(0)
    for i in range(len(flux)):
        gain += abs(flux[i] + change * loading[i]) - abs(flux[i])
    return gain  # type: ignore[return-value]


@compiled(fastmath=True, inline="always")
def _shift(values: Array, loading: Array, change: np.float32) -> None:
    for i in range(len(values)):
        values[i] += change * loading[i]
