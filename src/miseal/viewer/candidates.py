"""A search's list of candidates, which leads to the page of each comparison."""

from collections.abc import Sequence
from urllib.parse import quote

import pandas as pd

from miseal.pipeline.weighing.sentences import LIMITS
from miseal.viewer.assembly import render


def candidates_page(ranking: pd.DataFrame, pages: Sequence[str | None]) -> str:
    """The HTML. `pages` has each row's file, relative to the list, if it has one."""
    rows = ranking.astype(object).where(ranking.notna(), None).to_dict("records")
    probes: dict[str, list[dict]] = {}
    for row, page in zip(rows, pages, strict=True):
        address = page and quote(page, errors="surrogateescape")
        probes.setdefault(row["probe"], []).append(row | {"page": address})
    longest = max([1.0, *(abs(row["log10_lr"] or 0) for row in rows)])
    return render(
        "candidates.html", name="Candidates", probes=probes, longest=longest, limits=LIMITS
    )
