"""The distance study's headline table."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from miseal.base.seeds import stream
from miseal.pipeline.paper.print_model import Radii
from miseal.studies.intervals import Estimate, share_estimate
from miseal.studies.model.beside_control import with_control
from miseal.studies.model.configured import Settings
from miseal.studies.model.distance import RATIOS
from miseal.studies.model.distance_pooling import (
    compared_curves,
    mode_of,
    pooled_bayes_factor,
    pooled_posterior,
    print_modes,
    with_probability,
)
from miseal.studies.pooling import POISSON, pool_curves, share_within_band
from miseal.studies.roster import fingers_by_key
from miseal.studies.tables import Tables, basis_of, joined, resting_on

Row = tuple[str, Estimate, float, str]
"""The quantity, its estimate, its Monte Carlo error and a note."""

AT_EDGE = "The mode is at an end of the grid: the best R may lie beyond it."
INFINITE = "A pair lies inside the hard core, or mu is 0 at a minutia: one stray point is enough."
MISFIT = "Any misfit of the Strauss process alone counts as evidence for random minutiae."


def cohort_summary(
    evidence: pd.DataFrame,
    posterior: pd.DataFrame,
    curves: pd.DataFrame,
    configured: float,
    chosen: float | None = None,
) -> pd.DataFrame:
    """What the prints say. `posterior` is their pooled one, and `curves` their pooled curves.

    `chosen` is the posterior's mode, unless these prints are a control for another cohort's.
    """
    ratios = {"configured": configured, "chosen": chosen or mode_of(posterior).value}
    reach = configured * evidence["hard_core"].mean() if "hard_core" in evidence else np.inf
    return _table(
        [
            *_distance_rows(evidence, posterior),
            *_curve_rows(curves, ratios, reach),
            *_bayes_factor_rows(evidence, ratios),
        ]
    )


def _distance_rows(evidence: pd.DataFrame, posterior: pd.DataFrame) -> Iterator[Row]:
    mode, modes = mode_of(posterior), print_modes(evidence)
    best = posterior.set_index("ratio").loc[mode.value]
    edge = AT_EDGE if mode.value in (RATIOS[0], RATIOS[-1]) else ""
    yield "pooled R/h: mode and credible interval", mode, np.nan, edge
    resampled, fingers = mode_of(posterior, "bootstrap_share"), f"Fingers: {best['fingers']:.0f}."
    yield "pooled R/h: mode and bootstrap interval over fingers", resampled, np.nan, fingers
    probability = Estimate(best["probability"])
    yield "posterior probability of that mode", probability, best["probability_error"], ""
    at_edge = f"At an end of the grid in {modes['at_edge'].sum()} of {len(modes)} prints."
    yield "median of the prints' own modes", Estimate(modes["mode"].median()), np.nan, at_edge


def _curve_rows(curves: pd.DataFrame, ratios: dict[str, float], reach: float) -> Iterator[Row]:
    banded = curves.loc[curves["curve"] == "observed", "lower"].notna().any()
    note = "Up to the configured R." if banded else "A band needs two fingers with pairs."
    compared = {
        name: f"the fitted curve in the band, {name} R = {ratio:g}h"
        for name, ratio in ratios.items()
    }
    for name, words in (compared | {POISSON: "the Poisson line in the band"}).items():
        share = Estimate(share_within_band(curves, name, reach) if banded else np.nan)
        yield f"share of distances with {words}", share, np.nan, note


def _bayes_factor_rows(evidence: pd.DataFrame, ratios: dict[str, float]) -> Iterator[Row]:
    logs = evidence.loc[evidence["ratio"] == ratios["configured"], "log_bayes_factor"]
    infinite = Estimate(float(np.isinf(logs).sum()))
    quantity = "prints with an infinite Bayes factor for random minutiae"
    yield quantity, infinite, np.nan, f"Of {len(logs)}. {INFINITE}"
    for name, ratio in ratios.items():
        total, error, fingers = pooled_bayes_factor(evidence, ratio)
        logs = evidence.loc[evidence["ratio"] == ratio, "log_bayes_factor"]
        logs = logs[np.isfinite(logs)]
        note = f"Fingers: {fingers}. Above 0 in {(logs > 0).sum()} of {len(logs)} prints. {MISFIT}"
        yield f"pooled ln Bayes factor of the others, {name} R = {ratio:g}h", total, error, note
        each = Estimate(*(bound / (fingers or np.nan) for bound in total))
        yield f"ln Bayes factor a finger, {name} R = {ratio:g}h", each, np.nan, ""


def recovery(evidence: pd.DataFrame, rng: np.random.Generator) -> tuple[pd.DataFrame, pd.DataFrame]:
    """From `scan_simulations`, the pooled posterior for each `true_ratio`, and headline rows."""
    posteriors, rows = [], []
    units = evidence.assign(print=evidence["pattern"], finger=evidence["pattern"])
    for true, group in units.groupby("true_ratio"):
        posterior, modes = pooled_posterior(group, rng, shared_tables=True), print_modes(group)
        posteriors.append(posterior.assign(true_ratio=true))
        covered = int(((modes["lower"] <= true) & (modes["upper"] >= true)).sum())
        note = (
            f"Patterns: {len(modes)}. A single one's mode is right in {sum(modes['mode'] == true)}."
        )
        case, share = f"simulated R = {true:g}h", share_estimate(covered, len(modes))
        rows += [
            (f"{case}: pooled mode and credible interval", mode_of(posterior), np.nan, note),
            (f"{case}: a single pattern's 95% interval covers it", share, np.nan, ""),
        ]
    return pd.concat(posteriors, ignore_index=True), _table(rows)


def _table(rows: list[Row]) -> pd.DataFrame:
    return pd.DataFrame(
        [(quantity, *estimate, error, note) for quantity, estimate, error, note in rows],
        columns=["quantity", "value", "lower", "upper", "monte_carlo_error", "note"],
    )


def distance_tables(
    prints: pd.DataFrame,
    null_prints: pd.DataFrame,
    evidence: Tables,
    curves: Tables,
    simulations: pd.DataFrame,
    radii: Settings,
    seed: int,
) -> Tables:
    """Pool the evidence over fingers, and compare the fitted pair correlations."""
    ratios = {"configured": Radii(**radii).interaction_ratio}
    found, summaries = dict[str, pd.DataFrame](), []
    for roster, kind in ((prints, ""), (null_prints, "null ")):
        fingers = fingers_by_key(roster)
        each = joined(evidence, fingers)
        posterior = pooled_posterior(each, stream(seed, f"pooled {kind}distance"))
        ratios.setdefault("chosen", mode_of(posterior).value)
        compared = {key: compared_curves(curves[key], **ratios) for key in fingers}
        pooled = pool_curves(joined(compared, fingers), unit="finger")
        pooled["ratio"] = pooled["curve"].map(ratios)
        summaries.append(cohort_summary(each, posterior, pooled, **ratios))
        own = {"null_posterior": posterior, "null_curves": pooled}
        if not kind:
            own = {"posterior": posterior, "curves": pooled, "modes": print_modes(each)}
            own["evidence"] = with_probability(each)
        found |= resting_on(basis_of(roster), **own)
    recovered, checks = recovery(simulations, stream(seed, "pooled recovery"))
    found |= resting_on(basis_of(simulations), recovery=recovered, checks=checks)
    summary = with_control(summaries[0], summaries[1], basis_of(prints), basis_of(null_prints))
    return found | {"headline": pd.concat([summary, found["checks"]])}
