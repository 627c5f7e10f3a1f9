"""Patterns as a spatial statistician brings them: in a map's units, in polygons, from spatstat."""

import json
import re
import shlex
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from matplotlib.path import Path as Outline

from miseal import Priors, load, separate
from miseal.cli.main import main
from miseal.pipeline.paper.any_pattern import read_pattern
from miseal.process.strauss.model import Model, Parameters
from miseal.process.strauss.simulation import simulate_superposition

pytestmark = pytest.mark.slow

MANUAL = Path(__file__).parents[3] / "docs" / "python.md"
SLOPE = np.tile(np.linspace(0, 0.04, 100), (60, 1))
PLOT = {"pixel_size": 1, "origin": (0.5, 0.5)}


def command(*arguments):
    return main([str(argument) for argument in arguments])


@pytest.fixture(scope="module")
def trees():
    """About 80 planted and 12 self-sown, on 100 m by 60 m."""
    model, truth = Model(SLOPE, 2, 5, **PLOT), Parameters(1.5, 0.2, 0.002)
    return simulate_superposition(model, truth, np.random.default_rng(0))[0]


def warnings_of(points, trend=SLOPE, radii=(2, 5), label_prior="none", **priors):
    how = {"priors": Priors(**priors), "label_prior": label_prior, "iterations": 2000}
    return " ".join(separate(points, trend, radii, **how, **PLOT).summary["warnings"])


def test_a_fitting_prior_gets_no_warning(trees):
    assert warnings_of(trees, lambda_0=0.002) == ""


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({}, "not the data.*expects 0.6 random points.*--lambda-0"),
        ({"lambda_0": 1}, "not the data.*expects 6e.03 random"),
        ({"lambda_0": 0.01, "label_prior": "paper"}, r"Set label_prior \(--label-prior\) to none"),
        (
            {"lambda_0": 0.011, "lambda_shape": 200},
            "holds this answer back.*Lower lambda_0.* to 0.00",
        ),
        ({"lambda_0": 0.002, "trend": SLOPE / 6000}, "not the data.*the trend expects 0.02"),
        ({"lambda_0": 0.003, "trend": 0 * SLOPE + 0.012, "radii": (0, 0.01)}, "hardly change"),
    ],
)
def test_it_says_when_the_prior_gives_the_answer(trees, change, said):
    assert re.search(said, warnings_of(trees, **change))


def test_the_fingerprints_lambda_0_is_never_used_silently(trees):
    in_pixels = separate(trees * 4, np.kron(SLOPE, np.ones((4, 4))) / 16, (8, 20), iterations=100)
    assert "suits fingerprints" in in_pixels.summary["notes"][0]
    assert not in_pixels.summary["north_up"]


@pytest.mark.parametrize("seed", range(5))
def test_a_polygon_with_a_hole_holds_the_points_that_it_should(seed):
    rng = np.random.default_rng(seed)
    turns = np.linspace(0, 2 * np.pi, 12, endpoint=False)
    star = np.column_stack([np.cos(turns), np.sin(turns)]) * rng.uniform(12, 29, (12, 1))
    corner = np.array([5e5, 6e6])
    outer, hole = (corner + [50, 30] + share * star for share in (1, 0.3))
    points = np.vstack([corner + rng.random((150, 2)) * [100, 60], outer, hole])
    expected = Outline(outer).contains_points(points) & ~Outline(hole).contains_points(points)
    expected[150:] = True
    as_table = pd.DataFrame([*outer, *hole], columns=["x", "y"]).assign(id=np.repeat([1, 2], 12))
    closed = [*outer, outer[0], *hole, hole[0]]
    x, y = star.T
    area = (1 - 0.3**2) * (x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2
    for window in ([outer, hole], as_table, closed):
        found = read_pattern(
            points, np.ones((6, 10)), (1, 2), window, pixel_size=10, origin=corner + 5
        )
        np.testing.assert_array_equal(found.model.contains(points), expected)
        assert found.model.area == pytest.approx(area, rel=0.005) and not found.warnings


def test_a_window_beyond_the_trend_is_warned_of():
    square = [(0, 0), (200, 0), (200, 60), (0, 60)]
    (warning,) = read_pattern([(5, 5)], SLOPE, (1, 2), square, **PLOT).warnings
    assert re.search("covers only 5[01]%", warning)


def test_points_on_every_edge_of_the_plot_count():
    corners = np.array([(0, 0), (100, 0), (100, 60), (0, 60)])
    model = read_pattern(corners, SLOPE, (1, 2), **PLOT).model
    assert model.contains(corners).all() and model.area == pytest.approx(6000, rel=1e-3)


def test_the_command_places_a_grid_as_python_does_with_north_up(trees, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    points, window = trees * 2 + [700, 300], [(700, 300), (900, 300), (900, 420), (700, 360)]
    for name, table in (("points", points), ("window", window)):
        pd.DataFrame(table, columns=["x", "y"]).to_csv(f"{name}.csv", index=False)
    np.save("trend.npy", SLOPE / 4)
    typed = "--points points.csv --intensity trend.npy --window window.csv --radii 4 10 --out out"
    typed += " --pixel-size 2 --origin 701 301 --iterations 200 --jobs 1"
    assert command("separate", *typed.split()) == 0
    place = {"pixel_size": 2, "origin": (701, 301), "window": window}
    result = separate(points, SLOPE / 4, (4, 10), iterations=200, **place)
    assert 0 < result.summary["n_used"] < len(points)
    np.testing.assert_allclose(load("out").table["p_necessary"], result.table["p_necessary"])
    assert not any(each.plot().axes[0].yaxis_inverted() for each in (result, load("out")))
    assert separate(trees, SLOPE, (2, 5), iterations=50).plot().axes[0].yaxis_inverted()


def test_the_manuals_way_from_spatstat_keeps_what_spatstat_knows(needs_r, tmp_path, monkeypatch):
    """Its vesicles lie in a polygon with a hole, and its image has oblong pixels."""
    monkeypatch.chdir(tmp_path)
    script, typed = re.search(
        r"```r\n(.*?)```\s*```sh\n(.*?)```", MANUAL.read_text(), re.S
    ).groups()
    script += """Z <- density(X, positive = TRUE)
        cat(area(X), mean(Z) * area(X), Z[X, drop = FALSE], file = "theirs.txt")"""
    subprocess.run(["Rscript", "-e", script], check=True, capture_output=True)
    area, mass, *at_points = np.genfromtxt("theirs.txt")
    pattern = read_pattern("points.csv", "trend.csv", (10, 35), "window.csv")
    assert (pattern.model.area, pattern.model.mass) == pytest.approx((area, mass), rel=0.01)
    ours, known = pattern.model.intensity_at(pattern.points[["x", "y"]]), np.isfinite(at_points)
    assert known.sum() > 30 and ours[known] == pytest.approx(np.array(at_points)[known], rel=1e-6)
    assert command(*shlex.split(typed.replace("\\\n", ""))[1:], "--jobs", 1) == 0
    summary = json.loads(Path("vesicles/summary.json").read_text())
    assert (summary["n_used"], summary["north_up"], summary["warnings"]) == (37, True, [])
