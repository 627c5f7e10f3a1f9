"""A gallery through what happens to its files: they are changed, moved, deleted and damaged."""

import io
import shutil
import sqlite3
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import miseal
from miseal.base.records import Scan
from miseal.cli.main import main
from miseal.io.images import write_image
from miseal.prints.synthetic.generator import synthetic_print
from miseal.store.gallery import FILE

pytestmark = [pytest.mark.xdist_group("galleries"), pytest.mark.slow]
FORMAT_2 = Path(__file__).parents[1] / "store" / "format_2" / "gallery"


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    """Three fingers as tables, one as an image, and a card of two, with a probe of the second."""
    folder = tmp_path_factory.mktemp("galleries")
    scans = [synthetic_print(5, 0, growth).scan for growth in range(3)]
    (folder / "tables").mkdir()
    for name, scan in zip("abc", scans, strict=True):
        table = miseal.analyse(scan.pixels).minutiae
        table[["x", "y", "angle"]].to_csv(folder / "tables" / f"{name}.csv", index=False)
    write_image(folder / "scans" / "a.png", scans[0])
    gap = np.ones((len(scans[0].pixels), 60))
    write_image(folder / "card.png", Scan(np.hstack([scans[0].pixels, gap, scans[1].pixels])))
    table = miseal.analyse(synthetic_print(5, 0, 1, 1).scan.pixels).minutiae
    nearest = ((table["x"] - 190) ** 2 + (table["y"] - 190) ** 2).argsort()[:12]
    table.iloc[nearest].to_csv(folder / "piece.csv", index=False)
    return folder


@pytest.fixture(autouse=True)
def here(made, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(made, tmp_path / "here"))


@pytest.fixture
def run(capsys):
    """A command on the gallery g, which must end with `status`; and all that it printed."""

    def run(line, status=0):
        where = "--gallery" if line.startswith("search") else "--out"
        assert main([*line.split(), where, "g", "--jobs", "1"]) == status
        said = capsys.readouterr()
        return said.out + said.err

    return run


@pytest.fixture
def listing(run):
    return lambda: pd.read_csv(io.StringIO(run("gallery --list")), index_col="name")


def test_a_card_keeps_its_prints_until_other_settings_are_given(run, listing):
    assert "Added (2): card-1, card-2" in run("gallery card.png --print all")
    assert "Added 0 print(s) to g, which holds 2; replaced 0" in run("gallery card.png")
    run("gallery --remove card-1")
    assert "Added (1): card-1" in run("gallery card.png")
    said = run("gallery card.png --print 2")
    assert "Added (1): card" in said and "Removed (2): card-1, card-2" in said
    assert listing()["settings"].to_dict() == {"card": "print=2"}


def test_a_card_without_a_choice_is_one_reference_with_the_mean_of_its_ratios(run):
    run("gallery card.png")
    row = miseal.search("piece.csv", "g").iloc[0]
    each = [miseal.weigh("piece.csv", "card.png", reference_print=k).score for k in (1, 2)]
    assert row["score"] == pytest.approx(np.log10(np.mean(10 ** np.array(each)))) and each[1] > 2
    assert row["reference"] == "card" and "print 2 agrees best" in row["warnings"]


def test_marks_and_a_resolution_outlast_a_rerun_a_new_scan_and_a_move(run, listing):
    pd.read_csv("tables/a.csv")[:20].to_csv("scans/marks.csv", index=False)
    run("gallery scans/a.png --minutiae scans/marks.csv --dpi 520")
    before = listing().loc["a", ["minutiae", "minutiae_source", "dpi"]].tolist()
    assert before[0] == 20 and before[1] == "marked" and before[2] == 520
    assert "Replaced" not in run("gallery scans")
    with Path("scans/a.png").open("ab") as file:
        file.write(b"\0")
    assert listing().loc["a", "state"] == "file changed"
    assert "Replaced (1): a" in run("gallery scans")
    Path("scans").rename("moved")
    assert "new place (1): a" in run("gallery moved") and listing().loc["a", "state"] == "ok"
    Path("moved/marks.csv").unlink()
    assert "stays in the gallery" in run("gallery moved tables/b.csv --dpi 500")
    assert listing().loc["a", ["minutiae", "minutiae_source", "dpi"]].tolist() == before


def test_a_renamed_print_is_listed_once_and_a_deleted_one_can_be_pruned(run, listing):
    run("gallery tables --dpi 505")
    Path("tables/a.csv").rename("tables/z.csv")
    Path("tables/b.csv").unlink()
    said = run("gallery tables")
    assert "Renamed (1): a to z" in said and "are gone: b." in said
    assert listing()["dpi"].to_dict() == dict.fromkeys("bcz", 505)
    assert "b.csv, is gone" in run("search piece.csv")
    assert "Removed (1): b" in run("gallery --prune")
    assert "nothing was removed" in run("gallery --remove c nobody", 1)
    Path("tables").rename("elsewhere")
    assert "nothing was removed" in run("gallery --prune", 1)
    assert "Removed (1): c" in run("gallery --remove c") and listing().index.tolist() == ["z"]


def test_a_folder_for_each_person_can_grow(run, listing):
    for person, name in (("anna", "a"), ("ben", "b")):
        Path("people", person).mkdir(parents=True)
        shutil.copy(f"tables/{name}.csv", f"people/{person}/1.csv")
        run("gallery people")
    assert "Replaced (1): ben/1" in run("gallery people/ben/1.csv --dpi 501")
    assert "Added 0" in run("gallery people/anna people/ben")
    assert listing().index.tolist() == ["anna/1", "ben/1"]
    assert "ben/1 comes first" in run("search piece.csv --pages pages")


@pytest.mark.parametrize("damage", [300, 1024, 2500, "a flipped bit"])
def test_damage_stops_a_search_and_building_again_repairs_it(run, damage):
    run("gallery tables")
    sound, file = miseal.search("piece.csv", "g"), Path("g", FILE)
    content = bytearray(file.read_bytes())
    if isinstance(damage, int):
        del content[-damage:]
    else:
        with sqlite3.connect(file) as database:
            (given,) = database.execute("SELECT given FROM prints WHERE name = 'b'").fetchone()
        database.close()
        content[content.index(given[-16:])] ^= 1
    file.write_bytes(content)
    assert "--rebuild" in run("search piece.csv", 1)
    run("gallery tables" if isinstance(damage, int) else "gallery --rebuild")
    pd.testing.assert_frame_equal(miseal.search("piece.csv", "g"), sound)


def test_a_damaged_entry_without_its_file_stays_marked_until_it_is_removed(run, listing):
    run("gallery tables")
    with sqlite3.connect(Path("g", FILE)) as database:
        database.execute("UPDATE prints SET cells = zeroblob(length(cells)) WHERE name = 'c'")
    database.close()
    Path("tables/c.csv").unlink()
    assert "still damaged" in run("gallery --rebuild") and listing().loc["c", "state"] == "damaged"
    assert "the entry c is damaged" in run("search piece.csv", 1)
    run("gallery --remove c")
    assert "b comes first" in run("search piece.csv")


def test_the_probe_itself_is_warned_of_and_no_evidence_takes_one_line(run):
    run("gallery tables")
    assert "Warning: The candidate a is the probe itself" in run("search tables/a.csv")
    assert "a comes from the probe's own file" in run("search tables/a.csv --dpi 505")
    pd.read_csv("piece.csv")[:1].to_csv("one.csv", index=False)
    lines = run("search one.csv --pages pages").splitlines()
    assert [line[:6] for line in lines if line.startswith("one,")] == ["one,,,"]
    assert [file.name for file in Path("pages").iterdir()] == ["index.html"]


def test_a_gallery_of_format_2_is_searched_untouched_and_upgraded_from_what_it_stores(run, listing):
    shutil.copytree(FORMAT_2, "g")
    with sqlite3.connect(Path("g", FILE)) as database:
        rows = np.frombuffer(database.execute("SELECT given FROM prints").fetchone()[0])
    database.close()
    probe = rows.reshape(-1, 3)[:8]
    with pytest.warns(UserWarning, match="--rebuild"):
        before = miseal.search(probe, "g")
    assert Path("g", FILE).read_bytes() == (FORMAT_2 / FILE).read_bytes()
    assert "Converted from what an earlier release stored (1): é" in run("gallery --rebuild")
    pd.testing.assert_frame_equal(miseal.search(probe, "g"), before)
    assert before["log10_lr"][0] > 3 and listing().loc["é", "minutiae"] == len(rows) // 3


def test_an_old_entry_is_read_anew_from_its_unchanged_file_with_its_settings(run, listing):
    run("gallery tables/b.csv --dpi 505")
    fresh = miseal.search("piece.csv", "g")
    with sqlite3.connect(Path("g", FILE)) as database:
        keys = "'$.checksums', '$.finger', '$.person', '$.n_entries'"
        (source,) = database.execute(f"SELECT json_remove(source, {keys}) FROM prints").fetchone()
    database.close()
    shutil.copy(FORMAT_2 / FILE, "g")
    with sqlite3.connect(Path("g", FILE)) as database:
        database.execute("UPDATE prints SET name = 'b', member = 'b', source = ?", [source])
    database.close()
    assert listing().loc["b", "state"] == "of an earlier release"
    assert "Replaced (1): b" in run("gallery --rebuild")
    pd.testing.assert_frame_equal(miseal.search("piece.csv", "g"), fresh)


def test_a_gallery_of_format_2_that_was_cut_short_is_not_believed(run, listing):
    shutil.copytree(FORMAT_2, "g")
    Path("g", FILE).write_bytes((FORMAT_2 / FILE).read_bytes()[:-300])
    assert "cut short" in run("search piece.csv", 1)
    assert "still damaged" in run("gallery tables") and listing().loc["é", "state"] == "damaged"
    assert Path("g", f"{FILE}.damaged").read_bytes() == (FORMAT_2 / FILE).read_bytes()[:-300]


@pytest.mark.parametrize(
    "line", ["gallery", "gallery --remove", "gallery tables --list", "gallery --prune --dpi 400"]
)
def test_a_command_that_makes_no_sense_makes_nothing(run, line):
    assert run(line, 2).startswith("Error: ") and not Path("g").exists()
