"""From the evidence at each R / h to posteriors and Bayes factors, for a print or a cohort.

An evidence table has the rows of `distance.scan_print` with `print` and `finger`.
A finger counts once: its log evidence is the mean of its impressions'.
"""

import numpy as np
import pandas as pd
from scipy.special import softmax

from miseal.base.records import Array
from miseal.studies.intervals import LEVEL, Estimate, around, t_quantile
from miseal.studies.model.distance import OBSERVED, RATIOS

GRID = np.array(RATIOS)
TAILS = np.array([(1 - LEVEL) / 2, (1 + LEVEL) / 2])
RESAMPLES = 2_000


def by_finger(evidence: pd.DataFrame, value: str, error: str) -> tuple[Array, Array]:
    """Each finger's mean of the column `value` and its Monte Carlo error, as (finger, ratio)."""
    groups = evidence.assign(variance=evidence[error] ** 2).groupby(["finger", "ratio"])
    errors = np.sqrt(groups["variance"].sum()) / groups.size()
    return groups[value].mean().unstack().to_numpy(), errors.unstack().to_numpy()


def pooled_posterior(
    evidence: pd.DataFrame, rng: np.random.Generator, shared_tables: bool = False
) -> pd.DataFrame:
    """The posterior of one R / h for all fingers, a row for each ratio of the grid.

    `log_evidence` is relative to its largest; `probability` is averaged over its Monte Carlo
    `error`, which adds up in full where the units rest on `shared_tables`. `bootstrap_share` is how
    often the ratio is the mode when fingers are resampled.
    """
    logs, errors = by_finger(evidence[evidence["ratio"].isin(RATIOS)], "log_evidence", "error")
    total, fingers = logs.sum(axis=0), len(logs)
    error = errors.sum(axis=0) if shared_tables else np.linalg.norm(errors, axis=0)
    shaken = softmax(total + error * rng.standard_normal((RESAMPLES, len(GRID))), axis=1)
    modes = [logs[rng.integers(fingers, size=fingers)].sum(0).argmax() for _ in range(RESAMPLES)]
    shares = np.bincount(modes, minlength=len(GRID)) / RESAMPLES
    return pd.DataFrame(
        {
            "ratio": GRID,
            "log_evidence": total - total.max(),
            "error": error,
            "probability": shaken.mean(axis=0),
            "probability_error": shaken.std(axis=0),
            "bootstrap_share": shares if fingers > 1 else np.nan,
            "fingers": fingers,
        }
    )


def mode_of(posterior: pd.DataFrame, weight: str = "probability") -> Estimate:
    """The ratio with most evidence, and the central 95% interval of the column `weight`."""
    ratios, mass = posterior["ratio"].to_numpy(), posterior[weight].to_numpy()
    mode = float(ratios[np.argmax(posterior["log_evidence"].to_numpy())])
    if np.isnan(mass).any():
        return Estimate(mode)
    return Estimate(mode, *ratios[np.searchsorted(np.cumsum(mass), TAILS)].tolist())


def with_probability(evidence: pd.DataFrame) -> pd.DataFrame:
    """Add each print's own posterior over the grid; it is empty at a ratio off the grid."""
    logs = evidence["log_evidence"].where(evidence["ratio"].isin(RATIOS))
    odds = np.exp(logs - logs.groupby(evidence["print"]).transform("max"))
    return evidence.assign(probability=odds / odds.groupby(evidence["print"]).transform("sum"))


def print_modes(evidence: pd.DataFrame) -> pd.DataFrame:
    """Each print's own best R / h, its 95% interval, and whether it is at an end of the grid."""
    on_grid = with_probability(evidence).dropna(subset="probability")
    rows = [(*key, *mode_of(group)) for key, group in on_grid.groupby(["print", "finger"])]
    modes = pd.DataFrame(rows, columns=["print", "finger", "mode", "lower", "upper"])
    return modes.assign(at_edge=modes["mode"].isin(GRID[[0, -1]]))


def pooled_bayes_factor(evidence: pd.DataFrame, ratio: float) -> tuple[Estimate, float, int]:
    """The sum over fingers of the finite log Bayes factors at one ratio.

    With its interval over fingers come its Monte Carlo error and the number of fingers.
    """
    finite = evidence[(evidence["ratio"] == ratio) & np.isfinite(evidence["log_bayes_factor"])]
    if finite.empty:
        return Estimate(np.nan), np.nan, 0
    logs, errors = by_finger(finite, "log_bayes_factor", "bayes_factor_error")
    fingers = len(logs)
    half = t_quantile(fingers) * logs.std(ddof=1) * np.sqrt(fingers) if fingers > 1 else np.nan
    return around(logs.sum(), half), float(np.linalg.norm(errors)), fingers


def compared_curves(curves: pd.DataFrame, configured: float, chosen: float) -> pd.DataFrame:
    """Of a print's curves, the `observed` one and those under the `configured` and `chosen` R."""
    named = {"configured": configured, "chosen": chosen}
    fitted = [curves[curves["ratio"] == ratio].assign(curve=name) for name, ratio in named.items()]
    return pd.concat([curves[curves["curve"] == OBSERVED], *fitted])
