"""The ratio's validation: Tippett, DET, PAV and cross-entropy plots for each group."""

import pandas as pd
from matplotlib.figure import Figure

from miseal.figures.evaluation.plots import COLOURS, draw_plot
from miseal.figures.style import literal, new_figure, styled
from miseal.studies.evaluation.curves import DET, PLOTS
from miseal.studies.weight.validation import (
    CLLR,
    MINUTIAE,
    NON_MATES,
    PROBES,
    QUALITY,
    REFERENCES,
    WHOLE_QUALITY,
)

ROW_TITLES = {
    PROBES: "Kinds of probe",
    REFERENCES: "Pieces from anywhere, against other references or in a narrower search",
    MINUTIAE: "Pieces from anywhere, by their number of minutiae",
    QUALITY: "Pieces from anywhere, by the quality of their print",
    WHOLE_QUALITY: "Whole prints, by the quality of the worse one",
    NON_MATES: "Pieces from anywhere, against the hardest non-mates",
}
KEY_ROOM = 0.14


@styled
def study_weight(headline: pd.DataFrame, curves: pd.DataFrame, basis: str) -> Figure:
    """A row for each way to group the comparisons."""
    rows = curves.groupby("by", sort=False)
    figure = new_figure(0.4 + 2.1 * len(rows), basis)
    costs = headline[headline["measure"] == CLLR].set_index(["by", "group"])["value"]
    grid = figure.add_gridspec(2 * len(rows), 4, height_ratios=[KEY_ROOM, 1] * len(rows))
    for number, (by, lines) in enumerate(rows):
        for column, plot in enumerate(PLOTS):
            draw_plot(axes := figure.add_subplot(grid[2 * number + 1, column]), plot, lines)
            axes.tick_params(labelsize=6)
            if plot == DET:
                axes.tick_params("x", labelrotation=90)
        key = figure.add_subplot(grid[2 * number, :])
        for group, colour in zip(lines["group"].unique(), COLOURS, strict=False):
            key.plot([], [], color=colour, label=f"{literal(str(group))}: {costs[by, group]:.2f}")
        key.set_axis_off()
        key.set_title(f"{ROW_TITLES[str(by)]} (the legend gives Cllr)", pad=2)
        key.legend(loc="center left", ncols=6, borderaxespad=0, columnspacing=1, handlelength=1.2)
    return figure
