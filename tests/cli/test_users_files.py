"""The commands among a user's own files, run twice, interrupted, and writing templates."""

import json
import os
import shutil
import signal
import subprocess
import sys
import time

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

from miseal.cli.commands import separate
from miseal.cli.main import main
from miseal.io.images import write_image
from miseal.io.minutiae import read_minutiae, write_minutiae
from miseal.io.templates.encoding import encode_template
from miseal.prints.synthetic.generator import synthetic_print
from tests.cli.test_batches import contents, run


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    folder = tmp_path_factory.mktemp("made")
    for name, impression in (("a", 0), ("b", 1)):
        one = synthetic_print(5, 0, 0, impression)
        write_image(folder / "scans" / f"{name}.png", one.scan)
        write_minutiae(folder / "marks" / f"{name}.csv", one.minutiae.round(2))
    return folder


@pytest.fixture(autouse=True)
def here(made, tmp_path, monkeypatch):
    shutil.copytree(made, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    "call",
    [
        "minutiae scans --out marks",
        "match --out scans/a.png scans/b.png",
        "match --out scans/a.png marks",
        "separate marks --out own",
        "separate marks/a.csv --out own",
        "fields scans/a.png --out own",
    ],
)
def test_nothing_of_the_users_is_replaced_without_force(call, tmp_path, saved, capsys):
    for name in ("prints.csv", "labels.csv", "fields.npz"):
        saved(f"own/{name}", "name,usable\n")
    before = contents(tmp_path)
    assert run(*call.split()) == 1
    assert "--force" in capsys.readouterr().err.splitlines()[-1]
    assert contents(tmp_path) == before
    if call.startswith("minutiae"):
        assert run(*call.split(), "--force") == run(*call.split(), "--polarity", "dark") == 0
        assert contents(tmp_path) != before


def test_a_refusal_takes_back_the_prints_before_it(tmp_path):
    assert run("minutiae", "marks", "--out", "t") == 0
    with (tmp_path / "t" / "a.csv").open("a") as file:
        file.write("1,2,3\n")
    (tmp_path / "t" / "b.csv").chmod(0o444)
    before = contents(tmp_path)
    assert run("minutiae", "scans", "--out", "t") == 1
    assert contents(tmp_path) == before


@pytest.mark.parametrize(
    ("call", "table"),
    [
        ("weigh marks/a.csv marks/b.csv --out {}", "pairs.csv"),
        ("search marks/a.csv --gallery marks --out {}/ranking.csv --jobs 1", "ranking.csv"),
        ("match marks --out {}/scores.csv", "scores.csv"),
        ("separate marks --out {} --jobs 1", "a/labels.csv"),
    ],
)
@pytest.mark.slow
def test_a_note_typed_into_a_copied_result_is_kept(call, table, tmp_path, monkeypatch, capsys):
    monkeypatch.delattr(os, "setxattr", raising=False)
    assert main(call.format("out").split()) == 0
    copy = shutil.copytree("out", tmp_path / "copy", copy_function=shutil.copyfile)
    (copy / table).write_text(edited := (copy / table).read_text().replace("\n", ",seen\n"))
    assert main(call.format("copy").split()) == 0
    assert f"Note: copy/{table} may have been edited" in capsys.readouterr().err
    assert [file.read_text() for file in copy.rglob("*.old*")] == [edited]


def test_results_among_the_inputs_are_no_prints_and_another_runs_are_named(tmp_path, capsys):
    assert run("separate", "marks/a.csv", "--out", "marks") == 0
    shutil.copy("marks/overview.png", "scans")
    assert run("minutiae", "scans", "--out", "t") == 0
    assert sorted(contents(tmp_path / "t")) == ["a.csv", "b.csv"]
    assert run("separate", "marks", "--out", "marks") == 0
    assert list(pd.read_csv("marks/prints.csv")["name"]) == ["a", "b"]
    assert "other runs, whose settings may differ: summary.json." in capsys.readouterr().err
    cohort = json.loads((tmp_path / "marks" / "cohort.json").read_text())
    assert cohort["from_other_runs"] == ["summary.json"]


@pytest.mark.parametrize(
    ("seed", "flags", "done_again"), [(0, [], ["b"]), (0, ["--force"], ["b"]), (1, [], ["a", "b"])]
)
def test_an_interrupted_batch_goes_on_under_the_same_settings(
    tmp_path, monkeypatch, seed, flags, done_again
):
    answer, asked = separate._results, []

    def interrupted_once(member, *rest):
        asked.append(member.name)
        if len(asked) == 2:
            raise KeyboardInterrupt
        return answer(member, *rest)

    monkeypatch.setattr(separate, "_results", interrupted_once)
    assert run("separate", "marks", "--out", "out", "--seed", 0, *flags) == 130
    assert [file.name for file in (tmp_path / "out").iterdir()] == ["a"]
    assert run("separate", "--seed", seed, "marks", "--out", "out", *flags) == 0
    assert asked[2:] == done_again
    assert json.loads((tmp_path / "out" / "cohort.json").read_text())["prints"] == 2


@pytest.mark.parametrize("ending", [signal.SIGTERM, signal.SIGKILL])
def test_a_batch_that_is_ended_keeps_its_prints_and_leaves_no_litter(tmp_path, ending):
    # It waits for the second print.
    os.mkfifo("slow.csv")
    call = ["minutiae", "marks/a.csv", "slow.csv", "--out", "out", "--jobs", "1"]
    script = "import sys; from miseal.cli.main import main; sys.exit(main())"
    with subprocess.Popen([sys.executable, "-c", script, *call]) as command:
        pipe = None
        while pipe is None:
            assert command.poll() is None
            try:
                pipe = os.open("slow.csv", os.O_WRONLY | os.O_NONBLOCK)
            except OSError:
                time.sleep(0.02)
        command.send_signal(ending)
        # Python heeds a signal that came just before a read only once that read returns.
        os.close(pipe)
    assert command.returncode == (-ending if ending == signal.SIGKILL else 128 + ending)
    if ending == signal.SIGKILL:
        assert run("minutiae", "marks/a.csv", "--out", "out") == 0
    assert [file.name for file in (tmp_path / "out").iterdir()] == ["a.csv"]


@pytest.mark.filterwarnings("error")
def test_names_in_latin_1_and_chinese_and_a_loop_of_links(tmp_path):
    (tmp_path / "marks" / "a.csv").rename(os.fsdecode(b"marks/Ren\xe9.csv"))
    (tmp_path / "marks" / "b.csv").rename("marks/指纹.csv")
    (tmp_path / "marks" / "loop.csv").symlink_to("loop.csv")
    assert run("separate", "marks", "--out", "out", "--on-unusable", "skip") == 0
    table = pd.read_csv("out/prints.csv")
    assert sorted(table["name"][table["usable"]]) == ["René", "指纹"]


def test_a_sheets_name_does_not_lead_out_of_the_folder(tmp_path, saved):
    saved("samples.csv", "name,image\n../marks/a,scans/a.png\n")
    assert run("minutiae", "samples.csv", "--out", "out", "--force") == 0
    assert len(contents(tmp_path / "out")) == 1


def test_a_table_becomes_the_same_xyt_file_as_its_image(tmp_path):
    assert run("minutiae", "scans/a.png", "--out", "a.csv") == 0
    assert run("minutiae", "scans/a.png", "--out", "image.xyt") == 0
    assert run("minutiae", "a.csv", "--image-height", 374, "--out", "table.xyt") == 0
    assert (tmp_path / "table.xyt").read_text() == (tmp_path / "image.xyt").read_text()


@pytest.mark.parametrize("form", ["iso", "ansi", "xyt"])
def test_a_template_has_the_prints_minutiae(tmp_path, form):
    assert run("minutiae", "scans/a.png", "--out", "a.csv") == 0
    assert run("minutiae", "scans/a.png", "--out", f"x.{form}") == 0
    assert run("minutiae", "scans/a.png", "--format", form, "--out", "t") == 0
    assert contents(tmp_path / "t") == {f"a.{form}": (tmp_path / f"x.{form}").read_bytes()}
    assert run("minutiae", f"x.{form}", "--image-height", 374, "--out", "back.csv") == 0
    ours, back = (read_minutiae(file).table for file in ("a.csv", "back.csv"))
    np.testing.assert_allclose(back[["x", "y"]], ours[["x", "y"]], atol=0.51)
    assert np.abs(np.angle(np.exp(1j * (back["angle"] - ours["angle"])))).max() < np.radians(1.1)


def test_match_takes_marks_in_place_of_extracted_minutiae(capsys):
    scores = []
    for call in ("scans --minutiae marks", "marks", "scans"):
        assert run("match", *call.split()) == 0
        scores.append(capsys.readouterr().out)
    assert scores[0] == scores[1] != scores[2]


@pytest.mark.parametrize(
    ("name", "text", "encoding"),
    [
        ("cases.csv", "name,image\nfirst,scans/a.png\n", "utf-8"),
        ("My prints.TSV", "Image\tName\r\nscans\\a.png\tfirst\r\n", "utf-16"),
        ("list.txt", "name\timage\nfirst\tmarks/a.csv\n", "utf-16"),
    ],
)
def test_a_sample_sheet_may_have_any_name(tmp_path, saved, name, text, encoding):
    saved(name, text.encode(encoding))
    assert run("minutiae", name, "--out", "out") == 0
    assert [file.name for file in (tmp_path / "out").iterdir()] == ["first.csv"]


def test_a_sheet_is_told_from_minutiae_that_name_their_image(saved, capsys):
    table = pd.read_csv("marks/a.csv").assign(image="a.png").rename(columns={"x": "X (px)"})
    saved("named.csv", table.to_csv(index=False))
    assert run("minutiae", "named.csv", "--out", "back.csv") == 0
    assert len(pd.read_csv("back.csv")) == len(table)
    saved("cases.csv", "file,finger\nscans/a.png,1\n")
    assert run("minutiae", "cases.csv", "--out", "out") == 1
    assert "'image'" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("source", "out", "written"),
    [
        ("marks", "all.csv", ["a.csv", "b.csv"]),
        ("marks", "all.iso", ["a.csv", "b.csv"]),
        ("marks/a.csv", "one.dat", ["a.csv"]),
    ],
)
def test_an_out_that_cannot_be_a_file_is_a_folder(tmp_path, saved, source, out, written):
    assert run("minutiae", source, "--out", out) == 0
    assert sorted(file.name for file in (tmp_path / out).iterdir()) == written
    mine = saved(f"my_{out}", "mine")
    assert run("minutiae", source, "--out", mine.name) == 2 and mine.read_text() == "mine"


@pytest.mark.parametrize("form", ["iso", "ansi"])
def test_a_template_keeps_its_finger_and_impression(tmp_path, saved, form):
    table = pd.read_csv("marks/a.csv")
    saved("given.iso", encode_template("iso", table, 500, (388, 374), None, 7, 3)[0])
    assert run("minutiae", "given.iso", "--out", f"again.{form}") == 0
    assert read_minutiae(tmp_path / f"again.{form}").capture == (7, 3)


def test_a_converted_template_keeps_its_finger_and_impression(tmp_path, saved):
    table = read_minutiae("marks/a.csv").table
    saved("ring.ansi", encode_template("ansi", table, 500, (500, 500), None, 9, 3)[0])
    assert run("minutiae", "ring.ansi", "--out", "ring.iso") == 0
    assert tuple((tmp_path / "ring.iso").read_bytes()[24:26]) == (9, 3)


def test_a_file_that_was_set_aside_is_no_print(tmp_path):
    assert run("minutiae", "marks", "--out", "t", "--format", "iso") == 0
    shutil.copy("t/a.iso", "t/a.iso.old")
    Figure().savefig("scans/overview.png.old1", format="png")
    for folder in ("t", "scans"):
        assert run("minutiae", folder, "--out", f"from_{folder}") == 0
        assert sorted(contents(tmp_path / f"from_{folder}")) == ["a.csv", "b.csv"]
