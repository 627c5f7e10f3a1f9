"""Summaries of a posterior, and whether its chains can be trusted."""

import math

import numpy as np

from miseal.base.records import Array
from miseal.process.mixing import bulk_ess, rank_rhat
from miseal.process.posterior import Posterior

Summary = dict[str, dict[str, float | None]]

LEAST_ESS = 200
MOST_RHAT = 1.02
LEAST_DRAWS = 8
"""ESS and R-hat need four draws in each half of a chain."""


def summarise(posterior: Posterior) -> Summary:
    """Mean, sd, 90% interval, bulk ESS and rank-normalised split R-hat; None where undefined."""
    quantities = {
        "beta": posterior.beta,
        "gamma": posterior.gamma,
        "lambda": posterior.lambda_,
        "n_random": posterior.n_random,
    }
    return {name: describe_draws(draws) for name, draws in quantities.items()}


def describe_draws(draws: Array) -> dict[str, float | None]:
    """`summarise` for one quantity, as (chain, draw)."""
    draws, ess, rhat = np.asarray(draws, float), math.nan, math.nan
    if draws.shape[1] >= LEAST_DRAWS and np.ptp(draws) > 0:
        half = draws.shape[1] // 2
        chains = draws if len(draws) > 1 else draws[0, : 2 * half].reshape(2, half)
        with np.errstate(divide="ignore", invalid="ignore"):
            ess, rhat = bulk_ess(draws), rank_rhat(chains)
    q05, q95 = np.quantile(draws, [0.05, 0.95])
    sd = draws.std(ddof=1) if draws.size > 1 else math.nan
    values = {"mean": draws.mean(), "sd": sd, "q05": q05, "q95": q95, "ess": ess, "rhat": rhat}
    return {name: float(value) if np.isfinite(value) else None for name, value in values.items()}


def convergence_warnings(summary: Summary) -> tuple[str, ...]:
    """A sentence for each quantity whose ESS or R-hat is poor."""
    warnings = []
    for name, values in summary.items():
        ess, rhat = values["ess"], values["rhat"]
        faults = []
        # The number of random points can rightly be constant; a parameter cannot.
        if ess is None and name != "n_random":
            faults.append("its draws are too few or all alike")
        if ess is not None and ess < LEAST_ESS:
            faults.append(f"its effective sample size is {ess:.0f} (under {LEAST_ESS})")
        if rhat is not None and rhat > MOST_RHAT:
            faults.append(f"its R-hat is {rhat:.3f} (over {MOST_RHAT})")
        if faults:
            warnings.append(
                f"The estimate of {name} is unreliable, as {' and '.join(faults)}: "
                "run more iterations."
            )
    return tuple(warnings)
