import json
import os
import shutil
import sqlite3

import pandas as pd
import pytest

import miseal
from miseal.cli.main import main
from miseal.io.images import write_image
from miseal.pipeline.weighing import galleries
from miseal.prints.synthetic.generator import synthetic_print
from miseal.store.gallery import FILE

pytestmark = pytest.mark.xdist_group("weighing")
KEYS = ["log10_lr", "bounded", "score", "turn", "mirrored", "pairs", "warnings"]


def run(*arguments):
    jobs = () if arguments[0] == "weigh" else ("--jobs", 1)
    return main([str(argument) for argument in (*arguments, *jobs)])


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    """References with a broken file among them, and a piece of another impression of `mate`."""
    folder = tmp_path_factory.mktemp("weighing")
    for name, growth in (("=twin", 1), ("mate", 0)):
        write_image(folder / "scans" / f"{name}.png", synthetic_print(5, 0, growth).scan)
    (folder / "scans" / "broken.png").write_bytes(b"\x89PNG\r\n\x1a\n")
    table = miseal.analyse(synthetic_print(5, 0, 0, 1).scan.pixels).minutiae
    nearest = ((table["x"] - 190) ** 2 + (table["y"] - 190) ** 2).argsort()[:9]
    table.iloc[nearest].to_csv(folder / "piece.csv", index=False)
    return folder


@pytest.fixture
def here(made, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(made, tmp_path / "here"))
    return tmp_path / "here"


def test_weigh_writes_its_four_files_and_says_its_limits(here, capsys):
    for _ in range(2):
        assert run("weigh", "piece.csv", "scans/mate.png", "--no-mirror", "--out", "w") == 0
    assert "not for casework" in capsys.readouterr().out
    written = sorted(file.name for file in (here / "w").iterdir())
    assert written == ["pairs.csv", "pairs.html", "pairs.png", "weight.json"]
    weight = json.loads((here / "w" / "weight.json").read_text())
    assert set(KEYS) < set(weight) and weight["log10_lr"] > 3
    assert pd.read_csv("w/pairs.csv")["contribution"].sum() == pytest.approx(weight["score"])
    assert "--no-mirror" in (here / "w" / "pairs.html").read_text()


@pytest.mark.parametrize(
    "arguments",
    [
        ("weigh", "piece.csv", "scans/broken.png"),
        ("weigh", "missing.png", "scans/mate.png"),
        ("weigh", "piece.csv", "scans"),
        ("weigh", "piece.csv", "scans/mate.png", "--reference-dpi", "0"),
        ("gallery", "scans/broken.png"),
        ("search", "piece.csv", "--gallery", "missing"),
        ("search", "piece.csv", "--gallery", "scans", "--top", "0"),
    ],
)
def test_bad_input_gets_a_line_and_leaves_nothing(here, capsys, arguments):
    assert run(*arguments, "--out", "out") != 0
    assert capsys.readouterr().err.splitlines()[-1].startswith("Error: ")
    assert sorted(file.name for file in here.iterdir()) == ["piece.csv", "scans"]


def test_a_gallery_keeps_what_it_had_and_adds_only_what_is_new(here, capsys, monkeypatch):
    analysed, real = [], galleries.entries_of

    def interrupted_once(side):
        analysed.append(side.name)
        if len(analysed) == 2:
            raise KeyboardInterrupt
        return real(side)

    monkeypatch.setattr(galleries, "entries_of", interrupted_once)
    assert run("gallery", "scans", "--out", "g") == 130
    assert galleries.load_gallery(here / "g").names.tolist() == ["=twin"]
    assert run("gallery", "scans", "--out", "g") == run("gallery", "scans", "--out", "g") == 0
    assert analysed == ["=twin", "mate", "mate"] and "Skipped broken" in capsys.readouterr().err
    assert (here / "g" / FILE).stat().st_size < 2 * 20_000

    shutil.copy("piece.csv", "mate.csv")
    assert run("gallery", "mate.csv", "--out", "g") == 0
    assert "Not added" in capsys.readouterr().err and len(analysed) == 3
    assert run("gallery", "mate.csv", "--out", "g", "--force") == 0
    assert galleries.load_gallery(here / "g").batch.print_at(1).minutiae.size == 9


def test_a_store_and_a_folder_rank_alike_and_lead_to_pages(here, capsys):
    assert run("gallery", "scans", "--out", "g") == 0
    assert run("search", "piece.csv", "--gallery", "scans", "--out", "a.csv") == 0
    (here / "scans" / "=twin.png").unlink()
    for _ in range(2):
        assert run("search", "piece.csv", "--gallery", "g", "--out", "b.csv", "--pages", "p") == 0
    assert "mate comes first" in capsys.readouterr().out
    assert (here / "a.csv").read_text() == (here / "b.csv").read_text()
    table = pd.read_csv("b.csv")
    assert {"probe", "rank", "expected_strangers", *KEYS} < set(table)
    assert table["reference"].tolist() == ["mate", "'=twin"]
    assert table["score"][0] == pytest.approx(miseal.weigh("piece.csv", "scans/mate.png").score)
    assert miseal.search("piece.csv", "g", top=1)["score"].tolist() == [table["score"][0]]
    assert "piece-2.html" in (here / "p" / "index.html").read_text()
    assert (here / "p" / "piece-1.html").stat().st_size > (here / "p/piece-2.html").stat().st_size


def test_a_latin_1_name_gets_its_page_and_an_earlier_runs_pages_are_named(here, capsys):
    shutil.copy("piece.csv", odd := os.fsdecode(b"caf\xe9.csv"))
    assert run("gallery", odd, "--out", "g") == 0
    for probe in ("piece.csv", odd):
        assert run("search", probe, "--gallery", "g", "--pages", "p", "--out", "r.csv") == 0
    assert "other runs, whose settings may differ: piece-1.html" in capsys.readouterr().err
    (here / "g" / FILE).chmod(0o444)
    assert run("gallery", "piece.csv", "--out", "g") == 1


@pytest.mark.parametrize("change", ["application_id = 7", "user_version = 99"])
def test_a_foreign_or_newer_store_is_refused_and_left_alone(here, capsys, change):
    assert run("gallery", "piece.csv", "--out", "g") == 0
    sqlite3.connect(here / "g" / FILE).execute(f"PRAGMA {change}").connection.close()
    before = (here / "g" / FILE).read_bytes()
    assert (
        run("gallery", "scans", "--out", "g") == run("search", "piece.csv", "--gallery", "g") == 1
    )
    assert (here / "g" / FILE).read_bytes() == before
