import os
import subprocess
import sys

import numpy as np
import pytest
from scipy import ndimage
from scipy.spatial import KDTree

from miseal.base.errors import InputError
from miseal.prints.synthetic.controls import RANDOM_INTENSITY, negative_control, positive_control
from miseal.prints.synthetic.flows import KINDS, draw_pattern
from miseal.prints.synthetic.generator import synthetic_print
from miseal.prints.synthetic.growth import even_out, grow_ridges
from miseal.prints.synthetic.impression import VISIBLE_MARGIN, Placement, press
from miseal.prints.synthetic.skin import MEAN_PERIOD, SKIN_SHAPE, Outline, places, sample
from miseal.prints.synthetic.truth import read_master


@pytest.fixture(scope="module")
def cohort():
    return [synthetic_print(7, pattern) for pattern in range(len(KINDS))]


def doubled_orientation(image, sigma=8):
    down, right = np.gradient(image)
    return np.exp(1j * np.angle(-ndimage.gaussian_filter((right - 1j * down) ** 2, sigma)))


def interior(made):
    return ndimage.distance_transform_edt(np.pad(made.roi, 1))[1:-1, 1:-1] >= VISIBLE_MARGIN


def nearest(minutiae, others):
    return KDTree(others[["x", "y"]]).query(minutiae[["x", "y"]])[0]


def test_the_cohort_is_like_real_scans(cohort):
    assert {"arch", "left loop", "right loop", "whorl"} <= {made.kind for made in cohort}
    assert 30 <= np.mean([len(made.minutiae) for made in cohort]) <= 55
    for made in cohort:
        pixels = made.scan.pixels
        assert pixels.shape == made.roi.shape == (374, 388)
        assert list(made.minutiae) == ["x", "y", "angle", "type"]
        assert (np.rint(pixels * 255) / 255 == pixels).all()
        assert pixels[~made.roi].mean() > 0.97
        assert 0.3 < pixels[made.roi].mean() < 0.75
        power = abs(np.fft.fft2(pixels - ndimage.gaussian_filter(pixels, 6))) ** 2
        frequency = np.hypot(np.fft.fftfreq(374)[:, None], np.fft.fftfreq(388))
        assert 8.2 < 1 / np.average(frequency, weights=power**2) < 10.2


@pytest.mark.parametrize(
    ("kind", "cores"), [("arch", 0), ("tented arch", 1), ("left loop", 1), ("whorl", 2)]
)
def test_a_class_has_its_cores_and_deltas(kind, cores):
    doubled = np.exp(2j * draw_pattern(kind, np.random.default_rng(1)).orientation)
    corners = doubled[:-1, :-1], doubled[1:, :-1], doubled[1:, 1:], doubled[:-1, 1:]
    turns = np.rint(sum(np.angle(corners[k] / corners[k - 1]) for k in range(4)) / (2 * np.pi))
    assert (turns > 0).sum() == (turns < 0).sum() == cores


def test_ridges_follow_the_fields():
    pattern = draw_pattern("right loop", np.random.default_rng(2))
    wave = grow_ridges(pattern, np.random.default_rng(3))
    inside = pattern.outline.depth(places()) > 0
    error = np.angle(doubled_orientation(wave) * np.exp(-2j * pattern.orientation)) / 2
    assert np.degrees(np.median(abs(error[inside]))) < 4
    # Ridge edges of total length L in an area A lie 2 A / L apart.
    edges = np.hypot(*np.gradient(ndimage.gaussian_filter(np.sign(wave), 0.5))) / 2
    assert edges[inside].mean() / 2 == pytest.approx((1 / pattern.period[inside]).mean(), rel=0.07)


SPIRALS = np.array([-60 + 80j, 47 + 31j, -20 - 43j, 70 - 100j, 3 + 130j, -75 - 90j])
SIGNS = np.array([1, -1, 1, -1, -1, 1])


@pytest.fixture(scope="module")
def spiral_master():
    """Level ridges, to which a spiral of sign 1 adds a ridge on its right."""
    z = places()
    spirals = sum(sign * np.angle(z - at) for at, sign in zip(SPIRALS, SIGNS, strict=True))
    return read_master(even_out(np.cos(2 * np.pi * z.imag / MEAN_PERIOD + spirals)))


def test_the_truth_is_the_spirals_of_a_known_wave(spiral_master):
    inner = (abs(spiral_master.minutiae.real) < 160) & (abs(spiral_master.minutiae.imag) < 220)
    distances = abs(spiral_master.minutiae[inner] - SPIRALS[:, None])
    assert inner.sum() == len(SPIRALS)
    assert (distances.min(axis=1) < 0.7 * MEAN_PERIOD).all()
    directions = spiral_master.directions[inner][distances.argmin(axis=1)]
    assert (abs(np.angle(directions * SIGNS)) < np.radians(20)).all()
    # An ending points into its ridge, and a bifurcation into the valley between its branches.
    ahead = sample(spiral_master.wave, spiral_master.minutiae + 7 * spiral_master.directions)
    assert ((ahead < 0) == spiral_master.forks)[inner].all()
    assert 0 < spiral_master.forks[inner].sum() < len(SPIRALS)


def test_the_truth_moves_with_the_impression(spiral_master):
    rng = np.random.default_rng(4)
    placement = Placement(0.5, 20 - 9j, 0j, Placement.draw(rng).ripples)
    assert abs(placement.to_skin(placement.to_sensor(SPIRALS)) - SPIRALS).max() < 1e-6
    outline = Outline(144, 200, 2.5, 0)
    made = press(spiral_master, np.zeros(SKIN_SHAPE), outline, placement, "", (400, 380), rng)
    x, y, angle = made.minutiae[["x", "y", "angle"]].to_numpy().T
    assert len(x) == len(SPIRALS)
    assert (abs(np.sin(angle - 0.5)) < 0.35).all()
    ahead = ndimage.map_coordinates(
        made.scan.pixels, [y - 8 * np.sin(angle), x + 8 * np.cos(angle)]
    )
    around = ndimage.map_coordinates(ndimage.gaussian_filter(made.scan.pixels, 6), [y, x])
    assert ((ahead > around) == (made.minutiae["type"] == "bifurcation")).all()


def test_twins_share_their_flow_but_not_their_minutiae(cohort):
    first, twin = cohort[0], synthetic_print(7, 0, growth=1)
    both = interior(first) & interior(twin)
    assert both.sum() > 0.95 * interior(first).sum()
    flows = [doubled_orientation(made.scan.pixels)[both] for made in (first, twin, cohort[2])]
    assert (flows[0] / flows[1]).real.mean() > 0.95 > 0.8 > (flows[0] / flows[2]).real.mean()
    assert (nearest(first.minutiae, twin.minutiae) < 4).mean() < 0.3


def test_another_impression_shows_the_same_minutiae_elsewhere(cohort):
    first, again = cohort[0].minutiae, synthetic_print(7, 0, impression=1).minutiae
    assert (nearest(first, again) < 2).mean() < 0.3
    (a, turns_a), (b, turns_b) = (
        ((table.x - 1j * table.y).to_numpy(), table.angle.to_numpy()) for table in (first, again)
    )
    laid_on = (
        (b - b[j]) * np.exp(1j * (turns_a[i] - turns_b[j])) + a[i]
        for i in range(len(a))
        for j in range(len(b))
    )
    assert max((abs(a[:, None] - moved).min(axis=1) < 5).mean() for moved in laid_on) > 0.7


@pytest.mark.slow
def test_a_print_is_the_same_in_another_process_with_other_threads(cohort, tmp_path):
    script = (
        "import sys, numpy; from miseal.prints.synthetic.generator import synthetic_print;"
        "numpy.save(sys.argv[1], synthetic_print(7, 1).scan.pixels)"
    )
    threads = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "NUMBA_NUM_THREADS"), "3")
    path = tmp_path / "print.npy"
    subprocess.run([sys.executable, "-c", script, path], env=os.environ | threads, check=True)
    assert (np.load(path) == cohort[1].scan.pixels).all()
    assert (synthetic_print(8, 1).scan.pixels != cohort[1].scan.pixels).mean() > 0.5


@pytest.mark.parametrize("make", [synthetic_print, negative_control, positive_control])
@pytest.mark.parametrize("shape", [(200, 201), (560, 296)])
def test_any_sensor(make, shape):
    made = make(7, 3, shape=shape)
    assert made.scan.pixels.shape == made.roi.shape == shape
    assert len(made.minutiae) >= 5
    assert made.minutiae.x.between(8, shape[1] - 9).all()
    assert made.minutiae.y.between(8, shape[0] - 9).all()


@pytest.mark.parametrize("shape", [(20, 300), (300,), (300.5, 300), (300, 10**6), 300])
def test_an_unusable_shape_is_refused(shape):
    with pytest.raises(InputError, match="rows and columns"):
        synthetic_print(0, 0, shape=shape)


def test_the_negative_control_is_poisson_with_both_signs():
    controls = [negative_control(7, index) for index in range(12)]
    expected = RANDOM_INTENSITY * sum(interior(made).sum() for made in controls)
    found = sum(len(made.minutiae) for made in controls)
    assert abs(found - expected) < 4 * np.sqrt(expected)
    imbalance = 0
    for made in controls:
        assert (made.intensity[made.roi] == 0).all()
        directions = np.exp(1j * made.minutiae.angle.to_numpy())
        assert abs((directions**2).mean()) > 0.8
        imbalance += abs(directions.sum()) ** 2
    # Under random signs this is about chi-squared with 12 degrees of freedom, over 12.
    assert imbalance / found < 3.3


@pytest.mark.parametrize("index", range(4))
def test_the_positive_control_has_just_the_minutiae_that_its_field_needs(index):
    made = positive_control(7, index)
    assert (made.intensity[made.roi] > 0).all()
    assert np.isnan(made.intensity[~made.roi]).all()
    assert np.nanmax(made.intensity) > 3 * np.nanmin(made.intensity)
    directions = np.exp(1j * made.minutiae.angle.to_numpy())
    assert ((directions / directions.mean()).real > 0).all()

    seen = np.where(interior(made), made.intensity, 0)
    at = seen[tuple(np.rint(made.minutiae[["y", "x"]].to_numpy()).astype(int).T)]
    middle = np.nanmedian(made.intensity)
    # Poisson counts would stray further than this about half the time.
    assert abs(len(at) - seen.sum()) < 4
    assert abs((at > middle).sum() - seen[seen > middle].sum()) < 4
