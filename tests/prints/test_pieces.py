"""Fragments, smudges, photographs and thinned ridges give the minutiae of the plain print."""

from functools import cache

import numpy as np
import pandas as pd
import pytest
from scipy import ndimage
from skimage.morphology import skeletonize

from miseal.base.errors import InputError
from miseal.matching.pairing import Tolerance, pair_up
from miseal.pipeline.analysis import analyse_files
from miseal.prints.extraction.cutouts import off_black
from miseal.prints.rasters import depth
from miseal.reading.intake import Intake
from miseal.reading.page.survey import find_prints
from tests import scenery
from tests.scenery import fingertip, page_with, photographed, scaled, slap, turned

SAME = Tolerance(8.0)


def read(image, roi=None):
    return analyse_files("", image, roi, None, Intake(), intensity=False)


def rows(analysed, x=0, y=0):
    return analysed.minutiae[["x", "y", "angle"]].to_numpy() + np.array([x, y, 0])


@cache
def whole():
    return rows(read(fingertip()))


def at(values, minutiae):
    return values[*np.rint(minutiae[:, 1::-1]).astype(int).T]


def missed_and_false(found, true, due=True):
    paired = pair_up(found, true, SAME)[1]
    return int((due & ~np.isin(range(len(true)), paired)).sum()), len(found) - len(paired)


@pytest.mark.parametrize("fill", [0.0, 0.5, 1.0])
@pytest.mark.parametrize(("x", "y", "size"), [(90, 110, 100), (150, 200, 130), (125, 160, 200)])
def test_a_round_piece_has_the_minutiae_of_the_whole(x, y, size, fill):
    down, right = np.indices(fingertip().shape)
    inset = size / 2 - np.hypot(right - x, down - y)
    found = read(np.where(inset > 0, 0.1 + 0.7 * fingertip(), fill))
    due = at(inset, whole()) > 11
    assert due.sum() >= 2
    assert sum(missed_and_false(rows(found), whole(), due)) <= 1
    assert at(inset, rows(found)).min() > 5
    assert not found.fields.window[inset < 5].any()


def disc(x, y, size):
    down, right = np.indices(fingertip().shape)
    return np.hypot(right - x, down - y) < size / 2


@pytest.mark.parametrize("place", [(150, 200, 130), (125, 160, 200)])
def test_a_faint_piece_on_black_reads_as_on_its_own_paper(place):
    faint = 0.8 + 0.15 * fingertip()
    on_black, on_paper = (read(np.where(disc(*place), faint, fill)) for fill in (0, faint.max()))
    assert on_black.fields.window.sum() > 0.97 * on_paper.fields.window.sum()
    due = at(depth(disc(*place)), whole()) > 11
    assert missed_and_false(rows(on_black), whole(), due) == (0, 0)
    assert on_black.pixels.min() == 0


def test_black_ridges_and_black_paper_are_no_fill():
    piece, bright = disc(125, 160, 200), 1 - fingertip()
    for pixels in (bright * piece, (bright > 0.5) * piece, fingertip()[60:160, 50:150] > 0.5):
        assert np.array_equal(off_black(pixels := pixels.astype(float)), pixels)


@pytest.mark.parametrize(
    "box", [np.s_[60:160, 50:150], np.s_[60:260, 100:150], np.s_[100:150, 20:230]]
)
def test_a_square_or_a_strip_has_them_too(box):
    piece = np.zeros(fingertip().shape, bool)
    piece[box] = True
    due = at(depth(piece), whole()) > 11
    assert due.sum() >= 2
    cut, masked = read(fingertip()[box]), read(fingertip(), piece)
    for found in (rows(cut, box[1].start, box[0].start), rows(masked)):
        assert sum(missed_and_false(found, whole(), due)) <= 1


@pytest.mark.parametrize(("zoom", "dpi"), [(1.5, 500), (2.1, 1000)])
def test_a_fragment_keeps_500_dpi_unless_no_place_of_a_finger_is_so_coarse(zoom, dpi):
    assert read(scaled(fingertip()[60:160, 50:150], zoom)).fields.dpi == dpi


def test_a_childs_print_is_enlarged_though_as_small_as_a_fragment():
    (found,) = find_prints(pixels := scaled(fingertip(), 0.65))
    assert found.to_survey(pixels.shape, 500).frame.zoom == pytest.approx(1 / 0.65, rel=0.1)


@pytest.mark.parametrize("clutter", [scenery.text, scenery.halftone, lambda: fingertip()[99:125]])
def test_a_scrap_of_text_of_dots_or_of_three_ridges_is_refused(clutter):
    with pytest.raises(InputError, match="No fingerprint"):
        read(clutter()[:130, 60:190])


@pytest.mark.parametrize(("degrees", "level"), [(10, 0.5), (80, 1.0), (135, 0.1)])
def test_a_finger_crossed_by_a_smudge_or_a_crease_is_one_print(degrees, level):
    down, right = np.indices(fingertip().shape) - np.reshape(fingertip().shape, (2, 1, 1)) / 2
    across = down * np.cos(np.radians(degrees)) + right * np.sin(np.radians(degrees))
    pixels = np.where(abs(across) < 22, level, fingertip())
    assert len(find_prints(pixels)) == 1
    found = read(pixels)
    assert sum(missed_and_false(rows(found), whole(), at(abs(across), whole()) > 36)) <= 3
    assert min(found.fields.window[side].sum() for side in (across > 0, across < 0)) > 10_000


@pytest.mark.parametrize("degrees", [35, 90, 180, 250])
def test_fingers_that_touch_are_parted_whichever_way_they_lie(degrees):
    page, centres = slap(-25)
    page = page[:620]
    middle = np.array(page.shape[::-1]) / 2
    page = turned(page, degrees)
    z = (centres - middle) @ [1, 1j] * np.exp(-1j * np.radians(degrees))
    centres = np.c_[z.real, z.imag] + np.array(page.shape[::-1]) / 2
    held = np.array([one.holds(centres) for one in find_prints(page)])
    assert held.shape == (4, 4)
    assert held.sum(axis=0).tolist() == held.sum(axis=1).tolist() == [1] * 4


def test_two_fingers_a_smudges_width_apart_stay_two():
    width = fingertip().shape[1]
    page = page_with((400, 2 * width + 80), (fingertip(), 10, 20), (fingertip(2), width + 30, 20))
    assert len(find_prints(page)) == 2


@pytest.mark.parametrize("backdrop", [0.05, 0.95])
def test_a_photograph_has_no_minutiae_along_its_outline(backdrop):
    pixels, inset = photographed(fingertip(), backdrop)
    found = rows(read(pixels))
    assert at(inset, found).min() > 5
    assert sum(missed_and_false(found, whole(), at(inset, whole()) > 15)) <= 3


@pytest.mark.parametrize(
    "draw",
    [
        lambda lines: 1.0 * lines,
        lambda lines: 1.0 - ndimage.maximum_filter(lines, 2),
        lambda lines: 1 - ndimage.gaussian_filter(1.0 * lines, 0.6),
    ],
    ids=["white", "two pixels wide", "smoothed"],
)
def test_thinned_ridges_are_read(draw):
    lines = skeletonize(ndimage.gaussian_filter(fingertip(), 1.5) < 0.62)
    assert max(missed_and_false(rows(read(draw(lines))), whole())) < 0.25 * len(whole())


@pytest.fixture
def fragments(real_data):
    return real_data / "ordinary" / "fragments"


@pytest.fixture
def right(real_data):
    return pd.read_csv(real_data / "ordinary" / "marks" / "right.csv").to_numpy()


@pytest.mark.parametrize(
    ("name", "corner", "count"),
    [("square", (115, 230), 4), ("strip", (130, 215), 5), ("patch", (110, 255), 1)],
)
def test_real_fragments(fragments, right, name, corner, count):
    found = read(fragments / f"{name}.png")
    assert found.fields.dpi == 500
    assert len(found.minutiae) == len(pair_up(rows(found, *corner), right, SAME)[0]) == count


@pytest.mark.parametrize(
    ("name", "least", "most_false"),
    [("smudged", 46, 0), ("photo_outline", 31, 0), ("thinned", 44, 8)],
)
def test_a_real_print_disguised(fragments, right, name, least, most_false):
    found = read(fragments / f"{name}.png")
    missed, false = missed_and_false(rows(found), right)
    assert len(right) - missed >= least
    assert false <= most_false
    assert found.warnings == ()


@pytest.mark.parametrize("turns", range(4))
def test_three_real_fingers_that_touch(fragments, turns):
    assert len(find_prints(np.rot90(read(fragments / "three_sideways.png").pixels, turns))) == 3


def test_poor_real_prints_are_read_where_they_have_ridges(real_data):
    folder = real_data / "nist-minex-all"
    for name in ("00308_2", "01405_1", "02104_1", "02105_1", "02407_2", "03610_1", "03810_2"):
        assert len(read(folder / f"{name}.png").minutiae) >= 2
    with pytest.raises(InputError, match="No fingerprint"):
        read(folder / "00503_2.png")
