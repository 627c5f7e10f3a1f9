"""Figure 8: the prints' posterior means, and the pair correlations of the fitted models."""

import pandas as pd
from matplotlib.figure import Figure

from miseal.figures.paper.pair_correlation import draw_band, draw_curve
from miseal.figures.style import GREY, RED, new_figure, styled

LARGEST_BUBBLE = 170


@styled
def posterior_means(
    fits: pd.DataFrame, curves: pd.DataFrame, pooled: pd.DataFrame, basis: str
) -> Figure:
    """Bubbles whose size and colour give lambda; each print's fitted curve, and their pool."""
    figure = new_figure(3.5, basis)
    means, correlations = figure.subplots(1, 2)
    areas = LARGEST_BUBBLE * fits["lambda"] / fits["lambda"].max()
    bubbles = means.scatter(
        fits["beta"], fits["gamma"], areas, 1e4 * fits["lambda"], alpha=0.85, ec="black", lw=0.4
    )
    figure.colorbar(bubbles, label=r"$10^4\,\bar\lambda$ (per pixel at 500 dpi)", pad=0.02)
    means.set(xlabel=r"$\bar\beta$", ylabel=r"$\bar\gamma$", title="(a) Posterior means")
    means.margins(0.1)

    fitted = curves[curves["curve"] == "fitted"].pivot(index="r", columns="print", values="g")
    lines = correlations.plot(fitted.index, fitted.to_numpy(), "--", color=GREY, linewidth=0.4)
    lines[0].set_label("a print's fitted model")
    draw_curve(correlations, pooled, "fitted", color=RED, label="fitted models, pooled")
    draw_band(correlations, pooled)
    correlations.set_title("(b) Fitted models and the data's band")
    correlations.legend(loc="lower right")
    return figure
