"""The simulation benchmark (section 6): known parameters and labels, and what MiSeal recovers."""

from typing import Any

import numpy as np
import pandas as pd

from miseal.process.strauss.model import Model, Priors
from miseal.process.strauss.simulation import simulate_superposition

PARAMETERS = ("beta", "gamma", "lambda")


def simulate_case(
    model: Model, priors: Priors, rng: np.random.Generator
) -> tuple[pd.DataFrame, dict[str, float]]:
    """A superposition with its true labels, and its parameters, drawn from the priors."""
    truth = priors.draw(rng)
    points, necessary = simulate_superposition(model, truth, rng)
    table = pd.DataFrame({"x": points[:, 0], "y": points[:, 1], "truly_necessary": necessary * 1})
    return table, {"beta": truth.beta, "gamma": truth.gamma, "lambda": truth.lambda_}


def score_case(labels: pd.DataFrame, summary: dict[str, Any]) -> dict[str, Any]:
    """Truth beside estimate. A point is called necessary when its probability exceeds a half."""
    row: dict[str, Any] = {"points": len(labels)}
    for name in PARAMETERS:
        truth, estimate = summary["truth"][name], summary[name]
        row |= {
            f"{name}_true": truth,
            f"{name}_mean": estimate["mean"],
            f"{name}_q05": estimate["q05"],
            f"{name}_q95": estimate["q95"],
            f"{name}_covered": estimate["q05"] <= truth <= estimate["q95"],
            f"{name}_overestimated": estimate["mean"] > truth,
        }
    necessary = labels["truly_necessary"].astype(bool)
    probability = labels["p_necessary"].astype(float)
    return row | {
        "random_true": int((~necessary).sum()),
        "random_mean": summary["n_random"]["mean"],
        "accuracy": ((probability > 0.5) == necessary).mean(),
        "accuracy_if_all_necessary": necessary.mean(),
        "brier": ((probability - necessary) ** 2).mean(),
    }
