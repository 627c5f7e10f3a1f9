"""Sample sheets: one row per print."""

import os
import unicodedata
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from miseal.base.errors import InputError
from miseal.base.settings import READING, checked
from miseal.cohorts.member import Member, clean_name, finger_of, key_of
from miseal.io.numbers import MISSING, to_number
from miseal.io.rows import Rows, read_rows, refuse_mistyped

_FILE_COLUMNS = ("image", "roi", "minutiae")
COLUMNS = [name for name in Member.__dataclass_fields__ if name not in ("key", "groups")]
_MAY_BE_NA = set(COLUMNS) - {"name", "image"}
_OF_WHOM = ("person", "position")
_OTHER_WORDS = {
    "mask": "roi",
    "region": "roi",
    "template": "minutiae",
    "resolution": "dpi",
    "ppi": "dpi",
    "origin": "minutiae_origin",
}


def read_sheet(
    path: Path, schema_path: Path | None = None, confined_to: Path | None = None
) -> list[Member]:
    """The sheet's prints. A sheet from an archive may name only files `confined_to` a folder.

    `schema_path` is not read: that file is written from the settings.
    """
    rows = read_rows(path, ["image"], COLUMNS)
    if not rows.cells:
        raise InputError(f"{path}: the sheet lists no prints. Add a row for each image.")
    for heading in (heading for heading in rows.header if heading not in COLUMNS):
        cells = [cell for cell in rows.column(heading) if cell]
        meant = [name for name in COLUMNS if name not in _OF_WHOM and _could_be(name, cells)]
        header = [name for name in rows.header if name in meant or name == heading]
        refuse_mistyped(replace(rows, header=header), meant, _OTHER_WORDS)

    prints = []
    line_of: dict[str, int] = {}
    for line, cells in zip(rows.lines, rows.cells, strict=True):
        try:
            record = _record(rows.header, cells)
        except InputError as error:
            raise InputError(f"{path}, line {line}: {error}") from None
        for column in _FILE_COLUMNS:
            if column in record:
                record[column] = _locate(rows, line, column, record[column], confined_to)
        name = clean_name(record.pop("name", None) or record["image"].stem)
        if name in line_of:
            raise InputError(
                f"{path}, lines {line_of[name]} and {line}: both prints are named {name!r}. "
                "Give each its own text in the column 'name'."
            )
        line_of[name] = line
        if "finger" not in record:
            told = all(column in record for column in _OF_WHOM)
            record["finger"] = "{person} {position}".format(**record) if told else finger_of(name)
        prints.append(Member(name, key_of(name), **record))
    return _with_own_fingers(prints)


def _could_be(column: str, cells: list[str]) -> bool:
    """A column "site" that names towns is the user's own, and no typo for "size"."""
    if column in _FILE_COLUMNS:
        return not cells or any(Path(cell).suffix.strip(".0123456789") for cell in cells)
    for cell in cells:
        with suppress(InputError):
            return column not in READING or bool(_setting(column, cell))
    return not cells


def _with_own_fingers(prints: list[Member]) -> list[Member]:
    """Where people share a finger's name, such as "index", theirs is put before it."""
    owners = {(one.finger, one.person) for one in prints if one.finger and one.person}
    if len(dict(owners)) == len(owners):
        return prints
    return [
        replace(one, finger=f"{one.person} {one.finger}") if one.finger and one.person else one
        for one in prints
    ]


def _record(header: list[str], cells: list[str]) -> dict[str, Any]:
    """A row's filled cells."""
    record: dict[str, Any] = {"groups": {}}
    for column, cell in zip(header, cells, strict=True):
        # R writes NA for an empty cell; as a name, an image or a group it may be meant.
        absent = not cell or (cell.casefold() in MISSING and column in _MAY_BE_NA)
        if absent or not column:
            continue
        if column in READING and column in COLUMNS:
            record[column] = _setting(column, cell)
        elif column in COLUMNS:
            record[column] = cell if column in _FILE_COLUMNS else clean_name(cell)
        else:
            record["groups"][column] = cell
    if "image" not in record:
        raise InputError("image is empty. Fill it in.")
    return record


def _setting(column: str, cell: str) -> Any:
    """A spreadsheet may write 2 as 2.0 or 2,0."""
    number = None if column == "size" else to_number(cell.lower().removesuffix("dpi").strip())
    plain = cell.lower() if number is None else f"{number:.15g}"
    return READING[column].read(plain) or checked(column, cell)


def _locate(rows: Rows, line: int, column: str, cell: str, confined_to: Path | None) -> Path:
    """The file that a cell names, also with Windows' separators or macOS's accents."""
    forward = os.path.expanduser(cell.replace("\\", "/"))  # noqa: PTH111  (never raises)
    for text in (cell, forward, *(unicodedata.normalize(form, forward) for form in ("NFC", "NFD"))):
        file = rows.path.parent / text
        if os.path.isfile(file):  # noqa: PTH113  (never raises)
            if confined_to and not file.resolve().is_relative_to(confined_to.resolve()):
                raise InputError(
                    f"{rows.path}, line {line}: {cell!r} lies outside the archive. "
                    "Put the file in the archive, or unpack it and give the sheet."
                )
            return file
    cure = "Save the sheet as CSV UTF-8" if rows.notes else "Give its path relative to the sheet"
    raise InputError(f"{rows.path}, line {line}: the {column} {cell!r} is not there. {cure}.")
