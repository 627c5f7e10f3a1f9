"""The ratio must not exclude a true mate, nor vouch for what no finger could be."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import miseal
from miseal.pipeline.weighing.encoding import encode_side
from miseal.pipeline.weighing.scoring import Search, calibrate, raw_log_ratios
from miseal.prints.synthetic.generator import synthetic_print
from miseal.reading.side import Side
from miseal.studies.evaluation.specimens import choose_piece, turn_rows

pytestmark = pytest.mark.xdist_group("weighing")


@pytest.fixture(scope="module")
def fingers():
    """The minutiae of two impressions of a finger, and of another finger."""
    scans = (synthetic_print(5, *which).scan for which in ((0, 0, 0), (0, 0, 1), (1, 0, 0)))
    return [
        miseal.analyse(scan.pixels, dpi=500).minutiae[["x", "y", "angle"]].to_numpy()
        for scan in scans
    ]


def weight(probe, reference, **search):
    a, b = (encode_side(Side.of_rows("", rows)).batch for rows in (probe, reference))
    return calibrate(raw_log_ratios(a, b, Search(**search))).iloc[0]


def twist(rows, degrees):
    """The rim is turned by so much against the centre."""
    places = rows[:, 0] + 1j * rows[:, 1]
    centre, radius = places.mean(), abs(places - places.mean()).max()

    def move(z):
        return centre + (z - centre) * np.exp(1j * np.radians(degrees) * abs(z - centre) / radius)

    ahead = move(places + np.exp(-1j * rows[:, 2])) - move(places)
    return np.column_stack([move(places).real, move(places).imag, -np.angle(ahead)])


@settings(max_examples=12)
@given(st.integers(3, 40), st.integers(3, 40), st.integers(0, 99), st.booleans(), st.booleans())
def test_either_order_gives_the_same_answer(fingers, size, other_size, seed, is_mate, same_size):
    rng = np.random.default_rng(seed)
    a, b = fingers[0], turn_rows(fingers[2 - is_mate], seed)
    a, b = a[choose_piece(a, size, rng)], b[choose_piece(b, size if same_size else other_size, rng)]
    there, back = weight(a, b), weight(b, a)
    assert (there["score"], there["pairs"]) == (back["score"], back["pairs"])
    turn_back = back["turn"] if back["mirrored"] else -back["turn"]
    assert there["turn"] == pytest.approx(turn_back, nan_ok=True)


def test_both_orders_list_the_same_pairs(fingers):
    piece = fingers[1][choose_piece(fingers[1], 12, np.random.default_rng(0))]
    tables = miseal.weigh(piece, fingers[0]).pairs, miseal.weigh(fingers[0], piece).pairs
    there, back = (
        table[table["side"] == side].dropna(subset="partner")
        for table, side in zip(tables, ("probe", "reference"), strict=True)
    )
    assert len(there) > 6 and there["partner_number"].tolist() == back["partner_number"].tolist()
    partners = fingers[0][back["partner"].astype(int), :2]
    assert abs(back[["expected_x", "expected_y"]].to_numpy() - partners).max() < 10


@pytest.mark.parametrize("degrees", [-28, 20])
def test_a_twisted_mate_counts_in_favour_and_the_twist_is_told(fingers, degrees):
    twisted = miseal.weigh(twist(fingers[1], degrees), fingers[0])
    assert twisted.log10_lr > 3 and "twisted" in str(twisted.summary["warnings"])
    assert "twisted" not in str(miseal.weigh(fingers[1], fingers[0]).summary["warnings"])


def test_a_partial_reference_says_less_against_than_a_whole_one(fingers):
    upper, lower = (fingers[0][:, 1] < np.median(fingers[0][:, 1])), np.argsort(-fingers[1][:, 1])
    elsewhere = weight(fingers[1][lower[:8]], fingers[0][upper])
    assert -0.5 < elsewhere["log10_lr"] <= 0
    assert weight(fingers[2], fingers[0])["log10_lr"] <= -1


def test_lists_that_no_finger_could_have_are_no_evidence(fingers):
    rng = np.random.default_rng(0)
    random = rng.uniform(0, [300, 400, 2 * np.pi], (120, 3))
    grid = np.column_stack([30 * np.indices((5, 5)).reshape(2, -1).T, rng.normal(1, 0.05, 25)])
    parallel = random[:20] * [1, 1, 0]
    for rows, reason in ((random, "no flow"), (grid, "grid"), (parallel, "one direction")):
        for other in (rows + np.array([5, 5, 0]), fingers[0]):
            answer = miseal.weigh(rows, other, dpi=500, reference_dpi=500)
            assert answer.score == 0 and reason in answer.summary["sentence"]


def test_a_doubtful_mark_costs_less_than_a_sure_one(fingers):
    """One mark of the piece is moved to where the finger has none."""
    piece = fingers[1][choose_piece(fingers[1], 9, np.random.default_rng(1))].copy()
    piece[0, :2] += 14
    table = pd.DataFrame(piece, columns=["x", "y", "angle"])
    doubtful, sure, unrated, plain = (
        miseal.weigh(table.assign(**quality), fingers[0]).score
        for quality in (
            {"quality": [0.05] + [0.7] * 8},
            {"quality": [1.0] + [0.7] * 8},
            {"quality": 0.0},
            {},
        )
    )
    assert doubtful > sure + 0.1 and unrated == plain


@pytest.mark.parametrize("degrees", [8, 11, 16, 24])
def test_the_limit_on_the_turn_holds_for_the_final_alignment(fingers, degrees):
    answer = weight(turn_rows(fingers[0], np.radians(degrees)), fingers[0], max_turn=10)
    assert not abs(answer["turn"]) > 10 + 1e-9
    assert (answer["log10_lr"] > 3) == (degrees < 12)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("probe", "reference", "low", "high", "warning"),
    [
        ("ordinary/pairs/twisted_04208_1.png", "nist-minex/04208_2.png", 3, 9, "twisted"),
        ("ordinary/pairs/twisted_00702_1.png", "nist-minex/00702_2.png", 3, 9, "twisted"),
        ("ordinary/pairs/top.png", "ordinary/pairs/bottom.png", -0.4, 0.3, ""),
        ("ordinary/pairs/01602_1_400dpi_tagged500.png", "ordinary/pairs/01602_2_tagged500.png",
         0, 9, "scale is in doubt"),
        ("ordinary/pairs/01602_1_400dpi_tagged500.png", "nist-minex/00702_2.png",
         0, 0, "scale is in doubt"),
        ("ordinary/pairs/rand120_a.csv", "ordinary/pairs/rand120_b.csv", 0, 0, "no finger"),
        ("nist-minex-all/03109_2.png", "nist-minex-all/03109_1.png", 3, 9, ""),
    ],
)  # fmt: skip
def test_real_pairs_that_were_misjudged(real_data, probe, reference, low, high, warning):
    sides = real_data / probe, real_data / reference
    there, back = miseal.weigh(*sides), miseal.weigh(*sides[::-1])
    assert low <= there.log10_lr <= high and there.score == pytest.approx(back.score)
    assert warning in str(there.summary["warnings"])
