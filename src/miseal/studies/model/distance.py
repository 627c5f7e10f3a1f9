"""The marginal likelihood of the interaction distance R, on a fixed grid of R / h."""

from dataclasses import asdict, replace

import numpy as np
import pandas as pd

from miseal.base.records import AnalysedPrint, Array
from miseal.base.seeds import stream
from miseal.pipeline.paper.print_model import Radii
from miseal.process.strauss.collapsed import sample_collapsed
from miseal.process.strauss.control import CollapsedControl
from miseal.process.strauss.evidence import marginal_likelihood
from miseal.process.strauss.model import Model, Parameters, Priors
from miseal.process.strauss.pattern import prepare
from miseal.process.strauss.simulation import replicates, simulate_superposition
from miseal.process.strauss.table import Table, build_table
from miseal.studies.model.configured import Settings, model_and_priors, simulated_basis
from miseal.studies.model.pair_correlation import DISTANCES, PairCorrelation
from miseal.studies.tables import Tables

RATIOS = tuple(np.arange(1.5, 7.1, 0.5).tolist())
"""The values of R / h, all equally likely beforehand."""
TRUE_RATIOS = (2.0, 3.0, 5.0)
TABLE_EFFORT = 0.25
"""For a print's own tables. Those that simulated patterns share get full effort."""
FIT_CONTROL = CollapsedControl(iterations=1_000, burn_in=200, chains=1)
OBSERVED = "observed"


def with_ratio(model: Model, ratio: float) -> Model:
    """The same model with R = `ratio` * h."""
    return replace(model, interaction_distance=ratio * model.hard_core)


def scan_print(
    points: Array,
    model: Model,
    priors: Priors,
    configured: float,
    scale: float,
    draws: int,
    rng: np.random.Generator,
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The evidence at each of `RATIOS` and the `configured` one, and the pair correlations.

    The curves are the `observed` one and, `fitted` at each ratio's posterior means, that of `draws`
    simulations. Making them all now lets the cohort choose a ratio without a second pass.
    """
    priors = replace(priors, label_prior="none")
    points = prepare(points, model, priors).points
    estimate = PairCorrelation(model.intensity + priors.lambda_0, scale)

    def curve(patterns: list[Array], name: str, ratio: float) -> pd.DataFrame:
        found = estimate(patterns)
        values = {"r": DISTANCES, "g": found.mean(), "pairs": found.pairs.mean()}
        return pd.DataFrame({"curve": name, "ratio": ratio, **values})

    rows, curves = [], [curve([points], OBSERVED, np.nan)]
    for ratio in sorted({*RATIOS, configured}):
        candidate = with_ratio(model, ratio)
        table = build_table(candidate, priors, rng, len(points), TABLE_EFFORT)
        posterior = sample_collapsed(points, candidate, priors, rng, FIT_CONTROL, table=table)
        fitted = Parameters(posterior.beta.mean(), posterior.gamma.mean(), posterior.lambda_.mean())
        means = {"beta": fitted.beta, "gamma": fitted.gamma, "lambda": fitted.lambda_ * scale**2}
        found = _evidence(points, table, priors, rng)
        rows.append({"ratio": ratio, **means, **found, "hard_core": model.hard_core / scale})
        curves.append(curve(replicates(candidate, fitted, rng, draws), "fitted", ratio))
    return pd.DataFrame(rows), pd.concat(curves, ignore_index=True)


def scan_simulations(
    model: Model, priors: Priors, patterns: int, rng: np.random.Generator
) -> pd.DataFrame:
    """The evidence at each of `RATIOS` for `patterns` from the priors at each of `TRUE_RATIOS`."""
    tables = {ratio: build_table(with_ratio(model, ratio), priors, rng) for ratio in RATIOS}
    rows = []
    for true_ratio in TRUE_RATIOS:
        for pattern in range(patterns):
            points, _ = simulate_superposition(tables[true_ratio].model, priors.draw(rng), rng)
            which = {"true_ratio": true_ratio, "pattern": pattern}
            rows += [
                {**which, "ratio": ratio, **_evidence(points, table, priors, rng)}
                for ratio, table in tables.items()
            ]
    return pd.DataFrame(rows)


def _evidence(
    points: Array, table: Table, priors: Priors, rng: np.random.Generator
) -> dict[str, float | str]:
    found = marginal_likelihood(points, table.model, priors, rng, table=table)
    return asdict(found) | {"warnings": " ".join(found.warnings)}


def print_tables(
    analysed: AnalysedPrint, key: str, radii: Settings, priors: Settings, draws: int, seed: int
) -> Tables:
    points = analysed.minutiae[["x", "y"]].to_numpy(dtype=float)
    model, rng = model_and_priors(analysed, radii, priors), stream(seed, "distance", key)
    configured = Radii(**radii).interaction_ratio
    evidence, curves = scan_print(points, *model, configured, analysed.fields.scale, draws, rng)
    return {"evidence": evidence.assign(print=analysed.name), "curves": curves}


def simulation_table(
    analysed: AnalysedPrint, radii: Settings, priors: Settings, patterns: int, seed: int
) -> pd.DataFrame:
    model = model_and_priors(analysed, radii, priors)
    evidence = scan_simulations(*model, patterns, stream(seed, "recovery"))
    return evidence.assign(basis=simulated_basis(analysed))
