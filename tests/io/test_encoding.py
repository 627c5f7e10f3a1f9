"""Templates that we write, as our own readers and NBIS take them back."""

import io
import struct

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

from miseal.base.errors import InputError
from miseal.io.minutiae import TemplateOptions, read_minutiae
from miseal.io.templates.encoding import FORMS, encode_template
from tests.scenery import fingertip

STEPS = {"iso": 256, "ansi": 180, "xyt": 360}
COLUMNS = ["x", "y", "angle", "type", "quality"]
rows = st.tuples(
    st.floats(0, 299), st.floats(0, 399), st.floats(-7, 7),
    st.sampled_from(["ending", "bifurcation", ""]), st.floats(0.01, 1),
)  # fmt: skip


@given(st.sampled_from(FORMS), st.lists(rows, max_size=30), st.sampled_from([500, 1000]))
def test_our_readers_take_them_back(tmp_path_factory, form, listed, dpi):
    table, path = pd.DataFrame(listed, columns=COLUMNS), tmp_path_factory.getbasetemp() / "a"
    path = path.with_suffix(f".{form}")
    path.write_bytes(encode_template(form, table, dpi, (300, 400))[0])
    found = read_minutiae(path, options=TemplateOptions("bottom-left", height=400))
    assert len(found.table) == len(table)
    for back, row in zip(found.table.itertuples(), table.itertuples(), strict=True):
        assert (back.x, back.y) == (round(row.x), round(row.y))
        assert abs(np.angle(np.exp(1j * (back.angle - row.angle)))) <= np.pi / STEPS[form] + 1e-9
        assert back.quality == pytest.approx(row.quality, abs=0.0051)
        assert form == "xyt" or back.type == row.type
    if form != "xyt":
        assert (found.dpi, found.size) == (dpi, (300, 400)) and form.upper() in found.notes[0]


@pytest.mark.parametrize(("name", "form", "header"), [("B2", "ansi", 26), ("C2", "iso", 24)])
def test_nists_example_records_come_out_byte_for_byte(real_data, name, form, header):
    path = real_data / f"formats/nist-biomdi/Appendix-{name}_Example.raw"
    theirs, found = path.read_bytes(), read_minutiae(path)
    ours, _ = encode_template(form, found.table, found.dpi, found.size)
    for part in (slice(8), slice(header - 10, header - 2), slice(header + 3, len(ours))):
        assert ours[part] == theirs[part]


@pytest.mark.parametrize("form", FORMS)
def test_a_minutia_in_the_last_pixel_stays_on_the_image(saved, form):
    table = pd.DataFrame({"x": [299.6, -0.6], "y": [399.7, -0.6], "angle": 1.0})
    path = saved(f"a.{form}", encode_template(form, table, 500, (300, 400))[0])
    back = read_minutiae(path, options=TemplateOptions("bottom-left", height=400)).table
    assert back[["x", "y"]].to_numpy().tolist() == [[299, 399], [0, 0]]


def test_a_record_is_large_enough_for_its_minutiae(saved):
    table = pd.DataFrame({"x": [320], "y": [5], "angle": 1.0})
    content, (note,) = encode_template("iso", table, 500, (300, 400))
    assert read_minutiae(saved("a.iso", content)).size == (321, 400) and "321 x 400" in note


@pytest.mark.parametrize(("form", "header"), [("ansi", 26), ("iso", 24)])
@pytest.mark.parametrize(
    ("stated", "written"),
    [((7, 3), (7, 3)), ((12, 2), (6, 2)), ((13, 21), (0, 1)), ((2, 7), (2, 0))],
    ids=["inked and rolled", "a plain thumb", "four fingers, live", "a latent"],
)
def test_the_finger_and_impression_are_written_as_far_as_a_record_can(
    form, header, stated, written
):
    table = pd.DataFrame({"x": [10], "y": [30], "angle": [0.0]})
    content, notes = encode_template(form, table, 500, (300, 400), None, *stated)
    assert tuple(content[header : header + 2]) == written and len(notes) == (stated[1] == 7)


def test_nbis_takes_back_its_own_minutiae(saved):
    nbis = pytest.importorskip("nbis")
    off = dict.fromkeys(("get_center", "check_fingerprint", "compute_nfiq2"), False)
    peer = nbis.new_nbis_extractor(nbis.NbisExtractorSettings(min_quality=0, ppi=None, **off))
    Image.fromarray(np.uint8(255 * fingertip())).save(png := io.BytesIO(), "PNG")
    theirs = peer.extract_minutiae(png.getvalue())
    found = read_minutiae(saved("a.iso", theirs.to_iso_19794_2_2005()))
    ours, _ = encode_template("iso", found.table, 500, found.size)
    # The binding's header is two bytes short of the standard's, and no extended data follow.
    rest = ours[12:25] + ours[27:-2]
    back = peer.load_iso_19794_2_2005(ours[:8] + struct.pack(">I", 12 + len(rest)) + rest)
    first, second = ([(m.x(), m.y(), m.angle(), m.kind()) for m in t.get()] for t in (theirs, back))
    assert first == second and len(first) > 20
    assert back.compare(theirs) == theirs.compare(theirs)


def test_mindtcts_own_xyt_comes_out_unchanged(real_data):
    path = real_data / "formats/nbis-xyt/1_1.xyt"
    table = read_minutiae(path, options=TemplateOptions("bottom-left", height=600)).table
    assert encode_template("xyt", table, 500, (600, 600))[0].split() == path.read_bytes().split()


def test_an_xyt_file_without_its_image_counts_from_the_height_that_is_set():
    table = pd.DataFrame({"x": [10], "y": [30], "angle": [0.0]})
    content, (note,) = encode_template("xyt", table, 1000, None, image_height=400)
    assert content.split()[:2] == [b"10", b"370"] and "to 400 and dpi (--dpi) to 1000." in note
    assert "true height" in encode_template("xyt", table, 500, None)[1][0]
    with pytest.raises(InputError, match="beyond an image 20 high"):
        encode_template("xyt", table, 500, None, image_height=20)


def test_what_a_format_cannot_hold_is_said(saved):
    table = pd.DataFrame({"x": range(300), "y": 5, "angle": 1.0, "quality": np.arange(300) / 300})
    table.loc[299, "angle"] = np.nan
    content, notes = encode_template("iso", table, 500, None)
    assert read_minutiae(saved("a.iso", content)).table["x"].tolist() == list(range(44, 299))
    assert all(part in " ".join(notes) for part in ("without a direction", "255", "0 x 0"))
    for changed in (table.assign(angle=np.nan), table.assign(x=-5), table.assign(y=20_000)):
        with pytest.raises(InputError, match="CSV"):
            encode_template("ansi", changed, 500, None)
