"""Figure 2: the twin prints with their minutiae."""

from collections.abc import Sequence

from matplotlib.figure import Figure

from miseal.base.records import AnalysedPrint
from miseal.figures import maps
from miseal.figures.style import as_statistic, literal, new_figure, styled


@styled
def twin_prints(twins: Sequence[AnalysedPrint], basis: str) -> Figure:
    """Both prints side by side."""
    figure = new_figure(4.5, basis)
    for axes, letter, twin in zip(figure.subplots(1, 2), "ab", twins, strict=True):
        maps.draw_print(axes, twin.pixels, strength=0.65)
        maps.draw_minutiae(axes, twin.minutiae, twin.fields.scale)
        maps.frame_region(axes, twin.fields.roi)
        axes.set_anchor("N")
        title = f"({letter}) {literal(twin.name)}"
        as_statistic(axes.set_title(f"{title}: {len(twin.minutiae)} minutiae"), title)
    return figure
