import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from miseal.base.errors import InputError
from miseal.base.records import Scan
from miseal.prints.synthetic.controls import negative_control, positive_control
from miseal.reading import released, ridge_map
from miseal.reading.page.survey import find_prints
from tests import scenery
from tests.scenery import fingertip, noisy, page_with, scaled, slap, turned

CLUTTER = {
    "ruler": scenery.ruler,
    "fine ruler": lambda: scenery.ruler(pitch=9.85),
    "oblique ruler": lambda: turned(scenery.ruler(), 20),
    "halftone": scenery.halftone,
    "light halftone": lambda: scenery.halftone(pitch=11, degrees=15, tone=0.2),
    "stripes": scenery.stripes,
    "oblique stripes": lambda: turned(scenery.stripes(pitch=7), 30),
    "uneven stripes": lambda: scenery.stripes(pitch=None),
    "small text": scenery.text,
    "large text": lambda: scenery.text(size=20),
}


def covered(detected, shape):
    own = np.zeros(shape, bool)
    own[detected.box] = detected.own()
    return own


def centres(prints):
    return np.array([one.centre for one in prints])


@pytest.mark.parametrize("kind", CLUTTER)
def test_a_machine_made_pattern_is_no_print(kind):
    with pytest.raises(InputError, match="No fingerprint"):
        find_prints(noisy(CLUTTER[kind]()))


@pytest.mark.parametrize("contrast", [1.0, 0.15])
@pytest.mark.parametrize("kind", CLUTTER)
def test_a_print_is_found_beside_it(kind, contrast):
    tip, clutter = 1 - contrast * (1 - fingertip()), CLUTTER[kind]()
    shape, beside = (650, tip.shape[1] + clutter.shape[1] + 20), (clutter, tip.shape[1] + 10, 0)
    (found,) = find_prints(noisy(page_with(shape, (tip, 0, 40), beside)))
    own = covered(found, shape)
    assert own[page_with(shape, (tip, 0, 40)) < 1].mean() > 0.85
    assert own[page_with(shape, beside) < 0.5].mean() < 0.03


def test_a_print_that_was_itself_screened_is_a_print():
    ink = 1 - scaled(fingertip(), 2)
    (found,) = find_prints(scenery.halftone(ink.shape, pitch=5, tone=ink))
    assert found.spacing == pytest.approx(2 * find_prints(fingertip())[0].spacing, rel=0.05)


@pytest.mark.parametrize(
    "make",
    [lambda: negative_control(0, 0, intensity=2e-5), lambda: positive_control(0, 0)],
    ids=["parallel ridges", "fan"],
)
def test_the_controls_are_prints(make):
    made = make()
    (found,) = find_prints(made.scan.pixels)
    assert covered(found, made.roi.shape)[made.roi].all()


@settings(max_examples=12)
@given(st.floats(0.32, 3.5))
def test_the_spacing_follows_the_scale(zoom):
    (found,) = find_prints(scaled(fingertip(), zoom))
    assert found.spacing / zoom == pytest.approx(find_prints(fingertip())[0].spacing, rel=0.08)


@pytest.mark.parametrize(("gap", "joints"), [(30, True), (0, True), (-15, False), (-40, False)])
def test_a_slap_has_four_fingers_from_left_to_right(gap, joints):
    page, expected = slap(gap, joints)
    prints = find_prints(page)
    np.testing.assert_allclose(centres(prints), expected, atol=45)
    assert np.array_equal([one.holds(expected) for one in prints], np.eye(4))


def test_a_slap_on_its_side_and_in_negative():
    page, expected = slap(20, joints=True)
    np.testing.assert_allclose(centres(find_prints(1 - page.T)), expected[:, ::-1], atol=45)


def test_a_card_is_read_row_by_row():
    corners = [(20, 60), (400, 20), (780, 90), (60, 560), (420, 500), (800, 530)]
    page = page_with((1000, 1150), *((fingertip(n % 4), *at) for n, at in enumerate(corners)))
    page[470:473], page[:, 370:373] = 0, 0
    np.testing.assert_allclose(centres(find_prints(page)), np.add(corners, (125, 160)), atol=50)


def test_a_page_known_to_be_of_one_finger_gives_one():
    assert len(find_prints(slap(30)[0], single=True)) == 1


def test_a_page_in_strips_has_the_ridges_of_the_whole(monkeypatch):
    whole = ridge_map.map_ridges(Scan(fingertip()))
    monkeypatch.setattr(ridge_map, "STRIP", 64)
    monkeypatch.setattr(ridge_map, "LARGE_PAGE", 0)
    strips = ridge_map.map_ridges(Scan(fingertip()))
    np.testing.assert_allclose(strips.strength, whole.strength[::4, ::4], atol=1e-7)
    marks = np.array([[100.0, 140, 60], [120, 200, 160], [0.3, 1, 2]])
    assert released.support(strips, *marks) == pytest.approx(
        released.support(whole, *marks), abs=1e-3
    )
