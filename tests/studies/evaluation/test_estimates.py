"""The measures of a table against llreval and against plain resampling."""

import numpy as np
import pandas as pd
import pytest
from llreval import cllr as llreval
from llreval.pav_rocch import PAV

from miseal.base.seeds import stream
from miseal.studies.evaluation.curves import curve_table
from miseal.studies.evaluation.estimates import estimate_measures
from miseal.studies.evaluation.measures import cllr, min_cllr
from miseal.studies.pairs.error_rates import Scores


def table_of(decimals, people=12, rows=3000):
    rng = np.random.default_rng(0)
    first, second = rng.integers(people, size=(2, rows))
    same = (first == second) & (rng.random(rows) < 0.7)
    score = (rng.normal(3.0 * same - 1, 1.0) + same * (first % 3 - 1)).round(decimals)
    owners = {"probe_person": first, "reference_person": second}
    return pd.DataFrame(
        {"same_finger": same, "score": score, "log10_lr": score.clip(-2, 3), **owners}
    )


@pytest.mark.parametrize("decimals", [0, 1, 9])
def test_the_values_are_llrevals_and_the_plain_definitions(decimals):
    table = table_of(decimals)
    same, score, ratios = (table[name].to_numpy() for name in table.columns[:3])
    values = {name: one.value for name, one in estimate_measures(table, 0, 0).items()}
    natural = np.log(10) * ratios
    threshold = np.sort(score[~same])[-1 - (~same).sum() // 1000]
    assert values == pytest.approx(
        {
            "eer": Scores(score, same).equal_error_rate(),
            "cllr": llreval.cllr(natural[same], natural[~same]),
            "cllr_min": llreval.min_cllr(PAV(natural, same.astype(int))),
            "missed": np.mean(score[same] <= threshold),
            "mean_inverse_lr": np.mean(10 ** -ratios[same]),
        }
    )


def test_the_intervals_are_those_of_tables_of_redrawn_people():
    table, rng, values = table_of(1), stream(3, "people"), []
    first, second = table["probe_person"], table["reference_person"]
    for _ in range(30):
        times = np.bincount(rng.integers(12, size=12), minlength=12)
        copies = times[first] * np.where(first == second, 1, times[second])
        drawn = table.loc[table.index.repeat(copies)]
        values.append([one(drawn["log10_lr"], drawn["same_finger"]) for one in (cllr, min_cllr)])
    estimates = estimate_measures(table, 3, 30)
    for name, column in zip(("cllr", "cllr_min"), np.transpose(values), strict=True):
        assert estimates[name][1:] == pytest.approx(np.quantile(column, [0.025, 0.975]))


def test_a_weight_is_so_many_copies():
    table = table_of(1).assign(weight=lambda rows: 1 + rows.index % 3)
    copied = table.loc[table.index.repeat(table["weight"])].drop(columns="weight")
    ours, theirs = (np.array(list(estimate_measures(t, 0, 5).values())) for t in (table, copied))
    assert ours == pytest.approx(theirs)
    pd.testing.assert_frame_equal(curve_table(table), curve_table(copied))


def test_too_little_gives_no_number():
    table = table_of(1)
    assert np.isnan(estimate_measures(table[:500], 0, 0)["missed"].value)
    assert np.isnan(estimate_measures(table[table["same_finger"]], 0)["cllr"].value)
    alone = estimate_measures(table.assign(probe_person=0, reference_person=0), 0)["cllr"]
    assert alone.value > 0 and np.isnan(alone.lower)
