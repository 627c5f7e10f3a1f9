"""Poisson regression, with identity link, of patch counts on m(A) (section 3)."""

import warnings
from typing import Any

import numpy as np
import pandas as pd

from miseal.base.records import Array, Fields
from miseal.prints.fields.patch_counts import patch_table
from miseal.studies.intervals import NORMAL_QUANTILE, Estimate, around, ratio_estimate, t_quantile

PATCH_AREA = 1451.0
"""Pixels at 500 dpi: a hundredth of the paper's images. The intercept is a count a patch."""
BIN_WIDTH = 0.25
TERMS = ("intercept", "slope")


def print_patches(
    fields: Fields, minutiae: pd.DataFrame, patch_area: float = PATCH_AREA
) -> pd.DataFrame:
    """A print's patches, with `patch_area` and `area` at 500 dpi and edges in its own pixels."""
    patches = patch_table(fields, minutiae, patch_area=patch_area)
    return patches.assign(area=patches["area"] / fields.scale**2)


def regress(patches: pd.DataFrame, cluster: str = "print") -> pd.DataFrame:
    """The line's coefficients and what they imply, one row each.

    `patches` has `count`, `necessary` (m(A)), `area` (at 500 dpi) and the `cluster` column.
    `lower` and `upper` take patches as independent, as the paper does; the `_clustered` columns
    take only the clusters as independent. Where no line can be fitted, all is NaN.
    """
    counts = patches["count"].to_numpy(dtype=float)
    design = np.column_stack([np.ones(len(patches)), patches["necessary"].to_numpy(dtype=float)])
    groups, clusters = pd.factorize(patches[cluster])
    coefficients, errors, clustered_errors = np.full((3, 2), np.nan)
    at_boundary = False
    if len(counts) > 2 and counts.any() and np.ptp(design[:, 1]) > 0:
        coefficients, errors, clustered_errors, at_boundary = _fit(counts, design, groups)

    from scipy.special import ndtr, stdtr

    rows = [
        {
            "term": term,
            **around(value, NORMAL_QUANTILE * error)._asdict(),
            "p": 2 * ndtr(-abs(value / error)),
            **_clustered(around(value, t_quantile(len(clusters)) * clustered)),
            "p_clustered": 2 * stdtr(len(clusters) - 1, -abs(value / clustered)),
        }
        for term, value, error, clustered in zip(
            TERMS, coefficients, errors, clustered_errors, strict=True
        )
    ]
    totals = patches.groupby(cluster)["count"].agg(["sum", "size"])
    mean_count = ratio_estimate(totals["sum"], totals["size"])
    rows += [
        _intercept_over(rows[0], patches["area"].mean(), "lambda_0"),
        _intercept_over(rows[0], mean_count.value, "random_share"),
        {"term": "mean_count", "value": mean_count.value, **_clustered(mean_count)},
    ]
    return pd.DataFrame(rows).assign(
        patches=len(patches), clusters=len(clusters), at_boundary=at_boundary
    )


def _fit(counts: Array, design: Array, groups: Array) -> tuple[Array, Array, Array, bool]:
    """Coefficients, plain and clustered standard errors, and whether the line touches zero."""
    from statsmodels.genmod import families
    from statsmodels.genmod.generalized_linear_model import GLM

    clustered = {"cov_type": "cluster", "cov_kwds": {"groups": groups}} if groups.max() else None
    start, at_boundary = _feasible_maximum(counts, design)
    options: dict[str, Any]
    if at_boundary:
        # A mean of zero has infinite Poisson information: take least squares' sandwich errors.
        model, options = GLM(counts, design), {"cov_type": "HC0"}
    else:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", message=".*does not respect the domain")
            model = GLM(counts, design, families.Poisson(families.links.Identity()))
        options = {"start_params": start, "method": "newton"}
    plain = model.fit(**options)
    robust = model.fit(**{**options, **clustered}).bse if clustered else np.full(2, np.nan)
    return start if at_boundary else plain.params, plain.bse, robust, at_boundary


def _feasible_maximum(counts: Array, design: Array) -> tuple[Array, bool]:
    """The best line that is nowhere negative on the data; unguarded IRLS can step below zero.

    Such a line mixes one that vanishes at the smallest m(A) with one that vanishes at the largest,
    and at the maximum the fitted total is the observed one, which leaves one weight to find.
    """
    from scipy.optimize import minimize_scalar

    necessary = design[:, 1]
    rising, falling = np.array([-necessary.min(), 1.0]), np.array([necessary.max(), -1.0])
    rising, falling = (line * counts.sum() / (design @ line).sum() for line in (rising, falling))
    seen, weights = design[counts > 0], counts[counts > 0]
    weight = minimize_scalar(
        lambda weight: -weights @ np.log(seen @ (weight * rising + (1 - weight) * falling)),
        bounds=(0, 1),
        method="bounded",
        options={"xatol": 1e-10},
    ).x
    return weight * rising + (1 - weight) * falling, bool(min(weight, 1 - weight) < 1e-6)


def _clustered(estimate: Estimate) -> dict[str, float]:
    return {"lower_clustered": estimate.lower, "upper_clustered": estimate.upper}


def _intercept_over(intercept: dict[str, Any], divisor: float, term: str) -> dict[str, Any]:
    """Remark 3.1's ratios. Their intervals carry the intercept's uncertainty alone."""
    bounds = ("value", "lower", "upper", "lower_clustered", "upper_clustered")
    return {"term": term, **{name: intercept[name] / (divisor or np.nan) for name in bounds}}


def binned_counts(patches: pd.DataFrame) -> pd.DataFrame:
    """The mass function of the counts in each bin of m(A), with the bin's size and mean count."""
    binned = patches.assign(centre=(patches["necessary"] // BIN_WIDTH + 0.5) * BIN_WIDTH)
    bins = binned.groupby("centre")["count"].agg(patches="size", mean_count="mean")
    cells = binned.groupby(["centre", "count"]).size().rename("mass").reset_index()
    table = cells.join(bins, on="centre")
    return table.assign(mass=table["mass"] / table["patches"])
