"""The collapsed sampler: the paper's posterior, with the normalising constant from a table."""

from typing import Any

import numpy as np

from miseal.base.records import Array, Mask
from miseal.process.posterior import Posterior, Progress
from miseal.process.strauss.collapsed_chain import Run, explore
from miseal.process.strauss.control import CollapsedControl
from miseal.process.strauss.evidence import log_evidence_of
from miseal.process.strauss.model import Model, Priors
from miseal.process.strauss.pattern import prepare
from miseal.process.strauss.table import Table

MOST_TABLE_ERROR = 0.1
"""Of a posterior mean, in posterior standard deviations."""


def sample_collapsed(
    points: Array,
    model: Model,
    priors: Priors,
    rng: np.random.Generator,
    control: CollapsedControl = CollapsedControl(),  # noqa: B008 (frozen)
    progress: Progress | None = None,
    table: Table | None = None,
) -> Posterior:
    """Joint draws of the parameters and labels.

    A `table` from `build_table` saves building one. It is never changed:
    if the posterior leaves it, this call builds a larger one for its own use.
    """
    pattern = prepare(points, model, priors)
    run = explore(pattern, model, priors, rng, control, progress, table)
    n_random = len(pattern.points) - run.statistics[..., 0]
    lambda_ = rng.gamma(priors.lambda_shape + n_random, 1 / (priors.lambda_rate + model.area))
    # The paper's label prior depends on the data, so that model has no marginal likelihood.
    proper = priors.label_prior == "none"
    log_evidence, error = (
        log_evidence_of(run, pattern, model, priors, rng) if proper else [None] * 2
    )
    table_details = _table_details(run)
    details = {
        "sampler": "collapsed",
        "iterations": int(control.iterations),
        "burn_in": int(control.burn_in),
        "chains": int(control.chains),
        "thinning": int(control.thinning),
        "table": table_details,
        "log_evidence": log_evidence,
        "log_evidence_error": error,
    }
    warnings = run.warnings
    for name, draws in zip(("beta", "gamma"), run.strauss.T, strict=True):
        if table_details["error"][name] > MOST_TABLE_ERROR * draws.std():
            warnings += (
                "The collapsed sampler relies on a table of simulated values, whose random error "
                f"moves the mean of {name} by about {table_details['error'][name]:.2g}. To check "
                "the result, compare with the auxiliary sampler.",
            )
    theta = np.dstack([run.strauss, lambda_])
    return pattern.posterior(theta, run.labels, {"labels": run.flip_rate}, details, warnings)


def _table_details(run: Run) -> dict[str, Any]:
    """An error e in log Z moves the posterior mean of f by -Cov(f, e)."""
    strauss = run.strauss.reshape(-1, 2)
    labels: Mask = run.labels.reshape(len(strauss), run.labels.shape[-1])
    errors = run.table.errors(*strauss.T)
    level = errors.mean(axis=0)

    def shifts(values: Array) -> Array:
        covariance = values.T.astype(np.float32) @ (errors - level).astype(np.float32)
        return np.linalg.norm(covariance, axis=1) / len(strauss)

    beta, gamma = shifts(strauss - strauss.mean(axis=0)).tolist()
    return {
        "error": {
            "log_z": float(np.linalg.norm(level)),
            "beta": beta,
            "gamma": gamma,
            "p_necessary": float(shifts(labels).max(initial=0)),
        },
        "misfit": run.table.misfit,
        "uncovered": run.uncovered,
        "tables_built": run.tables_built,
        "steps": run.table.steps,
    }
