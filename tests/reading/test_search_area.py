"""Marks that cover a part of the print, and regions that hold a part of the marks."""

from dataclasses import replace

import numpy as np
import pytest

from miseal.pipeline.analysis import analyse_files
from miseal.prints.synthetic.generator import synthetic_print
from miseal.reading.intake import Intake
from miseal.reading.marks.search_area import limit_window_to_marks


@pytest.fixture(scope="module")
def finger():
    extracted = analyse_files("print", synthetic_print(0, 2).scan.pixels, None, None, Intake())
    return replace(extracted, marked=True)


def central(finger):
    places = finger.minutiae[["x", "y"]]
    nearest = np.hypot(*(places - places.mean()).to_numpy().T).argsort()[:10]
    return replace(finger, minutiae=finger.minutiae.iloc[nearest])


def test_all_the_marks_leave_the_window_as_it_is(finger):
    assert limit_window_to_marks(finger) is finger


def test_the_window_follows_marks_in_the_centre(finger):
    followed = limit_window_to_marks(central(finger))
    window, (x, y) = followed.fields.window, followed.template[:, :2].round().astype(int).T
    assert window.sum() < finger.fields.window.sum() / 2 and "is cut down" in followed.notes[-1]
    assert (window[y, x] == finger.fields.window[y, x]).all()
    assert (np.isfinite(followed.fields.intensity) == window).all()


def test_a_region_of_the_users_stays_with_a_warning(finger):
    told = limit_window_to_marks(replace(central(finger), roi_given=True))
    assert told.fields is finger.fields and "The marks cover only" in told.warnings[-1]
