"""The .mnt files of FingerNet and MinutiaeNet: a name, the count and size, then `x y radians`."""

from dataclasses import replace
from pathlib import Path

import pandas as pd

from miseal.base.errors import InputError
from miseal.base.records import REFERENCE_DPI
from miseal.io.numbers import line_numbers, to_number
from miseal.io.templates import conventions
from miseal.io.templates.template import Convention, MinutiaeFile, TemplateOptions

_LINE = "x y radians"


def is_mnt(text: str, named_so: bool) -> bool:
    """Without the suffix, the name, the count and the lines must all agree."""
    lines = _lines(text)
    if (header := _header(lines)) is None:
        return False
    name = lines[0][1]
    is_name = header == 1 and len(name) == 1 and not set(name[0]) & set(",;|")
    return named_so or (is_name and int(lines[1][1][0]) == len(lines) - 2 > 0)


def decode_mnt(path: Path, text: str, options: TemplateOptions) -> MinutiaeFile:
    """The origin is top left and angles run clockwise. A fourth value is a confidence."""
    lines = _lines(text)
    header = _header(lines) or 0
    count, first_side, second_side = (int(cell) for cell in lines[header][1])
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

    table = conventions.apply_settings(path, table, options)
    unit = conventions.possible_units(path, table["angle"].to_numpy(), options)[0]
    possible = conventions.possible_conventions([unit], replace(options, origin=Convention.origin))
    # Some writers put the width first, and others the height.
    has_size = first_side and second_side and options.pixels_a_unit(REFERENCE_DPI) == 1
    return conventions.unsettled_file(
        table,
        (),
        options,
        possible,
        usual=possible[-1:],
        customary=Convention(sense="clockwise"),
        sides=(first_side, second_side) if has_size else None,
    )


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
