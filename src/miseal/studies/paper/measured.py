"""Our value of each published number, read off the paper workflow's tables."""

import numpy as np
import pandas as pd

from miseal.studies.intervals import (
    NORMAL_QUANTILE,
    Estimate,
    around,
    mean_estimate,
    ratio_estimate,
    share_estimate,
)
from miseal.studies.paper.fits import TUNING
from miseal.studies.paper.label_dependence import FISHER_LEVEL, divergence_bits
from miseal.studies.pooling import first_distance_above, share_within_band

STRONG_INHIBITION, NO_INHIBITION = 0.2, 0.95
"""Levels of the pair correlation that stand for the two ranges which the paper reads by eye."""
TABLE_1_CELLS = ("both_random", "only_second_necessary", "only_first_necessary", "both_necessary")

Estimates = dict[str, Estimate]


def measure(tables: dict[str, pd.DataFrame], published: pd.DataFrame) -> Estimates:
    """Estimates by the names in `published`, from tables by the names of their files."""
    cells = published.set_index("quantity")["paper"][[f"table1_{cell}" for cell in TABLE_1_CELLS]]
    return {
        **_cohort(tables["prints"]),
        **_regression(tables["regression"], tables["patches"]),
        **_pair_correlation(tables["pair_correlation"]),
        **_fits(tables["fits"]),
        **_simulation(tables["simulation"]),
        **_labels(tables["label_pairs"], tables["table1"]),
        "kl_divergence_of_published_counts": _exact(
            divergence_bits(cells.to_numpy().reshape(2, 2))
        ),
        **_twins(tables["twin_test"]),
    }


def _exact(value: float) -> Estimate:
    return around(value, 0)


def _is_positive(estimate: Estimate) -> Estimate:
    return _exact(np.nan if np.isnan(estimate.lower) else float(estimate.lower > 0))


def _cohort(prints: pd.DataFrame) -> Estimates:
    used = prints[prints["usable"]]
    return {
        "prints": _exact(len(used)),
        "synthetic_prints": _exact(used["synthetic"].sum()),
        "prints_with_marked_minutiae": _exact(used["marked"].sum()),
    }


def _regression(fit: pd.DataFrame, patches: pd.DataFrame) -> Estimates:
    terms = fit.set_index("term")

    def clustered(term: str) -> Estimate:
        return Estimate(*terms.loc[term, ["value", "lower_clustered", "upper_clustered"]])

    return {
        "regression_slope": clustered("slope"),
        "regression_intercept": clustered("intercept"),
        "intercept_is_positive": _is_positive(clustered("intercept")),
        "intercept_p_value": Estimate(terms["p"]["intercept"]),
        "patch_area": _exact(patches["area"].mean()),
        "minutiae_per_patch": clustered("mean_count"),
        "random_share": clustered("random_share"),
        "lambda_0": clustered("lambda_0"),
    }


def _pair_correlation(pooled: pd.DataFrame) -> Estimates:
    within = share_within_band(pooled, "fitted")
    return {
        "strong_inhibition_range": first_distance_above(pooled, STRONG_INHIBITION),
        "moderate_inhibition_range": first_distance_above(pooled, NO_INHIBITION),
        "fitted_curve_mostly_within_band": _exact(np.nan if np.isnan(within) else within > 0.5),
    }


def _fits(fits: pd.DataFrame) -> Estimates:
    return {
        **{name: mean_estimate(fits[name]) for name in ("beta", "gamma", *TUNING)},
        "hard_core": mean_estimate(fits["ridge_spacing"]),
        "minutiae_per_print": mean_estimate(fits["minutiae"]),
        "share_of_pairs_within_r": ratio_estimate(fits["pairs_within_r"], fits["pairs"]),
    }


def _simulation(cases: pd.DataFrame) -> Estimates:
    def share(column: str) -> Estimate:
        return share_estimate(int(cases[column].sum()), len(cases))

    return {
        f"{name}_{outcome}": share(f"{name}_{outcome}")
        for name in ("beta", "gamma", "lambda")
        for outcome in ("covered", "overestimated")
    }


def _labels(pairs: pd.DataFrame, table1: pd.DataFrame) -> Estimates:
    def typical(column: str) -> Estimate:
        return Estimate(*pairs[column].astype(float).quantile([0.5, 0.025, 0.975]))

    cells = zip(TABLE_1_CELLS, table1["observed"], strict=False)
    return {
        # The claim is about all of these pairs, so the count needs no interval.
        "fisher_rejection_share": _exact((pairs["fisher_p"] < FISHER_LEVEL).mean()),
        **{f"table1_{name}": Estimate(count) for name, count in cells},
        "matthews_correlation": typical("matthews"),
        "matthews_standard_error": typical("matthews_se"),
        "kl_divergence_bits": typical("kl_bits"),
    }


def _twins(tests: pd.DataFrame) -> Estimates:
    if "skipped" in tests:
        return {}
    first = tests.iloc[0]

    def monte_carlo(name: str) -> Estimate:
        return around(first[name], NORMAL_QUANTILE * first[f"{name}_se"])

    return {
        "twin_share_positive": monte_carlo("share_positive"),
        "twin_share_positive_se": Estimate(first["share_positive_se"]),
        "twin_relative_gain": monte_carlo("mean_relative_gain"),
        "twin_relative_gain_se": Estimate(first["mean_relative_gain_se"]),
        "twin_effect_is_positive": _is_positive(monte_carlo("mean_difference")),
    }
