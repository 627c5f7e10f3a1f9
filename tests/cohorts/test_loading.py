import os
import re
import subprocess
import sys
import unicodedata
import zipfile
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from miseal.base.errors import InputError
from miseal.cohorts.loading import (
    Member,
    attach_masks,
    attach_minutiae,
    key_of,
    load_cohort,
    select_cohort,
)

PAPER_SHEET = Path(__file__).parents[2] / "workflow" / "cohorts" / "paper.tsv"


@pytest.fixture
def load(tmp_path):
    return lambda source: load_cohort(tmp_path / source, tmp_path / "unpacked")


@pytest.fixture
def touch(saved):
    return lambda *names: [saved(name, "x") for name in names]


@pytest.fixture
def zipped(tmp_path):
    def make(members):
        with zipfile.ZipFile(tmp_path / "my prints.zip", "w") as archive:
            for name, content in members.items():
                archive.writestr(name, content)
        return "my prints.zip"

    return make


@given(st.text(min_size=1), st.text(min_size=1))
def test_keys_are_safe_and_distinct(first, second):
    assert re.fullmatch(r"[A-Za-z0-9_-]{1,200}", key_of(first))
    assert key_of(key_of(first)) == key_of(first)
    assert key_of(first + "a") != key_of(first + "b") != key_of(second + "c")


def test_keys_are_stable():
    assert key_of("101_1") == "101_1"
    assert key_of("René 1") == key_of(unicodedata.normalize("NFD", "René 1")) == "Rene-1-33477436"
    assert key_of("a b") != key_of("a.b")


def test_a_folder_gives_its_images_in_natural_order(load, touch):
    odd = "it's {a} $(b) é.v2"
    touch("d/10_1.TIF", "d/2_1.png", f"d/{odd}.jpg", "d/IMG_0001.bmp", "d/2_1_mask.png")
    touch("d/.hidden.png", "d/._2_1.png", "d/README.md", "d/Thumbs.db", "d/old/3_1.png")
    prints = load("d")
    assert [(p.name, p.finger) for p in prints] == [
        ("2_1", "2"),
        ("10_1", "10"),
        ("IMG_0001", None),
        (odd, None),
    ]
    assert [p.roi and p.roi.name for p in prints] == ["2_1_mask.png", None, None, None]


def test_subfolders_count_where_the_folder_has_no_images(load, touch):
    touch("d/a/1.png", "d/b/2.png", "d/__MACOSX/a/3.png")
    assert [p.name for p in load("d")] == ["1", "2"]


def test_namesakes_in_subfolders_are_named_by_their_paths(load, touch, tmp_path):
    touch("d/a/1.png", "d/a/2.png", "d/b/1.png", "d/b/1_mask.png", "marks/b/1.csv")
    prints = attach_minutiae(load("d"), tmp_path / "marks")
    assert [p.name for p in prints] == ["a/1", "a/2", "b/1"] and "/" not in prints[0].key
    assert [(bool(p.roi), bool(p.minutiae)) for p in prints] == [(0, 0), (0, 0), (1, 1)]


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ([], "no such file or folder"),
        (["d/notes.txt"], "holds no images"),
        (["d/a.png", "d/a.tif"], r"a\.png and .*a\.tif both stand for"),
    ],
)
def test_unusable_folders_are_refused(load, touch, files, message):
    touch(*files)
    with pytest.raises(InputError, match=message):
        load("d")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1252", "utf-16"])
def test_a_sheet_from_excel_on_windows(load, touch, saved, encoding):
    first, roi, marks, second = touch("d/é/a.png", "d/m.csv", "marks/a.xyt", "d/7_2.png")
    text = (
        "sep=;\r\nName;Image;ROI;minutiae;finger;DPI;angle unit;sex;;\r\n"
        "007;é\\a.png;m.csv;..\\marks\\a.xyt;01;512,5;Degrees;33;;\r\n;;;;;;;;;\r\n"
        "; 7_2.png ;NA;;;;;;;\r\n"
    )
    saved("d/sheet.csv", text.encode(encoding))
    one, two = load("d/sheet.csv")
    assert one.minutiae.resolve() == marks
    assert one == Member("007", "007", first, roi, one.minutiae, "01", 512.5, angle_unit="degrees")
    assert two == Member("7_2", "7_2", second, finger="7")


def test_a_folders_own_sheet_decides(load, touch, saved):
    touch("d/a, b; c.png", "d/b.png")
    saved("d/samples.tsv", "image\na, b; c.png\n")
    assert [p.name for p in load("d")] == ["a, b; c"]


@pytest.mark.parametrize(
    ("sheet", "message"),
    [
        ("name,imgae\na,a.png", "'imgae'. Did you mean 'image'"),
        ("image,minutia\na.png,", "'minutia'. Did you mean 'minutiae'"),
        ("image,dip\na.png,500", "'dip'. Did you mean 'dpi'"),
        ("image,mask\na.png,", "'mask'. Did you mean 'roi'"),
        ("image,finger id\na.png,", "Did you mean 'finger'"),
        ("image,dpi\na.png,high", "line 2: dpi is 'high'"),
        ("image,dpi\na.png,0", "line 2: dpi is '0'"),
        ("image,roi_inside\na.png,white", "auto or zero or nonzero"),
        ("name,image\nx,", "line 2: image is empty"),
        ("image\nb.png", "line 2: the image 'b.png' is not there"),
        ("image\na.png\na.png", "lines 2 and 3"),
        ("image\n", "no prints"),
    ],
)
def test_unusable_sheets_are_refused(load, touch, saved, sheet, message):
    touch("a.png")
    with pytest.raises(InputError, match=rf"s\.csv.*{message}"):
        load(saved("s.csv", sheet))


def test_an_archive_is_unpacked_again_only_where_it_changed(load, zipped):
    members = {"DB/same.png": "1", "DB/changed.png": "2", "DB/old/x.txt": "3", "DB/gone.png": "4"}
    before = {p.name: p.image for p in load(zipped(members | {"__MACOSX/DB/._same.png": ""}))}
    assert set(before) == {"same", "changed", "gone"}
    for image in before.values():
        os.utime(image, (1, 1))
    assert {p.image.stat().st_mtime for p in load("my prints.zip")} == {1}

    after = load(zipped({"DB/same.png": "1", "DB/changed.png": "5", "DB/new.png": "6"}))
    assert {p.name: (p.image.read_text(), p.image.stat().st_mtime == 1) for p in after} == {
        "same": ("1", True),
        "changed": ("5", False),
        "new": ("6", False),
    }
    before["same"].unlink()
    assert load("my prints.zip") == after


def test_an_archive_may_hold_a_sheet_that_stays_within_it(load, zipped, touch):
    members = {"d/list.csv": "name,image\nmine,scans/a.png\n", "d/scans/a.png": "x"}
    assert [p.name for p in load(zipped(members))] == ["mine"]
    (outside,) = touch("outside.png")
    with pytest.raises(InputError, match="outside the archive"):
        load(zipped({"list.csv": f"image\n{outside}\n"}))


@pytest.mark.parametrize("name", ["../escaped.png", "a\\..\\..\\escaped.png"])
def test_no_member_leaves_the_folder(tmp_path, load, zipped, name):
    with pytest.raises(InputError, match="points outside"):
        load(zipped({"a.png": "x", name: "x"}))
    assert not list(tmp_path.rglob("*.png"))


def test_a_damaged_archive_leaves_the_last_good_files(tmp_path, load, zipped):
    (member,) = load(zipped({"a.png": "first"}))
    archive = tmp_path / zipped({"a.png": "second", "b.png": "content"})
    whole = archive.read_bytes()
    for damaged in (whole.replace(b"content", b"CONTENT"), whole[:50]):
        archive.write_bytes(damaged)
        with pytest.raises(InputError, match="truncated or damaged"):
            load(archive)
        assert [file.read_text() for file in member.image.parent.iterdir()] == ["first"]


def test_the_owner_of_set_a_gets_the_papers_prints_with_marks(tmp_path, load, touch):
    touch(*(f"a/{finger}_{i}.tif" for finger in range(1, 101) for i in range(1, 9)))
    touch("marks/2_8.xyt", "marks/1_1_minutiae.csv", "marks/3_3.csv", "marks/3_3.txt")
    touch("masks/2_8.png", "a/7_1_roi.csv")
    prints = select_cohort(load("a"), PAPER_SHEET)
    prints = attach_masks(attach_minutiae(prints, tmp_path / "marks"), tmp_path / "masks")
    assert len({p.finger for p in prints}) == len(prints) == 20
    assert [p.name for p in prints if p.minutiae] == ["1_1", "2_8"]
    assert [p.name for p in prints if p.roi] == ["2_8", "7_1"]


def test_missing_prints_and_unrelated_folders_are_named(tmp_path, load, touch):
    touch("a/1_1.tif", "marks/other.csv")
    with pytest.raises(InputError, match=r"19 of its 20 prints .*\(2_8, 7_1"):
        select_cohort(load("a"), PAPER_SHEET)
    with pytest.raises(InputError, match="minutiae for none"):
        attach_minutiae(load("a"), tmp_path / "marks")
    with pytest.raises(InputError, match="masks for none"):
        attach_masks(load("a"), tmp_path / "a")


def test_loading_a_cohort_needs_no_numerical_library(touch, saved):
    touch("a.png")
    code = (
        "import sys; from miseal.cohorts.loading import load_cohort;"
        "load_cohort(sys.argv[1], '.');"
        "assert not {'numpy', 'pandas', 'scipy', 'PIL'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code, saved("s.csv", "image\na.png")], check=True)
