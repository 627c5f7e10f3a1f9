import json
import re
import shutil
import subprocess
import sys

import pandas as pd
import pytest
from PIL import Image

from miseal.base.compiling import announce
from miseal.base.errors import MisealError
from miseal.cli import processes
from miseal.cli.main import main
from miseal.cli.terminal import announcing_compilation
from miseal.io.images import write_image
from miseal.prints.synthetic.generator import synthetic_print

pytestmark = pytest.mark.slow

QUICK = ("--iterations", 500)


@pytest.fixture(scope="module")
def scans(tmp_path_factory):
    """Two prints, a blank page between them, and what else such a folder holds."""
    folder = tmp_path_factory.mktemp("scans")
    for name, impression in (("a", 0), ("c", 1)):
        write_image(folder / f"{name}.png", synthetic_print(5, 0, 0, impression).scan)
    Image.new("L", (300, 300), 255).save(folder / "blank.png")
    (folder / ".DS_Store").write_bytes(b"\0")
    (folder / "card.pdf").write_bytes(b"%PDF-1.4")
    return folder


def run(*arguments, jobs=1):
    return main([str(argument) for argument in (*arguments, "--jobs", jobs)])


def contents(folder):
    files = (file for file in folder.rglob("*") if file.is_file())
    return {file.relative_to(folder).as_posix(): file.read_bytes() for file in files}


def test_a_folder_gives_what_each_file_gives_alone_on_any_number_of_cores(scans, tmp_path):
    arguments = ["separate", scans, "--on-unusable", "skip", *QUICK, "--jobs", 2]
    script = "import sys; from miseal.cli.main import main; sys.exit(main())"
    command = [sys.executable, "-c", script, *map(str, arguments), "--out", tmp_path / "all"]
    ended = subprocess.run(command, capture_output=True, text=True, check=True)
    said = ended.stderr
    assert "Pooled over 2 prints" in ended.stdout
    assert re.search(r"Skipped blank: .*blank\.png", said) and "card.pdf" in said
    assert "3 of 3 files" in said and said.count("--label-prior none") == 1

    assert run("separate", scans / "c.png", *QUICK, "--out", tmp_path / "c") == 0
    alone, among = contents(tmp_path / "c"), contents(tmp_path / "all" / "c")
    assert alone.keys() == among.keys() and alone["labels.csv"] == among["labels.csv"]
    table = pd.read_csv(tmp_path / "all" / "prints.csv")
    assert table[["name", "usable"]].values.tolist() == [["a", True], ["blank", False], ["c", True]]
    assert table["reason"].notna().tolist() == [False, True, False]
    assert sorted(f.name for f in (tmp_path / "all").iterdir()) == [
        *("a", "c", "cohort.json", "prints.csv")
    ]
    share = json.loads((tmp_path / "all" / "cohort.json").read_text())["share_random"]
    assert f"a different finger, {share['mean']:.0%} of" in ended.stdout


@pytest.mark.parametrize(
    ("command", "written"),
    [
        ("minutiae", ["a.csv", "c.csv"]),
        ("fields", ["a/fields.npz", "c/fields.npz"]),
        ("view", ["a.html", "c.html"]),
    ],
)
def test_a_bad_print_stops_a_batch_unless_it_is_skipped(scans, tmp_path, capsys, command, written):
    arguments = [command, scans, "--out", tmp_path / "out", *(QUICK if command == "view" else ())]
    assert run(command, scans / "blank.png", scans / "a.png", *arguments[2:]) == 1
    assert re.search(r"Error: .*blank\.png.*--on-unusable skip\.\n\Z", capsys.readouterr().err)
    assert not list(tmp_path.iterdir())
    assert run(*arguments, "--on-unusable", "skip") == 0
    assert "Skipped 1 of 3 prints: blank." in capsys.readouterr().err
    assert sorted(contents(tmp_path / "out")) == written


def test_a_folder_of_templates(scans, tmp_path, capsys):
    assert run("minutiae", scans / "a.png", "--out", tmp_path / "t") == 0
    shutil.copy(tmp_path / "t" / "a.csv", tmp_path / "t" / "b.csv")
    (tmp_path / "t" / "no angles.csv").write_text("x,y\n1,2\n")
    (tmp_path / "t" / "README.txt").write_text("Three tables.")
    assert run("match", tmp_path / "t", "--on-unusable", "skip", "--out", tmp_path / "s.csv") == 0
    assert "Skipped 1 of 3 prints: no angles." in capsys.readouterr().err
    ((a, b, score),) = pd.read_csv(tmp_path / "s.csv").values
    assert (a, b) == ("a", "b") and score > 0.8


def test_raw_pixels_give_their_images_minutiae(scans, tmp_path):
    with Image.open(scans / "a.png") as image:
        (tmp_path / "dump.raw").write_bytes(image.tobytes())
        size = f"{image.width}x{image.height}"
    files = scans / "a.png", tmp_path / "dump.raw"
    assert run("minutiae", *files, "--size", size, "--out", tmp_path) == 0
    assert (tmp_path / "a.csv").read_text() == (tmp_path / "dump.csv").read_text()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("minutiae blank.png absent.png --on-unusable skip", "No print can be used"),
        ("minutiae a.png c.png --on-unusable skip --polarity grey", "Error: polarity"),
        ("separate a.png c.png --on-unusable skip --sampler gibbs", "Error: sampler"),
        ("separate a.png c.png --roi a.png", "takes a folder"),
        ("separate card.pdf", "PDF"),
        ("minutiae a.png --jobs 0", "--jobs"),
        ("view a.png", ".html"),
    ],
)
def test_a_wrong_call_is_refused(scans, tmp_path, monkeypatch, capsys, arguments, cause):
    monkeypatch.chdir(scans)
    assert main([*arguments.split(), "--out", str(tmp_path / "out")]) != 0
    assert cause in capsys.readouterr().err.splitlines()[-1]
    assert not list(tmp_path.iterdir())


def test_a_killed_worker_is_an_error_and_no_wait():
    script = (
        "import os, functools; from miseal.cli.processes import workers\n"
        "with workers(1) as start: start(functools.partial(os._exit, 9))()"
    )
    ended = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, timeout=60
    )
    assert f"{MisealError.__name__}: A worker process was killed" in ended.stderr


def test_a_process_in_which_r_runs_is_not_copied(monkeypatch):
    monkeypatch.setitem(sys.modules, "rpy2.rinterface", object())
    assert processes.cores(8) == 1


def test_compiling_is_announced_once(capsys):
    with announcing_compilation():
        announce()
        announce()
    assert capsys.readouterr().err.count("Compiling") == 1


def test_a_template_alone_gets_the_signed_model(scans, tmp_path, capsys):
    assert run("minutiae", scans / "a.png", "--out", tmp_path) == 0
    assert run("separate", tmp_path / "a.csv", "--out", tmp_path / "out") == 0
    assert pd.read_csv(tmp_path / "out" / "labels.csv")["p_forced"].between(0, 1).all()
    assert run("separate", tmp_path / "a.csv", "--radii", 8, 24, "--out", tmp_path / "no") == 2
    assert "--radii applies to an image" in capsys.readouterr().err


def test_every_page_of_a_file_can_be_a_print(scans, tmp_path):
    with Image.open(scans / "a.png") as a, Image.open(scans / "c.png") as c:
        a.save(tmp_path / "card.tif", save_all=True, append_images=[c])
    assert run("minutiae", tmp_path / "card.tif", "--print", "all", "--out", tmp_path / "all") == 0
    assert run("minutiae", scans / "c.png", "--out", tmp_path) == 0
    assert sorted(contents(tmp_path / "all")) == ["card-1.csv", "card-2.csv"]
    assert contents(tmp_path / "all")["card-2.csv"] == (tmp_path / "c.csv").read_bytes()
