"""Who is who, what is cut from a print, and which pairs are compared."""

from pathlib import Path

import numpy as np
import pytest

import miseal
from miseal.cohorts.folder import names_within
from miseal.cohorts.member import Member, finger_of
from miseal.prints.synthetic.generator import synthetic_print
from miseal.reading.side import Side
from miseal.studies.evaluation import specimens
from miseal.studies.evaluation.comparisons import choose_pairs, count_non_mated, weigh_pairs
from miseal.studies.evaluation.identities import Identity, identify


def members(paths):
    files = [Path(f"/d/{path}.png") for path in paths.split()]
    names = names_within(Path("/d"), files)
    return [Member(n, n, file, finger=finger_of(n)) for n, file in zip(names, files, strict=True)]


@pytest.mark.parametrize(
    ("paths", "first", "method"),
    [
        ("7_2_1 7_2_2 8_2_1 logo", ("7_2", "7"), "<person>_<finger>_<impression>"),
        ("one/7_2_1 two/7_2_2 one/8_2_1", ("7_2", "7"), "<person>_<finger>_<impression>"),
        ("7-left-001 7-left-002 8-left-001", ("7-left", "7"), "<person>_<finger>_<impression>"),
        ("00702_1 00702_2 00803_1", ("00702", "007"), "<person><finger>_<impression>"),
        ("101_1 101_2 102_1", ("101", "101"), "a person of its own"),
        ("db_101_1 db_101_2 db_102_1", ("db_101", "db_101"), "a person of its own"),
        ("a/p_1 a/p_2 a/q_1 b/r_1", ("p", "a"), "<person>/<finger>_<impression>"),
        ("a/1 a/2 b/1", ("a", "a"), "each holds one finger"),
        ("a/scan_1 a/scan_2 b/scan_3", ("a", "a"), "each holds one finger"),
        ("a/l_1 a/l_2 a/r_1 b/l_1", ("a/l", "a"), "<person>/<finger>_<impression>"),
        ("a/l/1 a/l/2 a/r/1 b/l/1", ("a/l", "a"), "<person>/<finger>/"),
    ],
)
def test_fingers_and_people_follow_from_the_layout(paths, first, method):
    identities = identify(members(paths))
    assert next(iter(identities.by_name.values())) == first and method in identities.method
    assert "logo" not in identities.by_name


def test_a_sheet_overrules_the_names_and_a_set_without_mates_is_refused():
    told = [("1_1", "x", "ann"), ("2_1", "x", None), ("2_2", "y", None), ("z", None, None)]
    sheet = [Member(n, n, Path(n), finger=finger, person=person) for n, finger, person in told]
    identities = identify(sheet)
    assert list(identities.by_name.values()) == [("x", "ann"), ("x", "ann"), ("y", "finger y")]
    for paths in ("a b c", "a/1 b/1", "1_1 1_2"):
        assert identify(members(paths)) is None


@pytest.fixture(scope="module")
def sides():
    scans = {"a_1": (0, 0), "a_2": (0, 1), "b_1": (1, 0)}
    return [
        Side.of_print(
            miseal.analyse(synthetic_print(5, 0, *which).scan.pixels, name=name)._analysed
        )
        for name, which in scans.items()
    ]


def test_a_piece_comes_from_anywhere_and_none_is_dropped():
    rng = np.random.default_rng(0)
    rows = np.column_stack([np.arange(30.0), np.zeros(30), np.ones(30)])
    compact, scattered = (
        [specimens.choose_piece(rows, 5, rng, is_scattered) for _ in range(200)]
        for is_scattered in (False, True)
    )
    assert {np.ptp(one) for one in compact} == {4} and {one[0] for one in compact} == set(range(30))
    assert {len(set(one)) for one in scattered} == {5} and max(map(np.ptp, scattered)) == 9
    assert len(specimens.choose_piece(rows[:2], 5, rng)) == 2


@pytest.mark.slow
def test_parts_are_weighed_as_weigh_would_and_a_refused_print_is_no_evidence(sides):
    rng = np.random.default_rng(0)
    wholes = [*map(specimens.whole_print, sides), specimens.refused_print("b_2")]
    identities = {one.name: Identity(one.name[0], "p") for one in wholes}
    pieces = [specimens.cut_piece(one, f"{one.name}+", 12, rng) for one in wholes]
    table = weigh_pairs(choose_pairs(pieces, wholes, identities, 1, rng), pieces + wholes, jobs=2)
    assert len(table) == 12 and not (table["probe"] == table["reference"] + "+").any()
    ratios = table.set_index(["probe", "reference"])["score"]
    alone = miseal.weigh(pieces[1].rows, miseal.Print(sides[0].analysed))
    assert ratios["a_2+", "a_1"] == pytest.approx(alone.score) and alone.score > 1
    assert ratios["b_2+"].eq(0).all() and ratios[:, "b_2"].eq(0).all()
    half, disc = specimens.upper_half(sides[0]), specimens.disc_probe(sides[0], "disc", 140, rng)
    middle = sides[0].analysed.pixels.shape[0] / 2
    above = [(wholes[0].rows[:, 1] < middle + margin).sum() for margin in (-20, 5)]
    assert above[0] <= len(half.rows) <= above[1] and half.rows[:, 1].max() < middle + 5
    assert 0 < len(disc.rows) < len(half.rows) and np.ptp(disc.rows[:, 0]) < 140


def test_sampling_keeps_every_mate_and_weighs_the_rest():
    blank = specimens.refused_print("")
    names = [f"{finger}_{k}" for finger in range(40) for k in range(3)]
    wholes = [
        specimens.Specimen(name, name, "whole", blank.minutiae, blank.batch) for name in names
    ]
    identities = {name: Identity(name[:-2], name[:-2]) for name in names}
    everything, sample = (
        choose_pairs(wholes, wholes, identities, share, np.random.default_rng(0))
        for share in (1, 0.25)
    )
    assert len(everything) == 120 * 119 // 2 == count_non_mated(identities.values()) + 120
    totals = sample.groupby("same_finger")["weight"].sum()
    # The standard deviation of the first is sqrt(7020 * 3).
    assert abs(totals[False] - 7020) < 4 * 145 and totals[True] == 120
