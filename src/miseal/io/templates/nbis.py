"""The .xyt and .min files of NIST's MINDTCT."""

import math
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from miseal.base.errors import InputError
from miseal.base.moves import moved_names
from miseal.io.numbers import line_numbers
from miseal.io.templates import conventions
from miseal.io.templates.template import Convention, MinutiaeFile, TemplateOptions, minutiae_table

DEFAULT_XYT = Convention("bottom-left", "degrees")
M1_XYT = Convention("top-left", "2-degrees")
MIN_DIRECTIONS = 32

MIN_COUNT = re.compile(r"^\s*(\d+)\s+Minutiae\s+Detected", re.MULTILINE | re.IGNORECASE)
_MIN_SIZE = re.compile(r"Image\s+\(w,h\)\s+(\d+)\s+(\d+)", re.IGNORECASE)
_MIN_LINE = re.compile(
    r"^\s*\d+\s*:\s*(\d+)\s*,\s*(\d+)\s*:\s*(\d+)\s*:\s*(\d+(?:\.\d+)?)\s*:\s*(RIG|BIF)",
    re.MULTILINE | re.IGNORECASE,
)


def read_min(path: Path, text: str) -> MinutiaeFile:
    """The origin is top left, and directions count clockwise from up."""
    count, lines = MIN_COUNT.search(text), _MIN_LINE.findall(text)
    if count is None or int(count[1]) != len(lines):
        raise InputError(
            f"{path}: {len(lines)} minutiae can be read where the file announces "
            f"{count[1] if count else 'no number'}. Write it again with mindtct."
        )
    x, y, direction, quality = np.array([row[:4] for row in lines], dtype=float).reshape(-1, 4).T
    types = ["ending" if row[4].upper() == "RIG" else "bifurcation" for row in lines]
    angle = (MIN_DIRECTIONS / 4 - direction) % MIN_DIRECTIONS * math.tau / MIN_DIRECTIONS
    table = minutiae_table(x, y, angle, types, quality)
    size = _MIN_SIZE.search(text)
    return MinutiaeFile(table, size=(int(size[1]), int(size[2])) if size else None)


def decode_xyt(path: Path, text: str, options: TemplateOptions) -> MinutiaeFile:
    """Lines of `x y angle [quality]`, in one of two conventions that the file does not name."""
    table = _xyt_table(path, text)
    if table.empty:
        return MinutiaeFile(table)
    table = conventions.apply_settings(path, table, options)
    angles = table["angle"].to_numpy()
    units = conventions.possible_units(path, angles, options)
    if units == ["radians"] and options.angle_unit == "auto" and not np.any(angles % 1):
        units = ["degrees", "2-degrees"]
    possible = conventions.possible_conventions(units, options)
    sense = possible[0].sense
    forms = [replace(form, sense=sense) for form in (DEFAULT_XYT, M1_XYT)]
    usual = [form for form in forms if form in possible] or [
        each for each in possible if (each.unit, each.sense) == (units[0], sense)
    ]
    # MINDTCT writes height - y.
    return conventions.unsettled_file(
        table, (), options, possible, usual, bottom_row=1, reversed_in=DEFAULT_XYT
    )


def _xyt_table(path: Path, text: str) -> pd.DataFrame:
    expected = "x y angle quality"
    rows: list[list[float]] = []
    for line, content in enumerate(text.split("\n"), 1):
        cells = content.partition("#")[0].split()
        if len(cells) == 1 or any(cell[-1] in ",;" for cell in cells):
            cells = re.findall(r"[^\s,;]+", " ".join(cells))
        if not cells:
            continue
        rows.append(line_numbers(path, line, cells, expected))
        if len(cells) not in (3, 4) or len(cells) != len(rows[0]):
            raise InputError(
                f"{path}, line {line}: {len(cells)} values. Every line should read: {expected}."
            )
    columns = expected.split()[: len(rows[0]) if rows else 3]
    table = pd.DataFrame(rows, columns=columns, dtype=float)
    if "quality" in table:
        percent = table["quality"].max() > 1 or not (table["quality"] % 1).any()
        table["quality"] = (table["quality"] / (100 if percent else 1)).clip(0, 1)
    return table


moved_names(__name__, "reading.released", "read_xyt")
