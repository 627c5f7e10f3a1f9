"""The paper's main numbers under each variant of the settings."""

import textwrap

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from miseal.figures.style import BLUE, GREY, RED, SMALL, literal, new_figure, styled
from miseal.studies.paper.comparison import AGREES, DIFFERS, NOT_COMPARABLE

QUANTITIES = (
    ("regression_slope", "regression_intercept", "random_share", "hard_core"),
    ("strong_inhibition_range", "share_of_pairs_within_r", "beta", "gamma"),
    ("fisher_rejection_share", "matthews_correlation", "twin_share_positive", "twin_relative_gain"),
)
MARKS = {AGREES: (BLUE, "o"), DIFFERS: (RED, "s"), NOT_COMPARABLE: (GREY, "D")}
MARGIN_SHADE = "0.88"
LONGEST_NAME = 24


@styled
def variants(table: pd.DataFrame) -> Figure:
    """A panel for each quantity, with a line for each variant. `table` is `variants_table`'s."""
    names = list(dict.fromkeys(table["variant"]))
    basis = _basis(table)
    height = len(QUANTITIES) * (0.75 + 0.17 * len(names)) + 0.5 + len(basis) / 1300
    figure = new_figure(height, basis)
    panels = figure.subplots(len(QUANTITIES), len(QUANTITIES[0]), sharey=True)
    for row_of_panels, quantities in zip(panels, QUANTITIES, strict=True):
        for axes, quantity in zip(row_of_panels, quantities, strict=True):
            _draw_quantity(axes, table[table["quantity"] == quantity])
    labels = [literal(textwrap.fill(name, LONGEST_NAME, max_lines=2)) for name in names]
    panels[0, 0].set_yticks(range(len(names)), labels)
    panels[0, 0].set_ylim(len(names) - 0.4, -0.6)
    key = [
        Line2D([], [], color="black", lw=0.8, label="published"),
        Patch(color=MARGIN_SHADE, label="its interval or rounding"),
        *(
            Line2D([], [], color=colour, marker=marker, ms=3.5, label=f"here: {verdict}")
            for verdict, (colour, marker) in MARKS.items()
        ),
    ]
    figure.legend(handles=key, loc="outside upper center", ncols=len(key))
    return figure


def _draw_quantity(axes: Axes, rows: pd.DataFrame) -> None:
    first = rows.iloc[0]
    paper, margin = first["paper"], first["paper_margin"]
    axes.axvspan(paper - margin, paper + margin, color=MARGIN_SHADE, lw=0)
    axes.axvline(paper, color="black", lw=0.8)
    for line, row in enumerate(rows.to_dict("records")):
        colour, marker = MARKS[row["verdict"]]
        axes.plot([row["lower"], row["upper"]], [line, line], color=colour)
        axes.plot(row["here"], line, marker, color=colour, ms=3.5)
        if pd.isna(row["here"]):
            place = axes.get_yaxis_transform()
            axes.text(0.03, line, "no value", va="center", size=SMALL, color=GREY, transform=place)
    title = f"{first['label']} (section\N{NO-BREAK SPACE}{first['section']})"
    axes.set_title(textwrap.fill(title, 26), size=SMALL)
    axes.use_sticky_edges = False
    axes.margins(x=0.08)
    axes.xaxis.set_major_locator(MaxNLocator(3))


def _basis(table: pd.DataFrame) -> str:
    """What each variant changes, and which prints the variants rest on."""
    settings = table.drop_duplicates("variant")
    sentences = [f"{row['variant']}: {row['settings']}." for row in settings.to_dict("records")]
    for basis, rows in table.groupby("basis", sort=False):
        names = rows["variant"].unique()
        sentences.append(
            str(basis) if len(names) == len(settings) else f"{', '.join(names)}: {basis}"
        )
    return " ".join(["Bars are 95% intervals.", *sentences])
