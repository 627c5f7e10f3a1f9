import numpy as np
import pandas as pd
import pytest

from miseal.base.errors import InputError
from miseal.io.point_patterns import grid_of, read_intensity, read_points, read_trend

MU = np.array([[0.5, np.nan, 0.0], [1e-5, 2.0, 0.25], [3.0, 1.0, 0.125]])


def test_points_keep_the_users_columns_as_text(saved):
    points = read_points(saved("p.csv", "tag,Y,X\n007,2,1\nNA,4,3.5\n"))
    assert points.to_dict("list") == {"x": [1, 3.5], "y": [2, 4], "tag": ["007", "NA"]}
    assert list(points) == ["x", "y", "tag"]


def test_a_pattern_may_have_no_points(saved):
    assert read_points(saved("p.csv", "x,y\n")).shape == (0, 2)


@pytest.mark.parametrize(
    ("name", "save"),
    [
        ("mu.npy", lambda path: np.save(path, np.asfortranarray(MU.astype(">f8")))),
        ("mu.txt", lambda path: np.savetxt(path, MU, header="mu")),
        ("mu.csv", lambda path: pd.DataFrame(MU).to_csv(path, na_rep="NA")),
        ("mu.csv", lambda path: pd.DataFrame(MU).to_csv(path, sep=";", decimal=",", na_rep="NA")),
    ],
)
def test_intensity_reads_from_numpy_and_from_text(tmp_path, name, save):
    save(tmp_path / name)
    np.testing.assert_array_equal(read_intensity(tmp_path / name), MU)


def test_a_table_of_cells_gives_its_grid_whatever_else_it_holds(saved):
    text = '"";Y;X;Density;Remark\n1;7;1,5;0,5;ok\n2;7;2,5;NA;\n3;4;1,5;2;\n4;4;4,5;3;\n'
    image, steps, origin = grid_of(read_trend(saved("trend.csv", text)))
    np.testing.assert_array_equal(image, [[2, np.nan, np.nan, 3], [0.5, np.nan, np.nan, np.nan]])
    assert (list(steps), list(origin)) == ([1, 3], [1.5, 4])


def test_a_ramp_is_not_taken_for_labels(tmp_path):
    ramp = np.add.outer(range(5), range(6))
    np.savetxt(tmp_path / "mu.csv", ramp, fmt="%d", delimiter=",")
    np.testing.assert_array_equal(read_intensity(tmp_path / "mu.csv"), ramp)


def test_a_spreadsheet_error_is_not_taken_for_a_comment(saved):
    with pytest.raises(InputError, match="line 1: '#DIV/0!'"):
        read_intensity(saved("mu.csv", "#DIV/0!,1\n2,3\n"))


@pytest.mark.parametrize(
    ("array", "message"),
    [
        (np.array([[{}]]), "Python objects"),
        (np.ones(3), "two-dimensional"),
        (np.ones((2, 2), complex), "real numbers"),
        (-MU, "row 0, column 0"),
        (MU + np.inf, "finite"),
        (MU * np.nan, "window is empty"),
    ],
)
def test_unusable_intensities_are_refused(tmp_path, array, message):
    np.save(tmp_path / "mu.npy", array)
    with pytest.raises(InputError, match=message):
        read_intensity(tmp_path / "mu.npy")
