"""One folder gives the same labels through the command, Python and the workflow."""

import numpy as np
import pytest
from PIL import Image

import miseal
from miseal.base.records import Scan
from miseal.cli.main import main
from miseal.io.images import write_image
from miseal.io.minutiae import write_minutiae
from miseal.io.tables import read_own_table, table_text
from miseal.prints.synthetic.generator import synthetic_print
from miseal.workflow.guard import left_over
from tests.workflow.test_mishaps import User, jobs

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("one route")]
MODEL = {"seed": 7, "iterations": 400, "label_prior": "none"}
SHEET = """name,image,minutiae,dpi,print
anna,a.png,,569,
smudge,b.png,b.csv,,
card,card.png,,,all
"""


@pytest.fixture(scope="module")
def user(tmp_path_factory):
    """With a sheet, a marked print that cannot be read, and a card of two prints."""
    user = User(tmp_path_factory.mktemp("user"), prints="scans", outdir="workflow", **MODEL)
    scans, (a, b) = user.folder / "scans", (synthetic_print(3, pattern) for pattern in (0, 1))
    write_image(scans / "a.png", a.scan)
    write_image(scans / "b.png", Scan(np.random.default_rng(0).random(b.scan.pixels.shape)))
    write_minutiae(scans / "b.csv", b.minutiae)
    card = np.hstack([np.pad(one.scan.pixels, 40, constant_values=1) for one in (a, b)])
    Image.fromarray(np.uint8(255 * card)).save(scans / "card.png")
    (scans / "samples.csv").write_text(SHEET)
    user.run("separate")
    return user


def test_the_three_give_the_same_labels(user, monkeypatch):
    monkeypatch.chdir(user.folder / "scans")
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in MODEL.items()]
    assert main(["separate", ".", "--out", "../command", "--jobs", "1", *flags]) == 0
    prints = {
        "anna": miseal.analyse("a.png", dpi=569),
        "smudge": miseal.analyse("b.png", minutiae="b.csv"),
        **{f"card-{number}": miseal.analyse("card.png", print=number) for number in (1, 2)},
    }
    assert not prints["smudge"].fields.window.any()
    for table in ("command/prints.csv", "workflow/tables/prints.csv"):
        listed = read_own_table(user.folder / table)
        assert list(listed["name"][listed["usable"]]) == list(prints)
    for name, found in prints.items():
        labels = table_text(found.separate(**MODEL).table)
        for folder in ("command", "workflow/prints"):
            assert (user.folder / folder / name / "labels.csv").read_text() == labels, folder


def test_a_print_without_a_window_has_a_page_and_no_part_in_the_papers_figures(user):
    planned = jobs(user.run("paper", "views", "--dry-run"))
    assert "simulate/anna" in planned
    assert [job for job in planned if "smudge" in job] == ["view/smudge"]


def test_the_prints_of_another_run_are_named(user):
    assert left_over(user.folder / "workflow", ["anna", "card-1"]).endswith(": card-2, smudge.")


def test_marks_that_i_corrected_among_the_results_are_not_lost(user):
    marks = user.folder / "workflow" / "analysis" / "anna" / "minutiae.csv"
    marks.write_text(corrected := marks.read_text().rsplit("\n", 2)[0] + "\n")
    said = user.run("workflow/analysis/anna", fails=True, smoothing=20)
    assert "minutiae.csv would be overwritten" in said and marks.read_text() == corrected
    user.run("workflow/analysis/anna", smoothing=20, force="true")
    assert marks.read_text() != corrected


def test_my_own_table_in_a_new_outdir_is_not_lost(tmp_path, saved):
    own, _ = saved("out/tables/prints.csv", "mine"), saved("out/analysis/notes/a.txt", "no print's")
    said = User(tmp_path, outdir="out").run("separate", fails=True)
    assert "prints.csv would be overwritten" in said and "force=yes" in said
    assert own.read_text() == "mine" and "Traceback" not in said
