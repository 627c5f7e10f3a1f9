"""The folder that holds an analysed print between the workflow's steps."""

import io
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from miseal.base.atomic import atomic_path
from miseal.base.errors import UnusablePrintError
from miseal.base.records import AnalysedPrint, Array
from miseal.io.tables import read_own_table, write_table
from miseal.store.documents import read_document, write_document
from miseal.store.fields import read_fields, write_fields

RECORD, FIELDS, MINUTIAE, PIXELS = "print.json", "fields.npz", "minutiae.csv", "pixels.npy"
RIDGES, LEFT_OUT_ROWS, _ROW = "ridges.npy", "left_out.csv", "input_row_number"
_IN_FILES, _NOT_STORED = ("pixels", "fields", "minutiae", "ridges", "left_out"), ("capture",)
ENTRIES = [
    name for name in AnalysedPrint.__dataclass_fields__ if name not in _IN_FILES + _NOT_STORED
]
"""Those of the record. Earlier releases wrote fewer, and the first no ridges."""


def write_print(folder: Path, analysed: AnalysedPrint) -> None:
    """Write the fields, the minutiae, an 8-bit copy of the image and, last, the record."""
    write_fields(folder / FIELDS, analysed.fields)
    write_table(folder / MINUTIAE, analysed.minutiae)
    write_pixels(folder, analysed.pixels)
    write_left_out(folder, analysed.left_out)
    if analysed.ridges is not None:
        write_array(folder / RIDGES, np.packbits(analysed.ridges))
    record = {entry: getattr(analysed, entry) for entry in ENTRIES}
    record |= {"usable": True, "readable": analysed.fields.window.any(), "reason": ""}
    write_document(folder / RECORD, record)


def write_array(path: Path, values: Array) -> None:
    """Through memory, since numpy's own writing to a file loses the cause of a failure."""
    np.save(content := io.BytesIO(), values)
    with atomic_path(path) as temporary:
        temporary.write_bytes(content.getbuffer())


def write_pixels(folder: Path, pixels: Array) -> None:
    """In 8 bits. Row by row, since a copy of a whole page in floats could take gigabytes."""
    levels = np.empty(pixels.shape, np.uint8)
    for row, values in zip(levels, pixels, strict=True):
        row[:] = np.round(255 * values)
    write_array(folder / PIXELS, levels)


def read_pixels(folder: Path) -> Array:
    return np.load(folder / PIXELS) / np.float32(255)


def write_left_out(folder: Path, left_out: pd.DataFrame | None) -> None:
    if left_out is not None:
        write_table(folder / LEFT_OUT_ROWS, left_out.reset_index(names=_ROW))


def read_left_out(folder: Path) -> pd.DataFrame | None:
    if not (folder / LEFT_OUT_ROWS).exists():
        return None
    return read_own_table(folder / LEFT_OUT_ROWS).set_index(_ROW).rename_axis(None)


def write_refusal(folder: Path, name: str, reason: str) -> None:
    """Record why a print cannot be used."""
    write_document(folder / RECORD, {"name": name, "usable": False, "reason": reason})


def read_record(folder: Path) -> dict[str, Any]:
    """The record of a usable print."""
    record = read_document(folder / RECORD)
    if not record["usable"]:
        raise UnusablePrintError({record["name"]: record["reason"]})
    return record | {entry: tuple(record[entry]) for entry in ("notes", "warnings")}


def read_print(folder: Path) -> AnalysedPrint:
    """The inverse of `write_print`."""
    record, pixels, ridges = read_record(folder), read_pixels(folder), None
    if (folder / RIDGES).exists():
        ridges = (
            np.unpackbits(np.load(folder / RIDGES), count=pixels.size).reshape(pixels.shape) > 0
        )
    return AnalysedPrint(
        pixels=pixels,
        fields=read_fields(folder / FIELDS),
        minutiae=read_own_table(folder / MINUTIAE),
        ridges=ridges,
        left_out=read_left_out(folder),
        **{entry: record[entry] for entry in ENTRIES if entry in record},
    )
