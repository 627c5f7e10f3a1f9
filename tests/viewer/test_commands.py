"""The command that a page shows for its saved marks."""

import shlex
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from miseal.viewer.commands import python_command, shell_command, workflow_command

pytestmark = pytest.mark.xdist_group("viewer")


@given(st.text("a -'\"$`;\\\n*é", min_size=1))
def test_a_shell_gets_each_name_as_one_word(analysed, text):
    words = shlex.split(shell_command(analysed, Path(text), roi=Path(text)).line)
    assert words[2] in (text, f"./{text}") and not words[2].startswith("-")
    assert words[3:] == ["--minutiae", "left thumb_minutiae.csv", "--roi", text]
    line = workflow_command(analysed, {"prints": text, "minutiae": "marks"}).line
    assert shlex.split(line)[3:] == [f"prints={text}", "minutiae=marks"]


def test_settings_are_repeated_but_not_those_of_the_old_marks(analysed):
    old = {"minutiae": Path("old.xyt"), "angle_unit": "degrees", "minutiae_origin": "bottom-left"}
    line = shell_command(analysed, Path("a.png"), **old, print=2, radii=(8, 24), dpi=None).line
    assert line == "miseal view a.png --minutiae 'left thumb-2_minutiae.csv' --print 2 --radii 8 24"


def test_a_resolution_that_a_template_may_have_stated_is_repeated(analysed):
    marked = replace(analysed, marked=True, fields=replace(analysed.fields, dpi=1000))
    assert shell_command(marked, Path("a.png")).line.endswith("--dpi 1000.0")


def test_python_names_files_by_path_and_arrays_by_keyword(analysed):
    line = python_command(analysed, Path("it's.png"), {"roi": np.ones((2, 2))}, {"seed": 3}).line
    assert line == (
        """miseal.analyse("it's.png", minutiae='left thumb_minutiae.csv', roi=roi).view(seed=3)"""
    )


def test_the_advice_gives_the_folders_whole_path(analysed, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert str(tmp_path / "marks") in workflow_command(analysed, {"minutiae": "marks"}).advice
    assert str(tmp_path) in shell_command(analysed, Path("a.png")).advice
