"""How the trial's systems look in every figure."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator, NullFormatter

from miseal.figures.style import BLUE, GREY, ORANGE, PURPLE
from miseal.studies.weight.systems import BARE, BOZORTH, MCC, RATIO, UNIFORM

WIDEST = (0.03, 300)
STYLES: dict[str, dict[str, Any]] = {
    MCC: {"color": ORANGE, "marker": "s"},
    BOZORTH: {"color": PURPLE, "marker": "^"},
    UNIFORM: {"color": GREY, "marker": "o", "mfc": "white"},
    BARE: {"color": BLUE, "marker": "o", "mfc": "white"},
    RATIO: {"color": BLUE, "marker": "o"},
}


def times_axis(axes: Axes) -> None:
    """A logarithmic x axis for one rate of close non-matches over another."""
    axes.axvline(1, color="k", linestyle=":", linewidth=0.8)
    low, high = np.clip(np.sort(axes.dataLim.intervalx), *WIDEST)
    axes.set(xscale="log", xlim=(0.8 * min(low, 0.3), 1.2 * max(high, 3)))
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 3) if high < 1000 * low else (1,)))
    axes.xaxis.set(major_formatter="{x:g}", minor_formatter=NullFormatter())
    axes.set_xlabel("times as many close non-matches")
