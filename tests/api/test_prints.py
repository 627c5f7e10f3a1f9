import shutil
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from PIL import Image

import miseal
from miseal import InputError
from miseal.cli.main import main
from miseal.io.images import write_image
from miseal.prints.synthetic.controls import positive_control
from miseal.prints.synthetic.generator import synthetic_print
from miseal.store.analysed import write_print

FORMAT_1 = Path(__file__).parents[1] / "store" / "format_1"


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    path = tmp_path_factory.mktemp("prints") / "<i>thumb.png"
    write_image(path, synthetic_print(5, 0).scan)
    return path


@pytest.fixture(scope="module")
def scan(file):
    return miseal.analyse(file)


@pytest.fixture(scope="module")
def result(scan):
    return scan.separate(iterations=500)


@pytest.mark.parametrize(
    "form",
    [
        lambda grey: grey,
        lambda grey: grey / 255,
        lambda grey: grey.astype(np.uint16) * 257,
        lambda grey: np.dstack([grey] * 3),
        lambda grey: np.dstack([grey / 255] * 3),
        Image.fromarray,
    ],
)
def test_an_array_gives_what_its_file_gives(file, scan, form):
    found = miseal.analyse(form(np.asarray(Image.open(file))))
    pd.testing.assert_frame_equal(found.minutiae, scan.minutiae, atol=1e-3)


def test_a_mask_and_marks_in_memory_win(file, scan):
    upper = scan.fields.roi & (np.arange(len(scan.image)) < 250)[:, None]
    found = miseal.analyse(str(file), roi=upper, minutiae=[[150, 100, 1], [190, 70, 2]])
    assert (found.fields.roi == upper).all()
    assert found.minutiae.to_numpy().tolist() == [[150, 100, 1], [190, 70, 2]]


def test_the_command_gives_the_same_files(file, result, tmp_path):
    result.save(tmp_path / "python")
    assert main(["separate", str(file), "--iterations", "500", "--out", str(tmp_path / "c")]) == 0
    for name in ("labels.csv", "summary.json"):
        assert (tmp_path / "python" / name).read_text() == (tmp_path / "c" / name).read_text()


def test_a_patch_needs_as_many_minutiae_as_its_field_calls_for():
    made = positive_control(0, 1)
    scan = miseal.analyse(made.scan.pixels)
    expected = np.nansum(made.intensity[scan.fields.window])
    assert scan.necessary_minutiae_number(made.roi) == pytest.approx(expected, rel=0.15)


def test_prints_tables_and_paths_match_alike(file, scan, tmp_path):
    again, other = (synthetic_print(5, *recipe).scan.pixels for recipe in ((0, 0, 1), (1, 0, 0)))
    again = miseal.analyse(again)
    scan.minutiae.to_csv(tmp_path / "marks.csv", index=False)
    rows = scan.minutiae[["x", "y", "angle"]].to_numpy()
    forms = (scan, file, scan.image, scan.minutiae, rows, tmp_path / "marks.csv")
    scores = [miseal.match(form, again) for form in forms]
    assert scores == pytest.approx([scores[0]] * len(forms))
    assert scores[0] > 1.3 * miseal.match(scan, other)


def test_a_notebook_shows_a_picture_and_names_as_text(scan, result):
    for shown in (scan, result):
        page = shown._repr_html_()
        assert "data:image/png" in page and "<table" in page
        assert "&lt;i&gt;thumb" in page and "<i>" not in page


def test_a_result_loads_and_saves_again_whole(result, tmp_path):
    result.save(tmp_path / "first")
    miseal.load(tmp_path / "first" / "labels.csv").save(tmp_path / "second")
    for name in ("labels.csv", "summary.json", "overview.png"):
        assert (tmp_path / "first" / name).read_bytes() == (tmp_path / "second" / name).read_bytes()


def test_a_workflows_result_finds_its_print(scan, result, tmp_path):
    result.save(tmp_path / "prints" / "a")
    assert not miseal.load(tmp_path / "prints" / "a").plot().axes[0].images
    write_print(tmp_path / "analysis" / "a", scan._analysed)
    assert miseal.load(tmp_path / "prints" / "a").plot().axes[0].images
    assert miseal.load(tmp_path / "analysis" / "a").minutiae.equals(scan.minutiae)


def test_what_the_first_release_saved_loads(tmp_path):
    result = miseal.load(FORMAT_1)
    assert list(result.table["tag"]) == ["007", "=x", "é"]
    assert result.to_arviz().posterior["necessary"].shape == (4, 10, 2)
    assert "<img" in result._repr_html_()
    shutil.copy(FORMAT_1 / "fields.npz", tmp_path)
    assert miseal.load(tmp_path).intensity.shape == (6, 8)


def test_without_arviz_only_to_arviz_asks_for_it(result, monkeypatch):
    monkeypatch.setitem(sys.modules, "arviz", None)
    with pytest.raises(miseal.MissingDependencyError, match="pip install arviz"):
        result.to_arviz()


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda scan: miseal.analyse(np.zeros(9)), "shape"),
        (lambda scan: miseal.analyse(scan.image, smothing=3), "Did you mean 'smoothing'"),
        (lambda scan: miseal.analyse(scan.image, roi=np.ones((3, 3), bool)), "3 x 3"),
        (lambda scan: miseal.analyse(scan.image, minutiae=[1, 2]), "row"),
        (lambda scan: miseal.analyse(scan.image, minutiae=[[9, 9, 270]]), "radians"),
        (lambda scan: miseal.match(scan, scan.minutiae[["x", "y"]]), "no angles"),
        (lambda scan: miseal.separate(scan.image, minutiae=scan.minutiae), r"call analyse\("),
        (lambda scan: scan.separate(radii=(9, 3)), "radii"),
        (lambda scan: miseal.load(Path(__file__).parent), "nothing that miseal saved"),
    ],
)
def test_bad_arguments_name_their_cause(scan, call, cause):
    with pytest.raises(InputError, match=cause):
        call(scan)
