import numpy as np
import pytest

from miseal.base.records import Scan
from miseal.prints.extraction.cuts import beyond_cuts
from miseal.reading.page.clearest import analyse

EDGE = 230
FILLINGS = {
    "grey": lambda pixels, y, x: 0.5,
    "white": lambda pixels, y, x: 1.0,
    "repeated line": lambda pixels, y, x: pixels[:, EDGE - 1 : EDGE],
    "stripes across": lambda pixels, y, x: 0.55 + 0.3 * np.cos(2 * np.pi * y / 7),
    "stripes along": lambda pixels, y, x: 0.55 + 0.3 * np.cos(2 * np.pi * x / 9),
}


@pytest.mark.parametrize(("turns", "filling"), list(enumerate(FILLINGS)))
def test_no_minutiae_and_no_window_along_a_cut(finger, turns, filling):
    pixels = finger.scan.pixels
    y, x = np.indices(pixels.shape)
    noise = np.random.default_rng(0).normal(0, 0.01, pixels.shape)
    cut = np.rot90(np.where(x < EDGE, pixels, FILLINGS[filling](pixels, y, x) + noise), turns)
    x = np.rot90(x, turns)
    assert x[~beyond_cuts(cut)].max() == pytest.approx(EDGE - 1, abs=2)
    found = analyse(Scan(cut))
    rows, columns = np.rint(found.minutiae[["y", "x"]].to_numpy().T).astype(int)
    assert len(rows) > 10
    assert max(x[rows, columns].max(), x[found.fields.window].max()) < EDGE - 5


def test_a_whole_print_loses_next_to_nothing(finger):
    assert beyond_cuts(finger.scan.pixels)[finger.roi].mean() < 0.01


def test_bold_writing_beside_a_faint_print_is_no_cut(finger):
    faint = 0.9 + 0.1 * finger.scan.pixels
    writing = np.random.default_rng(0).random((10, faint.shape[1] // 3 + 1)) > 0.5
    page = np.vstack([faint, np.kron(writing, np.ones((3, 3)))[:, : faint.shape[1]], faint[:70]])
    assert beyond_cuts(page)[: len(faint)][finger.roi].mean() < 0.01


def test_a_real_sensors_stripes(real_data):
    from miseal.io.images import read_image

    found = analyse(read_image(real_data / "ordinary" / "scene" / "sensor_stripes.png", 500))
    assert len(found.minutiae) > 20
    assert found.minutiae["x"].max() < 213
    assert not found.fields.window[:, 213:].any()
