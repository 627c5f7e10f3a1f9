"""The distance study: the evidence for each R, what it does to the fit, and its recovery."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from miseal.figures.paper.pair_correlation import draw_band, draw_curve
from miseal.figures.style import BLUE, GREEN, GREY, ORANGE, PURPLE, RED, new_figure, say, styled

MOST_LINES = 100
RATIO = "interaction distance $R/h$"


@styled
def study_distance(
    evidence: pd.DataFrame,
    posterior: pd.DataFrame,
    curves: pd.DataFrame,
    recovery: pd.DataFrame,
    basis: str,
    null_posterior: pd.DataFrame | None = None,
    null_curves: pd.DataFrame | None = None,
) -> Figure:
    """Five panels; all but the last are about the cohort."""
    figure = new_figure(5.2, basis)
    panels = figure.subplot_mosaic("aabbcc;dddeee")
    ratios = curves.groupby("curve")["ratio"].first()
    _posteriors(panels["a"], evidence, posterior)
    _log_evidence(panels["b"], posterior, "black", f"{posterior['fingers'].iloc[0]} fingers")
    if null_posterior is not None:
        label = f"{null_posterior['fingers'].iloc[0]} all-random prints"
        _log_evidence(panels["b"], null_posterior, ORANGE, label)
        panels["b"].legend(loc="best")
    panels["b"].set_title("(b) Pooled evidence")
    _bayes_factors(panels["c"], evidence[evidence["ratio"] == ratios["configured"]])
    axes = panels["d"]
    draw_curve(axes, curves, "observed", color="black", label="minutiae")
    if null_curves is not None:
        draw_curve(axes, null_curves, "observed", color=ORANGE, label="all-random prints")
    draw_band(axes, curves)
    for name, colour, dashes in (("configured", GREY, "-."), ("chosen", RED, "--")):
        label = f"fitted, {name} $R = {ratios[name]:g}h$"
        draw_curve(axes, curves, name, color=colour, linestyle=dashes, label=label)
    axes.set_title("(d) Pooled pair correlation")
    axes.set_ylim(top=1.4 * axes.get_ylim()[1])
    axes.legend(loc="upper right", ncols=2, columnspacing=0.6, handlelength=1.4, borderaxespad=0)
    axes = panels["e"]
    for (true, pooled), colour in zip(
        recovery.groupby("true_ratio"), (GREEN, BLUE, PURPLE), strict=True
    ):
        _log_evidence(axes, pooled, colour, f"true $R = {true:g}h$")
        axes.axvline(pooled["true_ratio"].iloc[0], color=colour, linestyle=":", linewidth=0.8)
    axes.set_title(f"(e) Recovery, pooling {recovery['fingers'].iloc[0]} simulated patterns")
    axes.legend(loc="lower left", frameon=True, edgecolor="none")
    return figure


def _posteriors(axes: Axes, evidence: pd.DataFrame, posterior: pd.DataFrame) -> None:
    each = evidence.dropna(subset="probability").pivot_table("probability", "ratio", "print")
    lines = axes.plot(each.iloc[:, :MOST_LINES], color="0.7", linewidth=0.4)
    lines[0].set_label("a print")
    ratio, shares = posterior["ratio"], posterior["bootstrap_share"]
    axes.bar(ratio, shares, 0.35, color=BLUE, alpha=0.5, label="best in resamples", zorder=2)
    axes.plot(ratio, posterior["probability"], "ko", ms=3, label="pooled")
    axes.set(title="(a) Posterior", xlabel=RATIO, ylabel="probability", ylim=(-0.02, 1.35))
    axes.set_yticks(np.linspace(0, 1, 6))
    axes.legend(loc="upper right", borderaxespad=0, labelspacing=0.2)


def _log_evidence(axes: Axes, pooled: pd.DataFrame, colour: str, label: str = "") -> None:
    values = pooled["ratio"], pooled["log_evidence"], 2 * pooled["error"]
    axes.errorbar(*values, fmt="o-", ms=2.5, color=colour, elinewidth=0.8, label=label)
    axes.set(xlabel=RATIO, ylabel="ln evidence, less its maximum")


def _bayes_factors(axes: Axes, evidence: pd.DataFrame) -> None:
    logs = evidence["log_bayes_factor"].to_numpy()
    finite = np.sort(logs[np.isfinite(logs)])
    if not len(finite):
        say(axes, "(c) Every Bayes factor is infinite.")
        return
    axes.axvline(0, color="black", linestyle=":")
    axes.plot(finite, np.arange(len(finite)) + 1, "o", ms=2.5, color=BLUE)
    axes.yaxis.get_major_locator().set_params(integer=True)  # type: ignore[call-arg]
    axes.set(xlabel="ln Bayes factor", ylim=(0, len(finite) + 1))
    axes.set_ylabel(f"prints, sorted by factor\n(infinite for {len(logs) - len(finite)} more)")
    axes.set_title("(c) Any random minutiae?")
