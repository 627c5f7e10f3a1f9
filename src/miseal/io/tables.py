"""Tables: users' own, however they were saved, and the project's, which read back exactly."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from miseal.base.atomic import atomic_path
from miseal.base.errors import InputError
from miseal.io.files import read_bytes
from miseal.io.numbers import NUMBER, number_columns
from miseal.io.rows import Rows, read_rows

_FORMULA = re.compile(r"'*(\s*[=+\-@]|[\t\r])")
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]|\A\s|\s\Z|\A\Z|\A#')
_INTEGER = re.compile(r"-?[0-9]+")
_WORDS = {"": np.nan, "inf": np.inf, "-inf": -np.inf, "True": True, "False": False}
_CELL = re.compile(r'(?:"((?:[^"]|"")*)"|([^",\r\n]*))(,|\r?\n)')


def read_table(
    path: Path | str, required: Sequence[str] = (), optional: Sequence[str] = ()
) -> pd.DataFrame:
    """A user's CSV or TSV. The columns named here are numbers; all others stay text."""
    return to_frame(read_rows(path, required, optional), required, optional)


def to_frame(rows: Rows, required: Sequence[str], optional: Sequence[str] = ()) -> pd.DataFrame:
    """`read_table` for rows that are already split."""
    numbers = number_columns(rows, required, optional)
    return pd.DataFrame(
        {
            _unguarded(name): pd.Series(numbers[name], dtype=float)
            if name in numbers
            else pd.Series([_unguarded(cell) for cell in rows.column(name)], dtype=str)
            for name in rows.header
        }
    )


def write_table(path: Path | str, frame: pd.DataFrame) -> None:
    """Write `table_text` as UTF-8."""
    with atomic_path(path) as temporary:
        temporary.write_bytes(table_text(frame).encode(errors="backslashreplace"))


def table_text(frame: pd.DataFrame) -> str:
    """CSV without the index.

    Text that looks like a number is quoted, and text that a spreadsheet would run as a formula
    gets an apostrophe before it. A missing value is an empty cell.
    """
    header = [_text_cell(str(name)) for name in frame.columns]
    columns = [[_cell(value) for value in column.tolist()] for _, column in frame.items()]
    return "".join(",".join(row) + "\n" for row in [header, *zip(*columns, strict=True)])


def read_own_table(path: Path | str, text_columns: Sequence[str] = ()) -> pd.DataFrame:
    """The inverse of `write_table`. `text_columns` matters only where a column holds no text."""
    header, *body = _own_rows(path)
    if header == [(False, "")]:
        return pd.DataFrame()
    if any(len(row) != len(header) for row in body):
        raise _damaged(path)
    columns = {}
    for index, (_, cell) in enumerate(header):
        name = _unguarded(cell)
        as_text = name in text_columns
        values = [_value(*row[index], as_text) for row in body]
        columns[name] = pd.Series(values, dtype=None if values else str if as_text else float)
    return pd.DataFrame(columns)


def _cell(value: Any) -> str:
    if isinstance(value, str):
        return _text_cell(value)
    if pd.isna(value) is True:
        return ""
    if isinstance(value, int | float | np.number | np.bool_):
        return str(value)
    return _text_cell(str(value))


def _text_cell(text: str) -> str:
    if _is_formula(text):
        text = "'" + text
    if _NEEDS_QUOTES.search(text) or text in _WORDS or NUMBER.fullmatch(text):
        return '"' + text.replace('"', '""') + '"'
    return text


def _is_formula(text: str) -> bool:
    return bool(_FORMULA.match(text)) and not NUMBER.fullmatch(text.replace(",", "."))


def _unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _is_formula(cell[1:]) else cell


def _value(quoted: bool, cell: str, as_text: bool) -> Any:
    if not quoted and not (as_text and cell):
        if cell in _WORDS:
            return _WORDS[cell]
        if NUMBER.fullmatch(cell):
            return int(cell) if _INTEGER.fullmatch(cell) else float(cell)
    return _unguarded(cell)


def _own_rows(path: Path | str) -> Iterator[list[tuple[bool, str]]]:
    """Rows of (quoted, text). The csv module does not tell which cells were quoted."""
    text = read_bytes(path).decode(errors="replace")
    row, position = [], 0
    while position < len(text):
        if not (match := _CELL.match(text, position)):
            raise _damaged(path)
        quoted, bare, end = match.groups()
        row.append((False, bare) if quoted is None else (True, quoted.replace('""', '"')))
        position = match.end()
        if end != ",":
            yield row
            row = []
    if row:
        raise _damaged(path)


def _damaged(path: Path | str) -> InputError:
    return InputError(f"{path}: the table is cut short or was edited. Delete it and run again.")
