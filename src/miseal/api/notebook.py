"""How prints and results show themselves in a notebook."""

import base64
import io
from collections.abc import Iterable
from html import escape
from typing import TYPE_CHECKING

import pandas as pd

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MOST_ROWS = 10


def card(title: str, remarks: Iterable[str], figure: "Figure", table: pd.DataFrame) -> str:
    """A line, the remarks, a picture and the ends of a table, as HTML."""
    png = io.BytesIO()
    figure.savefig(png, format="png", dpi=figure.dpi)
    source = f"data:image/png;base64,{base64.b64encode(png.getvalue()).decode()}"
    return "".join(
        [
            f"<p><b>{escape(title)}</b></p>",
            *(f"<p>{escape(remark)}</p>" for remark in remarks),
            f'<img alt="{escape(title)}" style="max-width: 100%" src="{source}">',
            table.to_html(max_rows=MOST_ROWS, float_format="{:.2f}".format, na_rep=""),
        ]
    )
