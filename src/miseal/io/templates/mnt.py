"""The .mnt files of FingerNet and MinutiaeNet: a name, the count and size, then `x y radians`."""

from dataclasses import replace
from pathlib import Path

import pandas as pd

from miseal.base.errors import InputError
from miseal.base.records import REFERENCE_DPI, Scan
from miseal.io.numbers import line_numbers, to_number
from miseal.io.templates import conventions
from miseal.io.templates.conventions import Reading
from miseal.io.templates.template import MinutiaeFile, TemplateOptions

_LINE = "x y radians"


def is_mnt(text: str, named_so: bool) -> bool:
    """Without the suffix, the name, the count and the lines must all agree."""
    lines = _lines(text)
    if (header := _header(lines)) is None:
        return False
    name = lines[0][1]
    is_name = header == 1 and len(name) == 1 and not set(name[0]) & set(",;|")
    return named_so or (is_name and int(lines[1][1][0]) == len(lines) - 2 > 0)


def read_mnt(path: Path, text: str, scan: Scan | None, options: TemplateOptions) -> MinutiaeFile:
    """The origin is top left and angles run clockwise. A fourth value is a confidence."""
    lines = _lines(text)
    header = _header(lines) or 0
    count, *sides = (int(cell) for cell in lines[header][1])
    body = lines[header + 1 :]
    if len(body) != count:
        raise InputError(
            f"{path}: the file announces {count} minutiae and lists {len(body)}. "
            f"Copy it again, or mend the count on line {lines[header][0]}."
        )
    rows = []
    for line, cells in body:
        rows.append(line_numbers(path, line, cells, _LINE)[:4])
        if len(cells) < 3 or len(cells) != len(body[0][1]):
            raise InputError(f"{path}, line {line}: the line should read: {_LINE}. Mend it.")
    columns = ["x", "y", "angle", "quality"][: len(rows[0]) if rows else 3]
    table = pd.DataFrame(rows, columns=columns, dtype=float)
    if "quality" in table and not table["quality"].between(0, 1).all():
        table = table.rename(columns={"quality": "quality_given"})

    table = conventions.as_set(path, table, scan, options)
    unit = conventions.possible_units(path, table["angle"].to_numpy(), options)[0]
    readings = conventions.possible_readings([unit], replace(options, origin=Reading.origin))
    zero = conventions.zero_of(options)
    reading, reason, doubtful = conventions.settle(path, table, scan, readings, readings[-1:], zero)
    usual = reading == Reading(sense="clockwise") and not doubtful
    notes = () if usual else (f"{path.name} was read with {reading}, {reason}.",)
    found = conventions.as_read(path, table, scan, options, reading, notes)
    rescaled = options.pixels_a_unit(REFERENCE_DPI) != 1
    return replace(found, size=None if rescaled else _size(sides, table, scan))


def _lines(text: str) -> list[tuple[int, list[str]]]:
    return [(at, cells) for at, line in enumerate(text.split("\n"), 1) if (cells := line.split())]


def _header(lines: list[tuple[int, list[str]]]) -> int | None:
    """The first line of three whole numbers, if at most a name stands above it."""
    for index, (_, cells) in enumerate(lines[:2]):
        if len(cells) == 3 and all(cell.isdecimal() and len(cell) < 10 for cell in cells):
            return index
        if cells[0].casefold() == "x" or (len(cells) > 1 and to_number(cells[0]) is not None):
            break
    return None


def _size(sides: list[int], table: pd.DataFrame, scan: Scan | None) -> tuple[int, int] | None:
    """Some writers put the width first and others the height, so only what is certain is stated."""
    if not all(sides):
        return None
    orders = [(sides[0], sides[1]), (sides[1], sides[0])]
    if scan is not None:
        return orders[scan.pixels.shape == orders[0]]
    fitting = {(w, h) for w, h in orders if (table["x"] <= w).all() and (table["y"] <= h).all()}
    return fitting.pop() if len(fitting) == 1 else None
