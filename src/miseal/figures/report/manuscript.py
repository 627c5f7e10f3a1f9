"""A run's numbers as LaTeX macros, and Table 1 as the paper sets it."""

import math
import re
from collections.abc import Iterator
from typing import Any

import pandas as pd

from miseal.figures.report.exhibits import table1_rows
from miseal.io.latex import escape, number

PREFIX = "miseal"
"""Without it, the macro of gamma would be LaTeX's own \\Gamma."""
HEADER = r"""% Written by miseal's workflow, which replaces this file when a number changes.
% \misealName is our value, with \misealNameLower and \misealNameUpper for its 95% interval.
% \misealNamePaper is what the paper states, \misealNameControl the control's value, and
% \misealNameVerdict says whether we agree. Shares also come as \misealNamePercent.
"""
SHARES = (
    *("random_share", "share_of_pairs_within_r", "fisher_rejection_share", "acceptance_rate"),
    *("twin_share_positive", "twin_share_positive_se", "twin_relative_gain"),
    *("twin_relative_gain_se", "twin_gain_beyond_shuffled"),
)
TWIN_COUNTS = {"draws": "twin_draws", "ties": "twin_ties", "zero_scores_random": "twin_zero_scores"}
_ENDS = ("lower", "upper")
_DIGITS = "zero one two three four five six seven eight nine".split()  # noqa: SIM905


def macro_name(quantity: str) -> str:
    """lambda_0 gives misealLambdaZero, since a macro's name may hold only letters."""
    words = re.sub(r"\d", lambda digit: f"_{_DIGITS[int(digit[0])]}_", quantity).split("_")
    return PREFIX + "".join(word.capitalize() for word in words)


def numbers_tex(
    comparison: pd.DataFrame, regression: pd.DataFrame, sectors: pd.DataFrame, twins: pd.DataFrame
) -> str:
    """A macro for each number that the paper quotes, and each that the plain figures leave out."""
    lines = [HEADER]
    for row in comparison.to_dict("records"):
        lines += [f"% Section {row['section']}: {row['label']}", *_of_row(row), ""]
    lines.append("% The regression's intervals with patches taken as independent, as in the paper")
    for term in ("intercept", "slope"):
        row = regression.set_index("term").loc[term].to_dict()
        lines += [_macro(f"regression_{term}_plain_{end}", number(row[end])) for end in _ENDS]
    lines += ["", "% Figure 3: m(A) on a pixel grid, and in closed form"]
    for sector in sectors.to_dict("records"):
        for how in ("computed", "closed_form"):
            lines.append(
                _macro(f"sector_{sector['field']}_{how}", number(round(sector[how], 3), 4))
            )
    lines += ["", "% Figure 10: draws, ties, and draws without a relative gain"]
    test = twins.iloc[0]
    lines += [_macro(name, number(test.get(key, math.nan))) for key, name in TWIN_COUNTS.items()]
    lines += ["", "% Which prints the numbers rest on"]
    of_prints = comparison.set_index("quantity").loc["prints"]
    bases = {"prints": of_prints["basis"], "control": of_prints["control_basis"]}
    lines += [_macro(f"{name}_basis", escape(str(text))) for name, text in bases.items()]
    lines.append(_macro("twin_basis", escape(test["basis"])))
    return "\n".join(lines) + "\n"


def _of_row(row: dict[Any, Any]) -> Iterator[str]:
    quantity, is_claim = row["quantity"], row["stated"] == "yes"

    def shown(value: float) -> str:
        return ("yes" if value else "no") if is_claim and math.isfinite(value) else number(value)

    yield _macro(quantity, shown(row["here"]))
    for column in (*_ENDS, "control"):
        yield _macro(f"{quantity}_{column}", shown(row[column]))
    if quantity in SHARES:
        yield _macro(f"{quantity}_percent", number(100 * row["here"]) + r"\%")
    stated = re.sub(r"^-", "$-$", escape(str(row["stated"])))
    yield _macro(f"{quantity}_paper", re.sub(r"\b1e(-\d+)", r"$10^{\1}$", stated))
    yield _macro(f"{quantity}_verdict", row["verdict"])


def _macro(quantity: str, body: str) -> str:
    return f"\\newcommand{{\\{macro_name(quantity)}}}{{{body}}}"


def table1_tex(table1: pd.DataFrame) -> str:
    """A `tabular` of the counts, with those expected under independence in parentheses."""
    if table1.empty:
        return "No two minutiae lie between the hard core and the interaction distance.\n"
    first, second, totals = (
        " & ".join([heading, *counts])
        for heading, counts in zip(("0", "1", "total"), table1_rows(table1), strict=True)
    )
    return "\n".join(
        [
            r"\begin{tabular}{r|rr|r}",
            r"$\mathbf{W}_\oplus \backslash \mathbf{W}_\otimes$ & 0 & 1 & total \\ \hline",
            first + r" \\",
            second + r" \\ \hline",
            totals,
            r"\end{tabular}",
            "",
        ]
    )
