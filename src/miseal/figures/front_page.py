"""The top of the report, as HTML: the comparison, the studies, warnings and settings."""

import math
from collections.abc import Mapping
from html import escape
from typing import Any

import pandas as pd

MOST_ROWS = 200
VERDICT_RULE = (
    "A number agrees when its gap to the paper's is within both margins, added in quadrature. Ours "
    "is the 95% interval, over prints unless the row says otherwise; the paper's is its own "
    "interval, stated range or rounding. Numbers about data that only the authors have, and ours "
    "without an interval, are not comparable."
)


def front_page(
    prints: pd.DataFrame,
    comparison: pd.DataFrame | None,
    studies: Mapping[str, pd.DataFrame],
    warnings: pd.DataFrame,
    config: Mapping[str, Any],
    versions: Mapping[str, str],
) -> str:
    """`studies` holds each study's table under its title."""
    parts = ["<h1>Characteristic and necessary minutiae</h1>", _text(prints["basis"].iloc[0])]
    if prints["synthetic"].eq(True).all():
        parts.append(_text("Synthetic prints test the software. They say nothing about fingers."))
    if comparison is not None:
        verdicts = comparison["verdict"].value_counts()
        parts += [
            "<h2>The paper's numbers beside ours</h2>",
            _text("; ".join(f"{name}: {count}" for name, count in verdicts.items()) + "."),
            _table(comparison.drop(columns="basis")),
            _text(VERDICT_RULE),
        ]
    for title, table in studies.items():
        parts += [f"<h2>{escape(title)}</h2>", *map(_text, table["basis"].unique())]
        parts.append(_table(table.drop(columns="basis")))
    parts.append(_text("Figures, captions, tables and each print's overview are under Results."))
    left_out = prints.loc[~prints["usable"], ["name", "reason"]]
    for title, table in (
        ("Prints left out", left_out),
        ("Convergence and other warnings", warnings),
        ("Configuration", _listing(config, "setting")),
        ("Versions", _listing(versions, "software")),
    ):
        parts += [f"<h2>{title}</h2>", _table(table) if len(table) else _text("None.")]
    return "\n".join(parts)


def _text(text: str) -> str:
    return f"<p>{escape(text)}</p>"


def _listing(entries: Mapping[str, Any], kind: str) -> pd.DataFrame:
    values = ["default" if value is None else str(value) for value in entries.values()]
    return pd.DataFrame({kind: list(entries), "value": values})


def _table(table: pd.DataFrame) -> str:
    head = "".join(f"<th>{escape(str(name).replace('_', ' '))}</th>" for name in table.columns)
    rows = [
        f"<tr>{''.join(map(_cell, row))}</tr>"
        for row in table.head(MOST_ROWS).itertuples(index=False)
    ]
    more = _text(f"The first {MOST_ROWS} of {len(table)} rows.") if len(table) > MOST_ROWS else ""
    return f"<table><thead><tr>{head}</tr></thead><tbody>{''.join(rows)}</tbody></table>{more}"


def _cell(value: Any) -> str:
    if isinstance(value, float):
        shown = (
            "" if math.isnan(value) else f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.3g}"
        )
        return f'<td class="number">{shown}</td>'
    marked = f' class="{value}"' if value in ("agrees", "differs") else ""
    return f"<td{marked}>{escape(str(value))}</td>"
