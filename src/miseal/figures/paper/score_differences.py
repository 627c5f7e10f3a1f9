"""Figure 10: the histogram of relative score differences."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from miseal.base.records import Array
from miseal.figures.style import LIGHT_BLUE, RED, SMALL, as_statistic, new_figure, say, styled

SHOWN_PERCENTILE = 99


@styled
def score_differences(gains: Array, test: pd.Series, basis: str) -> Figure:
    """Relative gains in per cent, with the test's two statistics, its ties and its zero scores."""
    figure = new_figure(3.6, basis)
    axes = figure.subplots()
    if not len(gains):
        say(axes, "Every score after arbitrary deletion is 0, so no relative gain is defined.")
        return figure
    percent, mean = 100 * gains, 100 * test["mean_relative_gain"]
    # A few tiny denominators would otherwise squeeze the rest into one bar.
    last = max(np.percentile(percent, SHOWN_PERCENTILE), mean, 1.0)
    width = (last - min(percent.min(), -1.0)) / 40
    edges = width * np.arange(np.floor(percent.min() / width) - 1, np.ceil(last / width) + 2)
    # Bins are closed on the right, so that ties lie with the draws that are not positive.
    counts = np.histogram(-percent, -edges[::-1])[0][::-1]
    colours = np.where(edges[:-1] >= 0, LIGHT_BLUE, "#BBBBBB")
    axes.bar(edges[:-1], counts, width, align="edge", color=colours, edgecolor="white", lw=0.4)
    axes.axvline(0, color="black", linewidth=0.8)
    axes.axvline(mean, color=RED, linestyle="--", label="mean")
    axes.legend()
    axes.set(xlabel=r"relative score difference $(S^{(n)} - S^{(r)})\,/\,S^{(r)}$ (%)")
    axes.set_ylabel("draws")
    title = axes.set_title(
        f"Positive in {test['share_positive']:.1%} of {test['draws']:,} draws (s.e. "
        f"{test['share_positive_se']:.1%}); mean {mean:.1f}% (s.e. "
        f"{test['mean_relative_gain_se']:.1%}).\n"
        f"Ties, counted as not positive: {test['ties']}. Draws with $S^{{(r)}} = 0$, left out of "
        f"the bars and the mean: {test['zero_scores_random']}. "
        f"Beyond the right edge: {(percent > edges[-1]).sum()}.",
        fontsize=SMALL,
    )
    as_statistic(title)
    return figure
