"""The MCC SDK's text templates: width, height, dpi, count, then `x y radians` on each line."""

from pathlib import Path

import pandas as pd

from miseal.base.errors import InputError
from miseal.io.dpi_tags import plausible_dpi
from miseal.io.numbers import line_numbers, to_number
from miseal.io.templates.conventions import ROUNDED_TURN
from miseal.io.templates.template import MinutiaeFile

HEADER_LINES = 4


def is_mcc(text: str) -> bool:
    head = [cells for _, cells in _lines(text[:2000])[:HEADER_LINES]]
    return len(head) == HEADER_LINES and all(len(c) == 1 and c[0].isdecimal() for c in head)


def read_mcc(path: Path, text: str) -> MinutiaeFile:
    """Cylinders may follow the minutiae, after a count of their own; they are ignored."""
    lines = _lines(text)
    width, height, dpi, count = (int(cells[0]) for _, cells in lines[:HEADER_LINES])
    body = lines[HEADER_LINES:]
    listed = next((i for i, (_, cells) in enumerate(body) if _ends_list(cells)), len(body))
    if listed != count:
        raise InputError(
            f"{path}: the file announces {count} minutiae and lists {listed}. "
            "Copy it again, or mend the count on its fourth line."
        )
    rows = []
    for line, cells in body[:count]:
        rows.append(line_numbers(path, line, cells, "x y radians"))
        if len(cells) != 3 or abs(rows[-1][2]) > ROUNDED_TURN:
            raise InputError(f"{path}, line {line}: the line should read: x y radians. Mend it.")
    table = pd.DataFrame(rows, columns=["x", "y", "angle"], dtype=float)
    size = (width, height) if width and height else None
    return MinutiaeFile(table, plausible_dpi(path, (dpi, dpi)), size=size)


def _lines(text: str) -> list[tuple[int, list[str]]]:
    split = ((at, line.split(maxsplit=3)) for at, line in enumerate(text.split("\n"), 1))
    return [(at, cells) for at, cells in split if cells and not cells[0].startswith("#")]


def _ends_list(cells: list[str]) -> bool:
    return len(cells) == 1 and to_number(cells[0]) is not None
