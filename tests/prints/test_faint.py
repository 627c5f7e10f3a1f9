"""Faint prints, whose ridges are little stronger than the grain of their paper."""

import numpy as np
import pytest
from scipy import ndimage

from miseal.base.records import Scan
from miseal.io.images import read_image
from miseal.prints.extraction.segmentation import textured_area
from miseal.prints.rasters import depth, grow
from miseal.reading.page.clearest import analyse


def faded(finger, strength, grain):
    """The print's ink at a strength, on grainy paper with a margin of 60 pixels."""
    ink = np.pad(np.median(finger.scan.pixels[:5]) - finger.scan.pixels, 60)
    noise = ndimage.gaussian_filter(np.random.default_rng(0).normal(size=ink.shape), 0.6)
    return Scan(np.clip(0.85 - strength * ink + grain * noise / noise.std(), 0, 1))


def test_grainy_paper_is_not_in_the_region(finger, analysed):
    region = analyse(faded(finger, 0.1, 0.02), intensity=False).fields.roi
    true = np.pad(analysed.fields.roi, 60)
    assert not (region & ~grow(true, 25)).any()
    assert region[depth(true) > 20].mean() > 0.98


def test_a_well_inked_patch_of_a_faint_print_is_no_blot(finger, analysed):
    window = np.pad(analysed.fields.window, 60)
    centre = np.unravel_index(depth(window).argmax(), window.shape)
    distance = np.hypot(*(np.indices(window.shape) - np.reshape(centre, (2, 1, 1))))
    strength = 0.25 + 0.5 * np.exp(-0.5 * (distance / 18) ** 2)
    fields = analyse(faded(finger, strength, 0.005), intensity=False).fields
    assert fields.window[distance < 20].all()


def test_minutiae_are_found_under_heavy_grain(finger, analysed, f1):
    minutiae = analyse(faded(finger, 0.15, 0.06), intensity=False).minutiae
    assert f1(minutiae[["x", "y"]] - 60, analysed.minutiae[["x", "y"]], 10) > 0.8


@pytest.mark.parametrize(
    ("name", "paper", "darkest"),
    [("01202_1", (20, 150), (318, 260)), ("01205_1", (25, 30), (322, 215))],
)
def test_real_faint_prints_keep_their_darkest_ridges_and_no_paper(real_data, name, paper, darkest):
    fields = analyse(read_image(real_data / "nist-minex-all" / f"{name}.png", 500)).fields
    assert not fields.roi[paper[::-1]]
    assert fields.quality[darkest[::-1]] > 0.1


def test_the_faint_rim_of_a_strip_is_not_taken_for_paper():
    rng, (y, x) = np.random.default_rng(0), np.indices((50, 150))
    strength = 0.02 + 0.1 * np.exp(-0.5 * ((x - 75) / 15) ** 2)
    strip = 0.7 + strength * np.cos(2 * np.pi * (x + y) / 13) + rng.normal(0, 0.06, x.shape)
    assert textured_area(strip.astype(np.float32)).mean() > 0.8
