"""Two-dimensional arrays of numbers, stored by NumPy or as delimited text."""

import math
import re
from pathlib import Path

import numpy as np

from miseal.base.errors import InputError
from miseal.base.records import Array
from miseal.io import kinds
from miseal.io.files import decode, is_image, opened, read_bytes
from miseal.io.numbers import MISSING, to_number
from miseal.io.rows import split

MAX_PIXELS = 16_000_000
"""The size limit of an intensity: 4,000 x 4,000."""

_WORDS = {"true": 1.0, "false": 0.0, "wahr": 1.0, "falsch": 0.0, "vrai": 1.0, "faux": 0.0}


def read_grid(path: Path | str, limit: int = MAX_PIXELS) -> Array:
    """Floats as `[row, col]`. Row and column labels, as R and pandas write them, are dropped."""
    path = Path(path)
    with opened(path) as file:
        is_numpy = file.read(6) == b"\x93NUMPY"
    if is_numpy:
        return _read_npy(path, limit)
    if is_image(path) or path.suffix.lower() in (".npy", ".npz"):
        raise InputError(f"{path}: this is not a single NumPy array. Save one with numpy.save.")
    return _read_text_grid(path)


def _read_npy(path: Path, limit: int) -> Array:
    try:
        # Mapping reads the header alone, so the size is known before any memory is taken.
        array = np.load(path, mmap_mode="r", allow_pickle=False)
    except Exception:
        raise InputError(
            f"{path}: the array is cut short or holds Python objects. "
            "Save an array of floats with numpy.save."
        ) from None
    if array.ndim != 2 or array.dtype.kind not in "biuf" or not 0 < array.size <= limit:
        raise InputError(
            f"{path}: the array has shape {array.shape} and type {array.dtype}. "
            f"Give a two-dimensional array of at most {limit:,} real numbers."
        )
    return np.array(array, dtype=float if array.size <= MAX_PIXELS else np.float32, order="C")


def _read_text_grid(path: Path) -> Array:
    content = read_bytes(path)
    if kinds.kind_of(content) == kinds.Kind(kinds.WORKBOOK):
        from miseal.io.workbooks import sheet_texts

        _, text = next(sheet_texts(path, content), ("", ""))
    else:
        text, _ = decode(path, content)
    text = re.sub(r'\A"?sep=.*|^#\s.*', "", text, flags=re.MULTILINE)
    last_line = text.strip().rpartition("\n")[2]
    delimiter = next((mark for mark in "\t;,|" if mark in last_line), " ")
    rows = _without_labels(list(split(path, text, delimiter)))
    if not rows:
        raise InputError(
            f"{path}: the file holds no numbers. Give one line of numbers for each row of pixels."
        )
    values = {cell: _value(cell) for cell in {cell for _, row in rows for cell in row}}
    for line, row in rows:
        if wrong := [cell for cell in row if values[cell] is None]:
            raise InputError(
                f"{path}, line {line}: {wrong[0][:40]!r} is not a number. "
                "Give one line of numbers for each row of pixels."
            )
        if len(row) != len(rows[0][1]) or "" in row:
            raise InputError(
                f"{path}, line {line}: values are missing or the lines differ in length. "
                "Give a value for every pixel (NaN where there is none)."
            )
    return np.array([[values[cell] for cell in row] for _, row in rows], dtype=float)


def _value(cell: str) -> float | None:
    word = cell.casefold()
    return math.nan if word in MISSING else _WORDS.get(word, to_number(cell))


def _without_labels(rows: list[tuple[int, list[str]]]) -> list[tuple[int, list[str]]]:
    """Drop titles, column names and row numbers. pandas numbers both, under an empty corner."""
    while rows and all(_value(cell) is None for cell in rows[0][1] if cell):
        del rows[0]
    if rows and rows[0][1][0] == "" and _are_labels(rows[0][1][1:], []):
        return [(line, row[1:] or [""]) for line, row in rows[1:]]
    if rows and _are_labels(rows[0][1], [row for _, row in rows[1:]]):
        del rows[0]
    if rows and _are_labels([row[0] for _, row in rows], [row[1:] for _, row in rows]):
        return [(line, row[1:]) for line, row in rows]
    return rows


def _are_labels(cells: list[str], rest: list[list[str]]) -> bool:
    """Whether the cells count 0, 1, 2 ... or 1, 2, 3 ... and are not just part of a ramp."""
    numbers = [str(number) for number in range(len(cells) + 1)]
    if len(cells) < 3 or cells not in (numbers[:-1], numbers[1:]):
        return False
    return not any(cells[-1] in row for row in rest) or len({c for row in rest for c in row}) <= 2
