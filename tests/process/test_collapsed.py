from dataclasses import replace

import numpy as np
import pytest
from scipy import stats
from scipy.special import gammaln, logsumexp

from miseal.base.errors import InputError
from miseal.process.strauss import collapsed_chain
from miseal.process.strauss.collapsed import sample_collapsed
from miseal.process.strauss.control import CollapsedControl
from miseal.process.strauss.model import Model, Priors
from miseal.process.strauss.simulation import simulate_superposition
from miseal.process.strauss.table import build_table

pytestmark = pytest.mark.slow

NOISY = Priors(lambda_0=0.3, label_prior="none")
SHORT = CollapsedControl(iterations=500)


def test_the_table_is_right_and_so_is_its_stated_error(sites, rng):
    beta, gamma = np.array([0.1, 0.7, 1.5, 3.0]), np.array([0.5, 0.0, 0.3, 1.0])
    scores = []
    for _ in range(25):
        table = build_table(sites.model, NOISY, rng, size=8)
        error = np.linalg.norm(table.errors(beta, gamma), axis=1)
        assert table.covers(beta, gamma).all()
        assert error.max() < 0.03
        scores.append((table.log_z(beta, gamma) - sites.log_z(beta, gamma)) / error)
    assert 0.5 < np.sqrt(np.mean(np.square(scores))) < 1.6


def test_the_table_refines_itself_when_every_pair_interacts(rng):
    table = build_table(Model([[20.0]], 0, 2), Priors(), rng, size=30)
    beta, gamma, n = np.array([5, 5, 3, 1]), np.array([0.02, 0.3, 0.9, 1]), np.arange(200)[:, None]
    exact = logsumexp(n * np.log(20 * beta) + n * (n - 1) / 2 * np.log(gamma) - gammaln(n + 1), 0)
    assert table.log_z(beta, gamma) == pytest.approx(exact, abs=0.03)


@pytest.mark.parametrize(
    "changes",
    [
        {"beta_shape": 1, "beta_rate": 0.05, "gamma_a": 1, "gamma_b": 1},
        {"beta_shape": 0.5, "beta_rate": 0.5, "gamma_a": 0.5, "gamma_b": 0.7},
        {"beta_shape": 200, "beta_rate": 20, "gamma_a": 90, "gamma_b": 10},
        {"beta_shape": 2, "beta_rate": 400, "lambda_shape": 2},
    ],
)
def test_other_priors_give_the_exact_posterior(sites, rng, changes):
    priors = replace(NOISY, **changes)
    posterior = sample_collapsed(sites.points, sites.model, priors, rng)
    sites.check(posterior, sites.points, priors)
    assert not any("table" in warning for warning in posterior.warnings)


def test_a_table_is_reused_and_one_too_small_is_replaced(sites, rng):
    small = build_table(sites.model, replace(NOISY, beta_rate=100), rng, size=1)
    for table, built in [(build_table(sites.model, NOISY, rng), 0), (small, 1)]:
        posterior = sample_collapsed(sites.points, replace(sites.model), NOISY, rng, table=table)
        assert posterior.details["table"]["tables_built"] == built
        sites.check(posterior, sites.points, NOISY)
    with pytest.raises(InputError, match="another intensity"):
        sample_collapsed(sites.points, replace(sites.model, hard_core=1), NOISY, rng, table=small)


def test_the_table_grows_and_at_its_limit_warns(sites, rng, monkeypatch):
    far = replace(NOISY, beta_shape=400, beta_rate=4)
    posterior = sample_collapsed(sites.points, sites.model, far, rng, SHORT)
    assert posterior.details["table"]["tables_built"] == 2
    assert posterior.beta.mean() == pytest.approx(sites.solve(sites.points, far)["beta"], abs=1)
    monkeypatch.setattr(collapsed_chain, "REACHES", collapsed_chain.REACHES[:1])
    beyond = sample_collapsed(sites.points, sites.model, far, rng, SHORT)
    assert any("extrapolation" in warning for warning in beyond.warnings)


def test_the_stated_error_of_a_mean_is_its_spread_over_tables(hills, rng):
    points, _ = simulate_superposition(hills, Priors().draw(rng), rng)
    control = CollapsedControl(iterations=2500, table_effort=0.01)
    runs = [sample_collapsed(points, hills, Priors(), rng, control) for _ in range(30)]
    stated = np.mean([run.details["table"]["error"]["beta"] for run in runs])
    from_draws = runs[0].beta.std() / runs[0].beta.size ** 0.5
    assert 0.5 < np.std([run.beta.mean() for run in runs]) / np.hypot(stated, from_draws) < 1.7


@pytest.mark.parametrize("label_prior", ["none", "paper"])
def test_simulation_based_calibration(hills, rng, label_prior):
    """Ranks of the truth are uniform under "none", and the test has the power to fail "paper"."""
    priors, patterns = Priors(label_prior=label_prior), 250
    table = build_table(hills, priors, rng)
    control = CollapsedControl(iterations=400, burn_in=50, chains=1)
    ranks, surplus = [], []
    for _ in range(patterns):
        truth = priors.draw(rng)
        points, necessary = simulate_superposition(hills, truth, rng)
        found = sample_collapsed(points, hills, priors, rng, control, table=table)
        ranks.append([np.mean(getattr(found, name) < value) for name, value in vars(truth).items()])
        surplus.append(found.p_necessary.sum() - necessary.sum())
    p_values = [stats.kstest(column, "uniform").pvalue for column in np.transpose(ranks)]
    p_values.append(stats.ttest_1samp(surplus, 0).pvalue)
    assert (min(p_values) > 1e-4) == (label_prior == "none")
