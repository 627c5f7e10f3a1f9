import numpy as np
import pandas as pd
import pytest
from scipy.optimize import minimize

from miseal.studies.paper.regression import binned_counts, regress


def patches_of(necessary, counts, prints):
    return pd.DataFrame({"necessary": necessary, "count": counts, "print": prints, "area": 1000.0})


def terms_of(*columns):
    return regress(patches_of(*columns)).set_index("term")


def test_two_values_of_m_give_the_closed_form():
    terms = terms_of([0] * 4 + [1] * 4, [0, 1, 0, 1, 2, 1, 3, 2], [0, 1] * 4)
    assert terms["value"][["intercept", "slope"]].tolist() == pytest.approx([0.5, 1.5])
    half_widths = (terms["upper"] - terms["value"])[["intercept", "slope"]]
    assert half_widths.tolist() == pytest.approx(1.96 * np.sqrt([0.5 / 4, 2.5 / 4]), rel=1e-3)
    assert terms["value"]["lambda_0"] == pytest.approx(0.5 / 1000)
    assert terms["value"]["random_share"] == pytest.approx(0.5 / 1.25)


def test_only_clustered_intervals_cover_when_prints_differ():
    rng = np.random.default_rng(1)
    prints, repeats, covered = np.repeat(np.arange(20), 60), 150, np.zeros(2)
    for _ in range(repeats):
        necessary = rng.exponential(0.4, len(prints))
        counts = rng.poisson(rng.gamma(2, 0.25, 20)[prints] + necessary)
        row = terms_of(necessary, counts, prints).loc["intercept"]
        covered += [row[f"lower{kind}"] < 0.5 < row[f"upper{kind}"] for kind in ("", "_clustered")]
    plain, clustered = covered / repeats
    assert clustered > 0.95 - 4 * np.sqrt(0.95 * 0.05 / repeats) > plain


def test_a_line_that_would_go_negative_stops_at_zero():
    rng = np.random.default_rng(2)
    necessary = rng.uniform(0, 2, 300)
    counts = rng.poisson(necessary**3)
    terms = terms_of(necessary, counts, np.arange(300) % 10)
    through_zero = minimize(
        lambda slope: (
            (line := slope * (necessary - necessary.min()) + 1e-12).sum() - counts @ np.log(line)
        ),
        1.0,
        method="Nelder-Mead",
    )
    assert terms["at_boundary"].all()
    assert terms["value"]["slope"] == pytest.approx(through_zero.x[0], rel=1e-3)


@pytest.mark.parametrize("columns", [([], [], []), ([0.1, 0.2, 0.3], [0, 0, 0], [1, 1, 2])])
def test_no_line_is_invented(columns):
    assert terms_of(*columns)["value"][["intercept", "slope"]].isna().all()


def test_one_print_has_no_clustered_interval():
    slope = terms_of([0, 0, 1, 1], [0, 1, 2, 1], ["only"] * 4).loc["slope"]
    assert np.isfinite(slope["lower"]) and np.isnan(slope["lower_clustered"])


def test_bins_hold_mass_functions():
    bins = binned_counts(patches_of([0.1, 0.2, 0.24, 0.25], [0, 0, 3, 1], 1))
    assert bins[["centre", "count", "patches", "mean_count"]].to_numpy().tolist() == [
        [0.125, 0, 3, 1],
        [0.125, 3, 3, 1],
        [0.375, 1, 1, 1],
    ]
    assert bins["mass"].tolist() == pytest.approx([2 / 3, 1 / 3, 1])
