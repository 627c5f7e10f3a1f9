"""Text, tables and pictures as HTML. Everything is escaped here."""

import base64
import math
from collections.abc import Iterable
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import quote

import pandas as pd

from miseal.figures.screen import screen_copy

MOST_ROWS = 200


def element(tag: str, text: str, style: str = "") -> str:
    """An element that holds `text`, with the class `style`."""
    return wrap(tag, [escape(text)], style)


def paragraphs(text: str, style: str = "") -> list[str]:
    """One for each stretch of `text` between blank lines."""
    return [element("p", stretch, style) for stretch in text.split("\n\n") if stretch]


def wrap(tag: str, parts: Iterable[str], style: str = "") -> str:
    """An element around parts that are HTML already."""
    opening = f'{tag} class="{escape(style)}"' if style else tag
    return f"<{opening}>{''.join(parts)}</{tag}>"


def link(file: str, text: str) -> str:
    """To a file beside the page. It opens apart, since the report would lose its place."""
    return f'<a href="{quote(file)}" target="_blank">{escape(text)}</a>'


def anchor(name: str) -> str:
    return f'<span id="{escape(name)}"></span>'


def jump(name: str, text: str) -> str:
    """A link to the `anchor` of that name."""
    return f'<a href="#{quote(name)}">{escape(text)}</a>'


def folded(summary: str, *parts: str) -> str:
    """Parts that show when the summary is clicked."""
    return wrap("details", [element("summary", summary), *parts])


def number(value: float, digits: int = 3) -> str:
    """Empty for NaN."""
    if math.isnan(value):
        return ""
    whole = abs(value) >= 10 ** (digits - 1) or value == round(value, 0)
    return f"{value:,.0f}" if whole else f"{value:z#.{digits}g}"


def grid(header: Iterable[str], rows: Iterable[Iterable[str]]) -> str:
    """A table of rows of finished cells."""
    head = wrap("thead", [wrap("tr", (element("th", name) for name in header))])
    return wrap("table", [head, wrap("tbody", (wrap("tr", row) for row in rows))])


def table(frame: pd.DataFrame) -> str:
    """Its first `MOST_ROWS`."""
    header = (str(name).replace("_", " ") for name in frame.columns)
    rows = (map(_cell, row) for row in frame.head(MOST_ROWS).itertuples(index=False))
    more = f"The first {MOST_ROWS} of {len(frame)} rows." if len(frame) > MOST_ROWS else ""
    return wrap("div", [grid(header, rows)], "wide") + (more and element("p", more))


def _cell(value: Any) -> str:
    if isinstance(value, float):
        return element("td", number(value), "number")
    return element("td", str(value))


def picture(file: Path, description: str) -> str:
    """A copy of the image for the screen, inside the page."""
    data = base64.b64encode(screen_copy(file, "WEBP")).decode()
    return f'<img src="data:image/webp;base64,{data}" alt="{escape(description)}">'
