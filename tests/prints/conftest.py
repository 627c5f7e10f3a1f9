import numpy as np
import pytest

from miseal.base.records import Scan
from miseal.prints.frame import Frame
from miseal.prints.synthetic.generator import synthetic_print
from miseal.reading.page.clearest import analyse
from miseal.reading.page.survey import Survey


@pytest.fixture(scope="session")
def spiral_scan():
    """Vertical ridges 9 px apart with a minutia at each `(x, y, sign)`; +1 adds a ridge below."""

    def draw(spirals, shape=(240, 260)):
        y, x = np.indices(shape)
        phase = 2 * np.pi * x / 9
        for centre_x, centre_y, sign in spirals:
            phase = phase - sign * np.arctan2(y - centre_y, x - centre_x)
        return Scan(0.5 + 0.4 * np.cos(phase))

    return draw


@pytest.fixture(scope="session")
def analyse_whole():
    """Analyse drawn ridges, which are too even for the survey to take them for a print."""

    def whole(scan, *arguments, spacing=9.0):
        height, width = shape = scan.pixels.shape
        frame = Frame(shape, np.s_[0:height, 0:width], 1.0)
        return analyse(scan, *arguments, surveyed=Survey(frame, spacing, ()))

    return whole


@pytest.fixture(scope="session")
def finger():
    return synthetic_print(3, 1)


@pytest.fixture(scope="session")
def analysed(finger):
    return analyse(finger.scan)


@pytest.fixture(scope="session")
def f1():
    """F1 of two lists of points, paired one to one within a tolerance."""
    from scipy.optimize import linear_sum_assignment
    from scipy.spatial.distance import cdist

    def score(found, true, tolerance):
        near = cdist(found, true) <= tolerance
        return 2 * near[linear_sum_assignment(near, maximize=True)].sum() / sum(near.shape)

    return score
