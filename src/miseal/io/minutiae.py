"""Minutiae files of every supported format, told apart by their content."""

import math
import re
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from miseal.base.errors import InputError
from miseal.base.moves import moved_names
from miseal.io import kinds
from miseal.io.files import decode, read_bytes, refuse_kind, unwrapped
from miseal.io.rows import has_more_rows
from miseal.io.tables import write_table
from miseal.io.templates import conventions, iso, mcc, mnt, nbis, type_9
from miseal.io.templates.delimited import decode_delimited
from miseal.io.templates.several import one_print
from miseal.io.templates.template import (
    IN_MEMORY,
    MAX_MINUTIAE,
    RADIANS_PER_UNIT,
    Convention,
    MinutiaeFile,
    TemplateOptions,
    check_limits,
    too_many,
)

__all__ = ["MinutiaeFile", "TemplateOptions", "decode_minutiae", "decode_table", "write_minutiae"]

COLUMNS = ("x", "y", "angle", "type", "quality")
_AUTOMATIC = TemplateOptions()
_OTHER_LINES = 1000
"""Headers and comments. A file with still more lines is refused unparsed."""


def decode_minutiae(path: Path, options: TemplateOptions = _AUTOMATIC) -> MinutiaeFile:
    """A file's minutiae. What only their image can settle is left to `reading.marks.placing`."""
    decoded = _decode_any(path, options)
    check_limits(path, decoded.table)
    return replace(decoded, table=_in_order(decoded.table), path=path)


def decode_table(values: Any, options: TemplateOptions = _AUTOMATIC) -> MinutiaeFile:
    """`decode_minutiae` for a table, or rows `(x, y[, angle])`.

    They are in the project's conventions, but for what `options` set.
    """
    path = IN_MEMORY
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
    table, notes = one_print(path, _in_order(table), options)
    if is_table and "angle" not in values:
        notes += ("The table of minutiae has no column named angle, so directions are unknown.",)
    table = conventions.apply_settings(path, table, options)
    parts = {"origin": options.origin, "unit": options.angle_unit, "sense": options.angle_sense}
    convention = Convention(**{part: v for part, v in parts.items() if v != "auto"})
    if (table["angle"].abs() * RADIANS_PER_UNIT[convention.unit] > 2 * math.tau).any():
        raise InputError(
            f"The minutiae's angles are too large for {convention.unit}: use numpy.radians, "
            "or set angle_unit."
        )
    only = [convention]
    return conventions.unsettled_file(table, notes, options, only, only, customary=convention)


def write_minutiae(path: Path | str, table: pd.DataFrame) -> None:
    """Write the project's minutiae CSV."""
    angle = table["angle"].astype(float) if "angle" in table else pd.Series(math.nan, table.index)
    # Beyond a turn, radians would be read back as degrees.
    angle = angle.where(angle.abs() <= math.tau, angle % math.tau)
    write_table(path, _in_order(table.assign(angle=angle)))


def _decode_any(path: Path, options: TemplateOptions) -> MinutiaeFile:
    suffix = path.suffix.lower()
    # MINDTCT writes an empty file for a print without minutiae.
    empty_xyt = suffix == ".xyt" and path.is_file() and not path.stat().st_size
    content = b"" if empty_xyt else unwrapped(read_bytes(path))
    kind = kinds.kind_of(content)
    if kind == kinds.Kind(kinds.FINGER_MINUTIAE):
        return iso.read_record(path, content, options.view)
    if kind == kinds.Kind(kinds.TRANSACTION):
        return type_9.decode_type_9(path, content, options)
    if kind == kinds.Kind(kinds.WORKBOOK):
        return decode_delimited(path, options)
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
        return mnt.decode_mnt(path, text, options)
    if suffix == ".xyt" and not re.match(r"\W*x\W+y\b", text, re.IGNORECASE):
        return nbis.decode_xyt(path, text, options)
    return decode_delimited(path, options)


def _in_order(table: pd.DataFrame) -> pd.DataFrame:
    first = [name for name in COLUMNS if name in table]
    return table[[*first, *table.columns.drop(first)]]


moved_names(__name__, "reading.released", "read_minutiae")
