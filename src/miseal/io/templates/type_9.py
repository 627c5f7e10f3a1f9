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
from miseal.base.provenance import Capture
from miseal.base.records import Array
from miseal.io.dpi_tags import plausible_dpi, squared, stretch_of
from miseal.io.standards.finger_image import CM_PER_INCH, FingerImage, position_name
from miseal.io.standards.transaction import ITEM, SUBFIELD, Record, read_transaction
from miseal.io.templates import iso
from miseal.io.templates.template import (
    MAX_MINUTIAE,
    Convention,
    MinutiaeFile,
    TemplateOptions,
    Unsettled,
    chosen_view,
    minutiae_table,
    too_many,
)

EXTENDED, ANSI_378, STANDARD, IAFIS = 331, 137, 12, 23
_BLOCK_NAMES = {EXTENDED: "extended", ANSI_378: "ANSI 378", STANDARD: "standard", IAFIS: "IAFIS"}
_POSITION_FIELDS = (302, 134, 6, 14)
_COUNT_FIELDS = {ANSI_378: 136, STANDARD: 10, IAFIS: 15}
_IMPRESSION, _REGION, _WIDTH, _HEIGHT, _SCALE = 3, 300, 128, 129, 130
_UNITS_AN_INCH = 1000 * CM_PER_INCH
_LETTERS = {b"E": "ending", b"A": "ending", b"B": "bifurcation"}
_MOST_SURE, _LEAST_SURE = 2, 63
_MAX_VALUE = 10**6
_UNKNOWN_DIRECTION = 180
"""An uncertainty, in degrees."""


def decode_type_9(path: Path, content: bytes, options: TemplateOptions) -> MinutiaeFile:
    """The minutiae of one Type-9 record: each that lists some is a view."""
    transaction = read_transaction(path, content)
    records = list(filter(lists_minutiae, transaction.minutiae))
    if transaction.minutiae and not records:
        raise InputError(
            f"{path}: its Type-9 records list no minutiae, or only in a vendor's proprietary "
            "block, which is not read. Export them as extended features (EFS) or ANSI 378."
        )
    if not records:
        cure = "Give it as an image" if transaction.images else "Give a fingerprint"
        raise InputError(
            f"{path}: this ANSI/NIST file holds {transaction.contents}, but no minutiae "
            f"(Type 9). {cure}."
        )
    fingers = [position_name(_capture(record).finger_position) for record in records]
    index, which = chosen_view(path, fingers, options.view)
    record = records[index]
    image = next((each for each in transaction.images if each.link == record.number(2)), None)
    marks = _marks(path, record, image, options)
    notes = (f"{path.name} is an ANSI/NIST file{which}.", *marks.notes)
    return replace(marks, notes=notes, capture=_capture(record, image), n_views=len(records))


def lists_minutiae(record: Record) -> bool:
    return _block(record) is not None


def has_region(record: Record) -> bool:
    return bool(record.number(_REGION))


def marks_on(path: Path, record: Record, image: FingerImage) -> MinutiaeFile:
    """A record's minutiae and region on its own image, once the pixels of that are square."""
    return replace(_marks(path, record, image, TemplateOptions()), path=path)


def _block(record: Record) -> int | None:
    return next((field for field in _BLOCK_NAMES if len(record.fields.get(field, b"")) > 1), None)


def _capture(record: Record, image: FingerImage | None = None) -> Capture:
    """The record's own codes, and for what they leave unknown those of its image."""
    position = int(next(filter(None, map(record.number, _POSITION_FIELDS)), 0))
    impression, of_image = int(record.number(_IMPRESSION)), image.capture if image else Capture()
    return Capture(position or of_image.finger_position, impression or of_image.impression_type)


def _marks(
    path: Path, record: Record, image: FingerImage | None, options: TemplateOptions
) -> MinutiaeFile:
    block = _block(record) or EXTENDED
    notes = [f"The minutiae are those of its {_BLOCK_NAMES[block]} block (field 9.{block:03})."]
    stated = image.resolution if image else None
    stretch = stretch_of(stated, image.aspect if image else 1.0)
    size = image.size if image and all(image.size) else None
    try:
        rows = _rows(path, record, block) if lists_minutiae(record) else []
        if block == ANSI_378:
            return _ansi_378(path, record, rows, image, tuple(notes))
        table = _extended(record, rows) if block == EXTENDED else _run_together(rows, block)
        outline = _outline(record) if block == EXTENDED and has_region(record) else None
    except (IndexError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(
            f"{path}: the minutiae in field 9.{block:03} are damaged. Export the record again."
        ) from None

    if unknown := table["angle"].isna().sum():
        notes.append(f"{unknown} of them have no direction: its uncertainty is 180 degrees.")
    dpi = plausible_dpi(path, stated := squared(stated))
    if stated and dpi:
        scale = np.divide(stated, _UNITS_AN_INCH)
        table[["x", "y"]] *= scale
        outline = None if outline is None else outline * scale
    size = size and (round(size[0] * stretch[0]), round(size[1] * stretch[1]))
    marks = MinutiaeFile(table, dpi, tuple(notes), size, outline=outline, follows_dpi=not dpi)
    convention = Convention("bottom-left" if block == STANDARD else "top-left")
    if dpi and size:
        return replace(marks, table=convention.apply(table, top_row=size[1]))
    unsettled = Unsettled(
        replace(options, angle_zero=TemplateOptions.angle_zero),
        possible=[convention],
        usual=[convention],
        customary=convention,
        units_an_inch=None if dpi else _UNITS_AN_INCH,
        bottom_row=1,
        adjustable=False,
    )
    return replace(marks, unsettled=unsettled)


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


def _region(record: Record) -> tuple[Array, Array, bytes]:
    """The size and the offset of the region of interest, and its polygon as text."""
    items = bytes(record.fields.get(_REGION, b"")).split(ITEM, 5)
    size, offset = _numbers([[_item(items, i) or b"0" for i in range(4)]], 4).reshape(2, 2)
    return size, offset, _item(items, 4).strip(SUBFIELD)


def _outline(record: Record) -> Array:
    """A polygon, `x,y-x,y-...`, counts from the rectangle's corner, as in NIST's samples."""
    size, offset, polygon = _region(record)
    corners = [corner.split(b",") for corner in polygon.split(b"-", MAX_MINUTIAE)]
    if len(corners) >= 3:
        return offset + _numbers(corners, 2).T
    return offset + size * np.array([(0, 0), (1, 0), (1, 1), (0, 1)])


def _extended(record: Record, rows: list[list[bytes]]) -> pd.DataFrame:
    cells = [[*row[:3], _item(row, 5) or b"0"] for row in rows]
    x, y, degrees, uncertainty = _numbers(cells, 4).reshape(4, -1)
    left, top = _region(record)[1]
    angle = np.where(uncertainty < _UNKNOWN_DIRECTION, np.radians(degrees % 360), np.nan)
    types = [_LETTERS.get(_item(row, 3), "") for row in rows]
    return minutiae_table(x + left, y + top, angle, types, np.nan)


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
    image: FingerImage | None,
    notes: tuple[str, ...],
) -> MinutiaeFile:
    cells = [[*row[1:4], _item(row, 4) or b"0", _item(row, 5) or b"0"] for row in rows]
    x, y, angle, kind, quality = _numbers(cells, 5)
    own, stated = record.resolution(_SCALE), image.resolution if image else None
    sides = int(record.number(_WIDTH)), int(record.number(_HEIGHT))
    size = image.size if image and all(image.size) else sides if all(sides) else None
    zoom = np.divide(stated, own) if own and stated else None
    if size and all(sides):
        ratios = np.divide(size, sides)
        # Without a scale, only sides in proportion show a resized image, and not a cropped one.
        resized = (
            np.allclose(ratios, ratios[0], 0.01) if zoom is None else not np.allclose(zoom, 1, 0.02)
        )
        zoom = ratios if resized else None
    if zoom is not None and not np.allclose(zoom, 1, 0.02):
        # A 1,000 dpi image often comes with minutiae found at 500.
        x, y, own = x * zoom[0], y * zoom[1], own and (own[0] * zoom[0], own[1] * zoom[1])
        notes += (f"They were marked at another scale, and multiplied by {zoom.mean():.3g}.",)
    steps = 360 if angle.max() > iso.ANSI_STEPS else iso.ANSI_STEPS
    if steps != iso.ANSI_STEPS:
        notes += ("Its angles are too large for units of 2 degrees and were read as degrees.",)
    types = [iso.TYPES[int(code)] if code in (1, 2) else "" for code in kind]
    radians = angle % steps * 2 * np.pi / steps
    table = minutiae_table(x, y, radians, types, iso.known_quality(quality))
    aspect = image.aspect if image else record.aspect(_SCALE)
    marks = MinutiaeFile(table, plausible_dpi(path, squared(stated or own)), notes, size)
    return marks.stretched(stretch_of(stated if image else own, aspect))
