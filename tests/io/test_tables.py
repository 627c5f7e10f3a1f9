import csv

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from miseal.base.errors import InputError
from miseal.io.tables import read_own_table, read_table, write_table

CLEAN = "x,y,who\n1.5,-2,René\n300,0.25,007\n"
GERMAN = "x;y;who\r\n1,5;-2;René\r\n300;0,25;007\r\n"
SAVED = {
    "clean": CLEAN.encode(),
    "byte order mark": CLEAN.encode("utf-8-sig"),
    "unicode text": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 without mark": CLEAN.encode("utf-16-le"),
    "german excel": GERMAN.encode("cp1252"),
    "two encodings": "# Größe\n".encode("cp1252") + CLEAN.encode(),
    "sep line": "sep=;\n" + GERMAN,
    "old mac": CLEAN.replace("\n", "\r"),
    "blank rows and columns": "\n,x,y,who,,\n,,,,,\n,1.5,-2,René,,\n\n,300,0.25,007,,\n,,,,,\n",
    "title, case, spaces": 'Marks, 1" wide\n X , Y ,who\n 1.5 , "-2" , René\n3e2,.25,007',
    "quoted decimal commas": 'x,y,who\n"1,5",\N{MINUS SIGN}2,René\n300,"0,25",007\n',
    "aligned": "# x    y    who\n  1.5  -2   René\n# checked\n  300  0.25 007\n",
}


@pytest.mark.parametrize("how", SAVED)
def test_a_table_reads_the_same_however_it_was_saved(saved, how):
    table = read_table(saved("t.csv", SAVED[how]), required=("x", "y"))
    assert table.to_dict("list") == {"x": [1.5, 300], "y": [-2, 0.25], "who": ["René", "007"]}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("1,2\n3,4\n", "no column 'x'"),
        ("x,yy\n1,2\n", "'yy'. Did you mean 'y'"),
        ("x,y,X\n1,2,3\n", "two columns"),
        ("x,y\n1,2\n\n3,\n", "line 4: y is empty"),
        ("x,y\n1,inf\n", "line 2: y is 'inf'"),
        ("x,y\n1,5,2,5\n", "line 2: 4 values"),
        ('x,y,n\n1,2,"a\n3,4,b\n', "line 2: a quotation mark"),
        ("x\ty\n1,200\t5\n", "decimals or thousands"),
        ("x;y\n1.200;5\n900;7\n", "decimals or thousands"),
        ("x;y\n1.200;5,5\n", "one decimal mark"),
        (b"PK\x03\x04rest", "zip archive"),
        (bytes(range(256)), "binary data"),
    ],
)
def test_what_cannot_be_read_safely_is_refused(saved, content, message):
    with pytest.raises(InputError, match=rf"t\.csv.*{message}"):
        read_table(saved("t.csv", content), required=("x", "y"))


AWKWARD = ["007", "1e3", "NA", "nan", "-x", "-3", "'-3", "=1+1", "'=A1", "True", "inf", "", " a"]
texts = st.sampled_from(AWKWARD) | st.text("'=-+@ \t\r\n\",;#1.eé") | st.text()


@settings(max_examples=150)
@given(
    texts,
    st.lists(
        st.tuples(texts, st.floats(), st.integers(-(2**63), 2**63 - 1), st.booleans()),
        min_size=1,
        max_size=4,
    ),
)
def test_own_tables_come_back_exactly(tmp_path_factory, heading, rows):
    path = tmp_path_factory.getbasetemp() / "own.csv"
    frame = pd.DataFrame(rows, columns=[heading, "the float", "the int", "the flag"])
    write_table(path, frame)
    pd.testing.assert_frame_equal(read_own_table(path), frame, check_exact=True)


@pytest.mark.parametrize(
    "frame",
    [
        pd.DataFrame(),
        pd.DataFrame({"p": [np.nan, 0.5, np.nan]}),
        pd.DataFrame({"name": ["a", None, ""]}),
        pd.DataFrame({"name": pd.Series(dtype=str), "p": pd.Series(dtype=float)}),
    ],
)
def test_gaps_and_empty_tables_come_back(tmp_path, frame):
    write_table(tmp_path / "t.csv", frame)
    back = read_own_table(tmp_path / "t.csv", ["name"])
    pd.testing.assert_frame_equal(back, frame.where(frame.notna()))


def test_text_cannot_become_a_formula_and_numbers_stay_numbers(tmp_path):
    names = ["=SUM(A1)", "+x", "-x", "@x", " =1", "\tx"]
    write_table(tmp_path / "t.csv", pd.DataFrame({"=h": names, "value": -1.5, "typed": "-2"}))
    with (tmp_path / "t.csv").open(newline="") as file:
        header, *rows = csv.reader(file)
    assert header == ["'=h", "value", "typed"]
    assert rows == [[f"'{name}", "-1.5", "-2"] for name in names]


@pytest.mark.parametrize("content", ["a,b\n1,2\n3,4", "a,b\n1,2\n3,", 'a,b\n1,"x\n', "a,b\n1\n"])
def test_a_cut_table_is_not_accepted(saved, content):
    with pytest.raises(InputError, match="cut short"):
        read_own_table(saved("t.csv", content))
