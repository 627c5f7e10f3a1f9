"""A run's numbers with their Monte Carlo errors: how far another seed could move each."""

import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from miseal.io.tables import read_own_table
from miseal.store.documents import read_document
from miseal.studies.intervals import NORMAL_QUANTILE
from miseal.studies.paper.fits import POSTERIOR_MEANS, monte_carlo_error
from miseal.studies.roster import fingers_by_key

# The rows of the comparison, by what makes them vary. The others are the sampler's tuning, claims
# in words that follow from these, and single counts whose error is not known.
FIXED_BY_THE_PRINTS = (
    *("prints", "regression_slope", "regression_intercept", "patch_area", "minutiae_per_patch"),
    *("random_share", "lambda_0", "hard_core", "minutiae_per_print", "share_of_pairs_within_r"),
    *("strong_inhibition_range", "moderate_inhibition_range"),
)
OF_LABEL_PAIRS = ("fisher_rejection_share", "matthews_correlation", "kl_divergence_bits")
OF_SIMULATIONS = (
    *("beta_covered", "gamma_covered", "lambda_covered"),
    *("beta_overestimated", "gamma_overestimated"),
)
OF_TWINS = ("share_positive", "mean_relative_gain", "gain_beyond_shuffled")
DRAWS_PER_DEGREE = 5
"""An error that is estimated from a chain counts a degree of freedom for so many effective draws.
That is cautious, since a short chain overrates its own effective sample size."""


class Number(NamedTuple):
    value: float
    error: float
    """Its standard error over seeds; infinite if the run cannot tell."""
    degrees_of_freedom: float = math.inf
    """Of the estimate of that error."""


Numbers = dict[str, Number]


def has_summaries(folder: Path) -> bool:
    return any(folder.glob("prints/*/summary.json"))


def print_numbers(folder: Path, from_summaries: bool) -> dict[str, Numbers]:
    """Each print's posterior means, by its name, from its summary or from the table of fits."""
    if from_summaries:
        summaries = map(read_document, sorted(folder.glob("prints/*/summary.json")))
        return {summary["name"]: dict(_of_summary(summary)) for summary in summaries}
    fits = _table(folder, "fits")
    if "beta_mcse" not in fits:
        return {}
    return {
        row["print"]: {
            name: _of_chain(row[name], row[f"{name}_mcse"], row["smallest_ess"])
            for name in POSTERIOR_MEANS
        }
        for row in fits.to_dict("records")
    }


def _of_summary(summary: dict[str, Any]) -> Iterator[tuple[str, Number]]:
    for name in POSTERIOR_MEANS:
        if (draws := summary.get(name)) and draws["mean"] is not None:
            yield name, _of_chain(draws["mean"], monte_carlo_error(summary, name), draws["ess"])
    if share := (summary.get("signed") or {}).get("share_random"):
        error = monte_carlo_error(summary["signed"], "share_random")
        yield "the signed model's share_random", _of_chain(share["mean"], error, share["ess"])


def _of_chain(value: float, error: float, ess: float | None) -> Number:
    degrees = 1.0 if ess is None or math.isnan(ess) else max(ess / DRAWS_PER_DEGREE, 1.0)
    return Number(value, math.inf if math.isnan(error) else error, degrees)


def mean_of(numbers: list[Number]) -> Number:
    """Of independent numbers. It shows a small shift that they all share."""
    error, degrees = combined_error(numbers)
    return Number(float(np.mean([n.value for n in numbers])), error / len(numbers), degrees)


def combined_error(numbers: list[Number]) -> tuple[float, float]:
    """The standard error of their sum or difference, and its degrees of freedom after Welch."""
    variance = sum(number.error**2 for number in numbers)
    if not 0 < variance < math.inf:
        return math.sqrt(variance), math.inf
    spread = sum((n.error**2 / variance) ** 2 / n.degrees_of_freedom for n in numbers)
    return math.sqrt(variance), 1 / spread if spread else math.inf


def paper_numbers(folder: Path, same_prints: bool) -> Numbers:
    """The numbers of the comparison with the paper.

    Unless the runs have the `same_prints`, the choice of prints is part of the Monte Carlo error,
    and is read off each number's interval over fingers. It always is for the all-random control.
    """
    rows = _table(folder, "comparison_annotated")
    if rows.empty:
        return {}
    rows, prints = rows.set_index("quantity"), _table(folder, "prints")
    fingers = len(set(fingers_by_key(prints[prints["usable"]]).values()))
    controls = rows.loc["prints", "control"]
    numbers = {}
    for name in (*FIXED_BY_THE_PRINTS, *OF_LABEL_PAIRS, "beta", "gamma"):
        row = rows.loc[name]
        if same_prints and name in FIXED_BY_THE_PRINTS:
            numbers[name] = Number(row["here"], 0.0)
        elif not same_prints or name in OF_LABEL_PAIRS:
            numbers[name] = _of_interval(row["here"], row["lower"], row["upper"], fingers)
        bounds = row["control_lower"], row["control_upper"]
        numbers[f"{name} of the all-random control"] = _of_interval(
            row["control"], *bounds, controls
        )
    for name in OF_SIMULATIONS:
        # The standard error of a share of n is at most that of a half.
        numbers[name] = Number(rows.loc[name, "here"], 0.5 / math.sqrt(rows.loc["prints", "here"]))
    return {name: number for name, number in numbers.items() if not math.isnan(number.error)}


def _of_interval(value: float, lower: float, upper: float, units: int) -> Number:
    """The error is NaN where the interval gives none."""
    reach = max(upper - value, value - lower)
    if not (units > 1 and reach > 0):
        return Number(value, math.nan)
    # The normal quantile, since a resampled interval is not widened for few units as t is.
    return Number(value, reach / NORMAL_QUANTILE, units - 1)


def twin_numbers(folder: Path) -> Numbers:
    """The twin test's statistics, named with their pair so that only the same pair is compared."""
    tests = _table(folder, "twin_test")
    return {
        f"{name} of the twins {row['a']} and {row['b']}": Number(
            row[name],
            max(row[f"{name}_se"], 1 / row["draws"] if name == "share_positive" else 0),
            row["draws"] - 1,
        )
        for row in tests.to_dict("records")
        for name in OF_TWINS
        if name in row
    }


def _table(folder: Path, name: str) -> pd.DataFrame:
    file = folder / "tables" / f"{name}.csv"
    return read_own_table(file) if file.is_file() else pd.DataFrame()
