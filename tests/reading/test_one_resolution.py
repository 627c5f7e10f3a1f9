"""Minutiae without an image have the same resolution, whatever is asked of them."""

import numpy as np
import pytest

import miseal
from miseal.reading.intake import Intake
from miseal.reading.marks.arrangement import sparseness
from miseal.reading.record import read_template
from miseal.reading.resolution import resolve_pair_dpi
from tests.scenery import fingertip

ROWS = np.random.default_rng(3).random((50, 3)) * [280, 340, 2 * np.pi]


def side(rows, zoom=1.0, **settings):
    return read_template("marks", rows * [zoom, zoom, 1], Intake(**settings))


@pytest.mark.slow
def test_a_table_at_1000_dpi_is_that_in_separate_weigh_and_match(saved):
    plain = miseal.analyse(fingertip()).minutiae[["x", "y", "angle"]]
    file = saved("double.csv", plain.assign(x=2 * plain.x, y=2 * plain.y).to_csv(index=False))
    assert miseal.separate(file).summary["dpi"] == 1000
    weight = miseal.weigh(file, plain)
    assert (weight.summary["probe"]["dpi"], weight.summary["reference"]["dpi"]) == (1000, 500)
    assert weight.log10_lr > 2 and "1000 dpi, which is used" in weight.summary["warnings"][0]
    piece = plain.iloc[np.argsort(np.hypot(plain.x - 130, plain.y - 180))[:11]] * [2, 2, 1]
    assert miseal.separate(piece).summary["dpi"] == 500
    weight = miseal.weigh(piece, file)
    assert weight.summary["probe"]["dpi"] == 1000 and weight.log10_lr > 2
    assert miseal.match(file, plain) == pytest.approx(miseal.match(plain, plain))


@pytest.mark.slow
def test_the_real_table_at_1000_dpi(real_data):
    rows = np.loadtxt(real_data / "ordinary/marks/right.csv", delimiter=",", skiprows=1) * [2, 2, 1]
    weight = miseal.weigh(rows, real_data / "nist-minex/00702_2.png")
    assert weight.summary["probe"]["dpi"] == miseal.separate(rows).summary["dpi"] == 1000
    assert weight.log10_lr > 2


def test_a_setting_holds_against_the_density():
    assert (side(ROWS, 2).dpi, side(ROWS, 2).dpi_source) == (1000, "density")
    assert resolve_pair_dpi(side(ROWS, 2, dpi=500), side(ROWS, 2)) == (500, 500)
    assert side(ROWS, 2, dpi=500).dpi == 500


def test_a_few_minutiae_share_the_resolution_that_suits_their_density():
    whole = side(ROWS, 2)
    few = ROWS[np.argsort(np.hypot(*(ROWS[:, :2] - (140, 170)).T))[:9]] + np.array([7, 7, 0])
    assert side(few, 2).dpi == 500
    assert resolve_pair_dpi(side(few, 2), whole) == (1000, 1000)
    assert resolve_pair_dpi(whole, side(few)) == (1000, 500)


def test_a_small_cluster_is_no_sign_of_a_low_resolution():
    cluster = ROWS[:14] * [0.28, 0.28, 1]
    assert sparseness(cluster) == pytest.approx(sparseness(ROWS / [2, 2, 1]), rel=0.15)
    assert (side(cluster).dpi, side(ROWS, 0.5).dpi) == (500, 250)
