import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from scipy import optimize, stats
from scipy.spatial.distance import cdist, pdist

from miseal.base.errors import InputError
from miseal.process import spatstat
from miseal.process.strauss.model import Model
from miseal.process.strauss.simulation import simulate_strauss


def test_without_rpy2_it_says_what_to_install():
    code = (
        "import sys; sys.modules['rpy2'] = None; import miseal.process.spatstat as s; s.versions()"
    )
    error = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stderr
    assert "MissingDependencyError" in error
    assert "r-cran-spatstat" in error


def test_a_jobs_own_rpy2_wins_over_an_older_one_of_its_caller(saved):
    own = saved("own/rpy2/rinterface.py", "raise RuntimeError('the job has this one')")
    older = saved("older/rpy2/__init__.py", "raise RuntimeError('the caller has this one')")
    code = (
        "import sys, miseal.process.spatstat as s; "
        "sys.path = [sys.argv[1], *sys.path, sys.argv[2]]; s.versions()"
    )
    call = [sys.executable, "-c", code, own.parents[1], older.parents[1]]
    assert "(the job has this one)" in subprocess.run(call, capture_output=True, text=True).stderr


@pytest.mark.parametrize("own", [None, "/own/libraries"])
def test_starting_r_leaves_the_library_path_of_later_programs_alone(needs_r, monkeypatch, own):
    monkeypatch.delenv("LD_LIBRARY_PATH", raising=False)
    if own:
        monkeypatch.setenv("LD_LIBRARY_PATH", own)
    code = (
        "import os, miseal.process.spatstat as s; s.versions(); "
        "os.system('echo ${LD_LIBRARY_PATH-None}')"
    )
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert run.stdout == f"{own}\n"


def test_versions(needs_r):
    assert all(spatstat.versions()[name][0].isdigit() for name in ("R", "rpy2", "spatstat.model"))


@pytest.mark.parametrize("hard_core", [0, 8])
def test_the_mple_maximises_the_pseudo_likelihood(needs_r, hills, rng, hard_core):
    model = replace(hills, hard_core=hard_core, origin=(-300, 50))
    (points,) = simulate_strauss(model, 4, 0.5, rng)
    grid = np.mgrid[-1.5:278, -1.5:358].reshape(2, -1).T + model.origin
    distances = cdist(grid, points)
    free = np.nan_to_num(model.intensity_at(grid)) * (distances.min(axis=1) > hard_core)
    exposure = np.bincount((distances <= 24).sum(axis=1), free)
    data = len(points), 2 * (pdist(points) <= 24).sum()

    def loss(logs):
        return np.exp(logs[0] + logs[1] * np.arange(len(exposure))) @ exposure - logs @ data

    best = np.exp(optimize.minimize(loss, [0, 0]).x)
    assert spatstat.mple(points, model) == pytest.approx(best, rel=0.05)


def test_the_mple_of_awkward_patterns(needs_r, hills):
    assert np.isnan(spatstat.mple([], hills)).all()
    assert spatstat.mple([(40, 40)], hills)[1] < 1e-3
    assert spatstat.mple([(40, 40), (50, 40), (40, 50)], hills)[1] > 1
    with pytest.raises(InputError, match="not 0"):
        spatstat.mple([(60, 300)], hills)


def test_an_inhomogeneous_poisson_process_has_pair_correlation_one(needs_r, hills, rng):
    intensity = np.where(hills.window, hills.intensity * 32 + 0.002, np.nan)
    patterns = simulate_strauss(Model(intensity, 0, 1), 1, 1, rng, 200)
    radii = np.array([4, 7.5, 12, 20])
    curves = spatstat.pair_correlation(patterns, hills.window, intensity, radii, 1.0)
    assert (np.abs(curves.mean(axis=0) - 1) < 4.5 * stats.sem(curves)).all()
    assert stats.sem(curves).max() < 0.025


@pytest.mark.parametrize(("renormalise", "longest"), [(False, 20), (True, 80)])
def test_the_shortcuts_leave_pcfinhom_as_it_is(needs_r, hills, rng, renormalise, longest):
    intensity = hills.intensity * 32 + 0.002
    (points,) = simulate_strauss(Model(intensity, 2, 6), 1, 0.4, rng)
    plain = """function(x, y, image, r, renormalise) {
        lambda <- spatstat.geom::im(t(matrix(image, 70)), xcol = 0:69, yrow = 0:89)
        X <- spatstat.geom::ppp(x, y, window = spatstat.geom::as.owin(lambda))
        spatstat.explore::pcfinhom(
            X, lambda, r = r, bw = 1, correction = "translate", renormalise = renormalise,
            zerocor = "none", normpower = 1, divisor = "r")$trans
    }"""
    radii = np.linspace(0, longest, spatstat.PCF_GRID)
    expected = np.array(spatstat._call(plain, *points.T, intensity, radii, renormalise))
    patterns = [points[:0], points, points[:1], np.array([(1, 1), (60, 85)])]
    curves = spatstat.pair_correlation(
        patterns, hills.window, intensity, radii[1:], 1, renormalise=renormalise
    )
    # We keep the smoothing grid of R before 4.4.
    is_old = spatstat.versions()["R"] < "4.4"
    np.testing.assert_allclose(curves[1], expected[1:], rtol=0 if is_old else 0.02, atol=1e-9)
    assert np.isnan(curves[[0, 2]]).all()
    assert (curves[3] == 0).all()


@pytest.mark.parametrize(
    ("divisor", "by_spatstat_3_0"),
    [
        ("r", [1.473481165, 0.784467569, 1.103223976, 1.244765208]),
        ("d", [1.195740855, 0.908713612, 1.067870762, 1.220984123]),
    ],
)
def test_every_version_of_spatstat_gives_the_same_curve(needs_r, divisor, by_spatstat_3_0):
    x = np.mgrid[:60, :80][1]
    points = np.arange(1, 41)[:, None] ** 2 * [0.7548776662, 0.5698402910] % 1 * [79, 59]
    (curve,) = spatstat.pair_correlation(
        [points], x >= 0, 0.005 + x / 1e4, [2, 5, 11, 20], 1.5, renormalise=True, divisor=divisor
    )
    assert curve == pytest.approx(by_spatstat_3_0, abs=1e-8)


def test_a_point_without_intensity_is_refused(hills):
    with pytest.raises(InputError, match="without zeros"):
        spatstat.pair_correlation([[(15, 75)]], hills.window, hills.intensity, [1, 2], 1)
