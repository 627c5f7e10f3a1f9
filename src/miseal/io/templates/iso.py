"""Finger minutiae records of ISO/IEC 19794-2:2005 and ANSI INCITS 378-2004.

Both begin with the same eight bytes. They differ in the header's length and the angle's unit, so
a record is of the standard under which its parts add up to the length that it states.
"""

import math
import struct
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from miseal.base.errors import InputError
from miseal.base.records import Array
from miseal.io.resolution import CM_PER_INCH, plausible_dpi
from miseal.io.templates.template import MinutiaeFile

SIGNATURE = b"FMR\x00"
_VERSION = b" 20\x00"
_MINUTIA = np.dtype([("x", ">u2"), ("y", ">u2"), ("angle", "u1"), ("quality", "u1")])
_COORDINATE_BITS = 14
_TYPES = ("", "ending", "bifurcation", "")
_MAX_QUALITY = 100


@dataclass(frozen=True)
class _Layout:
    name: str
    header: str
    """Unpacks to length, width, height, pixels a centimetre across and down, and views."""
    angle_steps: int


_LAYOUTS = (
    _Layout("ISO 19794-2:2005", ">8xI2x4HBx", 256),
    _Layout("ANSI 378-2004", ">8xH6x4HBx", 180),
    _Layout("ANSI 378-2004", ">10xI6x4HBx", 180),
)


def read_record(path: Path, content: bytes) -> MinutiaeFile:
    """The record's first view."""
    if len(content) >= 8 and content[4:8] != _VERSION:
        raise InputError(
            f"{path}: this edition of the record ({content[4:7].decode('latin-1')!r}) is not "
            "supported. Export it as ISO 19794-2:2005, ANSI 378-2004 or CSV."
        )
    for layout in _LAYOUTS:
        if views := _views(content, layout):
            break
    else:
        raise InputError(
            f"{path}: the minutiae record is truncated, damaged or without a finger. "
            "Export it again as ISO 19794-2:2005 or ANSI 378-2004."
        )
    _, width, height, across, down, _ = struct.unpack_from(layout.header, content)
    note = f"{path.name} is an {layout.name} record"
    note += f" of {len(views)} views; the first was read." if len(views) > 1 else "."
    dpi = plausible_dpi(path, (across * CM_PER_INCH, down * CM_PER_INCH))
    size = (width, height) if width and height else None
    return MinutiaeFile(_table(views[0], layout), dpi, (note,), size)


def _views(content: bytes, layout: _Layout) -> list[Array]:
    """Each view's minutiae, or nothing if the record does not have this layout."""
    views = []
    try:
        length, *_, count = struct.unpack_from(layout.header, content)
        position = struct.calcsize(layout.header)
        for _ in range(count):
            (minutiae,) = struct.unpack_from(">3xB", content, position)
            views.append(np.frombuffer(content, _MINUTIA, minutiae, position + 4))
            position += 4 + views[-1].nbytes
            (extended,) = struct.unpack_from(">H", content, position)
            position += 2 + extended
    except (struct.error, ValueError):
        return []
    # Writers disagree by a few bytes about the length of the extended data.
    return views if abs(position - length) <= 4 * count and length <= len(content) else []


def _table(view: Array, layout: _Layout) -> pd.DataFrame:
    mask = (1 << _COORDINATE_BITS) - 1
    reported = (view["quality"] > 0) & (view["quality"] <= _MAX_QUALITY)
    return pd.DataFrame(
        {
            "x": (view["x"] & mask).astype(float),
            "y": (view["y"] & mask).astype(float),
            "angle": view["angle"].astype(float)
            % layout.angle_steps
            * math.tau
            / layout.angle_steps,
            "type": pd.Series([_TYPES[code] for code in view["x"] >> _COORDINATE_BITS], dtype=str),
            "quality": np.where(reported, view["quality"] / _MAX_QUALITY, np.nan),
        }
    )
