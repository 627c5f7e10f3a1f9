"""The deletion test's effect in each kind of pair."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from miseal.figures.estimates import draw_estimates
from miseal.figures.style import BLUE, GREEN, GREY, ORANGE, RED, new_figure, styled
from miseal.studies.pairs.labels import SOURCE_NAMES
from miseal.studies.pairs.twin_kinds import (
    GAIN,
    MEASURES,
    PUBLISHED,
    RATIO,
    SHARE,
    SHUFFLED_GAIN,
    SHUFFLED_RATIO,
    SUFFIXES,
)

LABELS = {
    SHARE: "share of draws with $S(n) > S(r)$",
    GAIN: "relative gain $(S(n) - S(r)) / S(r)$",
    RATIO: "ratio of the means, less 1",
}
PRIOR_STYLES = {"paper": (BLUE, "o", -0.26), "none": (ORANGE, "s", 0), "signed": (GREEN, "D", 0.26)}
NULLS = {GAIN: SHUFFLED_GAIN, RATIO: SHUFFLED_RATIO}


@styled
def study_twins(headline: pd.DataFrame, effects: pd.DataFrame, basis: str) -> Figure:
    """Above, each pair and each kind's mean; below, the contrasts between kinds."""
    figure = new_figure(5.6, basis)
    ours = headline[headline["kind"] != PUBLISHED]
    is_contrast = ours["kind"].str.contains(" minus ")
    heights = [max(ours.loc[rows, "kind"].nunique(), 1) for rows in (~is_contrast, is_contrast)]
    panels = figure.subplots(2, 3, sharey="row", height_ratios=heights)
    for (above, below), (measure, label) in zip(panels.T, LABELS.items(), strict=True):
        kinds = ours[(ours["measure"] == measure) & ~is_contrast]
        contrasts = ours[(ours["measure"] == measure) & is_contrast]
        _means(above, kinds, 0.5 if measure == SHARE else 0)
        _means(below, contrasts, 0)
        shuffled = ours[(ours["measure"] == NULLS.get(measure)) & ~is_contrast]
        for prior, (*_, offset) in PRIOR_STYLES.items():
            once = "shuffled labels" if prior == "paper" else None
            marks = shuffled["value" + SUFFIXES[prior]], np.arange(len(shuffled)) + offset
            above.plot(*marks, "kx", ms=3.5, mew=0.7, zorder=4, label=once)
        for (kind, prior), pairs in effects.groupby(["kind", "label_prior"]):
            colour, _, offset = PRIOR_STYLES[prior]
            rows = np.full(len(pairs), list(kinds["kind"]).index(kind) + offset)
            above.plot(pairs[MEASURES[measure]], rows, "|", color=colour, ms=5, mew=0.6, alpha=0.7)
        reference = headline[(headline["kind"] == PUBLISHED) & (headline["measure"] == measure)]
        for value in reference["value"]:
            above.axvline(value, color=RED, linestyle="--", linewidth=0.9, label=PUBLISHED)
        above.set(xlabel=label)
        below.set(xlabel="difference between kinds")
        counted = [
            f"{row.kind}\n({row.pairs or 'no'} pair{'' if row.pairs == 1 else 's'})"
            for row in kinds.itertuples()
        ]
        above.set_yticks(range(len(kinds)), counted)
        below.set_yticks(range(len(contrasts)), contrasts["kind"].str.replace(" minus", "\nminus"))
    panels[0, 0].set_xlim(-0.03, 1.03)
    figure.legend(*panels[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=3)
    return figure


def _means(axes: Axes, rows: pd.DataFrame, null: float) -> None:
    axes.axvline(null, color=GREY, linewidth=0.6, label="no effect")
    for prior, (colour, marker, offset) in PRIOR_STYLES.items():
        style = {"marker": marker, "color": colour, "mec": "k", "label": SOURCE_NAMES[prior]}
        places, columns = np.arange(len(rows)) + offset, "{}" + SUFFIXES[prior]
        draw_estimates(axes, places, rows, columns, across=True, mew=0.4, zorder=3, **style)
    axes.set_ylim(max(len(rows), 1) - 0.5, -0.5)
    axes.xaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 2.5, 5, 10]))
