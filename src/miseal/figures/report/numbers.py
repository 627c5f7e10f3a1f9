"""Rows of the comparison with the paper, as tables of HTML."""

import pandas as pd

from miseal.figures.report.markup import element, grid, number, wrap
from miseal.studies.paper.comparison import UNLIKE


def badge(word: str) -> str:
    return element("span", word, f"badge {word.lower().replace(',', '').replace(' ', '-')}")


def numbers_table(rows: pd.DataFrame, in_full: bool = False, judged: bool = True) -> str:
    """`rows` are indexed by quantity. Unless they are `judged`, there is no column of verdicts."""
    lines = []
    for quantity, row in rows.iterrows():
        verdict = row["verdict"]
        note = row["reason"] or (row["beside_control"] if row["beside_control"] != UNLIKE else "")
        about = [element("small", f"{quantity}: {row['meaning']}")] if in_full else []
        cells = [
            wrap("td", [element("span", row["label"]), *about]),
            element("td", str(row["stated"]), "number"),
            _estimate(row, ["here", "lower", "upper"]),
            _estimate(row, ["control", "control_lower", "control_upper"]),
            wrap("td", [element("span", verdict, verdict), element("small", note)], "verdict"),
        ]
        lines.append(cells if judged else cells[:-1])
    return grid(("", "Paper", "Here", "Control", *["Verdict"] * judged), lines)


def _estimate(row: pd.Series, columns: list[str]) -> str:
    value, lower, upper = row[columns]
    shown = {0.0: "no", 1.0: "yes"}.get(value, "") if row["stated"] == "yes" else number(value)
    interval = f"{number(lower)} to {number(upper)}" if lower < upper else ""
    return wrap("td", [element("span", shown), element("small", interval)], "number")
