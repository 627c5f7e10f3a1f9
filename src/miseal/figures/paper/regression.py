"""Figure 4: minutiae counts against the necessary minutiae number."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from miseal.figures.style import LIGHT_BLUE, ORANGE, RED, SMALL, as_statistic, new_figure, styled


@styled
def regression(
    patches: pd.DataFrame,
    bins: pd.DataFrame,
    fit: pd.DataFrame,
    bin_width: float,
    basis: str,
    all_random: pd.DataFrame | None = None,
) -> Figure:
    """Patches, each bin's mass function and mean, and the line beside that of `all_random`."""
    figure = new_figure(4.6, basis)
    axes = figure.subplots()
    terms, means = fit.set_index("term"), bins.drop_duplicates("centre")
    right = max([1.0, *(means["centre"] + bin_width / 2)])
    top = max([3, *patches["count"]]) + 0.6
    axes.barh(
        bins["count"],
        bins["mass"] * bin_width,
        0.34,
        bins["centre"] - bin_width / 2,
        color=LIGHT_BLUE,
        label="share of the bin with this count (full width: 100%)",
    )
    for edge in np.arange(bin_width, right, bin_width):
        axes.axvline(edge, color="0.85", linewidth=0.5, zorder=0)
    axes.plot(patches["necessary"], patches["count"], "k.", ms=2.5, label="patch", rasterized=True)
    ends = np.array([0, right])
    axes.plot(ends, ends, "k:", label="no random minutiae")
    line = terms["value"]["intercept"] + terms["value"]["slope"] * ends
    axes.plot(ends, line, color=RED, label="Poisson regression, identity link")
    if all_random is not None:
        null = all_random.set_index("term")["value"]
        label = f"{_NULL}, {null['intercept']:.2f} + {null['slope']:.2f} $m(A)$"
        axes.plot(ends, null["intercept"] + null["slope"] * ends, "--", color=ORANGE, label=label)
    axes.plot(
        means["centre"], means["mean_count"], "D", mfc="white", mec=RED, label="mean of a bin"
    )
    axes.set(xlim=(0, right), ylim=(-0.35, top), yticks=range(int(top) + 1))
    axes.set(xlabel="necessary minutiae number $m(A)$", ylabel="minutiae in the patch $A$")
    sizes = axes.secondary_xaxis("top")
    sizes.set_ticks(means["centre"], means["patches"].astype(str))
    sizes.tick_params(length=0, labelsize=SMALL)
    sizes.set_xlabel("patches in the bin")
    for entry in figure.legend(loc="outside upper left", ncols=3).get_texts():
        if entry.get_text().startswith(_NULL):
            as_statistic(entry, _NULL)
    statistics = "\n".join(_stated(terms, *named) for named in _NAMED)
    as_statistic(axes.set_title(statistics, fontsize=SMALL))
    return figure


_NULL = "null: all-random prints"
_NAMED = (
    ("intercept", "Intercept", 1),
    ("slope", "Slope", 1),
    ("lambda_0", r"$10^4\lambda_0$", 1e4),
)


def _stated(terms: pd.DataFrame, term: str, name: str, factor: float) -> str:
    row = terms.loc[term, ["value", "lower", "upper", "lower_clustered", "upper_clustered"]]
    value, lower, upper, low, high = (
        f"{factor * number:.2f}" if np.isfinite(number) else "n/a" for number in row
    )
    return f"{name} {value}; 95% interval {lower} to {upper}, clustered by finger {low} to {high}"
