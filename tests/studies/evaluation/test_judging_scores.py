"""What is done with any matcher's scores, on made-up scores whose truth is known."""

import numpy as np
import pandas as pd
import pytest

from miseal.studies.evaluation.chance_effect import chance_effect
from miseal.studies.evaluation.cross_validation import people_folds, ratios_from_scores


def table_of(rng, rows=20_000, people=40):
    first, second = rng.integers(people, size=(2, rows))
    same = rng.random(rows) < 0.2
    owners = {"probe_person": first, "reference_person": np.where(same, first, second)}
    return pd.DataFrame({"same_finger": same, "score": rng.normal(2.0 * same - 1), **owners})


def test_each_row_is_tested_once_by_a_fit_that_knows_neither_of_its_people():
    table = table_of(np.random.default_rng(0), 2000)
    people, times = table[["probe_person", "reference_person"]].to_numpy(), 0
    for fitted, tested in people_folds(table, 0):
        assert not set(people[fitted].ravel()) & set(people[tested].ravel())
        times += tested
    assert (times == 1).all()


def test_normal_scores_get_their_closed_form_ratio_on_any_scale():
    table = table_of(np.random.default_rng(0))
    ratios, middle = ratios_from_scores(table, 0), table["score"].abs() < 1.5
    assert np.abs(ratios - 2 * table["score"] / np.log(10))[middle].mean() < 0.08
    stretched = ratios_from_scores(table.assign(score=np.exp(table["score"])), 0)
    assert np.isfinite(ratios).all() and stretched == pytest.approx(ratios, abs=0.1)


@pytest.mark.parametrize("cause", ["p_chance", "parallelism", "spread"])
def test_an_effect_of_p_chance_is_told_from_those_of_what_goes_with_it(cause):
    rng = np.random.default_rng(0)
    probes = pd.DataFrame(rng.normal(size=(600, 2)), columns=["spread", "parallelism"])
    probes = probes.assign(p_chance=probes.sum(axis=1) / 2 + rng.normal(size=600), size=8)
    probe = np.repeat(probes.index, 15)
    table = pd.DataFrame({"probe": probe, "probe_person": probe % 50, "weight": 1.0})
    table["reference_person"], table["same_finger"] = rng.integers(50, size=len(probe)), False
    table["score"] = 0.6 * probes[cause][probe].to_numpy() + rng.normal(size=len(probe))
    ratios = chance_effect(table, probes, "piece", 0)["top_over_bottom_fifth"].values()
    is_shown = [bool(one["interval"][0] > 1) for one in ratios]
    assert is_shown == [cause != "spread", cause == "p_chance", False]
