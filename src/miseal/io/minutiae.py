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
from miseal.io.files import decode, read_bytes, refuse_kind, unwrapped
from miseal.io.rows import has_more_rows
from miseal.io.tables import write_table
from miseal.io.templates import iso, mcc, mnt, nbis, type_9
from miseal.io.templates.delimited import read_delimited
from miseal.io.templates.template import MAX_MINUTIAE, MinutiaeFile, TemplateOptions, too_many

__all__ = ["MinutiaeFile", "TemplateOptions", "read_minutiae", "write_minutiae"]

COLUMNS = ("x", "y", "angle", "type", "quality")
_AUTOMATIC = TemplateOptions()


def read_minutiae(
    path: Path | str, scan: Scan | None = None, options: TemplateOptions = _AUTOMATIC
) -> MinutiaeFile:
    """Minutiae in the project's conventions; `scan` is their image, if it is at hand."""
    path = Path(path)
    found = _read_any(path, scan, options)
    if scan is not None:
        _check_belongs(path, found, scan)
    return replace(found, table=_in_order(found.table))


def minutiae_from_table(values: Any, scan: Scan | None = None) -> MinutiaeFile:
    """`read_minutiae` for a table, or rows `(x, y[, angle])`, in the project's conventions."""
    if hasattr(values, "shape") and values.shape[:1] > (MAX_MINUTIAE,):
        raise too_many(Path("minutiae"))
    try:
        if not isinstance(values, pd.DataFrame):
            rows = np.asarray(values, dtype=float)
            rows = rows if rows.size else np.empty((0, 3))
            values = pd.DataFrame(rows, columns=COLUMNS[: min(rows.shape[1], 3)])
        table = values.reset_index(drop=True)
        table = table.assign(angle=table.get("angle", math.nan))
        table = table.astype(dict.fromkeys(COLUMNS[:3], float))
    except (IndexError, KeyError, TypeError, ValueError):
        raise InputError(
            "minutiae must be a table with the numeric columns x, y and perhaps angle, "
            "or an array with a row of these for each."
        ) from None
    if not np.isfinite(table[["x", "y"]]).all(axis=None):
        raise InputError("A minutia has a missing or infinite coordinate: correct or remove it.")
    if (table["angle"].abs() > 2 * math.tau).any():
        raise InputError("The minutiae's angles are too large for radians: use numpy.radians.")
    found = MinutiaeFile(_in_order(table))
    if scan is not None:
        _check_belongs(Path("minutiae"), found, scan)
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
    if has_more_rows(text, MAX_MINUTIAE):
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
    if found.size not in (None, (width, height)):
        raise InputError(
            f"{path}: the minutiae are of an image of {' x '.join(map(str, found.size or ()))} "
            f"pixels, but this one has {width} x {height}. Give the image they were marked on."
        )
    within = found.table["x"].between(-1, width) & found.table["y"].between(-1, height)
    if (outside := int((~within).sum())) > max(1, len(within) / 2):
        raise InputError(
            f"{path}: {outside} of {len(within)} minutiae lie outside the {width} x {height} "
            "image. Give their coordinates in this image's pixels."
        )


def _in_order(table: pd.DataFrame) -> pd.DataFrame:
    first = [name for name in COLUMNS if name in table]
    return table[[*first, *table.columns.drop(first)]]
