"""The fit study: the cohort's global envelope, the prints' p-values, and the tests' level."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from miseal.figures.estimates import draw_estimates
from miseal.figures.style import BLUE, GREY, ORANGE, PURPLE, RED, new_figure, styled
from miseal.studies.model.envelope import ALPHA


@styled
def study_fit(
    tests: pd.DataFrame,
    envelope: pd.DataFrame,
    rates: pd.DataFrame,
    alpha: float = ALPHA,
    basis: str = "",
    null_envelope: pd.DataFrame | None = None,
) -> Figure:
    """`alpha` is the tests' nominal level."""
    figure = new_figure(5.0, basis)
    panels = figure.subplot_mosaic("aa;bc", height_ratios=(1.15, 1))
    if null_envelope is not None:
        label = f"all-random prints (their own test: p = {null_envelope['p'].iloc[0]:.3g})"
        panels["a"].plot(null_envelope["r"], null_envelope["observed"], color=ORANGE, label=label)
    _envelope(panels["a"], envelope, alpha)
    axes = panels["b"]
    axes.axline((0, 0), slope=1, color="black", linestyle=":", label="if the model fits")
    shares = np.linspace(0, 1, len(tests) + 1)
    axes.step([0, *np.sort(tests["p"]), 1], [*shares, 1], where="post", color=BLUE, label="prints")
    axes.axvline(alpha, color=GREY, linewidth=0.6)
    axes.set(title="(b) Each print's test", xlim=(0, 1), ylim=(0, 1.02))
    axes.set(xlabel="p-value", ylabel="share of prints at or below it")
    axes.legend(loc="lower right")
    _rates(panels["c"], rates, alpha)
    return figure


def _envelope(axes: Axes, envelope: pd.DataFrame, alpha: float) -> None:
    r, observed, lower, upper = (envelope[name] for name in ("r", "observed", "lower", "upper"))
    band = f"{1 - alpha:.0%} global envelope"
    axes.fill_between(r, lower, upper, color=BLUE, alpha=0.2, linewidth=0, label=band)
    axes.plot(r, envelope["central"], color=BLUE, linestyle="--", label="mean of the simulations")
    axes.plot(r, observed, color="black", label="minutiae, one print per finger")
    outside = (observed < lower) | (observed > upper)
    if outside.any():
        axes.plot(r[outside], observed[outside], "o", ms=3, color=RED, label="outside the envelope")
    axes.set(title=f"(a) The cohort's test: p = {envelope['p'].iloc[0]:.3g}", xlim=(0, r.max()))
    axes.set(xlabel="distance $r$ (pixels at 500 dpi)", ylabel="pair correlation, not adjusted")
    # Near r = 0 the envelope can be very wide, and must not flatten the rest.
    axes.set_ylim(0, 1.5 * max(observed.max(), upper.median(), 1))
    axes.legend(loc="upper right", ncols=2)


def _rates(axes: Axes, rates: pd.DataFrame, alpha: float) -> None:
    axes.axhline(alpha, color="black", linestyle=":", label="nominal level")
    for test, colour, shift in (("print", BLUE, -0.12), ("cohort", PURPLE, 0.12)):
        own = rates[rates["test"] == test]
        places = np.arange(len(own)) + shift
        draw_estimates(axes, places, own, color=colour, label=f"test of a {test}")
    axes.set_xticks(range(len(own)), own["scenario"].str.replace(", ", ",\n"))
    axes.set(title="(c) On simulated patterns", ylabel="share rejected", ylim=(-0.02, 1.02))
    axes.set_xlim(-0.5, len(own) - 0.5)
    axes.legend(loc="upper left", frameon=True, edgecolor="none")
