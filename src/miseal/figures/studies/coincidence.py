"""How often forced and characteristic minutiae coincide, and what a pair of each is worth."""

import pandas as pd
from matplotlib.figure import Figure

from miseal.figures.estimates import draw_estimates
from miseal.figures.style import BLUE, ORANGE, new_figure, styled
from miseal.studies.weight.coincidence import CHARACTERISTIC, COINCIDE, FORCED, LABELS, WORTH

PANELS = {
    COINCIDE: (
        "(a) Non-mates with the same flow",
        "share of minutiae that the other print has too",
    ),
    WORTH: ("(b) Mates", "what a pair adds to the log10 ratio"),
}
NAMES = ("signed model", "the paper's model", "control: shuffled")
STYLES = {FORCED: {"color": BLUE, "marker": "o"}, CHARACTERISTIC: {"color": ORANGE, "marker": "s"}}


@styled
def study_coincidence(headline: pd.DataFrame, basis: str) -> Figure:
    figure = new_figure(2.2, basis)
    panels = figure.subplots(1, 2, sharey=True)
    for axes, (quantity, (title, label)) in zip(panels, PANELS.items(), strict=True):
        for offset, (kind, style) in zip((-0.12, 0.12), STYLES.items(), strict=True):
            own = headline[(headline["quantity"] == quantity) & (headline["minutiae"] == kind)]
            places, name = own["label"].map(LABELS.index) + offset, kind * (quantity == WORTH)
            draw_estimates(axes, places, own, across=True, label=name, **style)
        axes.set(title=title, xlabel=label, xlim=(0, None))
    panels[0].set_yticks(range(len(NAMES)), NAMES)
    panels[0].set(ylabel="labels", ylim=(len(NAMES) - 0.5, -0.5))
    figure.legend(loc="outside upper center", ncols=2)
    return figure
