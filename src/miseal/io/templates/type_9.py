"""The minutiae of ANSI/NIST-ITL Type-9 records, whose blocks of fields each have their own ways.

| Block            | Unit    | Origin                | Angle                     |
|------------------|---------|-----------------------|---------------------------|
| extended (9.331) | 0.01 mm | its region's top left | degrees                   |
| ANSI 378 (9.137) | pixels  | top left              | 2 degrees                 |
| standard (9.012) | 0.01 mm | bottom left           | degrees, the opposite way |
| IAFIS (9.023)    | 0.01 mm | top left              | degrees                   |
"""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from miseal.base.errors import InputError
from miseal.base.records import REFERENCE_DPI, Array, Scan
from miseal.io.files import setting
from miseal.io.resolution import plausible_dpi
from miseal.io.standards.finger_image import CM_PER_INCH, FingerImage, position_name
from miseal.io.standards.transaction import ITEM, SUBFIELD, Record, read_transaction
from miseal.io.templates import conventions, iso
from miseal.io.templates.template import (
    MAX_MINUTIAE,
    MinutiaeFile,
    TemplateOptions,
    chosen_view,
    minutiae_table,
    too_many,
)

EXTENDED, ANSI_378, STANDARD, IAFIS = 331, 137, 12, 23
_BLOCK_NAMES = {EXTENDED: "extended", ANSI_378: "ANSI 378", STANDARD: "standard", IAFIS: "IAFIS"}
_POSITION_FIELDS = (302, 134, 6, 14)
_COUNT_FIELDS = {ANSI_378: 136, STANDARD: 10, IAFIS: 15}
_REGION, _WIDTH, _HEIGHT, _SCALE = 300, 128, 129, 130
_UNITS_AN_INCH = 1000 * CM_PER_INCH
_LETTERS = {b"E": "ending", b"A": "ending", b"B": "bifurcation"}
_MOST_SURE, _LEAST_SURE = 2, 63
_MAX_VALUE = 10**6


def read_type_9(
    path: Path, content: bytes, scan: Scan | None, options: TemplateOptions
) -> MinutiaeFile:
    """The minutiae of one Type-9 record: each that lists some is a view."""
    found = read_transaction(path, content)
    records = list(filter(lists_minutiae, found.minutiae))
    if found.minutiae and not records:
        raise InputError(
            f"{path}: its Type-9 records list no minutiae, or only in a vendor's proprietary "
            "block, which is not read. Export them as extended features (EFS) or ANSI 378."
        )
    if not records:
        cure = "Give it as an image" if found.images else "Give a fingerprint"
        raise InputError(
            f"{path}: this ANSI/NIST file holds {found.contents}, but no minutiae (Type 9). {cure}."
        )
    index, which = chosen_view(path, [_position(record) for record in records], options.view)
    record = records[index]
    image = next((each for each in found.images if each.link == record.number(2)), None)
    marks = _marks(path, record, image, scan, options)
    note = f"{path.name} is an ANSI/NIST file{which}."
    return replace(marks, notes=(note, *marks.notes))


def lists_minutiae(record: Record) -> bool:
    return _block(record) is not None


def marks_on(path: Path, record: Record, image: FingerImage) -> MinutiaeFile:
    """A record's minutiae in the pixels of its own image."""
    return _marks(path, record, image, None, TemplateOptions())


def _block(record: Record) -> int | None:
    return next((field for field in _BLOCK_NAMES if len(record.fields.get(field, b"")) > 1), None)


def _position(record: Record) -> str:
    return position_name(int(next(filter(None, map(record.number, _POSITION_FIELDS)), 0)))


def _marks(
    path: Path,
    record: Record,
    image: FingerImage | None,
    scan: Scan | None,
    options: TemplateOptions,
) -> MinutiaeFile:
    block = _block(record)
    assert block is not None
    size = image.size if image and all(image.size) else None
    stated = image.resolution if image else None
    notes = [f"The minutiae are those of its {_BLOCK_NAMES[block]} block (field 9.{block:03})."]
    try:
        rows = _rows(path, record, block)
        if block == ANSI_378:
            return _ansi_378(path, record, rows, size, stated, tuple(notes))
        table = _extended(record, rows) if block == EXTENDED else _run_together(rows, block)
    except (IndexError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(
            f"{path}: the minutiae in field 9.{block:03} are damaged. Export the record again."
        ) from None

    given = options.dpi or (scan.dpi if scan else None)
    dpi = plausible_dpi(path, stated)
    across, down = stated if stated and dpi else (given or REFERENCE_DPI,) * 2
    if not dpi and not given:
        notes.append(
            f"Their millimetres were turned into pixels at {REFERENCE_DPI:g} dpi; "
            f"for another resolution set {setting('dpi')}."
        )
    table["x"] *= across / _UNITS_AN_INCH
    table["y"] *= down / _UNITS_AN_INCH
    if block == STANDARD:
        height = size[1] if size else conventions.image_height(path, table, scan, options, "")
        table["y"] = height - table["y"]
    return MinutiaeFile(table, dpi, tuple(notes), size)


def _rows(path: Path, record: Record, block: int) -> list[list[bytes]]:
    listed = bytes(record.fields[block]).strip(SUBFIELD)
    if listed.count(SUBFIELD) >= MAX_MINUTIAE:
        raise too_many(path)
    rows = [row.split(ITEM, 6) for row in listed.split(SUBFIELD)]
    if record.number(_COUNT_FIELDS.get(block, 0)) > len(rows):
        raise ValueError
    return rows


def _numbers(rows: list[list[bytes]], columns: int) -> Array:
    values = np.array([[float(row[i]) for i in range(columns)] for row in rows])
    if not (np.abs(values) < _MAX_VALUE).all():
        raise ValueError
    return values.T


def _item(row: list[bytes], index: int) -> bytes:
    """An optional item."""
    return row[index].strip().upper() if index < len(row) else b""


def _extended(record: Record, rows: list[list[bytes]]) -> pd.DataFrame:
    x, y, degrees = _numbers(rows, 3)
    region = bytes(record.fields.get(_REGION, b"")).split(ITEM, 4)
    left, top = _numbers([[_item(region, i) or b"0" for i in (2, 3)]], 2)
    types = [_LETTERS.get(_item(row, 3), "") for row in rows]
    return minutiae_table(x + left, y + top, np.radians(degrees % 360), types, np.nan)


def _run_together(rows: list[list[bytes]], block: int) -> pd.DataFrame:
    """x, y and the angle are one item: four digits each (five on a palm), and three."""
    places = [_item(row, 1) for row in rows]
    if not all(place.isdigit() and len(place) in (11, 13) for place in places):
        raise ValueError
    x, y, degrees, doubt = _numbers(
        [
            [place[: (digits := (len(place) - 3) // 2)], place[digits:-3], place[-3:], rating]
            for place, rating in zip(places, (_item(row, 2) or b"0" for row in rows), strict=True)
        ],
        4,
    )
    rated = (doubt >= _MOST_SURE) & (doubt <= _LEAST_SURE)
    quality = np.where(rated, (_LEAST_SURE - doubt) / (_LEAST_SURE - _MOST_SURE), np.nan)
    types = [_LETTERS.get(_item(row, 3), "") for row in rows]
    degrees += 180 * (block == STANDARD)
    return minutiae_table(x, y, np.radians(degrees % 360), types, quality)


def _ansi_378(
    path: Path,
    record: Record,
    rows: list[list[bytes]],
    size: tuple[int, int] | None,
    stated: tuple[float, float] | None,
    notes: tuple[str, ...],
) -> MinutiaeFile:
    cells = [[*row[1:4], _item(row, 4) or b"0", _item(row, 5) or b"0"] for row in rows]
    x, y, angle, kind, quality = _numbers(cells, 5)
    own = record.resolution(_SCALE)
    if own and stated and plausible_dpi(path, own) != plausible_dpi(path, stated):
        # A 1,000 dpi image often comes with minutiae found at 500.
        if size and all(record.number(f) for f in (_WIDTH, _HEIGHT)):
            x, y = x * size[0] / record.number(_WIDTH), y * size[1] / record.number(_HEIGHT)
    elif size is None and record.number(_WIDTH) and record.number(_HEIGHT):
        size = int(record.number(_WIDTH)), int(record.number(_HEIGHT))
    steps = 360 if angle.max() > iso.ANSI_STEPS else iso.ANSI_STEPS
    if steps != iso.ANSI_STEPS:
        notes += ("Its angles are too large for units of 2 degrees and were read as degrees.",)
    types = [iso.TYPES[int(code)] if code in (1, 2) else "" for code in kind]
    radians = angle % steps * 2 * np.pi / steps
    table = minutiae_table(x, y, radians, types, iso.known_quality(quality))
    return MinutiaeFile(table, plausible_dpi(path, stated or own), notes, size)
