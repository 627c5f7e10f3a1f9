"""What MiSeal found on each real print (Figure 8), as one row a print."""

import math
from typing import Any

import pandas as pd
from scipy.spatial.distance import pdist

from miseal.base.records import Fields
from miseal.process.strauss.model import Parameters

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
