"""Latents as examiners exchange them: with a region, several markups, a mate, or no scale."""

import numpy as np
import pandas as pd
import pytest
from PIL import Image

import miseal
from miseal.base.errors import InputError
from miseal.pipeline.sides import read_sides
from miseal.reading.choosing import latents_and_others
from miseal.reading.intake import Intake
from miseal.reading.marks import placing
from tests.io.test_records import tagged, transaction
from tests.scenery import fingertip, noisy, scaled

UNITS_A_PIXEL = 2540 / 500
LEFT, TOP, WIDTH, HEIGHT = 30, 60, 170, 200


@pytest.fixture(scope="module")
def plain():
    return miseal.analyse(fingertip())


def image(kind, link, pixels, scale=(1, 500, 500)):
    fields = {2: link, 6: pixels.shape[1], 7: len(pixels), **dict(enumerate(scale, 8)), 11: "NONE"}
    return tagged(kind, fields, np.uint8(255 * pixels).tobytes())


def markup(link, table, region=(LEFT, TOP, WIDTH, HEIGHT)):
    """An extended feature set, and the rows of `table` that it holds."""
    left, top, width, height = region
    table = table[table.x.between(left, left + width) & table.y.between(top, top + height)]
    rows = np.c_[(table[["x", "y"]] - [left, top]) * UNITS_A_PIXEL, np.degrees(table.angle)]
    fields = {
        2: link,
        300: "^".join(f"{UNITS_A_PIXEL * v:.0f}" for v in (width, height, left, top)),
    }
    listed = ";".join("{:.0f}^{:.0f}^{:.0f}^X".format(*row) for row in rows)
    return tagged(9, fields | ({331: listed} if listed else {})), table


def assert_places(found, table, zoom=1.0, within=0.3):
    np.testing.assert_allclose(found.minutiae[["x", "y"]] / zoom, table[["x", "y"]], atol=within)


def test_a_latent_each_markup_and_its_mate_can_be_chosen(plain, saved):
    first, marks = markup(1, plain.minutiae)
    second, others = markup(1, plain.minutiae[::2], (20, 40, 200, 240))
    mates, all_marks = markup(2, plain.minutiae, (0, 0, *plain.image.shape[::-1]))
    images = image(13, 1, plain.image), image(14, 2, plain.image)
    file = saved("case.an2", transaction(first, second, mates, *images))
    assert latents_and_others(file) == ([1, 3], [2])
    assert "3 (markup 2 of image 1, latent)" in miseal.analyse(file).warnings[0]

    latent, mate = miseal.analyse(file, print=1), miseal.analyse(file, print=2)
    assert_places(latent, marks)
    region = latent.fields.roi
    assert region.sum() == region[TOP : TOP + HEIGHT, LEFT : LEFT + WIDTH].sum() == WIDTH * HEIGHT
    assert_places(mate, all_marks)
    assert (mate.fields.roi == plain.fields.roi).mean() > 0.98
    for chosen in ({"print": 3}, {"view": 2}):
        assert_places(again := miseal.analyse(file, **chosen), others)
        assert again.fields.roi.sum() == 200 * 240
    with pytest.raises(InputError, match="view 4"):
        miseal.analyse(file, view=4)


def test_a_region_without_minutiae_limits_the_extractor(plain, saved):
    record, _ = markup(1, plain.minutiae[:0])
    found = miseal.analyse(saved("a.an2", transaction(record, image(13, 1, plain.image))))
    assert len(found.minutiae) > 5 and found.minutiae.y.between(TOP, TOP + HEIGHT).all()


def test_a_latent_too_faint_for_us_is_still_offered(plain, saved):
    record, marks = markup(1, plain.minutiae)
    smudge = noisy(np.full(plain.image.shape, 0.5), 0.05)
    file = saved("a.an2", transaction(record, image(13, 1, smudge), image(14, 2, plain.image)))
    assert latents_and_others(file) == ([1], [2])
    assert_places(found := miseal.analyse(file, print=1), marks)
    assert "rests only on the minutiae" in found.warnings[-1]


@pytest.mark.parametrize("dpi", [600, 900])
def test_without_a_scale_the_ridges_and_the_marks_give_it(plain, saved, dpi):
    record, marks = markup(1, plain.minutiae)
    large = image(13, 1, scaled(plain.image, dpi / 500), scale=(0, 1, 1))
    found = miseal.analyse(saved("a.an2", transaction(record, large)))
    assert found.fields.dpi == pytest.approx(dpi, rel=0.01) and not found.warnings
    assert_places(found, marks, dpi / 500, within=3)


def test_sparse_millimetres_without_an_image_keep_their_scale(plain, saved):
    record, _ = markup(1, plain.minutiae[::2], (0, 0, 600, 600))
    summary = miseal.separate(saved("a.an2", transaction(record))).summary
    assert summary["dpi"] == 500 and not any("Resolution" in note for note in summary["notes"])


def test_marks_and_masks_of_an_oblong_image_may_count_either_pixels(plain, tmp_path):
    height, width = plain.image.shape
    squat = Image.fromarray(np.uint8(255 * plain.image)).resize((width, round(0.75 * height)))
    squat.save(file := tmp_path / "a.png", dpi=(500, 375))
    mask = np.ones(squat.size[::-1], bool)
    for marks in (plain.minutiae, plain.minutiae.assign(y=0.75 * plain.minutiae.y)):
        found = miseal.analyse(file, roi=mask, minutiae=marks)
        assert_places(found, plain.minutiae)
        assert found.fields.dpi == 500 and not found.warnings


def test_the_real_records(real_data):
    folder = real_data / "ordinary/records"
    latent = miseal.analyse(folder / "efs_region.an2")
    assert np.array_equal(
        latent.fields.roi, np.array(Image.open(folder / "efs_region_mask.png")) > 0
    )
    assert latent.separate().summary["n_random"]["mean"] == pytest.approx(0.7, abs=0.6)

    unscaled = miseal.analyse(folder / "no_scale_1000dpi.an2")
    assert_places(unscaled, pd.read_csv(real_data / "ordinary/marks/right.csv"), zoom=2)
    summary = unscaled.separate().summary
    assert summary["signed"]["share_random"]["mean"] == pytest.approx(0.49, abs=0.06)
    assert summary["n_random"]["mean"] == pytest.approx(4.8, abs=1.5)

    for kind, dpi in ((5, 250), (6, 500)):
        binary = miseal.analyse(folder / f"type-{kind}.an2")
        assert binary.fields.dpi == dpi and len(binary.minutiae) > 40


def test_a_template_is_parsed_once_even_if_it_gives_the_scale(plain, saved, monkeypatch):
    parse, parsed = placing.decode_minutiae, []
    monkeypatch.setattr(placing, "decode_minutiae", lambda *of: parsed.append(of) or parse(*of))
    record, marks = markup(1, plain.minutiae)
    analysed = miseal.analyse(
        scaled(plain.image, 1.2), minutiae=saved("a.an2", transaction(record))
    )
    assert len(parsed) == 1 and analysed.fields.dpi == pytest.approx(600, rel=0.01)
    assert_places(analysed, marks, 1.2, within=3)


def test_every_view_of_a_reference_can_be_a_side(plain, saved):
    records, tables = zip(markup(1, plain.minutiae), markup(2, plain.minutiae[::2]), strict=True)
    given = "a", saved("a.an2", transaction(*records)), None, None, Intake()
    assert [side.name for side in read_sides(*given)] == ["a"]
    sides = list(read_sides(*given, every_view=True))
    assert [side.name for side in sides] == ["a-1", "a-2"]
    for side, table in zip(sides, tables, strict=True):
        assert_places(side, table)
