"""What MiSeal found on each real print (Figure 8), as one row per print."""

import math
from typing import Any

import pandas as pd
from scipy.spatial.distance import pdist

from miseal.base.records import Fields
from miseal.process.strauss.model import Parameters

POSTERIOR_MEANS = ("beta", "gamma", "lambda", "n_random")
TUNING = (
    "acceptance_rate",
    "proposal_sigma_beta",
    "proposal_sigma_gamma",
    "proposal_correlation",
    "autocorrelation_time",
)


def posterior_mean(summary: dict[str, Any]) -> Parameters:
    """The fitted model's parameters."""
    return Parameters(*(summary[name]["mean"] for name in ("beta", "gamma", "lambda")))


def monte_carlo_error(summary: dict[str, Any], name: str) -> float:
    """Of a posterior mean: sd / sqrt(ESS), with the error of the collapsed sampler's table.

    It is NaN for a chain that is too short, or whose parameters never moved.
    """
    draws = summary[name]
    if draws["ess"] is None:
        # A count can rightly be constant.
        return 0.0 if draws["sd"] == 0 and name == "n_random" else math.nan
    of_table = summary.get("details", {}).get("table", {}).get("error", {}).get(name) or 0
    return math.hypot(draws["sd"] / math.sqrt(draws["ess"]), of_table)


def fit_row(labels: pd.DataFrame, summary: dict[str, Any], fields: Fields) -> dict[str, Any]:
    """Posterior means, mixing and the pattern's geometry; lengths and lambda are at 500 dpi."""
    distances = pdist(labels[["x", "y"]].to_numpy(dtype=float))
    radii, scale = summary["radii"], fields.scale
    mixing = pd.DataFrame([summary[name] for name in ("beta", "gamma", "lambda")], dtype=float)
    return {
        "minutiae": summary["n_points"],
        "in_window": summary["n_used"],
        "beta": summary["beta"]["mean"],
        "gamma": summary["gamma"]["mean"],
        "lambda": summary["lambda"]["mean"] * scale**2,
        "n_random": summary["n_random"]["mean"],
        "smallest_ess": mixing["ess"].min(),
        "largest_rhat": mixing["rhat"].max(),
        "ridge_spacing": fields.ridge_spacing / scale,
        "hard_core": radii["hard_core"] / scale,
        "interaction_distance": radii["interaction_distance"] / scale,
        "pairs": len(distances),
        "pairs_within_r": int((distances <= radii["interaction_distance"]).sum()),
        **_tuning(summary),
        **{
            f"{name}_mcse": monte_carlo_error(summary, name) * (scale**2 if name == "lambda" else 1)
            for name in POSTERIOR_MEANS
        },
    }


def _tuning(summary: dict[str, Any]) -> dict[str, float]:
    """What only the paper's sampler has: its proposal, acceptance and autocorrelation time."""
    if summary["sampler"] == "collapsed":
        return dict.fromkeys(TUNING, math.nan)
    details = summary["details"]
    proposal, ess = details["proposal"], summary["n_random"]["ess"]
    values = (
        summary["acceptance"]["beta_gamma"],
        *(proposal[name] for name in ("sigma_log_beta", "sigma_log_gamma", "correlation")),
        details["iterations"] / ess if ess else math.nan,
    )
    return dict(zip(TUNING, values, strict=True))
