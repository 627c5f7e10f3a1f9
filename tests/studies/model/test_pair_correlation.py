import numpy as np
import pytest

from miseal.process.model import Model, Parameters
from miseal.process.strauss import replicates
from miseal.studies.model.pair_correlation import PairCorrelation
from miseal.studies.paper.pair_correlation import DISTANCES, correlation_curve

LAMBDA_0 = 1e-4


def slanted_model(scale=1):
    """A trend and a window that no mirroring or transposition leaves alone."""
    y, x = np.mgrid[: 200 * scale, : 260 * scale] / scale
    window = (abs(y - 0.4 * x - 45) < 80) & (np.hypot(x - 80, y - 70) > 20)
    return Model(np.where(window, 2e-4 + 6e-6 * x, np.nan) / scale**2, 8 * scale, 24 * scale)


@pytest.mark.parametrize("scale", [1, 2])
def test_agrees_with_spatstat(needs_r, scale):
    model, lambda_0 = slanted_model(scale), LAMBDA_0 / scale**2
    patterns = replicates(model, Parameters(2, 0.5, lambda_0), np.random.default_rng(0), 4)
    patterns.append(patterns[0][:1])
    ours = PairCorrelation(model.intensity + lambda_0, scale)(patterns)
    theirs = correlation_curve(patterns, model, lambda_0, scale)
    # spatstat bins the distances before it smooths them.
    np.testing.assert_allclose(ours.mean(), theirs["g"], atol=0.01)
    assert ours.pairs.mean() == theirs["pairs"].iloc[0]


def test_an_inhomogeneous_poisson_process_gives_one():
    model = Model(3 * slanted_model().intensity, 0, 1)
    patterns = replicates(model, Parameters(1, 1, 0), np.random.default_rng(0), 400)
    g = PairCorrelation(model.intensity, 1)(patterns).g[:, DISTANCES > 6]
    assert np.all(abs(g.mean(axis=0) - 1) < 0.01 + 4.5 * g.std(axis=0) / np.sqrt(len(g)))


def test_patterns_without_a_pair_have_no_weight():
    curves = PairCorrelation(slanted_model().intensity, 1)([np.empty((0, 2)), np.array([[9, 40]])])
    assert not curves.pairs.any()
    assert np.isnan(curves.mean()).all()
