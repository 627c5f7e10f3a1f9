"""The scans that people bring: any scale, whole pages, slaps and records."""

import struct
import tracemalloc

import numpy as np
import pandas as pd
import pytest
from PIL import Image
from scipy.spatial.distance import cdist

import miseal
from miseal.base.errors import InputError
from miseal.io.minutiae import write_minutiae
from miseal.pipeline.analysis import analyse_prints
from miseal.reading import on_page as reading
from miseal.reading.intake import Intake
from tests.scenery import fingertip, noisy, page_with, ruler, scaled, slap, stripes, turned


def places(found):
    return found.minutiae[["x", "y"]].to_numpy()


def share_found(found, expected, reach=8):
    return (cdist(expected, found).min(axis=1) < reach).mean()


def random_count(found):
    return found.separate(label_prior="none").summary["n_random"]["mean"]


@pytest.fixture(scope="module")
def plain():
    return miseal.analyse(np.pad(fingertip(), 20, constant_values=1))


@pytest.fixture
def image(tmp_path):
    def save(name, pixels, **options):
        Image.fromarray(np.rint(255 * pixels).astype(np.uint8)).save(tmp_path / name, **options)
        return tmp_path / name

    return save


def test_a_photo_gives_the_answer_of_the_scan(plain, image):
    photo = miseal.analyse(image("a.jpg", scaled(plain.image, 3), dpi=(72, 72), quality=90))
    assert photo.fields.dpi == 1500
    assert "estimated from the ridges" in photo.notes[0]
    assert random_count(photo) == pytest.approx(random_count(plain), abs=1.5)


@pytest.mark.parametrize(("zoom", "margin"), [(0.6, 0), (1.25, 40), (1.85, 70)])
def test_the_same_pixels_match_at_any_scale(plain, zoom, margin):
    other = miseal.analyse(np.pad(scaled(plain.image, zoom), ((0, margin), (0, 0)), "edge"))
    assert miseal.match(plain, other) == miseal.match(other, plain) > 0.5


def test_a_set_resolution_holds(plain):
    found = miseal.analyse(scaled(plain.image, 2), dpi=500)
    assert found.fields.dpi == 500
    assert "set dpi" in found.warnings[0]
    assert miseal.match(plain.image, found.image, dpi=500) < 0.4


def test_a_template_tells_the_resolution_of_its_image(plain, image, saved):
    pixels = scaled(plain.image, 1.6)
    rows = [
        struct.pack(">HHBB", round(1.6 * x), round(1.6 * y), round(a * 128 / np.pi) % 256, 0)
        for x, y, a in plain.minutiae[["x", "y", "angle"]].to_numpy()
    ]
    body = struct.pack(">2x4HBx3xB", *pixels.shape[::-1], 315, 315, 1, len(rows))
    body += b"".join(rows) + bytes(2)
    record = saved("a.iso", b"FMR\0 20\0" + struct.pack(">I", 12 + len(body)) + body)
    found = miseal.analyse(image("a.png", pixels), minutiae=record)
    assert found.fields.dpi == 800
    assert "template" in found.notes[0]


def test_an_image_tells_the_resolution_of_its_table(plain, image, tmp_path):
    double = image("a.png", scaled(plain.image, 2))
    write_minutiae(tmp_path / "a.csv", miseal.analyse(double).minutiae)
    assert miseal.match(double, tmp_path / "a.csv") == pytest.approx(miseal.match(double, double))
    assert miseal.match(double, plain.minutiae) > 0.5


def test_a_tag_that_the_ridges_rule_out_is_overruled(plain, image):
    found = miseal.analyse(image("a.png", plain.image, dpi=(255, 255)))
    assert found.fields.dpi == 500
    assert "255 dpi was overruled" in found.warnings[0]


def test_a_framed_thumbnail_of_160_dpi(plain, image):
    framed = np.pad(scaled(plain.image[30:330], 0.32), ((2, 4), (2, 4)))
    found = miseal.analyse(image("a.bmp", framed))
    assert found.fields.dpi == pytest.approx(160, rel=0.1)
    moved = (places(found) - 1.5) / 0.32 + (0, 29.5)
    middle = places(plain)[np.abs(places(plain)[:, 1] - 180) < 110]
    assert share_found(moved, middle, 12) > 0.7
    assert share_found(places(plain), moved, 12) > 0.8


def test_no_minutiae_on_a_sensors_stripes(plain):
    pixels = plain.image.copy()
    pixels[:, 200:] = stripes(pixels[:, 200:].shape, pitch=6.3)
    found = miseal.analyse(pixels)
    assert not found.fields.window[:, 200:].any()
    assert share_found(places(plain), places(found)) > 0.9


def test_a_faint_print_beside_a_ruler(plain):
    faint = 0.7 - 0.1 * (1 - plain.image)
    page = page_with((620, 640), (np.full((620, 640), 0.7), 0, 0), (faint, 0, 0))
    found = miseal.analyse(
        noisy(np.minimum(page, page_with(page.shape, (turned(ruler(), 8), 320, 0))))
    )
    assert places(found)[:, 0].max() < 300
    assert share_found(places(found), places(plain)) > 0.7


def test_marks_get_an_answer_where_no_ridge_can_be_read(plain):
    smudge = noisy(np.full(plain.image.shape, 0.5), 0.05)
    with pytest.raises(InputError, match="No fingerprint"):
        miseal.analyse(smudge)
    for roi in (None, plain.fields.roi):
        found = miseal.analyse(smudge, roi=roi, minutiae=plain.minutiae)
        assert "rests only on the minutiae" in found.warnings[0]
        assert np.array_equal(places(found), places(plain))
    assert found.separate().table["p_chance"].notna().all()
    with pytest.raises(InputError, match="blank"):
        miseal.analyse(np.ones(smudge.shape), minutiae=plain.minutiae)


def test_a_large_page_costs_little_more_than_its_print(plain):
    page = np.ones((3000, 3400), np.float32)
    height, width = plain.image.shape
    page[2000 : 2000 + height, 1500 : 1500 + width] = plain.image
    tracemalloc.start()
    found = miseal.analyse(page)
    kept = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    # The image, the quality and three masks; five more fields would make it nearly 9.
    assert kept < 4.5 * page.nbytes
    fields = found.fields
    assert fields.intensity.shape == page.shape
    assert np.array_equal(np.isfinite(fields.intensity), fields.window)
    assert np.nansum(fields.intensity) == pytest.approx(np.nansum(plain.fields.intensity), rel=0.05)
    assert share_found(places(found) - (1500, 2000), places(plain), 3) > 0.9
    assert share_found(
        fields.singularities[:, :2] - (1500, 2000), plain.fields.singularities[:, :2]
    )


def test_the_fingers_of_a_slap():
    page, centres = slap(0, joints=True)
    assert "There are 4 prints: 1 (x " in miseal.analyse(page).warnings[0]
    every = list(analyse_prints("a", page, None, None, Intake(print="all")))
    assert [one.name for one in every] == ["a-1", "a-2", "a-3", "a-4"]
    np.testing.assert_allclose([places(one).mean(axis=0) for one in every], centres, atol=60)
    assert np.sum([one.fields.window for one in every], axis=0).max() == 1
    pd.testing.assert_frame_equal(miseal.analyse(page, print=2).minutiae, every[1].minutiae)
    for chosen, message in ((5, "no print 5.*1 to 4"), ("all", "one is needed"), (0, "from 1")):
        with pytest.raises(InputError, match=message):
            miseal.analyse(page, print=chosen)


def test_marks_on_a_slap_go_with_their_finger():
    page, centres = slap(20)
    marks = pd.DataFrame(centres[[0, 3, 3]] + [[0, 0], [0, 0], [30, 30]], columns=["x", "y"])
    found = miseal.analyse(page, minutiae=marks)
    assert len(found.minutiae) == 3
    assert "print 4, which has most of the marks" in found.warnings[0]
    assert np.array_equal(places(miseal.analyse(page, minutiae=marks, print=1)), centres[:1])


def test_an_unusable_finger_does_not_cost_the_others(monkeypatch):
    analyse, calls, refused = reading.enhance_print, [], []

    def refuse_the_first(*arguments, **keywords):
        calls.append(arguments)
        if len(calls) == 1:
            raise InputError("smudged")
        return analyse(*arguments, **keywords)

    monkeypatch.setattr(reading, "enhance_print", refuse_the_first)
    page = page_with((400, 700), (fingertip(), 20, 20), (fingertip(), 400, 20))
    prints = analyse_prints(
        "a", page, None, None, Intake(print="all"), lambda *one: refused.append(one)
    )
    assert [one.name for one in prints] == ["a-2"]
    assert [(name, str(error)) for name, error in refused] == [("a-1", "print 1: smudged")]


def record(kind, fields, pixels=None):
    body = "".join(f"\x1d{kind}.{number:03}:{value}" for number, value in fields.items()).encode()
    if pixels is not None:
        body += f"\x1d{kind}.999:".encode() + np.rint(255 * pixels).astype(np.uint8).tobytes()
    start = f"{kind}.001:"
    return f"{start}{len(start) + 8 + len(body):07}".encode() + body + b"\x1c"


def test_a_record_of_several_images_with_minutiae(plain, saved):
    def finger(link, position, pixels):
        height, width = pixels.shape
        fields = {2: link, 6: width, 7: height, 8: 1, 9: 500, 10: 500, 11: "NONE", 12: 8}
        return record(14, fields | {13: position}, pixels)

    height, width = plain.image.shape
    marks = {2: 3, 128: width, 129: height, 130: 1, 131: 500, 132: 500}
    marks[137] = "1^100^120^45^1^90;2^150^200^10^2^90".replace("^", "\x1f").replace(";", "\x1e")
    listed = "1^4;14^01;14^02;14^03;9^03".replace("^", "\x1f").replace(";", "\x1e")
    content = record(1, {2: "0500", 3: listed}) + finger(1, 13, slap(20)[0])
    content += finger(2, 1, np.ones((300, 300))) + finger(3, 7, plain.image) + record(9, marks)
    file = saved("a.an2", content)

    found = miseal.analyse(file)
    assert places(found).tolist() == [[100, 120], [150, 200]]
    assert "5 prints in 3 images" in found.warnings[0]
    assert "5 (image 3, left index)" in found.warnings[0]
    assert "gave no print: 2" in found.warnings[1]
    assert "record's field" in found.notes[0]
    assert len(miseal.analyse(file, print=5, extractor="phase").minutiae) == len(plain.minutiae)
    assert places(miseal.analyse(file, print=5, minutiae=[(9, 9)])).tolist() == [[9, 9]]


def test_a_print_has_a_page(plain, tmp_path):
    plain.view(label_prior="none").save(tmp_path / "a.html")
    assert "label_prior=" in (tmp_path / "a.html").read_text(encoding="utf-8")


def test_real_scans(real_data):
    scale, scene = real_data / "ordinary" / "scale", real_data / "ordinary" / "scene"
    if not scale.is_dir():
        pytest.skip("the real prints lack the folder ordinary")
    slapped = miseal.analyse(scale / "slap14_says_255.wsq")
    assert slapped.fields.dpi == 500
    assert "There are 4 prints" in slapped.warnings[0]
    assert places(miseal.analyse(scene / "faint_beside_ruler.png"))[:, 0].max() < 300
    assert not miseal.analyse(scene / "sensor_stripes.png").fields.window[:, 218:].any()
