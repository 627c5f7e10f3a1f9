"""Two prints that cross."""

import numpy as np
import pytest

from miseal.base.records import Scan
from miseal.io.images import read_picture
from miseal.prints.checks import CROSSING
from miseal.prints.rasters import convex_hull, sample, shrink
from miseal.reading.page.clearest import analyse
from tests.scenery import fingertip, noisy, page_with, stripes, turned


@pytest.mark.parametrize(("degrees", "shift"), [(50, 130), (90, 110), (140, 90)])
def test_two_prints_that_cross_are_warned_of_and_have_no_minutiae_there(degrees, shift):
    inks = (fingertip(1), 30, 90), (turned(fingertip(2), degrees), shift, 60)
    first, second = (page_with((620, 700), ink) ** 0.6 for ink in inks)
    both = shrink(convex_hull(first < 0.7) & convex_hull(second < 0.7), 15)
    analysis = analyse(Scan(noisy(first * second)), intensity=False)
    assert CROSSING in analysis.warnings
    assert not sample(both, analysis.minutiae["x"], analysis.minutiae["y"]).any()
    assert len(analysis.minutiae) >= 10


def test_a_print_on_faint_stripes_is_one_print():
    pixels = fingertip() * stripes(fingertip().shape) ** 0.3
    assert CROSSING not in analyse(Scan(pixels), intensity=False).warnings


def test_real_prints_that_cross(real_data):
    pixels = read_picture(real_data / "ordinary" / "scene" / "overlapped.png").pixels
    analysis = analyse(Scan(pixels), intensity=False)
    assert CROSSING in analysis.warnings
    x, y = analysis.minutiae[["x", "y"]].to_numpy().T
    assert not (np.hypot((x - 285) / 65, (y - 355) / 140) < 1).any()
    assert min((x < 220).sum(), (x > 360).sum()) >= 10
