import numpy as np
import pytest

from miseal.base.records import Fields
from miseal.prints.fields.flow import interpolated_flow, measured_flow
from miseal.prints.synthetic.mixtures import FLOWS, mixture

SPACING, SOURCE = 10.0, -150 + 120j
PLACES = np.array([150 + 150j, 120 + 200j, 180 + 110j])


def fan_flow(places):
    """`Phi / r` away from the source, in minutiae a square ridge spacing."""
    return SPACING / (places - SOURCE).conj()


def flow_of(wave):
    """`wave` gives the gradient of the ridges' count at each place."""
    y, x = np.mgrid[:300, :300]
    everywhere, across = np.ones(x.shape, bool), wave(x + 1j * y)
    orientation = -np.angle(1j * across) % np.pi
    fields = Fields(
        everywhere, everywhere, orientation, abs(across), *[x] * 4, np.zeros((0, 3)), 500
    )
    return measured_flow(fields, np.array([[150.0, 150, 0]]), marked=False)


@pytest.mark.parametrize("hole", [0, 1.75])
def test_a_fans_measured_flow_has_its_closed_form(hole):
    flow = flow_of(lambda z: 1j * (z - SOURCE) / abs(z - SOURCE) / SPACING)
    expected = flow.expected(*(flow.fanning(sigma, hole) for sigma in (1.5, 3, 6)))
    np.testing.assert_allclose(flow.at(expected, PLACES), fan_flow(PLACES), rtol=0.03)
    assert flow.nodes(4)[1].sum() == pytest.approx(300**2 / SPACING**2, rel=0.03)


@pytest.mark.parametrize(("noise", "kept"), [(0, 1), (1, 0.75), (4, 0), (9, 0)])
def test_detail_along_the_ridges_counts_as_far_as_it_exceeds_the_noise(noise, kept):
    flow = flow_of(lambda z: 1j / SPACING + 0 * z)
    wide = np.full(flow.window.shape, 5 + 0j)
    expected = flow.at(flow.expected(9 * wide, wide + 2, wide, noise), PLACES)
    np.testing.assert_allclose(expected, 5 + 2 * kept, rtol=1e-3)


def test_ridges_that_grow_finer_have_their_closed_form():
    flow = flow_of(lambda z: 1j * np.exp((z.real - 150) / 1000) / SPACING)
    np.testing.assert_allclose(flow.at(flow.crowding(3), PLACES), SPACING / 1000, rtol=0.03)


def test_a_stray_minutia_bends_the_ridges_at_its_place_but_is_no_fan():
    stray = np.array([152.5 + 152.5j])
    flow = flow_of(lambda z: 1j / SPACING + 1j / (z - stray).conj() / (2 * np.pi))
    bending, fanning = (abs(flow.at(mean(3), stray)) for mean in (flow.divergence, flow.fanning))
    # To first order, half of one minutia under a Gaussian of mass 1.
    assert bending == pytest.approx(0.5 / (2 * np.pi * 3**2), rel=0.3)
    assert fanning < bending / 4


def test_minutiae_of_either_direction_give_the_same_fan():
    rng = np.random.default_rng(0)
    places = 300 * (rng.random(80) + 1j * rng.random(80))
    angle = -np.angle(places - SOURCE) + np.pi * rng.integers(2, size=80)
    flow = interpolated_flow(np.column_stack([places.real, places.imag, angle]), SPACING)
    np.testing.assert_allclose(flow.at(flow.divergence(3), PLACES), fan_flow(PLACES), rtol=0.15)


@pytest.mark.parametrize("flow", FLOWS)
def test_a_mixture_has_its_density_and_share(flow):
    made = mixture(0, 2, flow, 0.5, 5e-4)
    # Minutiae at the rim, and close opposite pairs, are lost.
    assert 0.65 < len(made.minutiae) / (5e-4 * made.roi.sum()) < 1.1
    assert made.minutiae["forced"].mean() == pytest.approx(0.5, abs=0.17)
