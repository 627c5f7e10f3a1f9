import datetime
import zipfile

import numpy as np
import openpyxl
import pytest

from miseal.base.errors import InputError
from miseal.io.grids import read_grid
from miseal.io.minutiae import read_minutiae
from miseal.io.rows import read_rows


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def test_a_workbook_gives_what_its_csv_gives(tmp_path):
    rows = [
        ["Marks of the left thumb"],
        [],
        [None, "X", "Y", "Angle (deg)", "id", "seen"],
        [None, 1.234, 20, 90, "007", datetime.datetime(2020, 1, 2)],
        [None, "30", 40.0, None, 'a "b",\tc\nd', None],
    ]
    found = read_minutiae(workbook(tmp_path / "m.xlsx", About=[["nothing"]], Marks=rows))
    (tmp_path / "m.csv").write_text(
        'x,y,angle_deg,id,seen\n1.234,20,90,007,2020-01-02\n30,40,,"a ""b"",\tc d",\n'
    )
    assert found.table.equals(read_minutiae(tmp_path / "m.csv").table)
    assert "'Marks'" in found.notes[0]


def test_a_grid(tmp_path):
    path = workbook(tmp_path / "g.xlsx", Grid=[[0, 0.5], [True, 7]])
    np.testing.assert_array_equal(read_grid(path), [[0, 0.5], [1, 7]])


def test_faults_are_named(tmp_path):
    path = workbook(tmp_path / "m.xlsx", Marks=[["x", "y"], [], [1, "north"]])
    with pytest.raises(InputError, match="line 3: y is 'north'"):
        read_minutiae(path)
    with pytest.raises(InputError, match="no column 'image'"):
        read_rows(path, ["image"])
    content = path.read_bytes()
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet2.xml", bytes(21_000_000))
    with pytest.raises(InputError, match="too large"):
        read_minutiae(path)
    path.write_bytes(content[:2000])
    with pytest.raises(InputError, match="workbook is truncated"):
        read_minutiae(path)
