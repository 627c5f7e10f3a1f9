import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from miseal.base.errors import InputError
from miseal.base.records import Fields
from miseal.matching.alignment import MIN_OVERLAP, align, descriptor

pytestmark = pytest.mark.slow


def loop(turn=0.0, shift=0j, dpi=500.0, delta=70 + 110j, size=1.0):
    """A zero-pole loop as seen by an image whose point p shows the finger's `turn p + shift`."""
    scale = dpi / 500
    rows, columns = np.indices((round(400 * scale), round(380 * scale))) / scale
    on_finger = (columns + 1j * rows) * np.exp(-1j * turn) + shift - (190 + 180j)
    roi = np.hypot((columns - 190) / 140, (rows - 200) / 180) < size
    orientation = (np.angle(on_finger - delta) - np.angle(on_finger)) / 2 - turn
    orientation = np.where(roi, orientation % np.pi, np.nan)
    return Fields(roi, roi, orientation, *[orientation] * 5, np.empty((0, 3)), dpi)


@given(turn=st.floats(-0.7, 0.7), offset=st.complex_numbers(max_magnitude=45))
def test_a_known_placement_is_recovered(turn, offset):
    centre = 190 + 200j
    shift = centre + offset - centre * np.exp(-1j * turn)
    found = align(descriptor(loop()), descriptor(loop(turn, shift)))
    assert found.agreement > 0.99
    assert found.overlap > MIN_OVERLAP
    x, y, angle = found.apply([[centre.real, centre.imag, 1.0]])[0]
    assert abs(x + 1j * y - centre - offset) < 4
    assert angle == pytest.approx(1 + turn, abs=0.03)


@pytest.mark.parametrize("dpi", [300.0, 1000.0])
def test_resolution_does_not_matter(dpi):
    usual, other = descriptor(loop()), descriptor(loop(dpi=dpi))
    found = align(usual, other)
    assert found.agreement > 0.995
    assert found.apply([[190, 200]]) == pytest.approx(np.array([[190, 200]]), abs=2)
    assert other.field.nbytes < 8000


def test_other_flows_agree_less_and_alike_in_both_orders():
    left, right = descriptor(loop()), descriptor(loop(delta=-70 + 110j))
    assert align(left, right).agreement < 0.9
    assert align(left, right).agreement == pytest.approx(align(right, left).agreement, abs=0.02)


def test_a_scrap_cannot_agree_well_with_a_whole_print():
    whole, scrap = descriptor(loop()), descriptor(loop(size=0.35))
    for found in (align(whole, scrap), align(scrap, whole)):
        assert found.overlap == pytest.approx(0.35, abs=0.03)
        assert found.agreement == pytest.approx(0.35 / MIN_OVERLAP, abs=0.04)


def test_a_region_smaller_than_a_cell_is_refused():
    with pytest.raises(InputError, match="too small"):
        descriptor(loop(size=0.01))
