from dataclasses import replace

import numpy as np
import pytest
from scipy import stats
from scipy.spatial.distance import pdist

from miseal.base.errors import InputError
from miseal.process import spatstat
from miseal.process.strauss import birth_death
from miseal.process.strauss.model import Model, Parameters
from miseal.process.strauss.simulation import replicates, simulate_strauss, simulate_superposition

pytestmark = pytest.mark.slow


def statistics(patterns, model):
    return np.array([(len(p), (pdist(p) <= model.interaction_distance).sum()) for p in patterns])


def assert_same_means(first, second):
    error = np.hypot(stats.sem(first), stats.sem(second))
    assert (np.abs(first.mean(axis=0) - second.mean(axis=0)) < 4.5 * error).all()


def test_the_law_of_n_and_s_is_the_exact_one(sites, rng):
    beta, gamma, draws = 1.5, 0.5, 6000
    space = birth_death.space_of(sites.model)
    short = np.array([birth_death.draw_statistics(space, beta, gamma, rng) for _ in range(draws)])
    long = statistics(simulate_strauss(sites.model, beta, gamma, rng, draws), sites.model)
    chance = np.exp(sites.log_mu - sites.log_z(beta, gamma)) * beta**sites.n * gamma**sites.s
    for found in (short, long):
        for n, s in set(zip(sites.n, sites.s, strict=True)):
            p = chance[(sites.n == n) & (sites.s == s)].sum()
            assert stats.binomtest((found == (n, s)).all(axis=1).sum(), draws, p).pvalue > 1e-5


def test_without_interaction_it_is_a_poisson_process(rng):
    image = np.array([[1, 0, 3], [np.nan, 2, 6]])
    model = Model(image, 0, 1, pixel_size=0.5, origin=(10, -4))
    patterns = simulate_strauss(model, 2, 1, rng, 4000)
    counts = np.array([len(p) for p in patterns])
    for statistic in (lambda n: n, lambda n: (n - 6) ** 2, lambda n: n % 2):
        found = statistic(counts)
        assert abs(found.mean() - stats.poisson(6).expect(statistic)) < 4.5 * stats.sem(found)
    points = np.concatenate(patterns)
    values, seen = np.unique(model.intensity_at(points), return_counts=True)
    assert values.tolist() == [1, 2, 3, 6]
    assert stats.chisquare(seen, values / 12 * len(points)).pvalue > 1e-4
    assert stats.kstest(((points * 2 + 0.5) % 1).ravel(), "uniform").pvalue > 1e-4


def test_it_agrees_with_spatstat(needs_r, hills, rng):
    def described(patterns):
        assert all(pdist(p).min() > hills.hard_core and hills.contains(p).all() for p in patterns)
        return np.hstack([statistics(patterns, hills), [p.mean(axis=0) for p in patterns]])

    theirs = spatstat.rmh(hills, 1.9, 0.37, rng, draws=200, steps=40_000)
    assert_same_means(described(simulate_strauss(hills, 1.9, 0.37, rng, 2000)), described(theirs))


@pytest.mark.parametrize(
    ("beta", "gamma", "distance", "draws"),
    [(2, 0.4, 24, 4000), (8, 0.1, 48, 1500), (16, 0.4, 10, 200)],
)
def test_the_derived_chain_length_is_enough(hills, rng, beta, gamma, distance, draws):
    model = replace(hills, interaction_distance=distance)
    space = birth_death.space_of(model)
    short = np.array([birth_death.draw_statistics(space, beta, gamma, rng) for _ in range(draws)])
    assert_same_means(short, statistics(simulate_strauss(model, beta, gamma, rng, draws), model))


def test_the_superposition_adds_uniform_noise(hills, rng):
    draws = [simulate_superposition(hills, Parameters(1, 0.3, 2e-4), rng) for _ in range(200)]
    assert all(pdist(points[necessary]).min() > 8 for points, necessary in draws)
    noise = np.concatenate([points[~necessary] for points, necessary in draws])
    expected = 200 * 2e-4 * hills.area
    assert abs(len(noise) - expected) < 4.5 * expected**0.5
    mu = hills.intensity_at(noise)
    assert abs(mu.mean() - hills.mass / hills.area) < 4.5 * stats.sem(mu)


def test_nothing_and_too_much(hills, rng):
    points, necessary = simulate_superposition(hills, Parameters(0, 0, 0), rng)
    assert (points.shape, necessary.shape) == ((0, 2), (0,))
    for parameters in (Parameters(1e6, 0.5, 0), Parameters(1, 0.5, 100)):
        with pytest.raises(InputError, match="limit"):
            simulate_superposition(hills, parameters, rng)


def test_replicates_have_the_law_of_the_superposition():
    y, x = np.mgrid[:200, :260]
    model = Model(np.where(abs(y - 0.4 * x - 45) < 80, 2e-4 + 6e-6 * x, np.nan), 8, 24)
    theta, rng = Parameters(1, 0.3, 4e-4), np.random.default_rng(0)
    ours = replicates(model, theta, rng, 300)
    assert model.contains(np.concatenate(ours)).all()
    theirs = [simulate_superposition(model, theta, rng)[0] for _ in ours]
    a, b = (np.array([[len(p), *p.mean(axis=0)] for p in patterns]) for patterns in (ours, theirs))
    assert np.all(abs(a.mean(0) - b.mean(0)) < 4 * np.sqrt((a.var(0) + b.var(0)) / len(a)))
