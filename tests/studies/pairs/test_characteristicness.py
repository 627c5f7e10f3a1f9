from itertools import combinations

import numpy as np
import pandas as pd
import pytest

from miseal.base.errors import InputError
from miseal.matching.mcc.cylinders import build_cylinders
from miseal.matching.mcc.scores import match_score
from miseal.studies.pairs.characteristicness import (
    deletion_scores,
    relative_gains,
    summarise_scores,
)


def scattered(rng, count, size=220):
    return rng.random((count, 3)) * [size, size, 2 * np.pi]


def test_deleting_what_two_prints_do_not_share_makes_them_alike():
    rng = np.random.default_rng(0)
    shared = scattered(rng, 24)
    a, b = (np.vstack([shared, scattered(rng, count)]) for count in (8, 5))
    table = deletion_scores(a, [np.arange(32) < 24], b, [np.arange(29) < 24], rng, 60)
    assert list(table) == ["draw", "random_a", "random_b", "score_necessary", "score_random"]
    assert (table.random_a == 8).all()
    assert (table.random_b == 5).all()
    assert np.allclose(table.score_necessary, match_score(*[build_cylinders(shared)] * 2))
    assert summarise_scores(table)["share_positive"] == 1


def test_arbitrary_deletion_agrees_with_enumeration():
    rng = np.random.default_rng(1)
    a = scattered(rng, 9, size=110)
    b = a + rng.normal(0, [3, 3, 0.1], a.shape)
    whole = build_cylinders(b, "paper")
    exact = [
        match_score(build_cylinders(a[list(kept)], "paper"), whole, "lss")
        for kept in combinations(range(9), 7)
    ]
    table = deletion_scores(a, [np.arange(9) > 1], b, [np.ones(9)], rng, 500, "paper", "lss")
    assert set(table.score_random) == set(exact)
    assert abs(table.score_random.mean() - np.mean(exact)) < 4 * np.std(exact) / np.sqrt(500)


def test_labels_that_say_nothing_have_no_effect():
    rng = np.random.default_rng(2)
    a, b = scattered(rng, 30), scattered(rng, 30)
    labels_a, labels_b = rng.random((2, 20000, 30)) < 0.75
    summary = summarise_scores(deletion_scores(a, labels_a, b, labels_b, rng, 400))
    assert abs(summary["share_positive"] - 0.5) < 4 * summary["share_positive_se"]
    assert abs(summary["mean_difference"]) < 4 * summary["mean_difference_se"]


def test_draws_are_joint_within_a_print_independent_between_prints_and_seeded():
    a = scattered(np.random.default_rng(3), 6)
    labels = [np.ones(6, bool), np.zeros(6, bool)]
    table, again = (
        deletion_scores(a, labels, a, labels, np.random.default_rng(4), 80) for _ in range(2)
    )
    assert set(zip(table.random_a, table.random_b, strict=True)) == {(0, 0), (0, 6), (6, 0), (6, 6)}
    assert summarise_scores(table)["ties"] == 80
    pd.testing.assert_frame_equal(table, again)


def test_ties_and_zero_scores():
    table = pd.DataFrame(
        {"score_necessary": [0.3, 0.1, 0.2, 0.0, 0.4], "score_random": [0.2, 0.2, 0.2, 0.0, 0.0]}
    )
    assert relative_gains(table) == pytest.approx([0.5, -0.5, 0])
    expected = {
        "draws": 5,
        "share_positive": 0.4,
        "share_positive_se": np.sqrt(0.4 * 0.6 / 4),
        "share_positive_ties_split": 0.6,
        "mean_relative_gain": 0,
        "mean_relative_gain_se": 0.5 / np.sqrt(3),
        "mean_difference": 0.08,
        "mean_absolute_difference": 0.12,
        "ties": 2,
        "zero_scores_necessary": 1,
        "zero_scores_random": 2,
    }
    summary = summarise_scores(table)
    assert {name: summary[name] for name in expected} == pytest.approx(expected)


@pytest.mark.filterwarnings("error")
def test_prints_without_minutiae_have_no_relative_gain():
    none, labels = np.empty((0, 3)), np.empty((4, 0), bool)
    table = deletion_scores(none, labels, none, labels, np.random.default_rng(0), 3)
    summary = summarise_scores(table)
    assert summary["share_positive"] == 0
    assert summary["zero_scores_random"] == 3
    assert np.isnan(summary["mean_relative_gain"])


@pytest.mark.parametrize(
    ("labels", "draws", "message"),
    [
        (np.ones((5, 3)), 1, "do not fit 4 minutiae"),
        (np.ones((0, 4)), 1, "do not fit"),
        (np.full((5, 4), 0.7), 1, "not probabilities"),
        (np.ones((5, 4)), 0, "at least 1 draw"),
    ],
)
def test_unusable_input_is_refused(labels, draws, message):
    rng = np.random.default_rng(0)
    with pytest.raises(InputError, match=message):
        deletion_scores(scattered(rng, 4), labels, scattered(rng, 4), labels, rng, draws)


def test_meaningless_labels_bias_the_mean_gain_and_not_the_ratio_of_means():
    scores = np.random.default_rng(0).lognormal(-2, 0.3, (20_000, 3))
    columns = ["score_necessary", "score_random", "score_shuffled"]
    found = summarise_scores(pd.DataFrame(scores * [1.2, 1, 1], columns=columns))
    for name, expected in (
        ("ratio_of_means", 0.2),
        ("shuffled_ratio_of_means", 0),
        ("shuffled_relative_gain", np.exp(0.3**2) - 1),
    ):
        assert abs(found[name] - expected) < 4 * found[f"{name}_se"] < 0.02
