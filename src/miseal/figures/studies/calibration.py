"""The calibration study: ranks of the truth, coverage, and the labels' reliability."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from miseal.figures.estimates import draw_estimates
from miseal.figures.style import BLUE, RED, new_figure, styled

COLOURS = {"none": BLUE, "paper": RED}
SYMBOLS = {
    "beta": r"$\beta$",
    "gamma": r"$\gamma$",
    "lambda": r"$\lambda$",
    "n_random": "random points",
}


@styled
def study_calibration(
    ranks: pd.DataFrame,
    reliability: pd.DataFrame,
    cases: pd.DataFrame,
    summary: pd.DataFrame,
    basis: str,
) -> Figure:
    """Two rows of rank histograms, one for each label prior, above three panels for both."""
    figure = new_figure(5.4, basis)
    grid = figure.add_gridspec(2, 1, height_ratios=(1.25, 1))
    above, below = grid[0].subgridspec(2, len(SYMBOLS)), grid[1].subgridspec(1, 3)
    histograms = above.subplots(sharex=True, sharey="row", squeeze=False)
    coverage, labels, counts = below.subplots(squeeze=False)[0]
    for row, (label_prior, colour) in enumerate(COLOURS.items()):
        own = [t[t["label_prior"] == label_prior] for t in (ranks, summary, reliability, cases)]
        for axes, name in zip(histograms[row], SYMBOLS, strict=True):
            _histogram(axes, own[0][own[0]["quantity"] == name], SYMBOLS[name], colour)
        histograms[row, 0].set_ylabel(f"patterns\n(label prior {label_prior})")
        covers = own[1][own[1]["quantity"].str.contains("covers")]
        draw_estimates(coverage, np.arange(len(covers)) + 0.2 * row - 0.1, covers, color=colour)
        shares = own[2].rename(columns={"necessary": "value"})
        draw_estimates(labels, shares["p_necessary"], shares, color=colour)
        counts.plot(own[3]["n_random_mean"], own[3]["n_random_true"], ".", ms=2, color=colour)
        counts.plot([], [], "o", ms=3, color=colour, label=f"label prior {label_prior}")
    for axes in histograms[-1]:
        axes.set_xlabel("rank of the truth")
    coverage.axhline(covers["if_calibrated"].iloc[0], color="black", linestyle=":")
    coverage.set_xticks(range(len(covers)), list(SYMBOLS.values())[: len(covers)])
    coverage.set(title="Coverage", xlim=(-0.5, len(covers) - 0.5), ylim=(0, 1.02))
    coverage.set_ylabel("90% intervals that hold the truth")
    labels.set(title="Reliability of the labels", xlim=(0, 1), ylim=(0, 1.02))
    labels.set(xlabel="probability of being necessary", ylabel="share truly necessary")
    counts.set(title="Random minutiae in a pattern", xlabel="posterior mean", ylabel="true number")
    for axes in (labels, counts):
        axes.axline((0, 0), slope=1, color="black", linestyle=":")
    coverage.legend(*counts.get_legend_handles_labels(), loc="lower left")
    return figure


def _histogram(axes: Axes, bins: pd.DataFrame, symbol: str, colour: str) -> None:
    first = bins.iloc[0]
    axes.axhspan(first["even_lower"], first["even_upper"], color="0.87", linewidth=0)
    edges = [*bins["rank_from"], bins["rank_below"].iloc[-1]]
    axes.stairs(bins["patterns"], edges, color=colour, linewidth=1.2)
    p = first["p_uniform"]
    axes.set(title=f"{symbol}: p {'< 0.001' if p < 0.001 else f'= {p:.2g}'}", xlim=(0, edges[-1]))
