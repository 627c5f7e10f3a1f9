"""The level and power of the envelope tests, on simulated patterns that are fitted anew."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import compress
from typing import NamedTuple

import numpy as np
import pandas as pd

from miseal.base.records import AnalysedPrint, Array
from miseal.base.seeds import stream
from miseal.process.strauss.collapsed import sample_collapsed
from miseal.process.strauss.control import CollapsedControl
from miseal.process.strauss.model import Model, Parameters, Priors
from miseal.process.strauss.simulation import simulate_superposition
from miseal.process.strauss.table import Table, build_table
from miseal.studies.intervals import share_estimate
from miseal.studies.model.beside_control import with_control
from miseal.studies.model.configured import Settings, model_and_priors, simulated_basis
from miseal.studies.model.distance import with_ratio
from miseal.studies.model.envelope import ALPHA, envelope_test
from miseal.studies.model.model_fit import (
    SUMMARY_COLUMNS,
    cohort_test,
    envelope_table,
    fit_curves,
    fit_summary,
    outcome,
    posterior_draw,
    tested_summary,
)
from miseal.studies.model.pair_correlation import Curves, PairCorrelation
from miseal.studies.paper.pair_correlation import REFERENCE_STRAUSS
from miseal.studies.roster import fingers_by_key
from miseal.studies.tables import Tables, basis_of, resting_on

COHORT_SIZE = 10
MOST_DRAWS = 99
"""A test's level does not depend on the number of simulations, and its cost does."""
CONTROL = CollapsedControl(iterations=100, burn_in=100, chains=1)


class Scenario(NamedTuple):
    """How patterns are made and tested."""

    note: str
    cohorts: float
    """For each of the `level_patterns`."""
    common_theta: bool = False
    """All patterns have the paper's beta 1.9 and gamma 0.37, and lambda_0, not a prior draw."""
    stretch: float = 1.0
    """The true R over the fitted one."""
    plug_in: bool = False


SCENARIOS = {
    "level": Scenario("theta from the priors.", 0.5),
    "level, plug-in": Scenario("Simulated at the posterior mean instead.", 0.25, plug_in=True),
    "level, common theta": Scenario(
        "All at the paper's beta and gamma: the model is right and the priors are not.",
        0.25,
        common_theta=True,
    ),
    "power, R doubled": Scenario(
        "As the last, with twice the fitted R.", 0.125, common_theta=True, stretch=2
    ),
}


def simulated_tests(
    model: Model, priors: Priors, scale: float, patterns: int, draws: int, rng: np.random.Generator
) -> pd.DataFrame:
    """The p-value of every `print` test and `cohort` test in every scenario."""
    priors = replace(priors, label_prior="none")
    table, estimate = build_table(model, priors, rng), tested_summary(model, scale)
    draws, rows = min(draws, MOST_DRAWS), []
    for name, scenario in SCENARIOS.items():
        true_ratio = scenario.stretch * model.interaction_distance / model.hard_core
        true_model = with_ratio(model, true_ratio)
        for cohort in range(max(round(scenario.cohorts * patterns), 1)):
            fingers = [
                _refitted(scenario, true_model, table, priors, estimate, draws, rng)
                for _ in range(COHORT_SIZE)
            ]
            rows += [(name, "print", cohort, envelope_test(curves.g).p) for curves in fingers]
            rows.append((name, "cohort", cohort, cohort_test(fingers).p))
    return pd.DataFrame(rows, columns=["scenario", "test", "cohort", "p"])


def _refitted(
    scenario: Scenario,
    true_model: Model,
    table: Table,
    priors: Priors,
    estimate: PairCorrelation,
    draws: int,
    rng: np.random.Generator,
) -> Curves:
    common = Parameters(REFERENCE_STRAUSS["beta"], REFERENCE_STRAUSS["gamma"], priors.lambda_0)
    truth = common if scenario.common_theta else priors.draw(rng)
    points, _ = simulate_superposition(true_model, truth, rng)
    posterior = sample_collapsed(points, table.model, priors, rng, CONTROL, table=table)
    mean = Parameters(posterior.beta.mean(), posterior.gamma.mean(), posterior.lambda_.mean())
    theta = mean if scenario.plug_in else posterior_draw(posterior, rng)
    return fit_curves(points, table.model, theta, estimate, draws, rng)


def rejection_rates(tests: pd.DataFrame) -> pd.DataFrame:
    """The share of each `scenario`'s and `test`'s p-values that reject, as headline rows."""
    rows = []
    for (name, test), group in tests.groupby(["scenario", "test"], sort=False):
        share = share_estimate(int((group["p"] <= ALPHA).sum()), len(group))
        unit = "prints" if test == "print" else f"cohorts of {COHORT_SIZE}"
        quantity = f"{name}: share of {unit} rejected at {ALPHA:.0%}"
        rows.append((name, test, quantity, *share, len(group), SCENARIOS[str(name)].note))
    return pd.DataFrame(rows, columns=["scenario", "test", *SUMMARY_COLUMNS])


def simulation_table(
    analysed: AnalysedPrint, radii: Settings, priors: Settings, patterns: int, draws: int, seed: int
) -> pd.DataFrame:
    model, rng = model_and_priors(analysed, radii, priors), stream(seed, "envelope level")
    tests = simulated_tests(*model, analysed.fields.scale, patterns, draws, rng)
    return tests.assign(basis=simulated_basis(analysed))


def fit_tables(
    prints: pd.DataFrame,
    null_prints: pd.DataFrame,
    curves: Mapping[str, tuple[Array, Array]],
    simulations: pd.DataFrame,
    draws: int,
) -> Tables:
    """Test each print, the cohort on one impression a finger, and the all-random prints."""
    found, summaries = dict[str, pd.DataFrame](), []
    for roster, prefix in ((prints, ""), (null_prints, "null_")):
        fingers, names = fingers_by_key(roster), roster.set_index("key")["name"]
        tests = pd.DataFrame(
            {"print": names[key], "finger": finger, **outcome(envelope_test(curves[key][0]))}
            for key, finger in fingers.items()
        )
        tests["pooled"] = ~tests["finger"].duplicated()
        cohort = cohort_test(Curves(*curves[key]) for key in compress(fingers, tests["pooled"]))
        summaries.append(fit_summary(tests, cohort, draws))
        own = {f"{prefix}tests": tests, f"{prefix}envelope": envelope_table(cohort)}
        found |= resting_on(basis_of(roster), **own)
    rates = rejection_rates(simulations).assign(basis=basis_of(simulations))
    summary = with_control(summaries[0], summaries[1], basis_of(prints), basis_of(null_prints))
    headline = pd.concat([summary, rates.drop(columns=["scenario", "test"])])
    return found | {"rates": rates, "headline": headline}
