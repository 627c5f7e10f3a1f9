"""Minutiae as other programs take them: ISO 19794-2:2005, ANSI 378-2004 and NBIS's .xyt."""

import math
import struct

import numpy as np
import pandas as pd

from miseal.base.errors import InputError
from miseal.base.records import REFERENCE_DPI, Array
from miseal.io.files import setting
from miseal.io.standards.finger_image import CM_PER_INCH
from miseal.io.templates import iso

FORMS = ("iso", "ansi", "xyt")
MOST_IN_A_RECORD = 255
UNKNOWN_VENDOR = 0x0103
_POSITIONS = {**{code: code for code in range(11)}, 11: 1, 12: 6}
"""The records know only the ten fingers, so a plain thumb (11 or 12) is that thumb."""
_IMPRESSIONS = {**{code: code for code in (0, 1, 2, 3, 8)}, **{c: c % 2 for c in range(20, 28)}}
"""Live plain, live rolled, inked plain, inked rolled and swiped. Codes 20 to 27 are live scans."""
_CONTACTLESS_IN_ANSI = 9


def encode_template(
    form: str,
    table: pd.DataFrame,
    dpi: float,
    size: tuple[int, int] | None,
    image_height: int | None = None,
    finger_position: int = 0,
    impression_type: int = 0,
) -> tuple[bytes, tuple[str, ...]]:
    """A file's content, and what it could not hold.

    `size` is the image's width and height. Without it, an .xyt file counts from `image_height`.
    The finger's position and the impression's type are the codes of ANSI/NIST-ITL.
    """
    if form not in FORMS:
        raise InputError(f"{form!r} is no format of templates. Choose {', '.join(FORMS)}.")
    table, notes = _encodable(table, None if form == "xyt" else MOST_IN_A_RECORD)
    places = np.rint(table[["x", "y"]].to_numpy(float))
    # A mark on the image's very edge may round to a pixel beyond it.
    if not ((places >= -1) & (places < 1 << iso.COORDINATE_BITS)).all():
        raise InputError(
            f"The format {form} holds coordinates from 0 to {(1 << iso.COORDINATE_BITS) - 1:,}, "
            "and these minutiae lie beyond. Crop the image to the print, or write CSV."
        )
    x, y = _within(places, size).T
    turns = table["angle"].to_numpy(float) / math.tau
    quality = np.nan_to_num(np.rint(iso.MAX_QUALITY * _quality(table)).clip(1, iso.MAX_QUALITY))
    if form == "xyt":
        known = size[1] if size else image_height
        height = known or y.max(initial=0) + 1
        if not size and (y > height).any():
            raise InputError(
                f"y reaches {y.max()}, beyond an image {height} high. "
                f"Set {setting('image_height')} to the image's true height."
            )
        rows = np.column_stack([x, height - y, np.rint(360 * turns + 180) % 360, quality])
        lines = "".join("{} {} {} {}\n".format(*row) for row in rows.astype(int))
        return lines.encode(), (*notes, _how_to_read(height, bool(known), dpi))

    steps = iso.ISO_STEPS if form == "iso" else iso.ANSI_STEPS
    kinds = table["type"] if "type" in table else [""] * len(table)
    codes = np.array([iso.TYPES.index(k) if k in iso.TYPES else 0 for k in map(str, kinds)], int)
    columns = codes << iso.COORDINATE_BITS | x, y, np.rint(steps * turns) % steps, quality
    listed = np.rec.fromarrays(columns, iso.MINUTIA[6]).tobytes()
    per_cm = round(dpi / CM_PER_INCH)
    overall = round(quality.mean()) if len(table) else 0
    if size and len(table) and (x.max() >= size[0] or y.max() >= size[1]):
        size = max(size[0], x.max() + 1), max(size[1], y.max() + 1)
        notes += (f"Minutiae lie beyond the image, so the record states {size[0]} x {size[1]}.",)
    position, impression = _POSITIONS.get(finger_position), _IMPRESSIONS.get(impression_type)
    if form == "ansi" and impression_type == _CONTACTLESS_IN_ANSI:
        impression = impression_type
    if impression is None:
        notes += (f"The format has no impression type {impression_type}, so the record states 0.",)
    view = position or 0, impression or 0, overall, len(table)
    rest = struct.pack(">2x4HBx4B", *(size or (0, 0)), per_cm, per_cm, 1, *view) + listed + bytes(2)
    if form == "iso":
        length = struct.pack(">I", 12 + len(rest))
    else:
        length = struct.pack(">HH2x", 14 + len(rest), UNKNOWN_VENDOR)
    if size is None:
        notes += (f"The record states {dpi:g} dpi, and 0 x 0 for the image's unknown size.",)
    return iso.SIGNATURE + b" 20\0" + length + rest, notes


def _within(places: Array, size: tuple[int, int] | None) -> Array:
    """Whole pixels, of which those that were rounded just off the image are moved onto its edge."""
    if size is not None:
        places = np.where(places == size, places - 1, places)
    return places.clip(0).astype(int)


def _how_to_read(height: int, known: bool, dpi: float) -> str:
    note = f"Its y counts from the bottom: to read it alone, set {setting('image_height')} to "
    note += f"{height}." if dpi == REFERENCE_DPI else f"{height} and {setting('dpi')} to {dpi:g}."
    if known:
        return note
    return (
        f"{note} The file's minutiae will fit the image only if the file is written with the "
        f"image's true height, which {setting('image_height')} sets."
    )


def _quality(table: pd.DataFrame) -> Array:
    given = table["quality"] if "quality" in table else pd.Series(math.nan, table.index)
    return pd.to_numeric(given, errors="coerce").to_numpy(float)


def _encodable(table: pd.DataFrame, most: int | None) -> tuple[pd.DataFrame, tuple[str, ...]]:
    directed, notes = table[table["angle"].notna()], []
    if directed.empty and len(table):
        raise InputError("No minutia has a direction, which templates need. Write CSV instead.")
    if lost := len(table) - len(directed):
        notes.append(f"{lost} minutiae without a direction were left out.")
    if most is not None and len(directed) > most:
        notes.append(f"A record holds {most} minutiae, so of {len(directed)} the best were kept.")
        directed = directed.iloc[np.sort(np.argsort(-_quality(directed), kind="stable")[:most])]
    return directed, tuple(notes)
