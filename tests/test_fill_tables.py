"""The command that writes the manual's tables."""

import runpy
from pathlib import Path

import pandas as pd
import pytest
from PIL import Image

from miseal.io.tables import write_table

ROOT = Path(__file__).parents[1]
SCRIPT = runpy.run_path(str(ROOT / "tools/manual/fill_tables.py"))
main = SCRIPT["main"]

PAGE = """At <!-- value {from: s, run: a, quantity: share, show: value, as: .0%} -->?<!-- end -->.

<!-- table
from: s
corner: What
rows:
  Slope: {quantity: slope at*}
  Share: {quantity: share, as: .1f}
columns:
  A: {run: a}
  B: {run: b}
  C: {run: c}
  Note: {run: a, show: "{note} of {value:.0f}"}
-->
typed
<!-- end -->
"""


@pytest.fixture
def runs(tmp_path):
    for name, slope in (("a", 1.234), ("second", -0.001)):
        (tmp_path / name / "tables").mkdir(parents=True)
        table = pd.DataFrame({"quantity": ["slope at 3h", "share"], "value": [slope, 0.3]})
        table = table.assign(lower=[-1, None], upper=[2, None], note="x|y", basis=f"Of {name}.")
        write_table(tmp_path / name / "tables" / "s.csv", table)
    return [str(tmp_path / "a"), f"b={tmp_path / 'second'}"]


def test_cohorts_stand_side_by_side_and_a_second_pass_changes_nothing(saved, runs, capsys):
    page = saved("page.md", PAGE)
    assert main([*runs, "--check", "--pages", str(page)]) == 1 and page.read_text() == PAGE
    assert main([*runs, "--pages", str(page)]) == 0
    table = [
        "| What | A | B | Note |",
        "|---|---|---|---|",
        r"| Slope | 1.23 (-1.00 to 2.00) | 0.00 (-1.00 to 2.00) | x\|y of 1 |",
        r"| Share | 0.3 | 0.3 | x\|y of 0 |",
        "",
        "<sub>Of a. Of second.</sub>",
    ]
    assert page.read_text() == PAGE.replace("?", "30%").replace(
        "typed", "\n".join(["", *table, ""])
    )
    assert "the run c" in capsys.readouterr().out
    assert main([*runs, "--check", "--pages", str(page)]) == 0


def test_the_cells_of_a_run_that_is_not_given_can_be_kept(saved, runs, capsys):
    page = saved("page.md", PAGE)
    main([*runs, "--pages", str(page)])
    whole = page.read_text()
    page.write_text(whole.replace("1.23", "9.99"))
    assert main([runs[0], "--keep", "--pages", str(page)]) == 0 and page.read_text() == whole
    assert "table at line 3: column B." in capsys.readouterr().err
    assert main([runs[1], "--keep", "--pages", str(page)]) == 0 and page.read_text() == whole
    assert "value at line 1: all of it." in capsys.readouterr().err


def test_a_row_for_every_value(saved, runs):
    marker = "<!-- table {from: s, run: a, every: quantity, columns: {V: {show: value}}} -->"
    page = saved("page.md", f"{marker}<!-- end -->")
    main([*runs, "--pages", str(page)])
    assert "| slope at 3h | 1.23 |\n| share | 0.30 |" in page.read_text()


def test_a_table_of_runs_that_are_not_given_stays(saved, runs):
    page = saved("page.md", PAGE)
    assert main([f"other={runs[0]}", "--pages", str(page)]) == 0 and page.read_text() == PAGE


@pytest.mark.parametrize(
    ("wrong", "cause"),
    [("quantity: s*", "2 lines fit"), ("quantity: none", "0 lines fit"), ("term: x", "'term'")],
)
def test_a_marker_that_picks_no_one_line_is_named(saved, runs, capsys, wrong, cause):
    text = PAGE.replace("quantity: slope at*", wrong)
    page = saved("page.md", text)
    assert main([*runs, "--pages", str(page)]) == 1 and page.read_text() == text
    error = capsys.readouterr().err
    assert "page.md, line 3" in error and cause in error


def test_every_table_that_the_manual_names_is_defined(runs):
    assert main([*runs, "--check"]) == 0


def test_a_basis_is_shortened_only_where_all_minutiae_were_extracted():
    extracted = "2 real prints; minutiae extracted automatically"
    assert SCRIPT["_said_once"](f"{extracted}. {extracted} by LEADER.") == (
        "2 real prints. Minutiae extracted automatically, by LEADER where it is named."
    )
    mixed = f"{extracted}. 1 real print; minutiae marked."
    assert SCRIPT["_said_once"](mixed) == mixed


def test_a_runs_figure_is_copied_at_a_reduced_size(saved, runs, capsys):
    (figures := Path(runs[0], "figures")).mkdir()
    Image.new("RGB", (2880, 1000), "red").save(figures / "s.png")
    page = saved("manual/page.md", "![One](images/a/s.png) ![Another](images/b/s.png)")
    assert main([*runs, "--pages", str(page)]) == 0
    assert Image.open(page.parent / "images" / "a" / "s.png").size == (1440, 500)
    assert "b: figures/s.png" in capsys.readouterr().out
