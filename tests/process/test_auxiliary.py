import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from miseal.process import spatstat
from miseal.process.diagnostics import convergence_warnings, summarise
from miseal.process.strauss.auxiliary import PAPER_STEP, Chain, Pilot, sample_auxiliary
from miseal.process.strauss.auxiliary_chain import Kernel, Target, log_hastings_ratio
from miseal.process.strauss.control import AuxiliaryControl
from miseal.process.strauss.model import Model, Priors
from miseal.process.strauss.published import sample_published

pytestmark = pytest.mark.slow

thetas = st.tuples(st.floats(0.1, 5), st.floats(0.01, 0.99))
patterns = st.tuples(st.integers(0, 60), st.integers(0, 30))


@given(thetas, thetas, thetas, patterns, patterns, patterns)
def test_the_hastings_ratio_is_the_papers(old, new, hat, eta, chi, new_chi):
    def g(theta, pattern):
        return np.log(theta) @ pattern

    def prior(theta):
        return stats.gamma.logpdf(theta[0], 3, scale=1 / 4) + stats.beta.logpdf(theta[1], 2, 5)

    expected = g(hat, new_chi) - g(hat, chi) + g(new, eta) - g(old, eta) + prior(new) - prior(old)
    expected += g(old, chi) - g(new, new_chi) + np.log(np.prod(new) / np.prod(old))
    target = Target(3.0, 4.0, 2.0, 5.0, 1.0, 1.0)
    found = log_hastings_ratio(target, *np.log([old, new, hat]), eta, chi, new_chi)
    assert found == pytest.approx(expected, abs=1e-9)


def test_the_guard_keeps_a_good_mple_and_tames_the_rest():
    pilot = Pilot(np.log([1.5, 0.2]), np.eye(2), np.array([[20.0, 3], [3, 2]]))
    assert np.exp(pilot.guard((1.52, 0.21))) == pytest.approx([1.52, 0.21])
    for mple in [(2.4, 1e-8), (1.5, 7.0), (1e9, 0.0), (np.nan, np.nan), (np.inf, np.nan)]:
        beta, gamma = np.exp(pilot.guard(mple))
        assert 1.3 < beta < 1.7
        assert 0.15 < gamma < 0.27


def test_it_mixes_where_the_mple_is_degenerate(needs_r, hills, rng):
    lattice = np.mgrid[10:280:50, 10:360:62].reshape(2, -1).T
    posterior = sample_auxiliary(lattice, hills, Priors(), rng)
    details = posterior.details
    assert details["raw_mple"]["gamma"] < 1e-3 < 0.05 < details["theta_hat"]["gamma"]
    assert (len(details["raw_mples"]), details["thinning"]) == (10, 100)
    assert 0.12 < posterior.acceptance["beta_gamma"] < 0.36
    assert convergence_warnings(summarise(posterior)) == ()


def test_the_papers_proposal_can_be_chosen(needs_r, sites, rng):
    control = AuxiliaryControl(iterations=20_000, burn_in=1_000, proposal="paper", refresh=False)
    posterior = sample_auxiliary(sites.points, sites.model, Priors(), rng, control)
    _, *proposal = posterior.details["proposal"].values()
    assert proposal == pytest.approx([0.07, 0.05, -0.7])
    assert np.abs(np.diff(np.log(posterior.gamma))).max() < 0.4
    assert any("gamma" in warning for warning in convergence_warnings(summarise(posterior)))


def test_without_refreshing_the_posterior_is_exact_too(needs_r, sites, rng):
    priors, control = Priors(lambda_0=0.3), AuxiliaryControl(refresh=False)
    posterior = sample_auxiliary(sites.points, sites.model, priors, rng, control)
    sites.check(posterior, sites.points, priors)


@pytest.mark.slow
def test_the_published_sampler_is_exact_where_it_mixes(needs_r, sites, rng):
    """These priors are narrow enough for the paper's short steps."""
    priors = Priors(beta_shape=200, beta_rate=100, gamma_a=150, gamma_b=100, lambda_0=0.3)
    posterior = sample_published(sites.points, sites.model, priors, rng)
    sites.check(posterior, sites.points, priors)


@pytest.mark.slow
def test_the_published_sampler_takes_the_mple_as_it_comes(needs_r, hills, rng):
    lattice = np.mgrid[10:280:50, 10:360:62].reshape(2, -1).T
    control = AuxiliaryControl(iterations=20_000)
    details = sample_published(lattice, hills, Priors(), rng, control).details
    assert len(details["raw_mples"]) == 10
    assert details["theta_hat"] == pytest.approx(details["raw_mple"], rel=1e-9, abs=0)
    assert details["theta_hat"]["gamma"] < 1e-3
    assert (details["pilot_iterations"], details["refresh"], details["swaps"]) == (0, False, False)
    assert list(details["proposal"].values())[1:] == pytest.approx([0.07, 0.05, -0.7])


@pytest.mark.parametrize("mple", [(np.nan, np.nan), (np.inf, 0.0), (np.nan, 7.0)])
def test_an_mple_without_a_density_is_not_used(needs_r, hills, rng, monkeypatch, mple):
    monkeypatch.setattr(spatstat, "mple", lambda points, model: mple)
    no_hard_core = Model(hills.intensity, 0, 24, pixel_size=4)
    control = AuxiliaryControl(iterations=2_000, burn_in=1_000)
    posterior = sample_published([(40, 40)], no_hard_core, Priors(), rng, control)
    assert posterior.details["theta_hat"]["gamma"] == pytest.approx(2 / 7)
    assert posterior.acceptance["beta_gamma"] > 0


@pytest.mark.parametrize("swaps", [False, True])
def test_two_labels_change_at_once_only_by_a_swap(needs_r, sites, rng, swaps):
    chain = Chain.start(sites.points, sites.model, Priors(lambda_0=0.3), rng)
    kernel = Kernel(PAPER_STEP, np.log([1, 0.5]), refresh=False, exchange=False, swaps=swaps)
    labels = chain.advance(kernel, 2_000, 1)[1]
    assert np.diff(labels, axis=0).sum(axis=1).max() == 1 + swaps
