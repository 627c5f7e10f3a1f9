"""Ridges that creases part are one print."""

import numpy as np
import pytest
from scipy import ndimage

from miseal.base.records import Scan
from miseal.io.images import read_picture
from miseal.reading.page.clearest import analyse
from miseal.reading.page.survey import find_prints
from tests.scenery import fingertip, noisy, page_with


def palm(shape, seed):
    """Gently bending ridges with a few minutiae, crossed by three creases 2 to 4 ridges wide."""
    rng = np.random.default_rng(seed)
    y, x = np.indices(shape)
    phase = 2 * np.pi * np.hypot(x + 150, 0.9 * y + 100 + 40 * np.sin(x / 110)) / 9
    for row, column in rng.uniform((0, 0), shape, (x.size // 4000, 2)):
        phase += rng.choice([-1, 1]) * np.arctan2(y - row, x - column)
    skin = np.abs(y - 0.35 * shape[0] - 25 * np.sin(x / 130)) > 14
    skin &= np.abs(y - 0.7 * shape[0] + 0.1 * x) > 18
    skin &= np.abs(x - 0.5 * shape[1] - 20 * np.sin(y / 150)) > 12
    ink = ndimage.gaussian_filter(np.pad(skin, 40) * 1.0, 2) * np.pad(
        0.4 + 0.35 * np.cos(phase), 40
    )
    return noisy(0.95 - ink)


@pytest.mark.parametrize("shape", [(900, 800), (1300, 1100), (520, 640)])
@pytest.mark.slow
def test_creased_skin_is_one_print_that_holds_all_of_it(shape):
    (detected,) = find_prints(palm(shape, 0))
    places = 40 + np.array([(x, y) for x in (0.15, 0.85) for y in (0.1, 0.5, 0.9)]) * shape[::-1]
    assert detected.holds(places).all()


def test_fingertips_packed_in_two_rows_stay_apart():
    corners = [(20 + 280 * column, 20 + 350 * row) for row in range(2) for column in range(3)]
    page = page_with((820, 960), *((fingertip(n % 4), *at) for n, at in enumerate(corners)))
    assert len(find_prints(page)) == 6


@pytest.mark.slow
def test_real_ridges_parted_by_creases_are_read_throughout(real_data):
    pixels = read_picture(real_data / "ordinary" / "pairs" / "palm_like.png").pixels
    assert len(find_prints(pixels)) == 1
    minutiae = analyse(Scan(pixels), intensity=False).minutiae
    counts = np.histogram2d(minutiae["x"], minutiae["y"], ([0, 270, 505, 770], [0, 310, 580, 890]))
    assert counts[0].min() >= 4
