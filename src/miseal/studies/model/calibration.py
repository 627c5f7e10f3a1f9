"""Simulation-based calibration of the collapsed sampler's two label priors."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from miseal.base.records import AnalysedPrint, Array, Mask
from miseal.base.seeds import stream
from miseal.process.posterior import Posterior
from miseal.process.strauss.collapsed import sample_collapsed
from miseal.process.strauss.control import CollapsedControl
from miseal.process.strauss.model import LABEL_PRIORS, Model, Parameters, Priors
from miseal.process.strauss.simulation import simulate_superposition
from miseal.process.strauss.table import build_table
from miseal.studies.intervals import Estimate, mean_estimate, ratio_estimate, share_estimate
from miseal.studies.model.configured import Settings, model_and_priors, simulated_basis
from miseal.studies.tables import Tables, resting_on

PARAMETERS = ("beta", "gamma", "lambda")
RANKED = (*PARAMETERS, "n_random")
RANK_DRAWS, RANK_SPACING, RANK_BINS = 99, 20, 10
"""The truth is ranked among this many draws, this many sweeps apart."""
CONTROL = CollapsedControl(iterations=RANK_DRAWS * RANK_SPACING, burn_in=200, chains=1)
CREDIBLE_LEVEL = 0.9
RELIABILITY_BINS = 10


def calibrate(
    model: Model, priors: Priors, patterns: int, rng: np.random.Generator
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A row for each pattern and label prior, and one for each point and label prior.

    theta comes from the priors, and both label priors see the same patterns.
    """
    table = build_table(model, priors, rng)
    cases, labels = [], []
    for pattern in range(patterns):
        truth = priors.draw(rng)
        points, necessary = simulate_superposition(model, truth, rng)
        for label_prior in LABEL_PRIORS:
            chosen = replace(priors, label_prior=label_prior)
            posterior = sample_collapsed(points, model, chosen, rng, CONTROL, table=table)
            which = {"label_prior": label_prior, "pattern": pattern}
            cases.append(which | _score(posterior, truth, necessary, rng))
            found = {"p_necessary": posterior.p_necessary, "necessary": necessary}
            labels.append(pd.DataFrame(which | found)[posterior.used])
    return pd.DataFrame(cases), pd.concat(labels, ignore_index=True)


def _score(
    posterior: Posterior, truth: Parameters, necessary: Mask, rng: np.random.Generator
) -> dict[str, Any]:
    p, necessary = posterior.p_necessary[posterior.used], necessary[posterior.used]
    row: dict[str, Any] = {
        "points": len(p),
        "squared_error": np.sum((p - necessary) ** 2),
        "expected_squared_error": np.sum(p * (1 - p)),
    }
    all_draws = posterior.beta, posterior.gamma, posterior.lambda_, posterior.n_random
    truths = truth.beta, truth.gamma, truth.lambda_, int(np.sum(~necessary))
    for name, draws, true in zip(RANKED, all_draws, truths, strict=True):
        row[f"{name}_true"], row[f"{name}_mean"] = true, draws.mean()
        row[f"{name}_rank"] = rank_of(true, draws.ravel()[::RANK_SPACING], rng)
        if name in PARAMETERS:
            lower, upper = np.quantile(draws, [(1 - CREDIBLE_LEVEL) / 2, (1 + CREDIBLE_LEVEL) / 2])
            row[f"{name}_covered"] = bool(lower <= true <= upper)
    return row


def rank_of(true: float, draws: Array, rng: np.random.Generator) -> int:
    """How many draws lie below the truth. Ties fall at random, which keeps a count's rank even."""
    return int(np.sum(draws < true) + rng.integers(np.sum(draws == true) + 1))


def rank_histograms(cases: pd.DataFrame) -> pd.DataFrame:
    """The `patterns` in each bin of ranks, the 95% range of an even bin, and Pearson's test."""
    from scipy.stats import binom

    parts = []
    for label_prior, group in cases.groupby("label_prior"):
        expected = len(group) / RANK_BINS
        lower, upper = binom.interval(0.95, len(group), 1 / RANK_BINS)
        for name in RANKED:
            counts, edges = np.histogram(group[f"{name}_rank"], RANK_BINS, (0, RANK_DRAWS + 1))
            p = chdtrc(RANK_BINS - 1, np.sum((counts - expected) ** 2) / expected)
            bins = {"rank_from": edges[:-1], "rank_below": edges[1:], "patterns": counts}
            even = {"even_lower": lower, "even_upper": upper, "p_uniform": p}
            parts.append(pd.DataFrame({"label_prior": label_prior, "quantity": name} | bins | even))
    return pd.concat(parts, ignore_index=True)


def reliability(labels: pd.DataFrame) -> pd.DataFrame:
    """The share of truly necessary points in each bin of p_necessary; intervals over patterns."""
    bins = np.minimum(labels["p_necessary"] * RELIABILITY_BINS, RELIABILITY_BINS - 1).astype(int)
    rows = []
    for (label_prior, _), group in labels.groupby(["label_prior", bins]):
        totals = group.groupby("pattern")["necessary"].agg(["sum", "size"])
        share = np.clip(ratio_estimate(totals["sum"], totals["size"]), 0, 1)
        rows.append((label_prior, group["p_necessary"].mean(), len(group), *share))
    columns = ["label_prior", "p_necessary", "points", "necessary", "lower", "upper"]
    return pd.DataFrame(rows, columns=columns)


def calibration_summary(cases: pd.DataFrame, histograms: pd.DataFrame) -> pd.DataFrame:
    """The headline figures of each label prior, beside what a calibrated posterior would give."""
    rows = [
        (label_prior, quantity, *estimate, if_calibrated)
        for label_prior, group in cases.groupby("label_prior")
        for quantity, estimate, if_calibrated in _headlines(
            group, histograms[histograms["label_prior"] == label_prior]
        )
    ]
    columns = ["label_prior", "quantity", "value", "lower", "upper", "if_calibrated"]
    return pd.DataFrame(rows, columns=columns).assign(patterns=cases["pattern"].nunique())


def _headlines(
    cases: pd.DataFrame, histograms: pd.DataFrame
) -> Iterator[tuple[str, Estimate, float]]:
    for name in PARAMETERS:
        covered = share_estimate(int(cases[f"{name}_covered"].sum()), len(cases))
        yield f"{CREDIBLE_LEVEL:.0%} interval covers {name}", covered, CREDIBLE_LEVEL
    for name, p in histograms.groupby("quantity")["p_uniform"].first().items():
        yield f"p-value of uniform ranks, {name}", Estimate(p), np.nan
    found, true = cases["n_random_mean"], cases["n_random_true"]
    yield "random minutiae found", mean_estimate(found), true.mean()
    yield "random minutiae found less true", mean_estimate(found - true), 0.0
    expected = ratio_estimate(cases["expected_squared_error"], cases["points"]).value
    yield "Brier score", ratio_estimate(cases["squared_error"], cases["points"]), expected


def calibration_tables(
    analysed: AnalysedPrint, radii: Settings, priors: Settings, patterns: int, seed: int
) -> Tables:
    model = model_and_priors(analysed, radii, priors)
    cases, labels = calibrate(*model, patterns, stream(seed, "calibration"))
    ranks, basis = rank_histograms(cases), simulated_basis(analysed)
    summary, binned = calibration_summary(cases, ranks), reliability(labels)
    return resting_on(basis, cases=cases, ranks=ranks, reliability=binned, summary=summary)
