"""The table of a cohort's prints, on which every pooled step rests."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from miseal.base.errors import InputError, UnusablePrintError
from miseal.base.provenance import describe
from miseal.base.records import DEFAULT_EXTRACTOR
from miseal.studies.signed.people import people_of

COLUMNS = ["key", "name", "finger", "usable", "reason", "synthetic", "marked", "warnings"]
COLUMNS += ["extractor", "corrected", "revised", "readable", "person", "position"]


def roster(
    records: Mapping[str, dict[str, Any]],
    fingers: Sequence[str | None],
    cohort: str,
    skip_unusable: bool,
    told: Sequence[Mapping[str, Any]] = (),
) -> pd.DataFrame:
    """One row per print, from the records of their analyses by key; `finger` may be missing.

    A usable print that is not `readable` has marks but no window: only the signed model answers.
    `told` has each print's `person`, `position` and `groups` from a sample sheet.
    """
    rows = [
        {"extractor": DEFAULT_EXTRACTOR, "corrected": False, "revised": False}
        | {"readable": record["usable"], **record}
        | {"key": key, "finger": finger, "warnings": " ".join(record.get("warnings", ()))}
        for (key, record), finger in zip(records.items(), fingers, strict=True)
    ]
    prints = pd.DataFrame(rows).reindex(columns=COLUMNS)
    if told:
        prints = prints.assign(**{name: [one[name] for one in told] for name in COLUMNS[-2:]})
        groups = pd.DataFrame([one["groups"] for one in told])
        ours = [*COLUMNS, "basis"]
        prints = prints.join(groups.rename(columns={name: f"input_{name}" for name in ours}))
    refused = prints[~prints["usable"]]
    if len(refused) == len(prints):
        raise InputError(f"No print can be used. The first: {refused['reason'].iloc[0]}")
    if len(refused) and not skip_unusable:
        raise UnusablePrintError(dict(zip(refused["name"], refused["reason"], strict=True)))
    return prints.assign(basis=describe(studied(prints).itertuples(), cohort))


def studied(prints: pd.DataFrame) -> pd.DataFrame:
    """The rows of the prints that the paper's figures and the studies rest on."""
    return prints[prints["readable" if "readable" in prints else "usable"]]


def fingers_by_key(prints: pd.DataFrame, unreadable: bool = False) -> dict[str, str]:
    """The finger of each studied print, and if asked of each `unreadable` one with an answer.

    A print of unknown finger is taken to be a finger of its own.
    """
    return {
        row.key: f"print {row.name}" if pd.isna(row.finger) else str(row.finger)
        for row in (prints[prints["usable"]] if unreadable else studied(prints)).itertuples()
    }


def people_by_key(prints: pd.DataFrame, unreadable: bool = False) -> dict[str, str]:
    """The person of each of those prints. Names are consulted only if no sheet gives any.

    A finger whose person the sheet leaves out is taken to be a person of its own.
    """
    fingers = fingers_by_key(prints, unreadable)
    if "person" not in prints or prints["person"].isna().all():
        return people_of(fingers)
    stated = prints.dropna(subset="person").set_index("key")["person"].astype(str)
    of_finger = {fingers[key]: person for key, person in stated.items() if key in fingers}
    return {key: of_finger.get(finger, f"finger {finger}") for key, finger in fingers.items()}
