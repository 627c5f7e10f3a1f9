"""The table of a cohort's prints, on which every pooled step rests."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from miseal.base.errors import InputError, UnusablePrintError
from miseal.base.provenance import describe
from miseal.base.records import DEFAULT_EXTRACTOR

COLUMNS = ["key", "name", "finger", "usable", "reason", "synthetic", "marked", "warnings"]
COLUMNS += ["extractor", "corrected"]


def roster(
    records: Mapping[str, dict[str, Any]],
    fingers: Sequence[str | None],
    cohort: str,
    skip_unusable: bool,
) -> pd.DataFrame:
    """One row a print, from the records of their analyses by key; `finger` may be missing."""
    rows = [
        {"extractor": DEFAULT_EXTRACTOR, "corrected": False, **record}
        | {"key": key, "finger": finger, "warnings": " ".join(record.get("warnings", ()))}
        for (key, record), finger in zip(records.items(), fingers, strict=True)
    ]
    prints = pd.DataFrame(rows).reindex(columns=COLUMNS)
    refused = prints[~prints["usable"]]
    if len(refused) == len(prints):
        raise InputError(f"No print can be used. The first: {refused['reason'].iloc[0]}")
    if len(refused) and not skip_unusable:
        raise UnusablePrintError(dict(zip(refused["name"], refused["reason"], strict=True)))
    return prints.assign(basis=describe(prints[prints["usable"]].itertuples(), cohort))


def fingers_by_key(prints: pd.DataFrame) -> dict[str, str]:
    """The finger of each usable print; one of unknown finger is taken to be a finger of its own."""
    return {
        row.key: f"print {row.name}" if pd.isna(row.finger) else str(row.finger)
        for row in prints[prints["usable"]].itertuples()
    }
