"""The ratio beside itself with a uniform null, and beside other matchers."""

from textwrap import fill

import pandas as pd
from matplotlib.figure import Figure

from miseal.figures.estimates import draw_estimates
from miseal.figures.studies.systems import STYLES, times_axis
from miseal.figures.style import new_figure, styled
from miseal.studies.weight.ablation import CLLR_MIN, MISSED, UNFAIRNESS

TITLES = {MISSED: "(a) Mates missed", CLLR_MIN: "(b) Discrimination", UNFAIRNESS: "(c) Fairness"}


@styled
def study_ablation(headline: pd.DataFrame, basis: str) -> Figure:
    figure = new_figure(2.5, basis)
    panels, kinds = figure.subplots(1, 3, sharey=True), list(headline["probes"].unique())
    for axes, (measure, title) in zip(panels, TITLES.items(), strict=True):
        for number, (system, style) in enumerate(STYLES.items()):
            own = headline[(headline["measure"] == measure) & (headline["system"] == system)]
            places = own["probes"].map(kinds.index) + 0.15 * (number - 2)
            label = system if len(own) and measure == MISSED else None
            draw_estimates(axes, places, own, across=True, label=label, **style)
        axes.set_title(title)
    panels[0].set_yticks(range(len(kinds)), [fill(kind, 14) for kind in kinds])
    panels[0].set(xlim=(0, None), ylim=(len(kinds) - 0.5, -0.5))
    panels[0].set_xlabel(f"share, at 1 false match in {headline['one_in'].iloc[0]:,}")
    panels[1].set(xlim=(0, None), xlabel="Cllr-min")
    times_axis(panels[2])
    panels[2].set_xlabel("top over bottom fifth by p_chance")
    figure.legend(loc="outside upper center", ncols=len(STYLES), columnspacing=1, handletextpad=0.2)
    return figure
