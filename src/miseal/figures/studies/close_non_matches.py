"""Close non-matches against the probes' labels, beside the controls."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from miseal.figures.estimates import draw_estimates
from miseal.figures.studies.systems import STYLES, times_axis
from miseal.figures.style import new_figure, styled
from miseal.studies.evaluation.chance_effect import FIFTHS
from miseal.studies.weight.close_non_matches import (
    CHANCE,
    COMPACTNESS,
    PARALLELISM,
    SHUFFLED,
    SINGULARITIES,
)
from miseal.studies.weight.probes import ANYWHERE, RANDOM
from miseal.studies.weight.systems import BOZORTH, MCC, RATIO

SHOWN = {system: STYLES[system] for system in (MCC, BOZORTH, RATIO)}
ROWS = {
    "p_chance": (ANYWHERE, CHANCE, COMPACTNESS),
    "p_chance, equally far\nfrom core and delta": (ANYWHERE, CHANCE, SINGULARITIES),
    "p_chance, at equal parallelism": (ANYWHERE, CHANCE, PARALLELISM),
    "parallelism of the minutiae": (ANYWHERE, PARALLELISM, COMPACTNESS),
    "parallelism, at equal p_chance": (ANYWHERE, PARALLELISM, CHANCE),
    "p_forced": (ANYWHERE, "p_forced", COMPACTNESS),
    "p_necessary": (ANYWHERE, "p_necessary", COMPACTNESS),
    "control: shuffled p_chance": (ANYWHERE, SHUFFLED, COMPACTNESS),
    "control: all-random prints": (RANDOM, CHANCE, COMPACTNESS),
}


@styled
def study_close_non_matches(headline: pd.DataFrame, fifths: pd.DataFrame, basis: str) -> Figure:
    """The rate in each fifth by p_chance, and the top fifth over the bottom for each ranking."""
    figure = new_figure(3.8, basis)
    rates, ratios = figure.subplots(1, 2, width_ratios=[1.15, 1])
    _rates(rates, _chosen(fifths, ROWS["p_chance"]))
    for number, (system, style) in enumerate(SHOWN.items()):
        for place, which in enumerate(ROWS.values()):
            row = _chosen(headline[headline["system"] == system], which)
            draw_estimates(
                ratios, [place + 0.22 * (number - 1)] * len(row), row, across=True, **style
            )
    for place in range(1, len(ROWS), 2):
        ratios.axhspan(place - 0.5, place + 0.5, color="0.95", linewidth=0, zorder=0)
    times_axis(ratios)
    ratios.set_yticks(range(len(ROWS)), list(ROWS))
    ratios.set(title="(b) Top fifth over bottom fifth", ylim=(len(ROWS) - 0.5, -0.5))
    return figure


def _chosen(table: pd.DataFrame, which: tuple[str, str, str]) -> pd.DataFrame:
    return table[(table[["probes", "label", "within"]] == list(which)).all(axis=1)]


def _rates(axes: Axes, fifths: pd.DataFrame) -> None:
    axes.axhline(1000 / fifths["one_in"].iloc[0], color="k", linestyle=":", linewidth=0.8)
    for number, (system, style) in enumerate(SHOWN.items()):
        if len(own := fifths[fifths["system"] == system]):
            places = own["fifth"] + 0.1 * (number - 1)
            draw_estimates(axes, places, own, linestyle="-", linewidth=0.9, label=system, **style)
    axes.set_xticks(np.arange(FIFTHS) + 1, ["lowest", "2", "3", "4", "highest"])
    axes.set(title="(a) At equal size and compactness", xlabel="fifth of the probes, by p_chance")
    axes.set(ylabel="close non-matches in 1,000 non-mates", ylim=(0, None))
    axes.legend(loc="upper left")
