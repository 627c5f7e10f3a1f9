"""Our value of each published number, read off the paper workflow's tables."""

import numpy as np
import pandas as pd

from miseal.studies.intervals import (
    LEVEL,
    NORMAL_QUANTILE,
    Estimate,
    around,
    ratio_estimate,
    share_estimate,
)
from miseal.studies.paper.curve_summary import NO_INHIBITION, STRONG_INHIBITION
from miseal.studies.paper.fits import TUNING
from miseal.studies.paper.label_dependence import FISHER_LEVEL, divergence_bits
from miseal.studies.paper.regression import PATCH_AREA
from miseal.studies.pooling import first_distance_above, fits_band
from miseal.studies.roster import fingers_by_key

TABLE_1_CELLS = ("both_random", "only_second_necessary", "only_first_necessary", "both_necessary")
RESAMPLES = 500
SAME_PATCH_AREA = 0.1
"""Patches within this share of the paper's area count as being of its size."""

Estimates = dict[str, Estimate]


def measure(tables: dict[str, pd.DataFrame], published: pd.DataFrame) -> Estimates:
    """Estimates by the names in `published`, from tables by the names of their files."""
    cells = published.set_index("quantity")["paper"][[f"table1_{cell}" for cell in TABLE_1_CELLS]]
    return {
        **_of_prints(tables),
        **_simulation(tables["simulation"]),
        "kl_divergence_of_published_counts": _exact(
            divergence_bits(cells.to_numpy().reshape(2, 2))
        ),
        **_twins(tables["twin_test"]),
    }


def measure_controls(all_random: dict[str, pd.DataFrame], twins: pd.DataFrame) -> Estimates:
    """The same on all-random prints, and the twins' gain when their labels mean nothing."""
    found = _of_prints(all_random)
    if "shuffled_relative_gain" in twins:
        found["twin_relative_gain"] = _monte_carlo(twins, "shuffled_relative_gain")
    return found


def incomparable(twins: pd.DataFrame, patch_area: float = PATCH_AREA) -> dict[str, str]:
    """Why, in this run, a number cannot be set against the paper's."""
    reasons = {}
    if "kind" in twins and twins["kind"].iloc[0] == "look-alikes":
        reasons["twin_effect_is_positive"] = "look-alikes are not twins"
    if abs(patch_area / PATCH_AREA - 1) > SAME_PATCH_AREA:
        reasons["regression_intercept"] = "it is a count a patch, and our patches have another size"
    return reasons


def _of_prints(tables: dict[str, pd.DataFrame]) -> Estimates:
    """Intervals are over fingers, since the impressions of one are alike."""
    prints = tables["prints"]
    names = prints.set_index("key")["name"]
    fingers = {names[key]: finger for key, finger in fingers_by_key(prints).items()}
    fits, pairs = (
        tables[name].assign(finger=tables[name]["print"].map(fingers))
        for name in ("fits", "label_pairs")
    )
    return {
        **_cohort(prints),
        **_regression(tables["regression"], tables["patches"]),
        **_pair_correlation(tables["pair_correlation"], fits["interaction_distance"].mean()),
        **_fits(fits),
        **_labels(pairs, tables["table1"]),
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


def _pair_correlation(pooled: pd.DataFrame, reach: float) -> Estimates:
    return {
        "strong_inhibition_range": first_distance_above(pooled, STRONG_INHIBITION),
        "moderate_inhibition_range": first_distance_above(pooled, NO_INHIBITION),
        "fitted_curve_mostly_within_band": _exact(fits_band(pooled, "fitted", reach)),
    }


def _mean(values: pd.Series, fingers: pd.Series) -> Estimate:
    groups = values.astype(float).groupby(fingers)
    return ratio_estimate(groups.sum(), groups.count())


def _median(values: pd.Series, fingers: pd.Series) -> Estimate:
    """With the percentile interval from resampling the fingers."""
    groups = [group.to_numpy() for _, group in values.astype(float).dropna().groupby(fingers)]
    if len(groups) < 2:
        return Estimate(float(np.median(groups[0])) if groups else np.nan)
    choices = np.random.default_rng(0).integers(len(groups), size=(RESAMPLES, len(groups)))
    medians = [np.median(np.concatenate([groups[i] for i in chosen])) for chosen in choices]
    bounds = np.quantile(medians, [(1 - LEVEL) / 2, (1 + LEVEL) / 2])
    return Estimate(float(np.median(np.concatenate(groups))), *bounds.tolist())


def _fits(fits: pd.DataFrame) -> Estimates:
    fingers = fits["finger"]
    pairs = fits.groupby("finger")[["pairs_within_r", "pairs"]].sum()
    return {
        **{name: _mean(fits[name], fingers) for name in ("beta", "gamma", *TUNING)},
        "hard_core": _mean(fits["ridge_spacing"], fingers),
        "minutiae_per_print": _mean(fits["minutiae"], fingers),
        "share_of_pairs_within_r": ratio_estimate(pairs["pairs_within_r"], pairs["pairs"]),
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
    cells, fingers = zip(TABLE_1_CELLS, table1["observed"], strict=False), pairs["finger"]
    rejected = _mean(pairs["fisher_p"] < FISHER_LEVEL, fingers)
    return {
        "fisher_rejection_share": Estimate(*np.clip(rejected, 0, 1).tolist()),
        **{f"table1_{name}": Estimate(count) for name, count in cells},
        "matthews_correlation": _median(pairs["matthews"], fingers),
        "matthews_standard_error": _median(pairs["matthews_se"], fingers),
        "kl_divergence_bits": _median(pairs["kl_bits"], fingers),
    }


def _monte_carlo(tests: pd.DataFrame, name: str) -> Estimate:
    return around(tests[name].iloc[0], NORMAL_QUANTILE * tests[f"{name}_se"].iloc[0])


def _twins(tests: pd.DataFrame) -> Estimates:
    if "skipped" in tests:
        return {}
    # The tables of earlier releases lack it.
    judged = "gain_beyond_shuffled" if "gain_beyond_shuffled" in tests else "mean_difference"
    return {
        "twin_share_positive": _monte_carlo(tests, "share_positive"),
        "twin_share_positive_se": Estimate(tests["share_positive_se"].iloc[0]),
        "twin_relative_gain": _monte_carlo(tests, "mean_relative_gain"),
        "twin_relative_gain_se": Estimate(tests["mean_relative_gain_se"].iloc[0]),
        "twin_effect_is_positive": _is_positive(_monte_carlo(tests, judged)),
        f"twin_{judged}": _monte_carlo(tests, judged),
    }
