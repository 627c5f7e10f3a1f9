"""Minutiae files of every supported format, told apart by their content."""

import math
import re
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from miseal.base.errors import InputError
from miseal.base.records import Scan
from miseal.io import kinds
from miseal.io.files import decode, read_bytes, refuse_kind, setting, unwrapped
from miseal.io.rows import has_more_rows
from miseal.io.tables import write_table
from miseal.io.templates import conventions, iso, mcc, mnt, nbis, type_9
from miseal.io.templates.delimited import read_delimited
from miseal.io.templates.several import one_print
from miseal.io.templates.template import (
    MAX_MINUTIAE,
    RADIANS_PER_UNIT,
    MinutiaeFile,
    TemplateOptions,
    check_limits,
    too_many,
)

__all__ = ["MinutiaeFile", "TemplateOptions", "read_minutiae", "write_minutiae"]

COLUMNS = ("x", "y", "angle", "type", "quality")
IN_MEMORY = "minutiae"
"""What messages call a table that is no file."""
_AUTOMATIC = TemplateOptions()
_OTHER_LINES = 1000
"""Headers and comments. A file with still more lines is refused unparsed."""


def read_minutiae(
    path: Path | str, scan: Scan | None = None, options: TemplateOptions = _AUTOMATIC
) -> MinutiaeFile:
    """Minutiae in the project's conventions; `scan` is their image, if it is at hand."""
    path = Path(path)
    found = _read_any(path, scan, options)
    check_limits(path, found.table)
    if scan is not None:
        _check_belongs(path, found, scan)
    return replace(found, table=_in_order(found.table))


def minutiae_from_table(
    values: Any, scan: Scan | None = None, options: TemplateOptions = _AUTOMATIC
) -> MinutiaeFile:
    """`read_minutiae` for a table, or rows `(x, y[, angle])`.

    They are in the project's conventions, but for what `options` set.
    """
    path = Path(IN_MEMORY)
    if hasattr(values, "shape") and values.shape[:1] > (MAX_MINUTIAE,):
        raise too_many(path)
    is_table = isinstance(values, pd.DataFrame)
    if is_table and len(twice := values.columns[values.columns.duplicated()]):
        raise InputError(f"{path}: two columns are named {twice[0]!r}. Rename or remove one.")
    try:
        if not is_table:
            rows = np.asarray(values, dtype=float)
            rows = rows if rows.size else np.empty((0, 3))
            values = pd.DataFrame(rows, columns=COLUMNS[: min(rows.shape[1], 3)])
        table = values.reset_index(drop=True)
        table = table.assign(angle=table.get("angle", math.nan))
        table = table.astype(dict.fromkeys(COLUMNS[:3], float))
    except (IndexError, KeyError, OverflowError, TypeError, ValueError):
        raise InputError(
            "minutiae must be a table with the numeric columns x, y and perhaps angle, "
            "or an array with a row of these for each."
        ) from None
    if not np.isfinite(table[["x", "y"]]).all(axis=None):
        raise InputError("A minutia has a missing or infinite coordinate: correct or remove it.")
    check_limits(path, table)
    table, notes = one_print(path, _in_order(table), options, scan is not None)
    if is_table and "angle" not in values:
        notes += ("The table of minutiae has no column named angle, so directions are unknown.",)
    table = conventions.as_set(path, table, scan, options)
    parts = {"origin": options.origin, "unit": options.angle_unit, "sense": options.angle_sense}
    reading = conventions.Reading(**{part: v for part, v in parts.items() if v != "auto"})
    if (table["angle"].abs() * RADIANS_PER_UNIT[reading.unit] > 2 * math.tau).any():
        raise InputError(
            f"The minutiae's angles are too large for {reading.unit}: use numpy.radians, "
            "or set angle_unit."
        )
    found = conventions.as_read(path, table, scan, options, reading, notes)
    if scan is not None:
        _check_belongs(path, found, scan)
    return found


def write_minutiae(path: Path | str, table: pd.DataFrame) -> None:
    """Write the project's minutiae CSV."""
    angle = table["angle"].astype(float) if "angle" in table else pd.Series(math.nan, table.index)
    # Beyond a turn, radians would be read back as degrees.
    angle = angle.where(angle.abs() <= math.tau, angle % math.tau)
    write_table(path, _in_order(table.assign(angle=angle)))


def _read_any(path: Path, scan: Scan | None, options: TemplateOptions) -> MinutiaeFile:
    suffix = path.suffix.lower()
    # MINDTCT writes an empty file for a print without minutiae.
    empty_xyt = suffix == ".xyt" and path.is_file() and not path.stat().st_size
    content = b"" if empty_xyt else unwrapped(read_bytes(path))
    kind = kinds.kind_of(content)
    if kind == kinds.Kind(kinds.FINGER_MINUTIAE):
        return iso.read_record(path, content, options.view)
    if kind == kinds.Kind(kinds.TRANSACTION):
        return type_9.read_type_9(path, content, scan, options)
    if kind == kinds.Kind(kinds.WORKBOOK):
        return read_delimited(path, scan, options)
    if kind is not None:
        raise refuse_kind(path, kind, "a table or template of minutiae")
    text, _ = decode(path, content)
    if has_more_rows(text, MAX_MINUTIAE + _OTHER_LINES):
        raise too_many(path)
    if suffix == ".min" or nbis.MIN_COUNT.search(text[:2000]):
        return nbis.read_min(path, text)
    if mcc.is_mcc(text):
        return mcc.read_mcc(path, text)
    if mnt.is_mnt(text, named_so=suffix == ".mnt"):
        return mnt.read_mnt(path, text, scan, options)
    if suffix == ".xyt" and not re.match(r"\W*x\W+y\b", text, re.IGNORECASE):
        return nbis.read_xyt(path, text, scan, options)
    return read_delimited(path, scan, options)


def _check_belongs(path: Path, found: MinutiaeFile, scan: Scan) -> None:
    height, width = scan.pixels.shape
    # Whole pixels a centimetre give the ratio of an oblong pixel's sides only to about 1%.
    slack = 0.01 * np.greater(found.stretch, 1)
    if found.size and (abs(np.divide(found.size, (width, height)) - 1) > slack).any():
        once_square = " once its oblong pixels are square" * bool(slack.any())
        raise InputError(
            f"{path}: the minutiae are of an image of {' x '.join(map(str, found.size))} pixels"
            f"{once_square}, but this one has {width} x {height}. "
            "Give the image they were marked on."
        )
    x, y = found.table["x"], found.table["y"]
    within = x.between(-1, width) & y.between(-1, height)
    if (outside := int((~within).sum())) > max(1, len(within) / 2):
        if found.read_with is None:
            cure = f"Give the image they were marked on, or set its {setting('dpi')}"
        elif (y.between(-1, width) & x.between(-1, height)).all():
            cure = f"If x and y are exchanged, set {setting('minutiae_axes')} to "
            cure += found.read_with.axes[::-1]
        elif (y <= 0).all():
            cure = "Their y is negative: count it downwards from the top"
        else:
            cure = f"Give the image they were marked on, or set {setting('minutiae_scale')}"
        raise InputError(
            f"{path}: {outside} of {len(within)} minutiae lie outside the {width} x {height} "
            f"image. {cure}."
        )


def _in_order(table: pd.DataFrame) -> pd.DataFrame:
    first = [name for name in COLUMNS if name in table]
    return table[[*first, *table.columns.drop(first)]]
