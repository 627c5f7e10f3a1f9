"""Figure 5: the pooled pair correlation function beside those of the models and of the nulls."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from miseal.figures.style import BLUE, GREEN, GREY, ORANGE, PURPLE, RED, new_figure, styled
from miseal.studies.pooling import KERNEL


def draw_band(axes: Axes, pooled: pd.DataFrame, name: str = "observed") -> None:
    """The data's pointwise band and the Poisson line, on labelled axes."""
    observed = pooled[pooled["curve"] == name]
    r, lower, upper = observed["r"], observed["lower"], observed["upper"]
    axes.fill_between(r, lower, upper, color=BLUE, alpha=0.16, lw=0, label="pointwise 95% band")
    axes.plot(r, lower, r, upper, color=BLUE, linestyle=":", linewidth=0.6)
    axes.axhline(1, color=GREEN, linestyle=":", label="Poisson: no interaction")
    top = max([1.4, *upper.dropna().clip(upper=2.5), *observed["g"].dropna()])
    axes.set(xlim=(0, r.max()), ylim=(0, 1.05 * top))
    axes.set(xlabel="distance $r$ (pixels at 500 dpi)", ylabel="pair correlation $g(r)$")


def draw_curve(axes: Axes, pooled: pd.DataFrame, name: str, **style: str) -> None:
    """One pooled curve."""
    curve = pooled[pooled["curve"] == name]
    axes.plot(curve["r"], curve["g"], **style)  # type: ignore[arg-type]


PANELS = {
    "": r"(a) Adjusted by $\mu + \lambda_0$",
    KERNEL: "(b) Adjusted by a kernel estimate, pcfinhom's default",
}


@styled
def pair_correlation(
    pooled: pd.DataFrame, basis: str, all_random: pd.DataFrame | None = None
) -> Figure:
    """A panel for each estimator that `pooled` has. `all_random` holds those prints' curves."""
    forms = [form for form in PANELS if pooled["curve"].eq(f"observed{form}").any()]
    figure = new_figure(3.9, basis)
    panels = figure.subplots(1, len(forms), sharey=True, squeeze=False)[0]
    for axes, form in reversed(list(zip(panels, forms, strict=True))):
        draw_curve(axes, pooled, f"observed{form}", color="black", label="minutiae, pooled")
        draw_band(axes, pooled, f"observed{form}")
        if all_random is not None:
            label = "null: all-random prints"
            draw_curve(axes, all_random, f"observed{form}", color=ORANGE, label=label)
        draw_curve(axes, pooled, f"uniform{form}", color=PURPLE, label="null: uniform points")
        label = "Strauss process, the paper's parameters"
        draw_curve(axes, pooled, f"strauss{form}", color=GREY, linestyle="-.", label=label)
        draw_curve(axes, pooled, f"fitted{form}", color=RED, linestyle="--", label="fitted models")
        axes.set_title(PANELS[form])
        axes.label_outer()
    figure.legend(*panels[-1].get_legend_handles_labels(), loc="outside upper left", ncols=4)
    return figure
