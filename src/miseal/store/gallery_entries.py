"""What a gallery holds of each print, and that as a row of its table, with a checksum."""

import json
import struct
import zlib
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np

from miseal.base.records import Array

ARRAYS = ("places", "minutiae", "cells", "frame", "ridges")
"""The arrays of an encoded print. What their bytes mean depends on the entry's model."""
COLUMNS = ("name", "part", "member", "source", "details", "given", *ARRAYS, "checksum")
FORMAT_2_COLUMNS = ("name", "member", "source", "dpi", "warnings", "given", *ARRAYS[:4])
FORMAT_2_MODEL = "format 2"
"""Stands for the model of galleries that named none."""
UNRECORDED = "of unrecorded origin"
_FORMAT_2_FRAME = struct.Struct("<12x2i8x2f16x")
"""The map's rows and columns, and the two parts of a turn of length 1."""


@dataclass(frozen=True)
class Enrolment:
    """A file as it was added to a gallery: enough to read it again in the same way."""

    name: str
    image: str
    """An absolute path, like the next two. The file may be a template."""
    roi: str | None = None
    minutiae: str | None = None
    settings: dict[str, Any] = field(default_factory=dict)
    digest: str = ""
    """Of the three files' contents and the settings."""
    checksums: dict[str, str] = field(default_factory=dict)
    """Of each file, by its field's name. Format 2 has none."""
    finger: str | None = None
    person: str | None = None
    n_entries: int = 0
    """How many entries it gave."""

    @property
    def files(self) -> dict[str, str | None]:
        return {"image": self.image, "roi": self.roi, "minutiae": self.minutiae}


@dataclass(frozen=True, eq=False)
class Entry:
    """One print. If a file holds several and none was chosen, they share the reference's `name`."""

    name: str
    part: int = 1
    """Which of the reference's `n_parts` prints it is. One that was refused has no entry."""
    n_parts: int = 1
    dpi: float = 0.0
    minutiae_source: str = UNRECORDED
    warnings: str = ""
    model: str = ""
    is_converted: bool = False
    """Whether it was encoded from what an earlier model had stored, and not from its file."""
    rows: Array = field(default_factory=lambda: np.empty((0, 3)))
    """Its minutiae's x, y and angle, in the pixels of its file."""
    arrays: dict[str, bytes] = field(default_factory=dict)
    enrolment: Enrolment = field(default_factory=lambda: Enrolment("", ""))
    is_damaged: bool = False
    """Then only `name`, `part` and `enrolment` are known, or not even these."""


_DETAILS = ("n_parts", "dpi", "minutiae_source", "warnings", "model", "is_converted")


def row_of(entry: Entry) -> list[Any]:
    """The values of `COLUMNS`. A damaged entry gets no checksum, and so stays damaged."""
    # JSON escapes a path that is not valid text, which SQLite would refuse.
    details = json.dumps({name: getattr(entry, name) for name in _DETAILS})
    source = json.dumps(asdict(entry.enrolment))
    row = [entry.name, entry.part, entry.enrolment.name, source, details]
    row += [entry.rows.astype("<f8").tobytes(), *(entry.arrays.get(name, b"") for name in ARRAYS)]
    return [*row, None if entry.is_damaged else _checksum(row)]


def entry_in(row: Sequence[Any]) -> Entry:
    """The inverse of `row_of`. The row may be cut short, or hold anything."""
    if len(row) != len(COLUMNS) or row[-1] != _checksum(row[:-1]):
        return _damaged(*row[:4])
    name, part, _, source, details, given, *arrays, _ = row
    return Entry(
        name,
        part,
        **json.loads(details),
        rows=np.frombuffer(given, "<f8").reshape(-1, 3),
        arrays=dict(zip(ARRAYS, arrays, strict=True)),
        enrolment=Enrolment(**json.loads(source)),
    )


def format_2_entry_in(row: Sequence[Any]) -> Entry:
    """From the values of `FORMAT_2_COLUMNS`. They have no checksum, but must agree in size."""
    try:
        name, _, source, dpi, warnings, given, *blobs = row
        arrays = dict(zip(ARRAYS[:4], blobs, strict=True))
        height, width, *turn = _FORMAT_2_FRAME.unpack(arrays["frame"])
        if 4 * height * width == len(arrays["cells"]) and (any(turn) or not arrays["minutiae"]):
            rows = np.frombuffer(given, "<f8").reshape(-1, 3)
            details = {"dpi": float(dpi), "warnings": warnings, "model": FORMAT_2_MODEL}
            enrolment = Enrolment(**json.loads(source))
            return Entry(name, **details, rows=rows, arrays=arrays, enrolment=enrolment)
    except (TypeError, ValueError, struct.error):
        pass
    return _damaged(row[0], 1, *row[1:3])


def _damaged(name: Any, part: Any, member: Any, source: Any) -> Entry:
    name, member = (t if isinstance(t, str) and "\0" not in t else "" for t in (name, member))
    try:
        enrolment = Enrolment(**json.loads(source))
    except (TypeError, ValueError):
        enrolment = Enrolment(member or name, "")
    return Entry(name, part if isinstance(part, int) else 1, enrolment=enrolment, is_damaged=True)


def _checksum(values: Sequence[Any]) -> int:
    checksum = 0
    for value in values:
        checksum = zlib.crc32(value if isinstance(value, bytes) else str(value).encode(), checksum)
    return checksum
