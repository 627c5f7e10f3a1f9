"""Sample sheets: one row a print, validated by the workflow's schema."""

import os
import re
import unicodedata
from pathlib import Path
from typing import Any

from miseal.base.errors import InputError
from miseal.cohorts.member import Member, clean_name, finger_of, key_of
from miseal.io.files import read_text
from miseal.io.numbers import MISSING, to_number
from miseal.io.rows import Rows, read_rows, refuse_mistyped

_FILE_COLUMNS = ("image", "roi", "minutiae")
_OTHER_WORDS = {
    "mask": "roi",
    "region": "roi",
    "template": "minutiae",
    "resolution": "dpi",
    "ppi": "dpi",
    "origin": "minutiae_origin",
}


def read_sheet(path: Path, schema_path: Path, confined_to: Path | None = None) -> list[Member]:
    """The sheet's prints. A sheet from an archive may name only files `confined_to` a folder."""
    import yaml

    schema = yaml.safe_load(read_text(schema_path)[0])
    columns = list(schema["properties"])
    rows = read_rows(path, schema["required"], columns)
    refuse_mistyped(rows, columns, _OTHER_WORDS)
    if not rows.cells:
        raise InputError(f"{path}: the sheet lists no prints. Add a row for each image.")

    records = [_record(rows.header, cells, schema["properties"]) for cells in rows.cells]
    _validate(rows, records, schema)
    prints = []
    line_of: dict[str, int] = {}
    for line, record in zip(rows.lines, records, strict=True):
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
        record["finger"] = clean_name(record["finger"]) if "finger" in record else finger_of(name)
        # A spreadsheet or pandas may write 2 as 2.0.
        if "view" in record:
            record["view"] = int(record["view"])
        if "print" in record:
            record["print"] = re.split("[.,]", record["print"].lower())[0]
        prints.append(Member(name, key_of(name), **record))
    return prints


def _record(header: list[str], cells: list[str], properties: dict[str, Any]) -> dict[str, Any]:
    """A row's known, filled cells, in the types that the schema asks for where they allow it."""
    record: dict[str, Any] = {}
    for column, cell in zip(header, cells, strict=True):
        # R writes NA for an empty cell; as a name or an image it can only be meant.
        absent = not cell or (cell.casefold() in MISSING and column not in ("name", "image"))
        if absent or column not in properties:
            continue
        if properties[column].get("type") in ("number", "integer"):
            number = to_number(cell.lower().removesuffix("dpi").strip())
            record[column] = cell if number is None else number
        else:
            record[column] = cell.lower() if "enum" in properties[column] else cell
    return record


def _validate(rows: Rows, records: list[dict[str, Any]], schema: dict[str, Any]) -> None:
    """Each distinct value is checked once, which keeps a sheet of thousands of rows quick."""
    from jsonschema import Draft202012Validator

    for column, rule in schema["properties"].items():
        validator = Draft202012Validator(rule)
        valid = set()
        for line, record in zip(rows.lines, records, strict=True):
            value = record.get(column)
            if value is None and column in schema["required"]:
                raise InputError(f"{rows.path}, line {line}: {column} is empty. Fill it in.")
            if value is not None and value not in valid and not validator.is_valid(value):
                expected = " or ".join(rule["enum"]) if "enum" in rule else rule["description"]
                typed = rows.column(column)[rows.lines.index(line)]
                raise InputError(
                    f"{rows.path}, line {line}: {column} is {typed!r}. Give {expected}."
                )
            valid.add(value)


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
