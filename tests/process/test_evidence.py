import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.special import gammaln, logsumexp

from miseal.process.strauss.collapsed import sample_collapsed
from miseal.process.strauss.evidence import marginal_likelihood
from miseal.process.strauss.model import Model, Parameters, Priors
from miseal.process.strauss.simulation import simulate_superposition

pytestmark = pytest.mark.slow

NOISY = Priors(lambda_0=0.3, label_prior="none")
QUADRATURE = 0.005


def assert_close(found, error, exact):
    assert error < 0.1
    assert found == pytest.approx(exact, abs=4.5 * error + QUADRATURE)


@pytest.mark.parametrize("count", [0, 1, 6])
@pytest.mark.parametrize("priors", [NOISY, replace(NOISY, beta_shape=1, beta_rate=0.1, gamma_b=1)])
def test_against_enumeration(sites, rng, count, priors):
    points = sites.possible_points[:count]
    exact = sites.solve(points, priors)
    found = marginal_likelihood(points, sites.model, replace(priors, label_prior="paper"), rng)
    assert_close(found.log_evidence, found.error, exact["log_evidence"])
    assert_close(found.log_null_evidence, found.null_error, exact["log_null"])
    factor = exact["log_evidence"] - exact["log_null"]
    assert_close(found.log_bayes_factor, found.bayes_factor_error, factor)


@pytest.mark.parametrize(("rows", "cause"), [([0, 1, 2], "hard core"), ([0, 7], "intensity is 0")])
def test_what_only_noise_explains_has_an_infinite_factor(sites, rng, rows, cause):
    found = marginal_likelihood(sites.points[rows], sites.model, NOISY, rng)
    assert (found.log_bayes_factor, found.log_null_evidence) == (math.inf, -math.inf)
    assert "infinite" in found.warnings[-1]
    assert cause in found.warnings[-1]
    exact = sites.solve(sites.points[rows], NOISY)["log_evidence"]
    assert_close(found.log_evidence, found.error, exact)


@pytest.mark.parametrize("k", [40, 400])
def test_two_poisson_processes_in_closed_form(rng, k):
    """With R near 0 and a flat trend, n is binomial and both rates are conjugate."""
    mu, priors = k / 3, Priors(lambda_0=k / 4, label_prior="none")
    found = marginal_likelihood(rng.random((k, 2)) - 0.5, Model([[mu]], 0, 1e-6), priors, rng)

    def conjugate(count, shape, rate, exposure):
        prior = shape * np.log(rate) - gammaln(shape)
        return prior + gammaln(shape + count) - (shape + count) * np.log(rate + exposure)

    n = np.arange(k + 1)
    necessary = n * np.log(mu) + conjugate(n, 5, 5, mu)
    ways = gammaln(k + 1) - gammaln(n + 1) - gammaln(k - n + 1)
    exact = logsumexp(ways + necessary + conjugate(k - n, 5, priors.lambda_rate, 1))
    assert_close(found.log_evidence, found.error, exact)
    assert_close(found.log_null_evidence, found.null_error, necessary[-1])


def test_the_sampler_reports_it_for_the_proper_model_only(sites, rng):
    details = sample_collapsed(sites.points, sites.model, NOISY, rng).details
    exact = sites.solve(sites.points, NOISY)["log_evidence"]
    assert_close(details["log_evidence"], details["log_evidence_error"], exact)
    paper = sample_collapsed(sites.points, sites.model, Priors(), rng)
    assert paper.details["log_evidence"] is None


def test_the_stated_error_holds_on_a_crowded_pattern(hills, rng):
    points, _ = simulate_superposition(hills, Parameters(4, 0.6, 1e-4), rng)
    model = replace(hills, interaction_distance=48)
    runs = [marginal_likelihood(points, model, Priors(), rng) for _ in range(12)]
    stated = np.mean([run.error for run in runs])
    assert stated < 0.1
    assert 0.3 < np.std([run.log_evidence for run in runs], ddof=1) / stated < 2
