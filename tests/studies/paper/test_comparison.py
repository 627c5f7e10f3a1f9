import numpy as np
import pandas as pd
import pytest

from miseal.studies.intervals import Estimate
from miseal.studies.paper.annular import annular_sectors
from miseal.studies.paper.comparison import compare, verdict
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
