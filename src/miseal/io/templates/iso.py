"""Finger minutiae records of ISO/IEC 19794-2 (2005, 2011) and ANSI INCITS 378 (2004, 2009).

The two standards begin with the same bytes. They differ in their headers and the angle's unit, so
a record is of the edition under which its parts add up to the length that it states.
"""

import math
import struct
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from miseal.base.errors import InputError
from miseal.base.provenance import Capture
from miseal.base.records import Array
from miseal.io.dpi_tags import plausible_dpi, squared, stretch_of
from miseal.io.standards.finger_image import CM_PER_INCH, position_name
from miseal.io.standards.iso_19794 import MAX_RECORDS, records_in, representations
from miseal.io.templates.template import MinutiaeFile, chosen_view, minutiae_table

SIGNATURE = b"FMR\x00"
TYPES = ("", "ending", "bifurcation", "")
MAX_QUALITY = 100
ISO_STEPS, ANSI_STEPS = 256, 180
_FIRST_EDITION, _SECOND_EDITION = (b"20",), (b"30", b"35")
_FIELDS = [("x", ">u2"), ("y", ">u2"), ("angle", "u1"), ("quality", "u1")]
MINUTIA = {6: np.dtype(_FIELDS), 5: np.dtype(_FIELDS[:3])}
COORDINATE_BITS = 14
_HEADER_2011, _HEADER_NBIS_PY = 15, 26


@dataclass(frozen=True)
class _View:
    minutiae: Array
    capture: Capture
    size: tuple[int, int]
    per_cm: tuple[int, int]


@dataclass(frozen=True)
class _Record:
    views: list[_View]
    stated_length: int
    length: int


@dataclass(frozen=True)
class _Layout:
    name: str
    versions: tuple[bytes, ...]
    angle_steps: int
    parse: Callable[[memoryview], _Record]


def read_record(path: Path, content: bytes, view: int | None = None) -> MinutiaeFile:
    """One of the record's views, counted from 1; by default the first."""
    views: list[_View] = []
    for record in records_in(content):
        layout, more = _parsed(path, record)
        if len(views := views + more) > MAX_RECORDS:
            raise InputError(f"{path}: it holds over {MAX_RECORDS} views. Split the file.")
    index, which = chosen_view(
        path, [position_name(each.capture.finger_position) for each in views], view
    )
    notes, steps = [f"{path.name} is an {layout.name} record{which}."], layout.angle_steps
    if max(each.minutiae["angle"].max(initial=0) for each in views) > steps:
        steps = ISO_STEPS
        notes.append("Its angles are too large for that standard and were read in ISO's 256ths.")
    chosen = views[index]
    across, down = (CM_PER_INCH * value for value in chosen.per_cm)
    size = chosen.size if all(chosen.size) else None
    dpi = plausible_dpi(path, squared((across, down)))
    marks = MinutiaeFile(
        _table(chosen.minutiae, steps),
        dpi,
        tuple(notes),
        size,
        capture=chosen.capture,
        n_views=len(views),
    )
    return marks.stretched(stretch_of((across, down)))


def _parsed(path: Path, record: memoryview) -> tuple[_Layout, list[_View]]:
    version = bytes(record[4:8]).strip(b"\0 ").lstrip(b"0")
    layouts = [layout for layout in _LAYOUTS if version in layout.versions]
    if not layouts and len(record) >= 8 and version.isdigit():
        raise InputError(
            f"{path}: this edition of the minutiae record (version {int(version)}) is not read. "
            "Export it as ISO 19794-2 (2005 or 2011), ANSI 378 (2004 or 2009) or CSV."
        )
    parsed = []
    for layout in layouts:
        with suppress(struct.error, ValueError, KeyError):
            if (candidate := layout.parse(record)).views:
                parsed.append((layout, candidate))
    for layout, candidate in parsed:
        # Writers disagree by a few bytes about the length of the extended data.
        slack = 4 * len(candidate.views)
        if abs(
            candidate.length - candidate.stated_length
        ) <= slack and candidate.stated_length <= len(record):
            return layout, candidate.views
    for layout, candidate in parsed:
        # Some state the length of their buffer, whose rest is zeros.
        rest = np.frombuffer(record[candidate.length : candidate.stated_length], np.uint8)
        if candidate.length < candidate.stated_length <= len(record) and not rest.any():
            return layout, candidate.views
    raise InputError(
        f"{path}: the minutiae record is truncated, damaged or without a finger. "
        "Export it again as ISO 19794-2 or ANSI 378."
    )


def _minutiae(block: memoryview, start: int, count: int, each: int = 6) -> tuple[Array, int]:
    """The minutiae, and where the extended data after them end."""
    minutiae = np.frombuffer(block, MINUTIA[each], count, start)
    (extended,) = struct.unpack_from(">H", block, start + minutiae.nbytes)
    return minutiae, start + minutiae.nbytes + 2 + extended


def _first_edition(header: str, record: memoryview) -> _Record:
    length, width, height, across, down, count = struct.unpack_from(header, record)
    views, start = [], struct.calcsize(header)
    for _ in range(count):
        position, view_and_impression, listed = struct.unpack_from(">BBxB", record, start)
        capture = Capture(position, view_and_impression & 0xF)
        minutiae, start = _minutiae(record, start + 4, listed)
        views.append(_View(minutiae, capture, (width, height), (across, down)))
    return _Record(views, length, start)


def _nbis_py(record: memoryview) -> _Record:
    """That binding leaves out the resolution and the views, and counts quality up to 63."""
    length, width, height, listed = struct.unpack_from(">8xI2xHH7xB", record)
    minutiae = np.frombuffer(record, MINUTIA[6], listed, _HEADER_NBIS_PY).copy()
    if not length == len(record) == _HEADER_NBIS_PY + minutiae.nbytes:
        raise ValueError
    minutiae["quality"] = np.rint(minutiae["quality"].clip(max=63) * (MAX_QUALITY / 63))
    return _Record([_View(minutiae, Capture(), (width, height), (0, 0))], length, length)


def _ansi_2009(header: str, record: memoryview) -> _Record:
    length, count = struct.unpack_from(header, record)
    view, views, start = struct.Struct(">BxB5x4HB"), [], struct.calcsize(header)
    for _ in range(count):
        position, impression, width, height, across, down, listed = view.unpack_from(record, start)
        minutiae, start = _minutiae(record, start + view.size, listed)
        views.append(
            _View(minutiae, Capture(position, impression), (width, height), (across, down))
        )
    return _Record(views, length, start)


def _iso_2011(record: memoryview) -> _Record:
    view, views = struct.Struct(">BxHHBHHBB"), []
    blocks, end = representations(record, _HEADER_2011)
    for block in blocks:
        position, across, down, impression, width, height, form, listed = view.unpack_from(block)
        minutiae, _ = _minutiae(block, view.size, listed, each=form >> 4)
        views.append(
            _View(minutiae, Capture(position, impression), (width, height), (across, down))
        )
    return _Record(views, int.from_bytes(record[8:12]), end)


_LAYOUTS = (
    _Layout("ISO 19794-2:2005", _FIRST_EDITION, ISO_STEPS, partial(_first_edition, ">8xI2x4HBx")),
    _Layout("ANSI 378-2004", _FIRST_EDITION, ANSI_STEPS, partial(_first_edition, ">8xH6x4HBx")),
    _Layout("ANSI 378-2004", _FIRST_EDITION, ANSI_STEPS, partial(_first_edition, ">10xI6x4HBx")),
    _Layout("ISO 19794-2:2011", _SECOND_EDITION, ISO_STEPS, _iso_2011),
    _Layout("ANSI 378-2009", _SECOND_EDITION, ANSI_STEPS, partial(_ansi_2009, ">8xI7xBx")),
    # NIST's software follows the draft of 2007, whose header is a byte shorter.
    _Layout("ANSI 378-2007", _SECOND_EDITION, ANSI_STEPS, partial(_ansi_2009, ">8xI6xBx")),
    _Layout("nbis-py", _FIRST_EDITION, ISO_STEPS, _nbis_py),
)


def known_quality(quality: Array) -> Array:
    """0, and codes above 100, stand for none."""
    return np.where((quality > 0) & (quality <= MAX_QUALITY), quality / MAX_QUALITY, np.nan)


def _table(minutiae: Array, angle_steps: int) -> pd.DataFrame:
    mask = (1 << COORDINATE_BITS) - 1
    rated = "quality" in (minutiae.dtype.names or ())
    return minutiae_table(
        minutiae["x"] & mask,
        minutiae["y"] & mask,
        minutiae["angle"].astype(float) % angle_steps * math.tau / angle_steps,
        [TYPES[code] for code in minutiae["x"] >> COORDINATE_BITS],
        known_quality(minutiae["quality"] if rated else np.zeros(len(minutiae))),
    )
