"""Whether labels recur in another impression of the finger."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import PowerNorm
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from miseal.figures.estimates import draw_estimates
from miseal.figures.style import BLUE, GREEN, GREY, ORANGE, PURPLE, new_figure, styled
from miseal.studies.pairs.labels import SOURCE_NAMES
from miseal.studies.pairs.repeatability import CALLED_RANDOM_BELOW
from miseal.studies.pairs.repeatability_summary import AGREEMENT, FOUND

PRIOR_STYLES = {
    "none": (ORANGE, "s", -0.3),
    "paper": (BLUE, "o", -0.1),
    "signed": (GREEN, "D", 0.1),
    "chance": (PURPLE, "^", 0.3),
    "": (GREY, "D", 0),
}
CORRELATIONS = {
    "same minutia": "same\nminutia",
    "nearest other minutia": "nearest\nother",
    "shuffled partners (chance)": "shuffled",
    "mu at the same minutia": "$\\mu$, same\nminutia",
}
P_LABEL = "probability of being necessary"


@styled
def study_repeatability(headline: pd.DataFrame, bins: pd.DataFrame, basis: str) -> Figure:
    """The joint histogram, the correlations with their baselines, and the share found again."""
    failed = headline.set_index("quantity").loc["pairs that failed to align"]
    pairs = (
        f"{failed['count']} pairs of impressions, of which {failed['value']:.0f} failed to align."
    )
    figure = new_figure(2.9, f"{basis} {pairs}")
    joint, correlations, found = figure.subplots(1, 3, width_ratios=[1, 1.15, 1])
    counts = bins.filter(like="partners_").to_numpy()
    edges = np.linspace(0, 1, len(counts) + 1)
    shades = PowerNorm(0.5, 0, max(counts.max(), 1))
    mesh = joint.pcolormesh(edges, edges, counts, cmap="Oranges", norm=shades)
    ticks = MaxNLocator(4, integer=True)
    figure.colorbar(mesh, ticks=ticks, pad=0.02)
    joint.set(title="(a) Counts of minutiae, prior none", xlabel=P_LABEL)
    joint.set_ylabel("the partner's probability")
    _correlations(correlations, headline[headline["measure"] == AGREEMENT])
    _found_again(found, bins, headline[headline["measure"] == FOUND].set_index("quantity"))
    figure.legend(loc="outside upper right", ncols=4)
    return figure


def _correlations(axes: Axes, rows: pd.DataFrame) -> None:
    axes.axhline(0, color=GREY, linewidth=0.6)
    for prior, (colour, marker, offset) in PRIOR_STYLES.items():
        shown = rows[(rows["label_prior"] == prior) & rows["quantity"].isin(CORRELATIONS)]
        places = shown["quantity"].map(list(CORRELATIONS).index) + offset
        label = SOURCE_NAMES.get(prior)
        draw_estimates(axes, places, shown, marker=marker, color=colour, label=label)
    axes.set_xticks(range(len(CORRELATIONS)), CORRELATIONS.values())
    axes.set(title="(b) Agreement of partners", ylabel="correlation")
    axes.set(xlim=(-0.5, len(CORRELATIONS) - 0.5), ylim=(None, 1.02))


def _found_again(axes: Axes, bins: pd.DataFrame, rates: pd.DataFrame) -> None:
    for name, start, end in (
        ("called random", 0, CALLED_RANDOM_BELOW),
        ("called necessary", CALLED_RANDOM_BELOW, 1),
    ):
        value, lower, upper = rates.loc[name, ["value", "lower", "upper"]].astype(float)
        axes.fill_between([start, end], lower, upper, color=ORANGE, alpha=0.2, linewidth=0)
        label = "all called random, or necessary" if start == 0 else None
        axes.plot([start, end], [value, value], color=ORANGE, label=label)
    centres = (bins["p_from"] + bins["p_to"]) / 2
    draw_estimates(axes, centres, bins, color="k", marker=".", label="by bin of probability")
    chance = rates["value"]["misplaced print (chance)"]
    axes.axhline(chance, color=GREY, linestyle=":", label="chance")
    axes.set(title="(c) Found again, prior none", xlabel=P_LABEL, ylabel="share of minutiae")
    axes.set(xlim=(0, 1), ylim=(-0.02, 1.02))
