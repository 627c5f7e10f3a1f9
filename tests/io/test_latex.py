import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from miseal.io.latex import escape, number

COMMANDS = r"text(backslash|asciitilde|asciicircum|less|greater|bar)|ss|o|O|ae|AE"


@given(st.text())
def test_any_text_is_plain_ascii_without_a_command_of_its_own(text):
    harmless = rf"""\\[#$%&_{{}}]|\\({COMMANDS}|`)\{{\}}|\\[`'^~"rvc]\{{[A-Za-z]\}}|\{{[][]\}}"""
    rest = re.sub(harmless + r"|\\texttt\{\\char34\}", "", escape(text))
    assert rest.isascii() and rest.isprintable() and not set(rest) & set("\\{}#$%&_~^")


def test_names_stay_readable():
    assert escape("Zoë_1 100%\n指") == r"Zo\"{e}\_1 100\% \textless{}U+6307\textgreater{}"


@pytest.mark.parametrize(
    ("value", "body"),
    [
        (0.98765, "0.988"),
        (-0.093, "-0.0930"),
        (1451.3, "1{,}451"),
        (99.97, "100"),
        (-0.0, "0"),
        (1.76e-4, r"1.76\times10^{-4}"),
    ],
)
def test_numbers(value, body):
    assert number(value) == rf"\ensuremath{{{body}}}"
