import json
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from PIL import Image

from miseal.cli.main import main
from miseal.io.images import write_image
from miseal.prints.synthetic.generator import synthetic_print

FOUR_FILES = ["labels.csv", "overview.png", "posterior.nc", "summary.json"]


@pytest.fixture(scope="module")
def images(tmp_path_factory):
    """Two impressions of one finger, and another finger."""
    folder = tmp_path_factory.mktemp("prints")
    recipes = {"a_1": (0, 0), "a_2": (0, 1), "b é's": (1, 0)}
    for name, (pattern, impression) in recipes.items():
        write_image(folder / f"{name}.png", synthetic_print(5, pattern, 0, impression).scan)
    return sorted(folder.iterdir())


def run(*arguments):
    return main([str(argument) for argument in arguments])


def summary_in(folder):
    return json.loads((folder / "summary.json").read_text())


def test_help_loads_no_numerical_library():
    probe = "import sys, miseal.cli.main as cli; cli.main(['separate', '--help']); "
    probe += "print({'numpy', 'pandas', 'numba'} & set(sys.modules))"
    said = subprocess.check_output([sys.executable, "-c", probe], text=True)
    assert "Examples" in said and said.splitlines()[-1] == "set()"


@pytest.mark.slow
def test_a_raw_image_gives_the_four_files_without_r(images, tmp_path):
    script = "import sys; sys.modules['rpy2'] = None; from miseal.cli.main import main; "
    command = [sys.executable, "-c", script + "sys.exit(main())", "separate", images[0], "--out"]
    subprocess.run([*command, tmp_path / "out"], check=True)
    assert sorted(file.name for file in (tmp_path / "out").iterdir()) == FOUR_FILES
    summary = summary_in(tmp_path / "out")
    assert (summary["sampler"], summary["label_prior"]) == ("collapsed", "paper")
    for name in ("beta", "gamma", "lambda", "n_random"):
        assert set(summary[name]) == {"mean", "sd", "q05", "q95", "ess", "rhat"}
        assert summary[name]["ess"] > 4000

    refused = subprocess.run(
        [*command, tmp_path / "no", "--sampler", "auxiliary"], capture_output=True, text=True
    )
    assert refused.returncode == 1 and "spatstat" in refused.stderr
    assert "Traceback" not in refused.stderr and not (tmp_path / "no").exists()


def test_supplied_minutiae_win_and_keep_their_columns(images, tmp_path):
    marks = tmp_path / "marks.csv"
    marks.write_text("x,y,angle,id\n150,100,1.0,007\n190,70,2.0,=1+1\n1,1,0.5,corner\n")
    arguments = ["--minutiae", marks, "--minutiae-origin", "top-left", "--angle-unit", "radians"]
    assert run("separate", images[0], *arguments, "--label-prior", "none", "--out", tmp_path) == 0
    labels = pd.read_csv(tmp_path / "labels.csv", dtype={"id": str})
    assert list(labels["id"]) == ["007", "'=1+1", "corner"]
    assert list(labels["p_necessary"].isna()) == [False, False, True]
    assert "marked" in summary_in(tmp_path)["basis"]


def test_twice_the_resolution_scales_lengths_and_lambda(images, tmp_path):
    with Image.open(images[0]) as image:
        image.resize((2 * image.width, 2 * image.height), Image.BICUBIC).save(tmp_path / "big.png")
    assert run("separate", images[0], "--out", tmp_path / "500") == 0
    assert run("separate", tmp_path / "big.png", "--dpi", 1000, "--out", tmp_path / "1000") == 0
    small, big = summary_in(tmp_path / "500"), summary_in(tmp_path / "1000")
    assert big["radii"]["hard_core"] == pytest.approx(2 * small["radii"]["hard_core"], rel=0.02)
    assert big["lambda"]["mean"] == pytest.approx(small["lambda"]["mean"] / 4, rel=0.2)
    assert big["beta"]["mean"] == pytest.approx(small["beta"]["mean"], rel=0.1)


@pytest.mark.parametrize("prior", ["paper", "none"])
def test_the_points_form_gives_the_known_posterior(real_data, prior, tmp_path):
    folder = real_data / "authors-example"
    files = ["--points", folder / "points.csv", "--intensity", folder / "intensity.npy"]
    assert run("separate", *files, "--radii", 8, 24, "--label-prior", prior, "--out", tmp_path) == 0
    known = json.loads((folder / "posterior.json").read_text())[prior]
    found = pd.read_csv(tmp_path / "labels.csv")["p_necessary"]
    np.testing.assert_allclose(found, known["p_necessary"], atol=0.015)


def test_fields_are_nan_outside_the_window(images, tmp_path):
    assert run("fields", images[0], "--out", tmp_path) == 0
    with np.load(tmp_path / "fields.npz") as fields:
        for name in ("roi", "window", "orientation", "frequency", "intensity"):
            assert fields[name].shape == (374, 388)
        np.testing.assert_array_equal(np.isfinite(fields["intensity"]), fields["window"])


def test_images_and_their_templates_match_alike(images, tmp_path, capsys):
    assert run("minutiae", *images, "--out", tmp_path / "templates") == 0
    assert (
        run("match", *sorted((tmp_path / "templates").iterdir()), "--out", tmp_path / "s.csv") == 0
    )
    capsys.readouterr()
    assert run("match", *images) == 0
    assert capsys.readouterr().out == (tmp_path / "s.csv").read_text(encoding="utf-8")
    scores = pd.read_csv(tmp_path / "s.csv")
    assert scores[["a", "b"]].to_numpy().tolist() == [
        ["a_1", "a_2"],
        ["a_1", "b é's"],
        ["a_2", "b é's"],
    ]
    assert scores["score"][0] > scores["score"][1:].max()

    namesakes = [str(images[0]), str(tmp_path / "templates" / "a_1.csv")]
    assert run("match", *namesakes, images[1], "--out", tmp_path / "s.csv") == 0
    again = pd.read_csv(tmp_path / "s.csv")
    assert again["b"].tolist() == [namesakes[1], "a_2", "a_2"] and again["a"][0] == namesakes[0]
    assert again["score"][1:].tolist() == [scores["score"][0]] * 2


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("separate blank.png", "blank.png"),
        ("separate cut.png", "cut.png"),
        ("separate absent.png", "no such file"),
        ("separate good.png --roi small.png", "small.png"),
        ("separate good.png --sampler gibbs", "collapsed"),
        ("separate good.png --radii 0 3", "0 < H < R"),
        ("separate good.png --points p.csv", "not both"),
        ("separate --points p.csv", "--radii"),
        ("separate --points p.csv --intensity i.npy --radii 1 2 --dpi 300", "--dpi"),
        ("minutiae good.png blank.png", "blank.png"),
        ("minutiae good.png good.csv", "share the name"),
        ("match good.png", "two files"),
        ("fields good.png --smoothing -3", "smoothing"),
    ],
)
def test_bad_input_gets_a_line_and_leaves_nothing(
    images, arguments, cause, tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "good.png").write_bytes(images[0].read_bytes())
    (tmp_path / "cut.png").write_bytes(images[0].read_bytes()[:2000])
    Image.new("L", (300, 300), 255).save("blank.png")
    Image.fromarray(np.eye(40, dtype=bool)).save("small.png")
    before = set(tmp_path.iterdir())
    assert run(*arguments.split(), "--out", "out") != 0
    last_line = capsys.readouterr().err.splitlines()[-1]
    assert last_line.startswith("Error: ") and cause in last_line
    assert set(tmp_path.iterdir()) == before


def test_converting_a_table_onto_itself_is_refused(tmp_path, capsys):
    (tmp_path / "marks.csv").write_text("x;y\n1;2\n")
    assert run("minutiae", tmp_path / "marks.csv", "--out", tmp_path) != 0
    assert "overwritten" in capsys.readouterr().err
    assert (tmp_path / "marks.csv").read_text() == "x;y\n1;2\n"
