"""What the target latex writes. None of this needs TeX."""

import re
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from matplotlib.patches import Rectangle
from matplotlib.text import Text

from miseal.figures.paper.minutia_reasons import REASONS, minutia_reasons
from miseal.figures.paper.regression import regression
from miseal.figures.paper.saving import write_paper_figure
from miseal.figures.report.manuscript import macro_name, numbers_tex, table1_tex
from miseal.studies.intervals import Estimate
from miseal.studies.paper.comparison import compare
from miseal.studies.paper.label_dependence import example_table
from miseal.studies.paper.regression import binned_counts, regress

REPORT = Path(__file__).parents[2] / "workflow" / "report"
PUBLISHED = pd.read_csv(REPORT / "published.tsv", sep="\t")
PATCHES = pd.DataFrame(
    {"necessary": np.linspace(0, 2, 12), "count": [1, 0, 1, 2] * 3, "print": [*"abc"] * 4}
).assign(area=1451.0)


@pytest.fixture(scope="module")
def macros():
    ours = {"random_share": Estimate(0.364, 0.31, 0.42), "intercept_is_positive": Estimate(1, 1, 1)}
    comparison = compare(PUBLISHED, ours).assign(basis="Print a_1.", control_basis="")
    sectors = pd.DataFrame({"field": ["radial", "circular"], "computed": [4.0005, 2e-16]})
    twins = pd.DataFrame({"skipped": ["no pair"], "basis": "B."})
    text = numbers_tex(comparison, regress(PATCHES), sectors.assign(closed_form=[4, 0]), twins)
    definitions = re.findall(r"^\\newcommand\{\\([A-Za-z]+)\}\{(.*)\}$", text, re.MULTILINE)
    assert len(dict(definitions)) == text.count("newcommand")
    return dict(definitions)


def test_every_published_number_and_every_use_in_main_has_its_macro(macros):
    assert set(map(macro_name, PUBLISHED["quantity"])) <= set(macros)
    assert set(re.findall(r"\\(miseal[A-Za-z]+)", (REPORT / "main.tex").read_text())) <= set(macros)


def test_macros_hold_our_values_and_the_papers_under_their_own_names(macros):
    assert macros["misealRandomShare"] == r"\ensuremath{0.364}"
    assert macros["misealRandomShareUpper"] == r"\ensuremath{0.420}"
    assert macros["misealRandomSharePercent"] == r"\ensuremath{36.4}\%"
    assert macros["misealRandomSharePaper"] == "2 in 7"
    assert macros["misealInterceptIsPositive"] == "yes"
    assert macros["misealTwinDraws"] == macros["misealGamma"] == r"\mbox{n/a}"
    assert macros["misealPrintsBasis"] == r"Print a\_1."


def test_the_papers_counts_give_the_papers_table():
    cells = example_table(pd.DataFrame([{"n00": 73, "n01": 636, "n10": 2349, "n11": 6942}]))
    assert table1_tex(cells).splitlines()[2:5] == [
        r"0 & 73 (172) & 636 (537) & 709 \\",
        r"1 & 2,349 (2,250) & 6,942 (7,041) & 9,291 \\ \hline",
        "total & 2,422 & 7,578 & 10,000",
    ]
    assert table1_tex(cells.head(0)).startswith("No two minutiae")


@pytest.mark.slow
def test_a_manuscripts_figure_loses_its_statistics_and_hands_over_its_foot(tmp_path):
    fit = regress(PATCHES)
    figure = regression(PATCHES, binned_counts(PATCHES), fit, 0.25, "3 prints (a_1).", fit)

    def said():
        return " ".join(text.get_text() for text in figure.findobj(Text))

    printed = ("95% interval", "all-random prints, ", "3 prints")
    assert all(words in said() for words in printed)
    write_paper_figure(figure, [tmp_path / "figure.pdf", tmp_path / "figure.tex"])
    assert not any(words in said() for words in printed) and "all-random prints" in said()
    assert (tmp_path / "figure.tex").read_text() == "3 prints (a\\_1).\n"


@pytest.mark.slow
def test_figure_1_holds_whole_boxes_for_minutiae_at_the_edge():
    region = np.ones((200, 150), bool)
    reasons = pd.DataFrame({"x": [2, 147, 75], "y": [2, 100, 198], "reason": list(REASONS)})
    reasons = reasons.assign(minutia=range(3), orientation_term=1, frequency_term=1, p_necessary=1)
    fields = SimpleNamespace(roi=region, window=np.triu(region), scale=1)
    shown = SimpleNamespace(pixels=np.triu(region) * 255, fields=fields, minutiae=reasons)
    whole = minutia_reasons(shown, reasons, "B.").axes[0]
    boxes = [patch.get_bbox() for patch in whole.patches if isinstance(patch, Rectangle)]
    for box, tag, minutia in zip(boxes, whole.texts, reasons.itertuples(), strict=True):
        assert box.contains(minutia.x, minutia.y) and tag.get_position() == (box.x0, box.y0)
        assert min(box.min) >= -0.5 and box.x1 <= 149.5 and box.y1 <= 199.5
        assert min(whole.get_xlim()) < box.x0 < box.x1 < max(whole.get_xlim())
        assert min(whole.get_ylim()) < box.y0 < box.y1 < max(whole.get_ylim())
