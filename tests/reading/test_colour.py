"""Prints in colour, and alpha channels that are no transparency."""

import numpy as np
import pytest
import tifffile
from PIL import Image

from miseal.io.images import picture_from_array, read_picture
from miseal.matching.pairing import Tolerance, pair_up
from miseal.pipeline.analysis import analyse_files
from miseal.reading.colour import with_clearest_grey
from miseal.reading.intake import Intake
from tests.scenery import fingertip, noisy

PURPLE, CYAN, RED, BLUE = (0.3, 0.9, 0.2), (1.3, 0.2, 0.1), (0.1, 1.0, 1.0), (1.0, 0.7, 0.1)
"""Optical densities in red, green and blue."""


def analysed(image):
    return analyse_files("", image, None, None, Intake(), intensity=False)


def agreement(one, other, zoom=1):
    """The F1 score of two analyses' minutiae."""
    rows = [print_.minutiae[["x", "y", "angle"]].to_numpy() for print_ in (one, other)]
    paired = pair_up(rows[0] / [zoom, zoom, 1], rows[1], Tolerance(8.0))[0]
    return 2 * len(paired) / sum(map(len, rows))


def printed(ink, pattern_ink):
    """The fingertip in one ink over a cheque's waves in another, in 8 bits."""
    ridges = 1 - fingertip()
    y, x = np.indices(ridges.shape)
    waves = 0.5 + 0.5 * np.cos(2 * np.pi * (y + 12 * np.sin(x / 20)) / 11)
    density = np.multiply.outer(ridges, ink) + np.multiply.outer(waves, pattern_ink)
    return np.rint(255 * noisy(0.92 * np.exp(-density))).astype(np.uint8)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("ink", "pattern", "name"),
    [(PURPLE, CYAN, "a.png"), (RED, BLUE, "a.jpg"), (BLUE, (0.8, 0.8, 0.8), "a.tif")],
)
def test_coloured_ink_is_read_through_a_pattern_of_another_colour(ink, pattern, name, tmp_path):
    if name.endswith("tif"):
        tifffile.imwrite(tmp_path / name, printed(ink, pattern).astype(np.uint16) * 257)
    else:
        Image.fromarray(printed(ink, pattern)).save(tmp_path / name, quality=92)
    coloured = analysed(tmp_path / name)
    assert any("ridges are clearest in" in note for note in coloured.notes)
    assert agreement(coloured, analysed(fingertip())) > 0.85


def test_ink_as_bright_as_its_ground_is_read():
    red, green = np.array([0.9, 0.25, 0.3]), np.array([0.2, 0.607, 0.3])
    coloured = analysed(noisy(red + np.multiply.outer(fingertip(), green - red)))
    assert agreement(coloured, analysed(fingertip())) > 0.85


@pytest.mark.parametrize("scan", ["sepia", "noisy", "annotated"])
def test_an_ordinary_colour_scan_keeps_its_luminance(scan):
    colours = np.multiply.outer(fingertip(), (1.0, 0.93, 0.8))
    if scan == "noisy":
        colours = noisy(colours, 0.05)
    elif scan == "annotated":
        colours[100:104, 50:200] = colours[60:200, 80:83] = (1, 0, 0)
    picture = picture_from_array(colours)
    chosen = with_clearest_grey(picture)
    assert picture.colours is not None
    assert chosen.pixels is picture.pixels
    assert not chosen.notes


@pytest.mark.parametrize("channels", [1, 3])
@pytest.mark.parametrize("alpha_of", [lambda g: g, lambda g: 255 - g, lambda g: g // 2 + 100])
def test_alpha_that_repeats_the_grey_is_ignored(channels, alpha_of, tmp_path):
    grey = np.rint(255 * fingertip()).astype(np.uint8)
    Image.fromarray(np.dstack([grey] * channels + [alpha_of(grey)])).save(tmp_path / "a.png")
    np.testing.assert_array_equal(read_picture(tmp_path / "a.png").pixels, grey / 255)


@pytest.mark.slow
def test_the_shared_files_give_the_minutiae_of_their_print(real_data):
    original = analysed(real_data / "nist-minex" / "00702_1.png")
    folder = real_data / "ordinary" / "colour"
    assert agreement(analysed(folder / "grey_repeated_in_alpha.png"), original) > 0.95
    assert agreement(analysed(folder / "ninhydrin_on_cheque.jpg"), original, zoom=2) > 0.85
