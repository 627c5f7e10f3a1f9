from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from miseal.studies.intervals import Estimate
from miseal.studies.pairs.characteristicness import summarise_scores
from miseal.studies.paper.annular import annular_sectors
from miseal.studies.paper.comparison import beside_control, compare, verdict
from miseal.studies.paper.measured import _median, _twins, incomparable
from miseal.studies.paper.reasons import FREQUENCY, ORIENTATION, RANDOM, first_with_every_reason
from miseal.studies.paper.simulation import score_case


@pytest.mark.parametrize(
    ("here", "expected"),
    [
        (Estimate(1.49, 1.09, 9), "agrees"),
        (Estimate(1.51, 1.11, 9), "differs"),
        (Estimate(0.6, 0.59, 1.0), "agrees"),
        (Estimate(0.6, 0.0, 0.61), "differs"),
        (Estimate(1.0), "not comparable"),
        (Estimate(np.nan), "not comparable"),
    ],
)
def test_margins_add_in_quadrature_on_the_side_that_faces_the_paper(here, expected):
    assert verdict(1.0, 0.3, here) == expected


def test_every_published_number_gets_a_row():
    published = pd.DataFrame(
        {"quantity": ["same", "theirs", "missing"], "comparable": ["yes", "no", "yes"]}
    ).assign(paper=1.0, margin=0.0, section=3, meaning="")
    table = compare(published, dict.fromkeys(["same", "theirs"], Estimate(1, 1, 1)))
    assert list(table["verdict"]) == ["agrees", "not comparable", "not comparable"]


@pytest.fixture
def published():
    return pd.read_csv(Path(__file__).parents[3] / "workflow/report/published.tsv", sep="\t")


def test_what_was_set_tuned_or_only_illustrated_never_agrees(published):
    exact = {row.quantity: Estimate(*[row.paper] * 3) for row in published.itertuples()}
    look_alikes = incomparable(pd.DataFrame({"kind": ["look-alikes"]}))
    table = compare(published, exact, incomparable=look_alikes).set_index("quantity")
    unjudged = [
        *("prints", "minutiae_per_print", "patch_area", "acceptance_rate", "proposal_correlation"),
        *("beta", "gamma", "beta_covered", "matthews_correlation", "kl_divergence_bits"),
        "twin_effect_is_positive",
    ]
    assert set(table["verdict"][unjudged]) == {"not comparable"}
    assert table["verdict"]["regression_slope"] == "agrees"
    assert ((table["reason"] == "") == (table["verdict"] == "agrees")).all()


def test_an_interval_too_wide_to_differ_does_not_agree(published):
    table = compare(published, {"regression_intercept": Estimate(0.15, -0.09, 0.39)})
    row = table.set_index("quantity").loc["regression_intercept"]
    assert row["verdict"] == "not comparable" and "too few" in row["reason"]


def test_always_is_refuted_by_a_share_whatever_its_interval(published):
    table = compare(published, {"fisher_rejection_share": Estimate(0.6, 0.2, 1)})
    assert table.set_index("quantity")["verdict"]["fisher_rejection_share"] == "differs"


def test_a_control_stands_beside_each_value(published):
    ours = dict.fromkeys(["beta", "gamma", "hard_core", "patch_area"], Estimate(2, 1.9, 2.1))
    controls = {"beta": Estimate(2.05, 2, 2.1), "gamma": Estimate(2.5, 2.3, 2.7)}
    controls |= {"hard_core": Estimate(2), "patch_area": Estimate(2, 2, 2)}
    table = compare(published, ours, controls).set_index("quantity").loc[list(ours)]
    assert list(table["beside_control"]) == ["like the control", "unlike the control", "", ""]
    assert table["control_upper"]["gamma"] == 2.7


def test_a_control_is_the_same_only_where_the_intervals_can_show_it():
    here = Estimate(1.09, 0.95, 1.23)
    assert beside_control(here, Estimate(1.37, 1.0, 1.74)) == "not told from the control"
    assert beside_control(here, Estimate(1.09, 0.7, 1.48)) == "not told from the control"
    assert beside_control(here, Estimate(1.1, 1.0, 1.2)) == "like the control"


@pytest.mark.parametrize(("shuffled", "positive"), [(1.012, 0), (1.0, 1)])
def test_the_twins_gain_counts_only_beyond_that_of_shuffled_labels(published, shuffled, positive):
    noise = np.random.default_rng(0).normal(1, 0.04, (2, 400))
    scores = {"score_necessary": 1.012 * noise[0], "score_shuffled": shuffled * noise[1]}
    found = _twins(pd.DataFrame([summarise_scores(pd.DataFrame(scores | {"score_random": 1.0}))]))
    assert found["twin_relative_gain"].lower > 0
    assert found["twin_effect_is_positive"].value == positive
    control = {"twin_relative_gain": Estimate(shuffled - 1, -1, 1)}
    beside = compare(published, found, control).set_index("quantity")["beside_control"]
    assert (beside["twin_relative_gain"] == "unlike the control") == positive


def test_a_medians_interval_narrows_with_fingers_and_is_not_the_spread_of_pairs():
    values = pd.Series(np.random.default_rng(0).normal(size=2000))
    found = _median(values, pd.Series(np.arange(2000) // 20))
    # The median of n normal values has the standard error sqrt(pi / 2n).
    assert found.upper - found.lower == pytest.approx(3.92 * np.sqrt(np.pi / 4000), rel=0.35)


def test_figure_1_takes_the_first_print_with_every_reason_or_else_the_most():
    kinds = [[RANDOM], [ORIENTATION, FREQUENCY], *[[RANDOM, FREQUENCY, ORIENTATION]] * 2]
    prints = [pd.DataFrame({"reason": reasons}) for reasons in kinds]
    assert first_with_every_reason(prints) is prints[2]
    assert first_with_every_reason(prints[:2]) is prints[1]


def test_the_annular_sectors_give_their_closed_forms():
    assert annular_sectors()["computed"].tolist() == pytest.approx([4, 0], abs=0.01)


def test_a_simulation_is_scored_against_its_truth():
    labels = pd.DataFrame({"truly_necessary": [1, 1, 0, 0], "p_necessary": [1.0, 0.4, 0.2, 0.0]})
    summary = {name: {"mean": 2, "q05": 1, "q95": 3} for name in ("beta", "gamma", "lambda")}
    truth = {"beta": 1.5, "gamma": 2.5, "lambda": 0.5}
    row = score_case(labels, {**summary, "truth": truth, "n_random": {"mean": 2.4}})
    assert [row[f"{name}_covered"] for name in truth] == [True, True, False]
    assert [row[f"{name}_overestimated"] for name in truth] == [True, False, True]
    assert (row["accuracy"], row["brier"]) == pytest.approx((0.75, 0.1))


def test_the_intercept_is_compared_only_for_patches_of_the_papers_size():
    assert incomparable(pd.DataFrame(), 1420) == {}
    assert list(incomparable(pd.DataFrame(), 700)) == ["regression_intercept"]
