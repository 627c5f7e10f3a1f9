import json

import numpy as np
import pandas as pd
import pytest

import miseal
from miseal import InputError, Priors, separate

TREND = np.tile(np.linspace(1e-4, 2e-3, 120), (90, 1))
POINTS = np.array([[100, 20], [110, 70], [80, 45], [5, 40], [300, 10]], dtype=float)
RADII = (4, 12)
CELLS = pd.DataFrame({"x": [0, 99, 0, 99], "y": [0, 0, 99, 99], "value": 1e-3})


@pytest.fixture(scope="module")
def result():
    return separate(POINTS, TREND, RADII, iterations=2000)


def test_the_public_names_all_load():
    assert all(getattr(miseal, name) for name in miseal.__all__)
    with pytest.raises(AttributeError):
        miseal.seperate  # noqa: B018


def test_the_table_keeps_every_point_in_order(result):
    np.testing.assert_array_equal(result.table[["x", "y"]], POINTS)
    probability = result.table["p_necessary"]
    assert probability[3] < probability[:3].min(), "the point where the trend is low"
    assert np.isnan(probability[4]) and "outside" in result.table["note"][4]


def test_saved_draws_open_in_arviz_and_agree_with_the_table(result, tmp_path):
    import arviz

    result.save(tmp_path / "out")
    draws = arviz.from_netcdf(tmp_path / "out" / "posterior.nc").posterior
    assert draws.equals(result.to_arviz().posterior)
    assert list(draws["minutia"]) == [0, 1, 2, 3]
    assert (draws["n_random"] == (1 - draws["necessary"]).sum("minutia")).all()
    shares = draws["necessary"].mean(("chain", "draw"))
    np.testing.assert_allclose(shares, result.table["p_necessary"][:4], atol=0.03)
    summary = json.loads((tmp_path / "out" / "summary.json").read_text())
    assert summary["beta"]["mean"] == pytest.approx(float(draws["beta"].mean()))


def test_the_seed_alone_decides(result):
    assert separate(POINTS, TREND, RADII, iterations=2000).summary == result.summary
    other = separate(POINTS, TREND, RADII, iterations=2000, seed=1)
    assert other.summary["beta"]["mean"] != result.summary["beta"]["mean"]


def test_another_unit_of_length_gives_the_same_probabilities(result):
    metres = separate(
        POINTS / 1000 + [7, -3],
        TREND * 1e6,
        (0.004, 0.012),
        priors=Priors(lambda_0=100),
        pixel_size=0.001,
        origin=(7, -3),
    )
    np.testing.assert_allclose(metres.table["p_necessary"], result.table["p_necessary"], atol=0.02)


def test_users_columns_survive_even_under_our_names():
    table = pd.DataFrame({"x": [100, 5], "y": [20, 40], "note": ["=mine", "007"]}, index=[8, 3])
    labels = separate(table, TREND, RADII, iterations=100).table
    assert list(labels.columns) == ["x", "y", "input_note", "p_necessary", "note"]
    assert list(labels["input_note"]) == ["=mine", "007"]


@pytest.mark.parametrize("points", [[], [[100, 20]], [[100, 20], [100, 20]]])
def test_degenerate_patterns_are_saved_and_drawn(points, tmp_path):
    separate(points, TREND, RADII, label_prior="none", iterations=200).save(tmp_path)
    assert len(pd.read_csv(tmp_path / "labels.csv")) == len(points)
    assert (tmp_path / "overview.png").stat().st_size > 10_000


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"points": POINTS.T}, r"shape \(n, 2\)"),
        ({"points": pd.DataFrame({"X": [1], "y": [2]})}, "columns x and y"),
        ({"points": [["a", "b"]]}, "numbers"),
        ({"intensity": -TREND}, "negative"),
        ({"radii": 12}, "pair"),
        ({"radii": (12, 4)}, "less than"),
        ({"sampler": "gibbs"}, "auxiliary or collapsed"),
        ({"label_prior": "flat"}, "label_prior"),
        ({"seed": -1}, "seed"),
        ({"iterations": 0}, "iterations"),
        ({"points": POINTS + 4e5}, r"All points \(x from 400005.*outside.*--origin"),
        ({"window": [(200, 0), (300, 0), (300, 50)]}, "holds none of the trend"),
        ({"window": [(0, 0), (90, 90)]}, "3 or more vertices"),
        ({"intensity": pd.DataFrame({"x": [0, 1, 2.3], "y": [0, 1, 2], "v": 1})}, "even grid"),
        ({"intensity": CELLS, "origin": (1, 1)}, "leave out origin"),
        ({"intensity": CELLS.assign(other=1)}, "one column"),
        ({"intensity": pd.concat([CELLS, CELLS])}, "twice"),
        ({"intensity": TREND * 1e-300}, "one unit"),
        ({"intensity": None, "radii": None, "pixel_size": 2}, "intensity"),
    ],
)
def test_bad_arguments_name_their_cause(change, cause):
    with pytest.raises(InputError, match=cause):
        separate(**{"points": POINTS, "intensity": TREND, "radii": RADII, **change})


@pytest.mark.parametrize(
    "name", ["points", "intensity", "radii", "pixel_size", "origin", "window", "priors", "progress"]
)
def test_an_argument_of_the_wrong_type_gets_a_message(name):
    words = ["abc", "a\0b", b"x", ("a", "b"), {"x": 1}, {1, 2}, object(), pd.DataFrame()]
    numbers = [True, 1e300, 10**400, np.nan, (1j, 2), (1e300, 1e301), [[1, 2], [3]]]
    for wrong in words + numbers:
        with pytest.raises(InputError):
            separate(**{"points": POINTS, "intensity": TREND, "radii": RADII, name: wrong})


@pytest.mark.parametrize("name", ["radii", "priors", "seed", "sampler", "origin", "progress"])
def test_a_table_in_the_wrong_place_is_not_printed(name):
    with pytest.raises(InputError, match=r"\A.*<DataFrame>.*\Z"):
        separate(**{"points": POINTS, "intensity": TREND, "radii": RADII, name: CELLS})


OUTER, HOLE = [(0, 0), (119, 0), (119, 89), (0, 89)], [(70, 35), (70, 55), (90, 55), (90, 35)]


@pytest.mark.parametrize(
    ("window", "doubt"),
    [
        (OUTER + HOLE[::-1], "crosses itself"),
        (OUTER + HOLE, "leaves out 2 of the points"),
        ([OUTER[k] for k in (0, 1, 3, 2)], "crosses itself"),
        (OUTER, None),
        (OUTER[::-1], None),
        ([OUTER, HOLE], None),
    ],
)
def test_rings_that_nothing_tells_apart_are_doubted(window, doubt):
    points = np.vstack([POINTS, (60, 10)])
    warnings = separate(points, TREND, RADII, window=window, iterations=100).summary["warnings"]
    doubts = [doubt in warning for warning in warnings if "one ring" in warning]
    assert doubts == ([True] if doubt else [])


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("place", [{"pixel_size": 0.99}, {"window": [(0, 0), (200, 0), (0, 200)]}])
def test_a_point_at_the_end_of_the_floats_is_outside(place, tmp_path):
    points = [*POINTS[:4], (1e300, 5), (-1.7e308, 1.7e308)]
    separate(points, TREND, RADII, iterations=100, **place).save(tmp_path)
    assert pd.read_csv(tmp_path / "labels.csv")["p_necessary"].notna().tolist() == 4 * [1] + [0, 0]
