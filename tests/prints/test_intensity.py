from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from miseal.base.errors import InputError
from miseal.base.records import Fields
from miseal.prints.fields.intensity import with_intensity
from miseal.prints.fields.patch_counts import necessary_minutiae_number, patch_table
from miseal.prints.settings import IntensitySettings, PrintSettings
from miseal.reading.page.clearest import analyse

LEAVE_OUT = IntensitySettings(estimator="leave_out")


@pytest.fixture(scope="module")
def lone(spiral_scan):
    return analyse(spiral_scan([(130, 120, 1)])).fields


def fan(shape=(374, 388), dpi=500.0):
    """Exact fields of ridges that radiate from beyond the left edge, and their mu."""
    y, x = np.indices(shape) * 500 / dpi
    x, y = x + 150, y - 187
    everywhere, frequency = np.ones(shape, bool), np.full(shape, 500 / dpi / 9)
    unset = np.zeros(shape)
    orientation = np.arctan2(-y, x) % np.pi
    fields = Fields(
        everywhere, everywhere, orientation, frequency, *[unset] * 4, np.empty((0, 3)), dpi
    )
    return fields, frequency / np.hypot(x, y) * 500 / dpi


@pytest.mark.parametrize("signs", [(1, 1, 1), (1, -1, 1), (-1, -1, 0), (1, -1, 0), (0, 0, 0)])
def test_flux_is_the_signed_count(spiral_scan, analyse_whole, signs):
    places = (100, 90), (160, 110), (120, 150)
    spirals = [(*place, sign) for place, sign in zip(places, signs, strict=True)]
    fields = analyse_whole(spiral_scan([*spirals, (25, 25, 1)])).fields
    patch = np.zeros_like(fields.window)
    patch[58:190, 60:200] = True
    assert necessary_minutiae_number(fields, patch) == pytest.approx(abs(sum(signs)), abs=0.06)


@pytest.mark.parametrize("kernel", ["flat", "gaussian"])
@pytest.mark.parametrize("smoothing", [12.0, 17.5])
def test_mu_of_one_minutia_is_the_kernel(lone, kernel, smoothing):
    mu = with_intensity(lone, IntensitySettings(kernel, smoothing)).intensity
    area = (12 if kernel == "flat" else 2 * np.pi) * smoothing**2
    # The fields' own smoothing lowers a narrow Gaussian's peak.
    assert mu[120, 130] == pytest.approx(1 / area, rel=0.03 if kernel == "flat" else 0.2)
    assert np.nansum(mu) == pytest.approx(1, abs=0.06)


@pytest.mark.parametrize("kernel", ["flat", "gaussian"])
def test_leaving_out_hides_a_minutia_from_its_place_and_its_patch(lone, kernel):
    blind = with_intensity(lone, replace(LEAVE_OUT, kernel=kernel))
    assert blind.intensity[120, 130] < 0.08 * blind.intensity[120, 160]
    holder, neighbour = np.zeros((2, *lone.window.shape), bool)
    holder[118:156, 128:166] = neighbour[100:138, 158:196] = True
    assert necessary_minutiae_number(lone, holder) > 0.15
    assert necessary_minutiae_number(blind, holder) < 0.01
    assert necessary_minutiae_number(blind, neighbour) > 0.08


@pytest.mark.parametrize("settings", [IntensitySettings(), LEAVE_OUT])
@pytest.mark.parametrize("dpi", [500.0, 750.0])
def test_a_smooth_field_gives_its_own_mu(settings, dpi):
    fields, mu = fan((round(0.748 * dpi), round(0.776 * dpi)), dpi)
    fields = with_intensity(fields, settings)
    middle = np.zeros_like(fields.window)
    middle[round(0.25 * dpi) : round(0.5 * dpi), round(0.25 * dpi) : round(0.5 * dpi)] = True
    np.testing.assert_allclose(fields.intensity[middle], mu[middle], rtol=0.02)
    assert necessary_minutiae_number(fields, middle) == pytest.approx(mu[middle].sum(), rel=0.04)


def test_smoothing_can_be_changed_and_changed_back(analysed):
    fields = analysed.fields
    other = with_intensity(fields, IntensitySettings("gaussian", 200.0, "leave_out"))
    np.testing.assert_array_equal(np.isfinite(other.intensity), fields.window)
    back = with_intensity(other, IntensitySettings())
    np.testing.assert_array_equal(back.intensity, fields.intensity)
    assert not back.surround.size


def test_the_lattice_is_the_papers_and_counts_each_minutia_once():
    fields = with_intensity(fan()[0], IntensitySettings())
    points = np.random.default_rng(0).uniform(-0.5, (387.5, 373.5), (300, 2))
    table = patch_table(fields, pd.DataFrame([*points, (-9, 5), (38.5, 36.5)], columns=["x", "y"]))
    assert len(table) == 100
    assert table["area"].mean() == pytest.approx(1451, abs=1)
    assert table["count"].sum() == 301
    assert table["necessary"].sum() == pytest.approx(fields.intensity.sum())


def test_patches_keep_to_the_window_and_clear_of_singularities():
    fields = fan()[0]
    window = fields.window.copy()
    window[:5, :5] = window[:20, 50:70] = False
    fields = replace(fields, window=window, singularities=np.array([[200.0, 200.0, 0.5]]))
    minutiae = pd.DataFrame({"x": [2.0, 20.0], "y": [2.0, 20.0]})
    table = patch_table(with_intensity(fields, IntensitySettings()), minutiae)
    assert len(table) == 98
    assert (table["area"][0], table["count"][0]) == (39 * 37 - 25, 1)


def test_patch_area_is_taken_at_500_dpi():
    fields = with_intensity(fan((500, 700), 1000.0)[0], IntensitySettings())
    table = patch_table(fields, pd.DataFrame({"x": [], "y": []}), patch_area=1451)
    assert table["area"].mean() == pytest.approx(4 * 1451, rel=0.01)


@pytest.mark.parametrize("lattice", [{"grid": 0}, {"patch_area": -1.0}, {"patch_area": np.nan}])
def test_an_impossible_lattice_is_refused(analysed, lattice):
    with pytest.raises(InputError, match=next(iter(lattice))):
        patch_table(analysed.fields, analysed.minutiae, **lattice)


@pytest.mark.parametrize(
    ("settings", "name", "value"),
    [
        (IntensitySettings, "kernel", "box"),
        (IntensitySettings, "smoothing", 0),
        (IntensitySettings, "smoothing", "wide"),
        (IntensitySettings, "estimator", "global"),
        (PrintSettings, "polarity", "black"),
        (PrintSettings, "binarised", "partly"),
    ],
)
def test_a_wrong_setting_is_named(settings, name, value):
    with pytest.raises(InputError, match=name):
        settings(**{name: value})
