import numpy as np
import pandas as pd
import pytest

from miseal.base.errors import InputError
from miseal.matching.alignment import Descriptor, align
from miseal.studies.pairs import lookalikes
from miseal.studies.pairs.lookalikes import look_alike_pairs


def flow(pattern, placement):
    """A loop with bends of its own, turned and shifted by up to 20 degrees and 2 cells."""
    own, placed = np.random.default_rng(pattern), np.random.default_rng([pattern, placement])
    rows, columns = np.indices((31, 25))
    z, turn = columns - 12 + 1j * (15 - rows), placed.uniform(-0.35, 0.35)
    at = z * np.exp(-1j * turn) + complex(*placed.uniform(-2, 2, 2))
    doubled = np.angle(at / (at - complex(own.uniform(-8, 8), own.uniform(-11, -6)))) + 2 * turn
    for _ in range(4):
        doubled += 0.3 * np.sin((at * complex(*own.normal(0, 0.2, 2))).real + own.uniform(0, 7))
    inside = np.hypot(z.real / 12, z.imag / 15) < 1
    return Descriptor((np.exp(1j * doubled) * inside).astype(np.complex64), (6.0, 6.0))


def cohort(count, twins):
    """`count` unrelated fingers, and a twin of each of the first few."""
    prints = {f"p{k:03}": flow(k, 0) for k in range(count)}
    prints |= {f"t{k:03}": flow(k, 1) for k in range(twins)}
    return prints, {name: name for name in prints}


def test_twins_come_first_with_their_alignment_whatever_the_order():
    prints, fingers = cohort(8, twins=2)
    pairs = look_alike_pairs(prints, fingers, 5)
    assert list(pairs) == ["a", "b", "agreement", "rotation", "shift_x", "shift_y"]
    assert len(pairs) == 5
    assert pairs.agreement.is_monotonic_decreasing
    assert set(pairs.a[:2] + pairs.b[:2]) == {"p000t000", "p001t001"}
    assert pairs.shift_x[0] == align(prints[pairs.a[0]], prints[pairs.b[0]]).shift_x
    backwards = dict(reversed(prints.items()))
    pd.testing.assert_frame_equal(look_alike_pairs(backwards, fingers, 5), pairs)


def test_impressions_of_one_finger_are_never_a_pair():
    prints, _ = cohort(4, twins=4)
    pairs = look_alike_pairs(prints, {name: name[1:] for name in prints}, 1000)
    assert len(pairs) == 8 * 7 / 2 - 4
    assert (pairs.a.str[1:] != pairs.b.str[1:]).all()


@pytest.mark.parametrize("exhaustive_up_to", [100, 2])
def test_distinct_fingers_are_all_paired_off(monkeypatch, exhaustive_up_to):
    monkeypatch.setattr(lookalikes, "EXHAUSTIVE_UP_TO", exhaustive_up_to)
    monkeypatch.setattr(lookalikes, "NEIGHBOURS", 1)
    prints, _ = cohort(13, twins=5)
    fingers = {name: name[1:] for name in prints}
    pairs = look_alike_pairs(prints, fingers, 7, distinct_fingers=True)
    assert len(pairs) == 6
    assert len({fingers[name] for name in [*pairs.a, *pairs.b]}) == 12
    assert pairs.agreement.is_monotonic_decreasing


@pytest.mark.slow
def test_a_large_cohort_finds_its_twins_in_linearly_many_alignments(monkeypatch):
    calls = []
    monkeypatch.setattr(lookalikes, "align", lambda a, b: calls.append(1) or align(a, b))
    prints, fingers = cohort(lookalikes.BLOCK + 4, twins=6)
    pairs = look_alike_pairs(prints, fingers, 6)
    assert set(pairs.a + pairs.b) == {f"p{k:03}t{k:03}" for k in range(6)}
    assert len(calls) <= lookalikes.NEIGHBOURS * len(prints)


def test_a_cohort_of_one_finger_has_no_pairs():
    prints, _ = cohort(3, twins=0)
    for pairs in (look_alike_pairs(prints, dict.fromkeys(prints, 1), 3), look_alike_pairs({}, {})):
        assert pairs.empty
        assert list(pairs) == lookalikes.COLUMNS


def test_misuse_is_refused():
    prints, fingers = cohort(3, twins=0)
    with pytest.raises(InputError, match="'p001'"):
        look_alike_pairs(prints, {"p000": 1})
    with pytest.raises(InputError, match="0 or more"):
        look_alike_pairs(prints, fingers, -1)
