"""The signed model's sampler against quadrature, and by simulation-based calibration."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from miseal.process.diagnostics import describe_draws
from miseal.process.signed.chain import sample_signed
from miseal.process.signed.cohort import log_marginal, member, sample_cohort
from miseal.process.signed.model import (
    SignedPattern,
    SignedPriors,
    Sites,
    along,
    basis,
    bump_centres,
    bumps,
)

PRIORS = SignedPriors(0.05, 2.0, 0.8, 2.0, roughness=0.06, length=6.0)


def sites(places, directions):
    expected = 0.02 * (places.imag - 2) + 0.01j * places.real
    return Sites(places, directions, expected, np.array([0.03 * np.exp(0.2j * places.real)]))


def square(side, step):
    axis = np.arange(step / 2, side, step)
    places = (axis + 1j * axis[:, None]).ravel()
    return sites(places, np.exp(0.05j * places.imag)), np.full(len(places), step**2)


def test_the_bumps_add_up_to_the_stated_covariance(rng):
    places = 30 * rng.random(60) + 30j * rng.random(60)
    heights = bumps(bump_centres(places, 5), places, 5)
    stated = np.exp(-0.5 * (abs(places[:, None] - places) / 5) ** 2)
    np.testing.assert_allclose(heights.T @ heights, stated, atol=0.07)


def test_a_tiny_case_agrees_with_quadrature(rng):
    """All is within a speck, so g is one normal vector, of which just x acts along the ridges."""
    signs, expected, area = np.array([1, 1, 1, -1]), 0.03, 50.0

    def speck(directions):
        count = len(directions)
        return Sites(
            np.zeros(count, complex),
            directions + 0j,
            np.full(count, expected + 0j),
            np.zeros((0, count)),
        )

    pattern = SignedPattern(speck(signs), speck(np.ones(1)), np.array([area]))
    found = sample_signed(pattern, PRIORS, rng, draws=5000)

    origin = np.zeros(1, complex)
    spread = PRIORS.roughness * np.linalg.norm(bumps(bump_centres(origin, 6), origin, 6))
    middles = (np.arange(120) + 0.5) / 120
    flow = stats.norm.ppf(middles, expected, spread)[:, None, None]
    lambda_ = stats.gamma.ppf(middles, 2, scale=0.05 / 2)[:, None]
    amplitude = stats.gamma.ppf(middles, 2, scale=0.8 / 2)
    pulls = [amplitude * np.maximum(sign * flow, 0) for sign in signs]
    weight = np.prod([lambda_ / 2 + pull for pull in pulls], axis=0)
    weight *= np.exp(-area * (lambda_ + amplitude * abs(flow)))
    weight /= weight.sum()

    exact = [(weight * pull / (lambda_ / 2 + pull)).sum() for pull in pulls]
    np.testing.assert_allclose(found.p_forced, exact, atol=0.01)
    np.testing.assert_allclose(found.forced.mean(axis=(0, 1)), exact, atol=0.015)
    assert found.at_nodes.real[0] == pytest.approx((weight * amplitude * flow).sum(), rel=0.05)
    for draws, values in ((found.lambda_, lambda_), (found.amplitude, amplitude)):
        summary = describe_draws(draws)
        assert (
            abs(summary["mean"] - (weight * values).sum())
            < 4 * summary["sd"] / summary["ess"] ** 0.5
        )


def simulated(rng, priors=PRIORS, rates=None):
    """A pattern from the model, on the nodes themselves, with its rates and labels."""
    nodes, areas = square(18, 2)
    fields = basis(bump_centres(nodes.places, priors.length), nodes, priors)
    lambda_, amplitude = rates or (
        rng.gamma(priors.lambda_shape, priors.lambda_mean / priors.lambda_shape),
        rng.gamma(priors.amplitude_shape, priors.amplitude_mean / priors.amplitude_shape),
    )
    drive = amplitude * along(nodes.expected + rng.standard_normal(len(fields)) @ fields, nodes)
    forced, random = (
        np.repeat(np.arange(len(areas)), rng.poisson(rate * areas))
        for rate in (abs(drive), lambda_)
    )
    at, signs = (
        np.r_[forced, random],
        np.r_[np.sign(drive[forced]), rng.choice([-1, 1], len(random))],
    )
    points = sites(nodes.places[at], nodes.directions[at] * signs)
    return SignedPattern(points, nodes, areas), (lambda_, amplitude, len(forced))


@pytest.mark.parametrize(
    ("assumed", "is_calibrated"), [(PRIORS, True), (replace(PRIORS, roughness=0.005), False)]
)
def test_the_ranks_of_the_truth_are_uniform_under_the_right_model_only(rng, assumed, is_calibrated):
    ranks = []
    for _ in range(300):
        pattern, truth = simulated(rng)
        found = sample_signed(pattern, assumed, rng, draws=15)
        drawn = (
            np.array([found.lambda_, found.amplitude, found.forced.sum(axis=-1)]).reshape(3, -1).T
        )
        below, ties = (drawn < truth).sum(axis=0), (drawn == truth).sum(axis=0)
        ranks.append((below + rng.random(3) * (ties + 1)) / (len(drawn) + 1))
    worst = min(stats.kstest(column, "uniform").pvalue for column in np.transpose(ranks))
    assert (worst > 0.001) == is_calibrated


def test_a_rate_integrates_out_as_the_negative_binomial_says():
    counts, exposure = np.arange(6), 7.0
    ours = [np.exp(log_marginal(n, exposure, 0.4, 3.0)) for n in counts.astype(float)]
    poisson_factor = stats.poisson.pmf(counts, exposure) * np.exp(exposure)
    np.testing.assert_allclose(ours * poisson_factor, stats.nbinom.pmf(counts, 3, 7.5 / 14.5))


@pytest.mark.parametrize("rates", [(0.08, 0.1), (0.01, 1.0)])
def test_a_cohort_learns_rates_that_the_priors_do_not_expect(rng, rates):
    members, random, alone = [], 0, 0
    for _ in range(40):
        pattern, (*_, forced) = simulated(rng, rates=rates)
        found = sample_signed(pattern, PRIORS, rng, draws=100)
        members.append(member(found.forced, pattern.areas.sum(), found.exposure, PRIORS))
        random += members[-1].size - forced
        alone += (1 - found.p_forced).sum()
    draws = sample_cohort(members, rng)
    pooled = draws.random.sum(axis=-1)
    assert np.all(abs(draws.means.mean(axis=(0, 1)) - rates) < 4 * draws.means.std(axis=(0, 1)))
    assert abs(pooled.mean() - random) < min(4 * pooled.std(), abs(alone - random))
