"""The folder that holds an analysed print between the workflow's steps."""

import io
from pathlib import Path

import numpy as np

from miseal.base.atomic import atomic_path
from miseal.base.errors import UnusablePrintError
from miseal.base.records import AnalysedPrint, Array
from miseal.io.tables import read_own_table, write_table
from miseal.store.documents import read_document, write_document
from miseal.store.fields import read_fields, write_fields

RECORD, FIELDS, MINUTIAE, PIXELS = "print.json", "fields.npz", "minutiae.csv", "pixels.npy"
RIDGES = "ridges.npy"
_IN_FILES = ("pixels", "fields", "minutiae", "ridges")
ENTRIES = [name for name in AnalysedPrint.__dataclass_fields__ if name not in _IN_FILES]
"""Those of the record. Earlier releases wrote fewer, and the first no ridges."""


def write_print(folder: Path, analysed: AnalysedPrint) -> None:
    """Write the fields, the minutiae, an 8-bit copy of the image and, last, the record."""
    write_fields(folder / FIELDS, analysed.fields)
    write_table(folder / MINUTIAE, analysed.minutiae)
    _write_array(folder / PIXELS, _levels(analysed.pixels))
    if analysed.ridges is not None:
        _write_array(folder / RIDGES, np.packbits(analysed.ridges))
    record = {entry: getattr(analysed, entry) for entry in ENTRIES}
    record |= {"usable": True, "readable": analysed.fields.window.any(), "reason": ""}
    write_document(folder / RECORD, record)


def _write_array(path: Path, values: Array) -> None:
    """Through memory, since numpy's own writing to a file loses the cause of a failure."""
    np.save(content := io.BytesIO(), values)
    with atomic_path(path) as temporary:
        temporary.write_bytes(content.getbuffer())


def _levels(pixels: Array) -> Array:
    """Row by row, since a copy of a whole page in floats could take gigabytes."""
    levels = np.empty(pixels.shape, np.uint8)
    for row, values in zip(levels, pixels, strict=True):
        row[:] = np.round(255 * values)
    return levels


def write_refusal(folder: Path, name: str, reason: str) -> None:
    """Record why a print cannot be used."""
    write_document(folder / RECORD, {"name": name, "usable": False, "reason": reason})


def read_print(folder: Path) -> AnalysedPrint:
    """The inverse of `write_print`."""
    record = read_document(folder / RECORD)
    if not record["usable"]:
        raise UnusablePrintError({record["name"]: record["reason"]})
    pixels, ridges = np.load(folder / PIXELS), None
    if (folder / RIDGES).exists():
        ridges = (
            np.unpackbits(np.load(folder / RIDGES), count=pixels.size).reshape(pixels.shape) > 0
        )
    record |= {entry: tuple(record[entry]) for entry in ("notes", "warnings")}
    return AnalysedPrint(
        pixels=pixels / np.float32(255),
        fields=read_fields(folder / FIELDS),
        minutiae=read_own_table(folder / MINUTIAE),
        ridges=ridges,
        **{entry: record[entry] for entry in ENTRIES if entry in record},
    )
