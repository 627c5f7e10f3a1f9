from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from miseal.base.records import AnalysedPrint
from miseal.pipeline.paper.print_model import Radii
from miseal.prints.synthetic.controls import negative_control, positive_control
from miseal.process.strauss.model import Priors
from miseal.reading.page.clearest import analyse
from miseal.studies.intervals import Estimate
from miseal.studies.model.smoothing import SWEEP, pool_sweep, sweep_print
from miseal.studies.model.smoothing_summary import smoothing_summary, tells_apart
from miseal.studies.paper.regression import print_patches


def analysed(control):
    scan = control(0, 1).scan
    found = analyse(scan)
    return AnalysedPrint("control", scan.pixels, found.fields, found.minutiae, marked=False)


def swept(one, sampled=True):
    return sweep_print(one, Radii(), Priors(), sampled, np.random.default_rng(0))


@pytest.fixture(scope="module")
def negative():
    return analysed(negative_control)


def test_the_default_setting_gives_the_patches_of_the_papers_regression(negative):
    patches, counts = swept(negative, sampled=False)
    expected = print_patches(negative.fields, negative.minutiae)
    np.testing.assert_allclose(patches[next(iter(SWEEP))], expected["necessary"])
    assert counts.empty


@pytest.mark.slow
def test_a_narrow_kernel_explains_even_random_minutiae_and_a_wide_one_does_not(negative):
    def shares(one):
        counts = swept(one)[1].query("label_prior == 'none'").set_index("setting")
        return counts["n_random"] / counts["minutiae"]

    random, necessary = shares(negative), shares(analysed(positive_control))
    assert random["local gaussian 8"] < 0.25
    assert random["local gaussian 50"] > necessary["local gaussian 50"] + 0.25


def test_a_print_without_minutiae_gives_a_table_of_unknowns(negative):
    tables = swept(replace(negative, minutiae=negative.minutiae[:0]))
    sweep = pool_sweep(*(table.assign(finger="a") for table in tables))
    groups = pd.concat(sweep.assign(group=group) for group in ("cohort", "negative", "positive"))
    summary = smoothing_summary(groups)
    assert len(summary) == len(SWEEP)
    assert summary.iloc[:, 2:].eq("unknown").all(axis=None)


def test_pooling_recovers_a_known_line_and_share():
    rng = np.random.default_rng(0)
    necessary = rng.uniform(0, 2, 3000)
    patches = pd.DataFrame(dict.fromkeys(SWEEP, necessary)).assign(
        area=1451.0, count=rng.poisson(0.3 + necessary), finger=np.arange(3000) % 30
    )
    counts = pd.DataFrame(
        {"setting": setting, "label_prior": "none", "finger": finger, "minutiae": 40, "n_random": n}
        for setting in SWEEP
        for finger, n in enumerate((8, 12))
    )
    found = pool_sweep(patches, counts).groupby("quantity").first()
    for quantity, true in (("intercept", 0.3), ("slope", 1)):
        row = found.loc[quantity]
        assert abs(row["value"] - true) < row["upper"] - row["lower"] < 0.3
    assert found.loc["posterior_share_none", ["value", "fingers"]].tolist() == [0.25, 2]


@pytest.mark.parametrize(
    ("negative", "positive", "verdict"),
    [
        ((0.7, 0.6, 0.8), (0.2, 0.1, 0.3), "yes"),
        ((0.5, 0.4, 0.6), (0.2, 0.1, 0.3), "in order only"),
        ((0.7, 0.2, 0.9), (0.2, 0.1, 0.3), "no"),
        ((0.2, 0.1, 0.3), (0.7, 0.6, 0.8), "no"),
        ((0.7,), (0.2, 0.1, 0.3), "unknown"),
    ],
)
def test_the_criterion(negative, positive, verdict):
    assert tells_apart(Estimate(*negative), Estimate(*positive)) == verdict
