"""The three stages, the file between them, and their pictures."""

import numpy as np
import pandas as pd
import pytest
from scipy import ndimage

from miseal.base.errors import InputError
from miseal.base.records import Scan
from miseal.figures.stages import enhanced_picture, fields_picture, minutiae_picture
from miseal.prints.stages import combine_stages, enhance_print, estimate_fields, extract_minutiae
from miseal.reading.page.clearest import analyse
from miseal.reading.page.survey import survey
from miseal.store.enhanced import read_enhanced, write_enhanced


def enhance(scan, roi=None):
    frame, spacing, _ = survey(scan, roi)
    return enhance_print(scan, frame, spacing, roi=roi)


@pytest.fixture(scope="module")
def enhanced(finger):
    return enhance(finger.scan)


@pytest.mark.parametrize("kind", ["plain", "enlarged", "with a region", "beside another"])
def test_the_stored_enhancement_gives_the_numbers_of_one_analysis(finger, kind, tmp_path):
    scan, roi = finger.scan, None
    if kind == "enlarged":
        scan = Scan(ndimage.zoom(scan.pixels, 1.37, order=1), 685.0)
    elif kind == "with a region":
        roi = np.indices(scan.pixels.shape)[1] > 120
    elif kind == "beside another":
        scan = Scan(np.hstack([scan.pixels[:, :-30], scan.pixels[::-1, 30:]]))
    write_enhanced(tmp_path / "enhanced.npz", enhance(scan, roi))
    for_fields, for_minutiae, stored = (read_enhanced(tmp_path / "enhanced.npz") for _ in range(3))
    staged = combine_stages(stored, estimate_fields(for_fields), extract_minutiae(for_minutiae))
    direct = analyse(scan, roi=roi)
    pd.testing.assert_frame_equal(staged.minutiae, direct.minutiae, check_exact=True)
    np.testing.assert_equal(vars(staged.fields), vars(direct.fields))
    np.testing.assert_array_equal(staged.ridges, direct.ridges)


def test_the_file_is_smaller_than_one_array_of_doubles(enhanced, tmp_path):
    write_enhanced(tmp_path / "enhanced.npz", enhanced)
    assert (tmp_path / "enhanced.npz").stat().st_size < 8 * enhanced.outline.size


def test_a_damaged_foreign_or_newer_file_is_refused_by_name(enhanced, tmp_path):
    write_enhanced(cut := tmp_path / "cut.npz", enhanced)
    cut.write_bytes(cut.read_bytes()[:5000])
    np.savez(tmp_path / "other.npz", format_version=1)
    np.savez(tmp_path / "newer.npz", format_version=99)
    for name, message in [("cut", "cannot be read"), ("other", "does not"), ("newer", "Upgrade")]:
        with pytest.raises(InputError, match=f"{name}.npz.*{message}"):
            read_enhanced(tmp_path / f"{name}.npz")


def legend_of(figure):
    figure.draw_without_rendering()
    return [text.get_text() for legend in figure.legends for text in legend.get_texts()]


@pytest.mark.slow
def test_the_pictures_name_what_they_show(enhanced):
    assert legend_of(enhanced_picture(enhanced, "a test"))[0] == "region"
    assert "core" in legend_of(fields_picture(enhanced, estimate_fields(enhanced), "a test"))
    minutiae = extract_minutiae(enhanced)
    endings = f"ending ({(minutiae['type'] == 'ending').sum()})"
    assert endings in legend_of(minutiae_picture(enhanced, minutiae, "a test"))
    untyped = minutiae_picture(enhanced, minutiae[["x", "y", "angle"]], "a test")
    assert f"minutia ({len(minutiae)})" in legend_of(untyped)
