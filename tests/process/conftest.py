import itertools
import json
from types import SimpleNamespace

import numpy as np
import pytest
from scipy import integrate, stats
from scipy.spatial.distance import pdist
from scipy.special import logsumexp

from miseal.process.diagnostics import summarise
from miseal.process.strauss.model import Model


@pytest.fixture
def rng():
    return np.random.default_rng(20090791)


@pytest.fixture(scope="session")
def hills():
    """An asymmetric trend of a print's size, with a hole, two parts and a patch of zeros."""
    y, x = np.mgrid[:90, :70]
    mu = 0.15 + np.exp(-((x - 20) ** 2 + (y - 25) ** 2) / 300) + x / 140
    mu[70:80, 5:25] = 0
    mu[np.hypot(x - 45, y - 30) < 7] = mu[55:58] = np.nan
    return Model(mu * 25 / np.nansum(mu) / 16, 8, 24, pixel_size=4)


@pytest.fixture(scope="session")
def example(real_data):
    folder = real_data / "authors-example"
    return SimpleNamespace(
        model=Model(np.load(folder / "intensity.npy"), 8, 24),
        points=np.loadtxt(folder / "points.csv", delimiter=",", skiprows=1),
        posterior=json.loads((folder / "posterior.json").read_text()),
    )


class Sites:
    """A model that can be solved exactly, by means that share nothing with the samplers.

    mu is positive on ten single pixels. Each holds at most one necessary point, and no distance
    between them is near h or R, so Z is a sum over the subsets of the pixels.
    """

    h, R = 4.0, 12.0
    places = np.array(
        [(2, 2), (4, 2), (10, 2), (4, 9), (10, 8), (30, 3), (37, 3), (33, 9), (3, 27), (30, 27)]
    )
    masses = np.array([1.0, 0.6, 1.4, 0.8, 0.5, 1.2, 0.3, 0.9, 2.0, 0.7])
    # Pairs that interact, two points in one hard core, and one where mu is 0.
    points = np.array([*places[[0, 1, 2, 3, 5, 6, 8]], (20, 20)], float)
    possible_points = points[[0, 2, 3, 4, 5, 6]]

    def __init__(self):
        assert np.abs(pdist(self.places)[:, None] - [self.h, self.R]).min() > 2**0.5
        self.image = np.full((30, 40), np.nan)
        self.image[20, 20] = 0
        self.image[self.places[:, 1], self.places[:, 0]] = self.masses
        self.model = Model(self.image, self.h, self.R)
        _, self.n, self.s, self.log_mu = self.subsets(self.places)

    def subsets(self, points):
        """Each possible set of necessary points, with its n, s_R and sum of log mu."""
        mu = self.image[points[:, 1].astype(int), points[:, 0].astype(int)]
        rows = []
        for chosen in itertools.product([False, True], repeat=len(points)):
            chosen = np.array(chosen, bool)
            distances = pdist(points[chosen])
            if (distances > self.h).all() and (mu[chosen] > 0).all():
                rows.append(
                    (chosen, chosen.sum(), (distances <= self.R).sum(), np.log(mu[chosen]).sum())
                )
        return map(np.array, zip(*rows, strict=True))

    def log_z(self, beta, gamma):
        total = 0
        for n, s in set(zip(self.n, self.s, strict=True)):
            coefficient = np.exp(self.log_mu[(self.n == n) & (self.s == s)]).sum()
            total = total + coefficient * beta ** float(n) * gamma ** float(s)
        return np.log(total)

    def solve(self, points, priors):
        """Posterior means and evidence, by enumerating labels and integrating over theta."""
        labels, n, s, log_mu = self.subsets(points)
        k, area = len(points), np.isfinite(self.image).sum()
        # The nodes reach far towards the ends, where a prior may have a pole.
        log_beta, logit = np.sinh(np.linspace(-5, 2.9, 500)), np.sinh(np.linspace(-5, 4, 300))
        beta, gamma = np.exp(log_beta)[:, None], 1 / (1 + np.exp(-logit))
        prior = stats.gamma.pdf(beta, priors.beta_shape, scale=1 / priors.beta_rate)
        prior = prior * beta * np.gradient(log_beta)[:, None]
        prior = prior * stats.beta.pdf(gamma, priors.gamma_a, priors.gamma_b)
        base = prior * gamma * (1 - gamma) * np.gradient(logit) / np.exp(self.log_z(beta, gamma))
        noise = stats.gamma(priors.lambda_shape, scale=priors.lambda_0 / priors.lambda_shape)
        grid = np.linspace(0, noise.isf(1e-14), 4001)

        def strauss(more_n=0, more_s=0):
            pairs = zip(n + more_n, s + more_s, strict=True)
            return np.array([(beta[:, 0] ** a) @ base @ gamma**b for a, b in pairs])

        def poisson(more=0):
            values = noise.pdf(grid) * np.exp(-grid * area) * grid ** (k - n + more)[:, None]
            return integrate.simpson(values, x=grid)

        log_weight = log_mu + np.log(strauss() * poisson())
        if priors.label_prior == "paper":
            p = 1 - priors.lambda_0 * area / k
            log_weight += n * np.log(p) + (k - n) * np.log(1 - p)
        chance = np.exp(log_weight - logsumexp(log_weight))
        return {
            "beta": chance @ (strauss(more_n=1) / strauss()),
            "gamma": chance @ (strauss(more_s=1) / strauss()),
            "lambda": chance @ (poisson(more=1) / poisson()),
            "n_random": chance @ (k - n),
            "p_necessary": chance @ labels,
            "labellings": (labels, chance),
            "log_evidence": logsumexp(log_weight),
            "log_null": logsumexp((log_mu + np.log(strauss()))[n == k]) if k in n else -np.inf,
        }

    def check(self, posterior, points, priors):
        """Means, label probabilities and the joint law of the labels, within Monte Carlo error."""
        exact, summary = self.solve(points, priors), summarise(posterior)
        table_error = posterior.details.get("table", {}).get("error", {})
        for name, found in summary.items():
            if found["sd"] > 0:
                error = np.hypot(found["sd"] / found["ess"] ** 0.5, table_error.get(name, 0))
                assert abs(found["mean"] - exact[name]) < 4.5 * error, name
        least_ess = min(found["ess"] or np.inf for found in summary.values())
        assert least_ess > 300
        bound = 4.5 * 0.5 / least_ess**0.5
        assert posterior.p_necessary == pytest.approx(exact["p_necessary"], abs=bound)
        labels, chance = exact["labellings"]
        seen = (posterior.labels[..., None, :] == labels).all(axis=-1).mean(axis=(0, 1))
        assert seen.sum() == pytest.approx(1), "an impossible labelling was drawn"
        assert (np.abs(seen - chance) < 4.5 * np.sqrt((chance + 1e-3) / least_ess)).all()


@pytest.fixture(scope="session")
def sites():
    return Sites()
