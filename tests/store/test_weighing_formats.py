"""A gallery and a weight of a synthetic print, as first stored. They are never regenerated."""

from pathlib import Path

import pytest

import miseal
from miseal.api.galleries import stored_reference

FORMAT_2 = Path(__file__).parent / "format_2"


def test_a_weight_opens_whole():
    weight = miseal.load(FORMAT_2 / "weight")
    assert weight.summary["pairs"] == 6 and len(weight.pairs) == 6 + 14 + 1
    assert weight.pairs["contribution"].sum() == pytest.approx(weight.score)
    assert len(weight.plot().axes) == 3


def test_a_gallery_can_be_searched_and_shown():
    reference = stored_reference(FORMAT_2 / "gallery", "é").side
    best = miseal.search(reference.minutiae[:8], FORMAT_2 / "gallery").iloc[0]
    assert (best["reference"], best["pairs"]) == ("é", 8) and best["log10_lr"] > 3
