import numpy as np
import pandas as pd
import pytest
from PIL import Image, ImageDraw, ImageFont
from scipy import ndimage
from skimage import data

from miseal.base.errors import InputError
from miseal.base.records import Scan
from miseal.prints.fields.singularities import find_singularities
from miseal.prints.frame import resize
from miseal.prints.settings import PrintSettings
from miseal.prints.synthetic.generator import synthetic_print
from miseal.reading.page.clearest import analyse


def places(minutiae):
    return minutiae[["x", "y"]].to_numpy()


def test_cores_and_deltas_of_a_zero_pole_field():
    y, x = np.indices((80, 100))
    z = x - 1j * y
    orientation = np.angle((z - (30.5 - 20.5j)) / (z - (70.5 - 60.5j))) / 2 % np.pi
    found = find_singularities(orientation, np.ones(z.shape, bool))
    assert found.tolist() == [[30.5, 20.5, 0.5], [70.5, 60.5, -0.5]]


def test_a_minutia_points_to_the_side_with_the_extra_ridge(spiral_scan):
    scan = spiral_scan([(90, 80, 1), (170, 160, -1)])
    above, between, below = (ndimage.label(scan.pixels[row] < 0.5)[1] for row in (60, 120, 180))
    assert between > max(above, below)
    minutiae = analyse(scan).minutiae
    np.testing.assert_allclose(places(minutiae), [(90, 80), (170, 160)], atol=2)
    np.testing.assert_allclose(minutiae["angle"], [1.5 * np.pi, 0.5 * np.pi], atol=0.25)


def test_an_ending_of_dark_ridges_is_a_bifurcation_of_light_ones(spiral_scan):
    # The phase is 3 pi below the minutia, so a dark ridge runs down from it.
    scan = spiral_scan([(9 * 13.75, 120, 1)])
    assert scan.pixels[130, 124] < 0.2
    for polarity, kind in (("dark", "ending"), ("light", "bifurcation")):
        assert analyse(scan, PrintSettings(polarity)).minutiae["type"].tolist() == [kind]


def test_breaks_bridges_spurs_and_pores_are_no_minutiae(spiral_scan, analyse_whole):
    pixels = spiral_scan([(200, 200, 1)]).pixels
    ridge = 50 + pixels[60, 50:59].argmin()
    pixels[57:63, ridge - 3 : ridge + 4] = 0.9
    pixels[58:62, ridge + 36 : ridge + 46] = 0.1
    pixels[58:62, ridge + 72 : ridge + 78] = 0.1
    pixels[59:62, ridge + 107 : ridge + 110] = 0.9
    np.testing.assert_allclose(places(analyse_whole(Scan(pixels)).minutiae), [(200, 200)], atol=2)


def test_synthetic_minutiae_are_found(f1):
    prints = [synthetic_print(3, pattern) for pattern in range(4)]
    scores = [f1(places(analyse(one.scan).minutiae), places(one.minutiae), 12) for one in prints]
    assert np.mean(scores) > 0.92


def test_the_fields_keep_their_contract(finger, analysed):
    fields = analysed.fields
    assert (fields.roi & finger.roi).sum() / (fields.roi | finger.roi).sum() > 0.9
    assert not (fields.window & ~fields.roi).any()
    np.testing.assert_array_equal(np.isfinite(fields.orientation + fields.frequency), fields.roi)
    np.testing.assert_array_equal(np.isfinite(fields.intensity), fields.window)
    assert finger.scan.pixels[analysed.ridges].mean() < finger.scan.pixels[fields.roi].mean() - 0.1
    assert len(fields.singularities)
    assert not fields.window[tuple(fields.singularities[:, 1::-1].T.astype(int))].any()
    assert analysed.warnings == ()


@pytest.mark.parametrize(
    ("move", "turn"),
    [(np.fliplr, lambda angle: np.pi - angle), (np.rot90, lambda angle: angle + np.pi / 2)],
)
def test_mirroring_or_turning_changes_only_the_geometry(finger, analysed, move, turn):
    moved, fields = analyse(Scan(move(finger.scan.pixels))), analysed.fields
    common = moved.fields.window & move(fields.window)
    assert common.sum() > 0.98 * fields.window.sum()
    error = np.sin(moved.fields.orientation - turn(move(fields.orientation)))[common]
    assert np.percentile(abs(error), 99) < 0.01
    assert np.corrcoef(moved.fields.intensity[common], move(fields.intensity)[common])[0, 1] > 0.99
    assert abs(len(moved.minutiae) - len(analysed.minutiae)) <= 1


def test_inverting_changes_nothing(finger, analysed):
    inverted = analyse(Scan(1 - finger.scan.pixels))
    pd.testing.assert_frame_equal(inverted.minutiae, analysed.minutiae, atol=1e-3)
    np.testing.assert_allclose(inverted.fields.intensity, analysed.fields.intensity, atol=1e-6)


def test_an_oblique_print_on_a_large_page(finger, analysed, f1):
    page = np.pad(finger.scan.pixels, ((700, 200), (150, 600)), constant_values=0.97)
    found = analyse(Scan(ndimage.rotate(page, 30, reshape=False, cval=0.97, order=1)))
    centre = complex(page.shape[1] - 1, page.shape[0] - 1) / 2
    z = (places(found.minutiae) @ [1, 1j] - centre) * np.exp(1j * np.pi / 6) + centre - 150 - 700j
    assert f1(np.c_[z.real, z.imag], places(analysed.minutiae), 5) > 0.9


@pytest.mark.parametrize("dpi", [300, 1000])
def test_resolution_changes_only_the_units(finger, analysed, f1, dpi):
    zoom = dpi / 500
    pixels = resize(finger.scan.pixels, tuple(round(n * zoom) for n in finger.scan.pixels.shape))
    right, wrong = analyse(Scan(pixels, dpi)), analyse(Scan(pixels))
    for found in (right, wrong):
        assert f1((places(found.minutiae) + 0.5) / zoom - 0.5, places(analysed.minutiae), 5) > 0.9
        spacing = found.fields.ridge_spacing / zoom
        assert spacing == pytest.approx(analysed.fields.ridge_spacing, rel=0.02)
    total = np.nansum(analysed.fields.intensity)
    assert np.nansum(right.fields.intensity) == pytest.approx(total, rel=0.05)
    assert right.warnings == ()
    assert "set dpi" in wrong.warnings[0]


@pytest.mark.parametrize("spacing", [8.9, 8.95, 9.0, 9.1])
def test_foreign_ink_and_smudges_give_no_window_or_minutiae(spiral_scan, analyse_whole, spacing):
    pixels = 0.55 + 0.4 * spiral_scan([(200, 200, 1)], (330, 300)).pixels
    y, x = np.indices(pixels.shape)
    line, hole = abs(y - 30 - 0.1 * x) < 1.6, np.hypot(x - 80, y - 130) < 25
    smudge = np.hypot(x - 90, y - 250) < 35
    pixels[line], pixels[hole] = 0.55, 0.05
    pixels[smudge] = np.random.default_rng(0).uniform(0.6, 0.9, smudge.sum())
    found = analyse_whole(Scan(pixels), PrintSettings(polarity="dark"), spacing=spacing)
    assert not found.fields.window[line | hole].any()
    assert found.fields.window[smudge].mean() < 0.1
    np.testing.assert_allclose(places(found.minutiae), [(200, 200)], atol=2)


def test_mu_can_be_left_out(finger, analysed):
    found = analyse(finger.scan, intensity=False)
    assert np.isnan(found.fields.intensity).all()
    pd.testing.assert_frame_equal(found.minutiae, analysed.minutiae)


def test_the_sensors_response_hardly_matters(finger, analysed, f1):
    for gamma in (0.4, 3.0):
        found = analyse(Scan(finger.scan.pixels**gamma))
        assert f1(places(found.minutiae), places(analysed.minutiae), 5) > 0.9


@pytest.mark.parametrize(("top", "in_window"), [(190, True), (235, False)])
def test_minutiae_beyond_a_smear_are_reported(spiral_scan, analyse_whole, top, in_window):
    """They are outside the window only if there is little beyond it."""
    pixels = spiral_scan([(90, 70, 1), (170, 310, -1)], (340, 260)).pixels
    blotches = ndimage.gaussian_filter(np.random.default_rng(0).normal(size=(45, 260)), 1.5)
    pixels[top : top + 45] = np.where(blotches > 0, 0.9, 0.1)
    found = analyse_whole(Scan(pixels))
    np.testing.assert_allclose(places(found.minutiae), [(90, 70), (170, 310)], atol=2)
    assert found.fields.window[70, 90]
    assert found.fields.window[310, 170] == in_window


def test_a_short_ridge_among_clear_ones_has_two_ends(spiral_scan, analyse_whole):
    found = analyse_whole(spiral_scan([(124, 112, 1), (124, 128, -1)]))
    np.testing.assert_allclose(places(found.minutiae), [(124, 112), (124, 128)], atol=3)


def test_a_given_region_and_given_minutiae_win(finger):
    roi = finger.roi.copy()
    roi[:, :170] = False
    marks = pd.DataFrame({"x": [200.0, 1.0], "y": [200.0, 1.0], "angle": np.nan, "note": "mine"})
    found = analyse(finger.scan, roi=roi, minutiae=marks)
    assert found.minutiae is marks
    np.testing.assert_array_equal(found.seen[:, :2], places(analyse(finger.scan, roi=roi).minutiae))
    np.testing.assert_array_equal(found.fields.roi, roi)
    assert analyse(finger.scan, roi=roi).minutiae["x"].min() > 170


def test_a_second_print_is_mentioned(finger):
    page = np.hstack([finger.scan.pixels, np.full((374, 200), 0.97), finger.scan.pixels])
    assert "several prints" in analyse(Scan(page)).warnings[0]


def page_of_text():
    page, rng = Image.new("L", (400, 400), 255), np.random.default_rng(0)
    for top in range(0, 400, 12):
        words = "".join(rng.choice(list("abcdefghiklmnoprstu  "), 100))
        ImageDraw.Draw(page).text((4, top), words, font=ImageFont.load_default(10))
    return np.asarray(page) / 255


@pytest.mark.parametrize(
    "picture",
    [
        lambda: np.ones((400, 400)),
        lambda: np.random.default_rng(0).random((400, 400)),
        lambda: np.random.default_rng(0).random((1, 7)),
        lambda: data.camera() / 255,
        lambda: data.astronaut().mean(axis=2) / 255,
        lambda: data.brick() / 255,
        page_of_text,
    ],
)
def test_what_is_no_print_is_refused(picture):
    with pytest.raises(InputError, match="No fingerprint"):
        analyse(Scan(picture()))


@pytest.mark.parametrize(
    ("scan", "roi", "cause"),
    [
        (Scan(np.full((99, 99), np.nan)), None, "finite"),
        (Scan(np.eye(99), 0.0), None, "resolution"),
        (Scan(np.eye(99)), np.ones((99, 98), bool), "98 x 99"),
        (Scan(np.eye(99)), np.zeros((99, 99), bool), "empty"),
    ],
)
def test_bad_arrays_are_refused(scan, roi, cause):
    with pytest.raises(InputError, match=cause):
        analyse(scan, roi=roi)


def test_agreement_with_the_authors(real_data, f1):
    folder = real_data / "authors-example"
    with Image.open(folder / "image.png") as image:
        found = analyse(Scan(np.asarray(image, float)))
    orientation, frequency, mu = (
        np.load(folder / f"{name}.npy") for name in ("orientation", "frequency", "intensity")
    )
    fields = found.fields
    common = fields.window & np.isfinite(mu)
    assert np.nanmedian(abs(np.sin(fields.orientation + orientation))[common]) < np.radians(2)
    assert np.nanmedian(abs(fields.frequency / frequency - 1)[common]) < 0.05
    assert np.corrcoef(fields.intensity[common], mu[common])[0, 1] >= 0.75
    assert fields.intensity[common].sum() == pytest.approx(mu[common].sum(), rel=0.2)
    marks = np.loadtxt(folder / "minutiae.txt", skiprows=4, max_rows=39)
    assert f1(places(found.minutiae), marks[:, :2], 12) >= 0.92
