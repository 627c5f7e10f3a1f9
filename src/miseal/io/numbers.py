"""Numbers in users' text, with a decimal point or a decimal comma."""

import math
import re
from collections.abc import Sequence
from pathlib import Path

from miseal.base.errors import InputError
from miseal.io.rows import Rows

MISSING = frozenset({"", "na", "n/a", "#n/a", "nan", "null", "none", "-"})
NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")
_MAYBE_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")


def to_number(cell: str) -> float | None:
    """The finite number that the cell spells with either decimal mark, if it does."""
    cell = cell.replace("\N{MINUS SIGN}", "-").replace(",", ".")
    return float(cell) if NUMBER.fullmatch(cell) and math.isfinite(float(cell)) else None


def line_numbers(path: Path, line: int, cells: Sequence[str], expected: str) -> list[float]:
    """The cells of a line on which all must be numbers."""
    values = [to_number(cell) for cell in cells]
    if None in values:
        raise InputError(
            f"{path}, line {line}: {cells[values.index(None)][:40]!r} is not a number. "
            f"The line should read: {expected}."
        )
    return [value for value in values if value is not None]


def number_columns(
    rows: Rows, required: Sequence[str], optional: Sequence[str] = ()
) -> dict[str, list[float]]:
    """The named columns that are present, as numbers. Only optional ones may have gaps (NaN)."""
    columns = {name: rows.column(name) for name in (*required, *optional) if name in rows.header}
    numbers: dict[str, list[float]] = {name: [] for name in columns}
    for name, cells in columns.items():
        for line, cell in zip(rows.lines, cells, strict=True):
            value = to_number(cell)
            if value is None and (name in required or cell.casefold() not in MISSING):
                fault = f"is {cell[:40]!r}" if cell else "is empty"
                raise InputError(
                    f"{rows.path}, line {line}: {name} {fault}. "
                    "Give a plain number, without units or thousands separators."
                )
            numbers[name].append(math.nan if value is None else value)
    _refuse_thousands(rows, list(columns.values()))
    return numbers


def _refuse_thousands(rows: Rows, columns: list[list[str]]) -> None:
    """1,234 is a thousand times 1.234 in half of the world: the file must show which it means."""
    cells = [pair for column in columns for pair in zip(rows.lines, column, strict=True)]
    commas = [(line, cell) for line, cell in cells if "," in cell]
    points = [(line, cell) for line, cell in cells if "." in cell]
    if commas and points:
        raise InputError(
            f"{rows.path}, line {commas[0][0]}: {commas[0][1]!r} has a comma where "
            f"{points[0][1]!r} has a point. Use one decimal mark and no thousands separators."
        )
    # Semicolons go with decimal commas, so there it is a point among whole numbers that is odd.
    doubtful = commas
    if rows.delimiter == ";":
        mixed = any(0 < sum("." in cell for cell in column) < len(column) for column in columns)
        doubtful = points if mixed else []
    if doubtful and all(_MAYBE_THOUSANDS.fullmatch(cell) for _, cell in doubtful):
        raise InputError(
            f"{rows.path}, line {doubtful[0][0]}: in {doubtful[0][1]!r}, the separator could mark "
            "either decimals or thousands. Save the file with commas between values, with decimal "
            "points, and without thousands separators."
        )
