import numpy as np
import pytest

from miseal.process import spatstat
from miseal.process.strauss.model import Model, Parameters
from miseal.process.strauss.simulation import replicates
from miseal.studies.model.pair_correlation import DISTANCES, INTENSITY_BANDWIDTH, PairCorrelation
from miseal.studies.paper.pair_correlation import correlation_curve, observed_curves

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


def test_the_kernel_form_is_pcfinhoms_default(needs_r):
    """On an image of the paper's size, with no intensity given and nothing of ours in between."""
    y, x = np.mgrid[:374, :388]
    model = Model(np.where(np.hypot(x - 170, 0.8 * (y - 200)) < 120, 7e-4, np.nan), 8, 24)
    (points,) = replicates(model, Parameters(1, 0.5, 1e-4), np.random.default_rng(1), 1)
    plain = """function(inside, x, y) {
        mask <- matrix(inside > 0, 374, byrow = TRUE)
        X <- spatstat.geom::ppp(x, y, window = spatstat.geom::owin(
            c(-0.5, 387.5), c(-0.5, 373.5), mask = mask), check = FALSE)
        spatstat.explore::pcfinhom(
            X, r = seq(0, 80, 0.125), bw = 2.5, divisor = "d", correction = "translate",
            zerocor = "none", normpower = 1)$trans
    }"""
    theirs = np.array(spatstat._call(plain, model.window, *points.T))[8::8]
    curves = observed_curves(points, model, LAMBDA_0, 1)
    assert min(model.window.shape) / 8 == INTENSITY_BANDWIDTH
    np.testing.assert_allclose(curves["g"][curves["curve"] == "observed_kernel"], theirs, atol=0.03)
    ours = PairCorrelation(model.intensity, 1).by_kernel([points])
    np.testing.assert_allclose(ours.mean(), theirs, atol=0.03)


def test_the_kernel_form_makes_inhibition_appear_among_independent_points():
    model = Model(0 * slanted_model().intensity + 8e-4, 0, 1)
    patterns = replicates(model, Parameters(1, 1, 0), np.random.default_rng(0), 200)
    estimate, near = PairCorrelation(model.intensity, 1), slice(14, 35)
    plain, kernel = (form(patterns).g[:, near].mean(1) for form in (estimate, estimate.by_kernel))
    assert abs(plain.mean() - 1) < 0.01 + 4 * plain.std() / np.sqrt(len(plain))
    assert kernel.mean() + 4 * kernel.std() / np.sqrt(len(kernel)) < 0.95


def test_an_inhomogeneous_poisson_process_gives_one():
    model = Model(3 * slanted_model().intensity, 0, 1)
    patterns = replicates(model, Parameters(1, 1, 0), np.random.default_rng(0), 400)
    g = PairCorrelation(model.intensity, 1)(patterns).g[:, DISTANCES > 6]
    assert np.all(abs(g.mean(axis=0) - 1) < 0.01 + 4.5 * g.std(axis=0) / np.sqrt(len(g)))


def test_patterns_without_a_pair_have_no_weight():
    estimate = PairCorrelation(slanted_model().intensity, 1)
    for form in (estimate, estimate.by_kernel):
        curves = form([np.empty((0, 2)), np.array([[9, 40]])])
        assert not curves.pairs.any()
        assert np.isnan(curves.mean()).all()
