import itertools
import struct

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from miseal.base.errors import InputError
from miseal.base.records import Scan
from miseal.io.images import read_image
from miseal.io.minutiae import TemplateOptions, read_minutiae, write_minutiae

MCC = "160\n200\n500\n2\n10 20 1.5\n30 40 6.2\n"
MIN = """Image (w,h) 160 200

2 Minutiae Detected

   0 :   10,   20 :  0 :  0.250 :RIG : APP :  0 :   30,  40;  2
   1 :   30,   40 :  8 :  0.900 :BIF : DIS :  1
"""


def assert_same(found, expected, degrees=1e-6):
    np.testing.assert_array_equal(found[["x", "y"]], expected[["x", "y"]])
    difference = np.angle(np.exp(1j * (found["angle"] - expected["angle"])), deg=True)
    assert np.abs(difference).max() <= degrees


def as_xyt(table, height, m1):
    """As MINDTCT writes it."""
    degrees = np.rint(np.degrees(table["angle"])).astype(int)
    y, angle = (
        (table["y"], degrees % 360 // 2) if m1 else (height - table["y"], (degrees + 180) % 360)
    )
    return "".join(
        f"{a:.0f} {b:.0f} {c} 50\n" for a, b, c in zip(table["x"], y, angle, strict=True)
    )


def as_record(standard):
    """An ending at (100, 14) that points up and a bifurcation at (30, 40) that points left."""
    quarter = 64 if standard == "iso" else 45
    view = struct.pack(">4B", 1, 0, 90, 2)
    view += struct.pack(">HHBB", 0x4000 | 100, 14, quarter, 80)
    view += struct.pack(">HHBB", 0x8000 | 30, 40, 2 * quarter, 0) + bytes(2)
    rest = struct.pack(">5HBB", 0, 160, 200, 197, 197, 1, 0) + view
    length = {
        "iso": struct.pack(">I", 12 + len(rest)),
        "ansi": struct.pack(">HI", 14 + len(rest), 7),
        "long ansi": struct.pack(">HII", 0, 18 + len(rest), 7),
    }
    return b"FMR\0 20\0" + length[standard] + rest


coordinates = st.floats(0, 150)


@given(
    st.lists(
        st.tuples(
            coordinates,
            coordinates,
            st.floats(-2 * np.pi, 2 * np.pi) | st.just(np.nan) | st.integers(0, 6).map(float),
            st.sampled_from(["ending", "bifurcation", ""]),
            st.floats(0, 1),
            st.sampled_from(["007", "NA", "=1", "-x", "a,b", 'say "x" , then', "", "é", "a\nb"]),
        ),
        min_size=1,
        max_size=25,
    )
)
def test_own_files_read_back_without_a_question_or_note(tmp_path_factory, rows):
    path = tmp_path_factory.getbasetemp() / "own.csv"
    table = pd.DataFrame(rows, columns=["x", "y", "angle", "type", "quality", "mine"])
    write_minutiae(path, table)
    found = read_minutiae(path)
    pd.testing.assert_frame_equal(found.table, table, check_exact=True)
    assert found.notes == ()


def test_own_files_read_back_beside_their_image_and_when_empty(tmp_path, rings):
    for table in (rings.minutiae, rings.minutiae[:0], rings.minutiae.assign(angle=np.nan)):
        write_minutiae(tmp_path / "m.csv", table)
        found = read_minutiae(tmp_path / "m.csv", rings.scan)
        pd.testing.assert_frame_equal(found.table, table)
        assert found.notes == ()


def test_angles_beyond_a_turn_are_written_within_it(tmp_path):
    write_minutiae(tmp_path / "m.csv", pd.DataFrame({"x": [1], "y": [2], "angle": [7.0]}))
    assert read_minutiae(tmp_path / "m.csv").table["angle"][0] == pytest.approx(7 - 2 * np.pi)


def test_a_spreadsheets_minutiae(saved):
    text = "Nr;X;Y;Angle (deg);Type;Quality\r\n01;10,5;20;3;RIG;80\r\n02;30;40;;Bifurcation;\r\n"
    found = read_minutiae(saved("m.csv", text.encode("utf-16")))
    expected = {
        "x": [10.5, 30],
        "y": [20.0, 40],
        "angle": [np.radians(3), np.nan],
        "type": ["ending", "bifurcation"],
        "quality": [0.8, np.nan],
        "Nr": ["01", "02"],
    }
    pd.testing.assert_frame_equal(found.table, pd.DataFrame(expected))
    assert "degrees" in found.notes[-1]


def test_columns_with_the_users_own_meaning_are_kept_aside(saved):
    found = read_minutiae(saved("m.csv", "x,y,type,quality\n1,2,lake,good\n"))
    assert list(found.table) == ["x", "y", "angle", "type_given", "quality_given"]
    assert found.table.iloc[0, 3:].tolist() == ["lake", "good"]
    assert len(found.notes) == 3


@pytest.mark.parametrize(
    ("origin", "steps", "sense"),
    list(itertools.product(["top-left", "bottom-left"], [360, 180, 256], [1, -1])),
)
def test_the_image_settles_a_tables_conventions(tmp_path, rings, origin, steps, sense):
    table = rings.minutiae
    angle = np.rint(sense * table["angle"] * steps / (2 * np.pi)) % steps
    y = table["y"] if origin == "top-left" else 199 - table["y"]
    table.assign(y=y, angle=angle).to_csv(tmp_path / "m.csv", index=False)
    found = read_minutiae(tmp_path / "m.csv", rings.scan)
    assert_same(found.table, table, degrees=1.01)
    assert origin in found.notes[0]


def test_weak_evidence_against_the_usual_reading_is_reported(tmp_path, rings):
    table = rings.minutiae[:3]
    table.assign(y=199 - table["y"]).to_csv(tmp_path / "m.csv", index=False)
    found = read_minutiae(tmp_path / "m.csv", rings.scan)
    assert (found.table["y"] == 199 - table["y"]).all()
    assert "fits a little better with the origin bottom-left" in found.notes[0]


def test_half_a_turn_of_whole_angles_is_asked_about(saved):
    path = saved("m.csv", "x,y,angle\n" + "".join(f"{i},{i},{i * 7}\n" for i in range(25)))
    with pytest.raises(InputError, match=r"--angle-unit\) to degrees or 2-degrees"):
        read_minutiae(path)
    table = read_minutiae(path, options=TemplateOptions(angle_unit="2-degrees")).table
    assert table["angle"][1] == pytest.approx(np.radians(14))


@pytest.mark.parametrize("m1", [False, True])
def test_the_image_settles_an_xyt_file(saved, rings, m1):
    found = read_minutiae(saved("m.xyt", as_xyt(rings.minutiae, 200, m1)), rings.scan)
    assert_same(found.table, rings.minutiae, degrees=2)
    assert (found.table["quality"] == 0.5).all()
    assert ("top-left" if m1 else "bottom-left") in found.notes[0]


def test_an_xyt_file_alone_asks_for_what_it_lacks(saved, rings):
    default = saved("default.xyt", as_xyt(rings.minutiae, 200, m1=False))
    with pytest.raises(InputError, match="--image-height"):
        read_minutiae(default)
    with pytest.raises(InputError, match="true height"):
        read_minutiae(default, options=TemplateOptions(height=50))
    assert_same(
        read_minutiae(default, options=TemplateOptions(height=200)).table, rings.minutiae, 1
    )
    shifted = read_minutiae(default, options=TemplateOptions(shift_matters=False)).table
    assert (shifted["y"] - rings.minutiae["y"]).nunique() == 1

    m1 = saved("m1.xyt", as_xyt(rings.minutiae, 200, m1=True))
    for scan in (None, Scan(np.ones((200, 160)))):
        with pytest.raises(InputError, match="--minutiae-origin"):
            read_minutiae(m1, scan)
    assert_same(read_minutiae(m1, options=TemplateOptions("top-left")).table, rings.minutiae, 2)


def test_mcc_text_ignores_its_cylinders(saved):
    found = read_minutiae(saved("m.txt", MCC + "2\nFalse\nTrue 0 1 1 0\n"))
    assert found.table.to_numpy().tolist() == [[10, 20, 1.5], [30, 40, 6.2]]
    assert found.dpi == 500


def test_min_directions_count_clockwise_from_up(saved):
    assert read_minutiae(saved("m.min", MIN)).table.to_numpy().tolist() == [
        [10, 20, np.pi / 2, "ending", 0.25],
        [30, 40, 0, "bifurcation", 0.9],
    ]


@pytest.mark.parametrize("standard", ["iso", "ansi", "long ansi"])
def test_records_are_told_apart_by_their_content(saved, standard):
    found = read_minutiae(saved("m.dat", as_record(standard)))
    assert_same(
        found.table, pd.DataFrame({"x": [100, 30], "y": [14, 40], "angle": [np.pi / 2, np.pi]})
    )
    assert found.table["type"].tolist() == ["ending", "bifurcation"]
    np.testing.assert_array_equal(found.table["quality"], [0.8, np.nan])
    assert found.dpi == 500
    assert standard.split()[-1].upper() in found.notes[0]


@pytest.mark.parametrize("standard", ["iso", "ansi"])
def test_a_record_cut_anywhere_is_refused(saved, standard):
    record = as_record(standard)
    for length in range(len(record)):
        with pytest.raises(InputError):
            read_minutiae(saved("m.iso", record[:length]))


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("m.txt", MCC[:-10], "announces 2 minutiae and lists 1"),
        ("m.txt", MCC + "1 2 3\n", "announces 2 minutiae and lists 3"),
        ("m.txt", MCC.replace("6.2", "270"), "line 6"),
        ("m.txt", MCC.replace("160", "300"), "300 x 200"),
        ("m.min", MIN[:-40], "1 minutiae can be read"),
        ("m.xyt", "1 2 300 4\n5 6\n", "line 2"),
        ("m.xyt", "1 2 north 4\n", "'north' is not a number"),
        ("m.csv", "x,y,angle\n1,2,400\n", "more than a turn"),
        ("m.csv", "x,y\n500,500\n600,600\n1,1\n", "2 of 3 minutiae lie outside"),
        ("m.iso", b"FMR\x00040\x00" + bytes(40), "edition"),
        ("m.png", b"\x89PNG\r\n", "this is an image"),
    ],
)
def test_unusable_files_are_refused(saved, rings, name, content, message):
    with pytest.raises(InputError, match=f"{name}.*{message}"):
        read_minutiae(saved(name, content), rings.scan)


def test_a_mistyped_setting_is_named():
    with pytest.raises(InputError, match="--minutiae-origin"):
        TemplateOptions(origin="top")


@pytest.mark.parametrize(("name", "standard"), [("B2", "ANSI"), ("C2", "ISO")])
def test_nists_example_records(real_data, name, standard):
    found = read_minutiae(real_data / f"formats/nist-biomdi/Appendix-{name}_Example.raw")
    first = found.table.iloc[0]
    assert (len(found.table), found.size, found.dpi) == (27, (512, 512), 500)
    assert (first["x"], first["y"], first["type"]) == (100, 14, "ending")
    assert np.degrees(first["angle"]) == pytest.approx(112, abs=1)
    assert standard in found.notes[0] and "2 views" in found.notes[0]


@pytest.mark.parametrize("m1", [False, True])
@pytest.mark.parametrize(
    ("image", "template", "count"),
    [
        ("authors-example/image.png", "authors-example/minutiae.txt", 39),
        ("formats/nbis-min/fingerprint.png", "formats/nbis-min/fingerprint.min", 41),
    ],
)
def test_real_prints_settle_their_xyt_files(real_data, saved, image, template, count, m1):
    scan = read_image(real_data / image)
    table = read_minutiae(real_data / template, scan).table
    found = read_minutiae(saved("m.xyt", as_xyt(table, len(scan.pixels), m1)), scan)
    assert len(table) == count
    assert_same(found.table, table, degrees=2)
    assert "follow the ridges" in found.notes[0]


@pytest.mark.parametrize("name", ["m.mnt", "m.txt"])
@pytest.mark.parametrize(("sides", "confidence"), [("160 200", ""), ("200 160", " 0.9")])
def test_mnt_angles_run_clockwise(saved, rings, name, sides, confidence):
    rows = rings.minutiae.to_numpy()
    lines = [f"{x:.0f} {y:.0f} {-angle % (2 * np.pi)}{confidence}\n" for x, y, angle in rows]
    path = saved(name, f"101_1\n30 {sides}\n" + "".join(lines))
    for scan in (rings.scan, None):
        found = read_minutiae(path, scan)
        assert_same(found.table, rings.minutiae)
        assert found.size == (160, 200)


def test_a_heading_can_state_the_unit_and_the_sense(saved):
    for heading, expected in (("degrees_ccw", 3), ("theta_deg_cw", 357)):
        table = read_minutiae(saved("m.csv", f"x,y,{heading}\n1,2,3\n")).table
        assert np.degrees(table["angle"][0]) == pytest.approx(expected)


def test_a_table_from_the_viewer_is_never_reinterpreted(saved, rings):
    mirrored = rings.minutiae.assign(angle=2 * np.pi - rings.minutiae["angle"])
    others = read_minutiae(saved("m.csv", mirrored.assign(source="FBI").to_csv()), rings.scan)
    assert_same(others.table, rings.minutiae)
    path = saved("m.csv", mirrored.assign(source=["added", "corrected"] * 15).to_csv(index=False))
    for options in (TemplateOptions(), TemplateOptions("bottom-left", "degrees")):
        assert_same(read_minutiae(path, rings.scan, options).table, mirrored)


def test_a_million_minutiae_are_refused_unparsed(saved):
    path = saved("m.csv", "x,y,angle\nnot a row\n" + "1,2,3\n" * 10**6)
    with pytest.raises(InputError, match="more than 50,000 minutiae"):
        read_minutiae(path)
    assert len(read_minutiae(saved("m.csv", "x,y\n1,2\n" + ",\n" * 60_000)).table) == 1


@settings(derandomize=True, deadline=None, max_examples=150, database=None)
@given(st.integers(0, 40), st.integers(0, 40), st.text("0123456789 \n.-xe²", max_size=5))
def test_an_altered_mnt_is_read_or_clearly_refused(tmp_path_factory, start, cut, new):
    text, path = "a\n2 160 200\n10 20 1.5\n30 40 6.2\n", tmp_path_factory.getbasetemp() / "m.mnt"
    path.write_text(text[:start] + new + text[start + cut :], encoding="utf-8")
    try:
        assert np.isfinite(read_minutiae(path).table[["x", "y"]]).all(axis=None)
    except InputError as error:
        assert str(error).startswith(str(path))
