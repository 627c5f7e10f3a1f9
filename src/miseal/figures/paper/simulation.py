"""Figure 6: a simulated pattern on one print's intensity, and MiSeal on it."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from miseal.base.records import AnalysedPrint
from miseal.figures import maps
from miseal.figures.paper import reference_lines
from miseal.figures.style import BLUE, new_figure, styled
from miseal.process.posterior import Separation

TRACE_POINTS = 2500


@styled
def simulation(
    shown: AnalysedPrint, simulated: Separation, pair: Sequence[int], basis: str
) -> Figure:
    """The five panels. `pair` holds the rows of Table 1's minutiae, if they are in this print."""
    figure = new_figure(5.9, basis)
    upper, lower = figure.subfigures(2, 1, squeeze=False, height_ratios=(1.9, 1)).flat
    (real, truth, estimate), bars = upper.subplots(2, 3, height_ratios=(28, 1))
    fields, labels = shown.fields, simulated.table

    maps.draw_print(real, shown.pixels, strength=0.6)
    maps.draw_minutiae(real, shown.minutiae, fields.scale)
    for row, symbol in zip(pair, "+x", strict=False):
        x, y = shown.minutiae[["x", "y"]].iloc[row]
        real.plot(x, y, "o", mfc="white", mec=BLUE, ms=7, zorder=4)
        real.plot(x, y, symbol, color=BLUE, ms=7 if symbol == "+" else 5, zorder=4)
    real.set_title("(a) The print's own minutiae")

    maps.draw_print(truth, shown.pixels, strength=0.3)
    shades = maps.draw_probabilities(truth, labels.assign(p_necessary=labels["truly_necessary"]))
    maps.draw_interaction_circles(truth, labels, simulated.summary["radii"]["interaction_distance"])
    truth.set_title("(b) Simulated, with true labels")

    heat = maps.draw_intensity(estimate, fields.intensity)
    maps.draw_probabilities(estimate, labels)
    estimate.set_axis_off()
    estimate.set_title("(c) Posterior probabilities")
    for axes in (real, truth, estimate):
        maps.frame_region(axes, fields.roi)
    bars[0].set_axis_off()
    upper.colorbar(shades, bars[1], orientation="horizontal", label=maps.PROBABILITY_LABEL)
    upper.colorbar(heat, bars[2], orientation="horizontal", label=maps.INTENSITY_LABEL)

    lines: dict[str, Any] = {}
    for axes, letter, name in zip(lower.subplots(1, 2), "de", ("beta", "gamma"), strict=True):
        draws = reference_lines.log_draws(simulated, name)
        kept = np.arange(0, len(draws), max(1, len(draws) // TRACE_POINTS))
        axes.plot(kept, draws[kept], color="0.6", linewidth=0.35)
        lines |= reference_lines.mark(axes.axhline, simulated, name)
        axes.set(xlim=(0, len(draws)), xlabel="stored draw", ylabel=reference_lines.SYMBOLS[name])
        axes.set_title(f"({letter}) Trace of $\\{name}$")
    lower.legend(list(lines.values()), list(lines), loc="outside lower center", ncols=3)
    return figure
