"""Values with their intervals, as every study draws them."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from numpy.typing import ArrayLike


def draw_estimates(
    axes: Axes,
    places: ArrayLike,
    rows: pd.DataFrame,
    columns: str = "{}",
    across: bool = False,
    **style: Any,
) -> None:
    """A mark and a bar for each row's value, lower and upper, whose names fill `columns`."""
    value, *ends = (rows[columns.format(n)].astype(float) for n in ("value", "lower", "upper"))
    (axes.hlines if across else axes.vlines)(places, *ends, color=style["color"], linewidth=0.8)
    marks = (value, places) if across else (places, value)
    axes.plot(*marks, **{"marker": "o", "ms": 3.5, "mew": 0.7, "linestyle": "", **style})
