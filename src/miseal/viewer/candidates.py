"""A search's list of candidates, which leads to the page of each comparison."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple
from urllib.parse import quote

import pandas as pd

from miseal.pipeline.weighing.sentences import LIMITS
from miseal.viewer.assembly import figure, render

FEWEST_STRANGERS_SHOWN = 0.001


class Candidate(NamedTuple):
    """A comparison's place in its search."""

    rank: int
    n_references: int
    expected_strangers: float
    """How many references would score as high by chance. NaN where there is no evidence."""

    def sentence(self, summary: Mapping[str, Any]) -> str:
        place = f"Rank {self.rank:,} of {self.n_references:,} in the search."
        if pd.isna(self.expected_strangers):
            return place
        count = _strangers(self.expected_strangers, summary, "fewer than ", "at most ")
        return f"{place} If all were unrelated fingers, {count} would be expected to score as high."


def candidates_page(ranking: pd.DataFrame, pages: Sequence[str | None]) -> str:
    """The HTML. `pages` has each row's file, relative to the list, if it has one."""
    rows = ranking.astype(object).where(ranking.notna(), None).to_dict("records")
    probes: dict[str, list[dict]] = {}
    for row, page in zip(rows, pages, strict=True):
        address = page and quote(page, errors="surrogateescape")
        probes.setdefault(row["probe"], []).append(
            row | {"page": address, "strangers": _strangers(row["expected_strangers"], row)}
        )
    longest = max([1.0, *(abs(row["log10_lr"] or 0) for row in rows)])
    return render(
        "candidates.html", name="Candidates", probes=probes, longest=longest, limits=LIMITS
    )


def _strangers(
    expected: float | None, row: Mapping[Any, Any], below: str = "< ", at_most: str = "≤ "
) -> str:
    """At the upper bound, the calibration cannot say how much rarer such a stranger is."""
    if expected is None:
        return ""
    if expected < FEWEST_STRANGERS_SHOWN:
        return f"{below}{FEWEST_STRANGERS_SHOWN:g}"
    return at_most * bool(row["bounded"] and row["log10_lr"] > 0) + figure(expected)
