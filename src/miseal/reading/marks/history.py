"""What a file saved from a page says of its marks: whose they are, and how they came about.

Two columns repeat that in every row, so that it survives sorting and filtering in a spreadsheet.
"""

import re
import zlib
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd

from miseal.base.errors import InputError
from miseal.base.records import AnalysedPrint, Array, Mask
from miseal.io.files import setting
from miseal.io.rows import plain_name

WHOSE, HISTORY = "marks_of", "marks_are"
HISTORIES = ("extracted", "extracted and corrected", "marked", "marked and corrected")
_WHOSE = re.compile(r"(.*) \(image ([0-9a-f]{8}) near x ([0-9]+) y ([0-9]+)\)", re.IGNORECASE)


class History(NamedTuple):
    """The entries of `AnalysedPrint` that say how its minutiae came about."""

    marked: bool
    corrected: bool = False
    revised: bool = False


def history_of(marks: pd.DataFrame | None) -> History:
    """Of supplied marks, or of none."""
    if marks is None:
        return History(marked=False)
    sources, stated = (
        {text.casefold() for text in _texts(marks, one)} for one in ("source", HISTORY)
    )
    stated -= {""}
    if not stated or not stated <= set(HISTORIES):
        # Earlier pages wrote only each mark's source, in which a deletion leaves no trace.
        return History(True, corrected=bool(sources & {"extracted", "corrected"}))
    edited = any("corrected" in one for one in stated) or bool(sources & {"corrected", "added"})
    if any(one.startswith("extracted") for one in stated):
        # A row without a source was typed in afterwards.
        edited |= sources != {"extracted"}
        return History(marked=edited, corrected=edited)
    return History(True, revised=edited)


def signature(analysed: AnalysedPrint) -> str:
    """What follows the name under `WHOSE`. It survives renaming and lossless conversion."""
    roi = analysed.fields.roi
    x, y = (np.average(np.arange(len(n)), weights=n + 1e-9) for n in (roi.sum(0), roi.sum(1)))
    return f"(image {_checksum(analysed.pixels)} near x {x:.0f} y {y:.0f})"


def check_whose(
    marks: pd.DataFrame, name: str | None, pixels: Array, holds: Callable[[Array], Mask] | None
) -> tuple[str, ...]:
    """Refuse marks that were saved for another print, and warn if only the image has changed.

    `name` is None where it does not tell a file's pictures apart. `holds` says which rows
    `(x, y)` are of this print, if the picture has others.
    """
    stated = [match for text in sorted(_texts(marks, WHOSE)) if (match := _WHOSE.fullmatch(text))]
    if not stated:
        return ()
    checksum = _checksum(pixels)
    same_image = [one for one in stated if one[2].lower() == checksum]
    likely = same_image or [one for one in stated if name in (one[1], one[1].rpartition("-")[0])]
    places = np.array([one.group(3, 4) for one in likely], dtype=float)
    if not likely or (holds is not None and not holds(places).any()):
        raise InputError(
            f"The marks were saved for another print, {stated[0][0]}. Give that one, by its file "
            f"or with {setting('print')}; if they do belong here, delete their column {WHOSE}."
        )
    if same_image:
        return ()
    return (
        "The minutiae were saved for an image that has the same name but different content. Check "
        "that they lie in the right places on this one.",
    )


def without_statements(marks: pd.DataFrame) -> pd.DataFrame:
    """Once the two columns are read, they would only clutter every table of results."""
    return marks.drop(columns=_columns(marks, WHOSE) + _columns(marks, HISTORY))


def _columns(marks: pd.DataFrame, name: str) -> list[str]:
    """However a spreadsheet has restyled the heading."""
    return [column for column in marks if plain_name(str(column)) == name]


def _texts(marks: pd.DataFrame, name: str) -> set[str]:
    cells = marks[_columns(marks, name)].to_numpy().ravel()
    return {" ".join(cell.split()) if isinstance(cell, str) else "" for cell in cells}


def _checksum(pixels: Array) -> str:
    """Of the 8-bit levels, which are what the workflow stores."""
    checksum = 0
    for row in pixels:
        checksum = zlib.crc32(np.round(255 * row).astype(np.uint8).tobytes(), checksum)
    return f"{checksum:08x}"
