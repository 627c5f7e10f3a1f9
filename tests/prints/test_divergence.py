"""The paper's examples 1 and 2, in closed form."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from miseal.base.errors import InputError
from miseal.prints.fields.divergence import divergence_terms, necessary_number

Y, X = np.mgrid[-150:150, -150:150] + 0.5
RADIUS, BEARING = np.hypot(X, Y), np.arctan2(-Y, X)
INNER, OUTER, SPACING = 40, 130, 9.0
EVEN = np.full(X.shape, 1 / SPACING)


def sector(alpha, centre=0.0):
    return (np.cos(BEARING - centre) >= np.cos(alpha)) & (RADIUS >= INNER) & (RADIUS <= OUTER)


@given(st.floats(0.3, 2.5), st.floats(0, 2 * np.pi))
def test_radial_ridges_need_minutiae_however_the_sector_lies(alpha, centre):
    number = necessary_number(BEARING % np.pi, EVEN, sector(alpha, centre))
    assert number == pytest.approx(2 * alpha * (OUTER - INNER) / SPACING, rel=0.02)


def test_circular_ridges_need_none():
    assert necessary_number((BEARING + np.pi / 2) % np.pi, EVEN, sector(0.6)) < 0.01


def test_circular_ridges_need_the_difference_of_their_counts():
    frequency = EVEN + 0.02 * BEARING
    number = necessary_number((BEARING + np.pi / 2) % np.pi, frequency, sector(0.6))
    assert number == pytest.approx(0.02 * 2 * 0.6 * (OUTER - INNER), rel=0.02)


def test_the_terms_cancel_where_ridges_spread_with_the_field():
    first, second = divergence_terms(BEARING, 10 / RADIUS)
    inside = sector(1.0)
    np.testing.assert_allclose(first[inside], 10 / RADIUS[inside] ** 2, rtol=0.01)
    np.testing.assert_allclose(second[inside], -first[inside], rtol=0.01)


def test_a_patch_of_another_shape_is_refused():
    with pytest.raises(InputError, match="one shape"):
        necessary_number(BEARING, EVEN, np.ones((3, 3), bool))
