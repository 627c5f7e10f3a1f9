"""ANSI/NIST-ITL files in the traditional encoding, split into records.

Records about the person are stepped over unread, and no field's text is ever quoted.
"""

import re
import struct
from dataclasses import dataclass
from pathlib import Path

from miseal.base.errors import InputError
from miseal.base.provenance import Capture
from miseal.io.standards import binary_records
from miseal.io.standards.finger_image import (
    CM_PER_INCH,
    LATENT_IMPRESSIONS,
    FingerImage,
    dots_an_inch,
)

SUBFIELD, ITEM = b"\x1e", b"\x1f"
"""They separate a field's repetitions, and the items within one."""
MINUTIAE, LATENT, FINGER_IMAGES = 9, 13, (*binary_records.TYPES, 13, 14)
MAX_RECORDS = MAX_FIELDS = 1000

_END = b"\x1c"
_DATA = 999
_BINARY = range(3, 9)
_TEXT_ONLY = (1, 2, MINUTIAE)
_LENGTH = re.compile(rb"(\d{1,2})\.0*1: ?(\d{1,12})[\x1d\x1c]")
_TAG = re.compile(rb"\d{1,2}\.(\d{1,9}):")
_FIELD_END = re.compile(rb"[\x1d\x1c]|\Z")
_CONTENTS = re.compile(rb"\x1d0?1\.0*3:([^\x1d\x1c]*)")
_LISTED_TYPE = re.compile(rb"\x1e\s*(\d{1,2})\x1f")
_NUMBER = re.compile(rb"\s*(\d{1,9}(\.\d{1,9})?)\s*([\x1e\x1f]|\Z)")
_CONTENT_NAMES = {
    8: "signatures (Type 8)",
    10: "faces or tattoos (Type 10)",
    15: "palms (Type 15)",
    16: "test images (Type 16)",
    17: "irises (Type 17)",
    18: "DNA (Type 18)",
    19: "soles (Type 19)",
    9: "minutiae (Type 9)",
    **{kind: f"finger images (Type {kind})" for kind in FINGER_IMAGES},
}


@dataclass(frozen=True)
class Record:
    type: int
    fields: dict[int, memoryview]

    def number(self, field: int) -> float:
        """The field's first item, or 0 if that is absent or no number."""
        match = _NUMBER.match(self.fields.get(field, b""))
        return float(match[1]) if match else 0.0

    def resolution(self, unit_field: int) -> tuple[float, float] | None:
        """Dots an inch across and down, from the field of the scale's unit and the two after it."""
        return dots_an_inch(*(self.number(unit_field + i) for i in range(3)))

    def aspect(self, unit_field: int) -> float:
        """Under the unit 0, the two scales give only their ratio."""
        unit, across, down = (self.number(unit_field + i) for i in range(3))
        return across / down if across and down and not unit else 1.0


@dataclass(frozen=True)
class Transaction:
    images: list[FingerImage]
    minutiae: list[Record]
    contents: str
    unread: str = ""
    """The kinds of its records, and those that are passed over, in words."""


def lists_an_image(head: bytes) -> bool:
    """Whether the file that begins so announces a finger's image, or else no minutiae either."""
    types = _listed_types(head)
    return MINUTIAE not in types or any(kind in FINGER_IMAGES for kind in types)


def may_lack_an_image(head: bytes) -> bool:
    """Whether it announces minutiae, and images only of types that cannot always be decoded."""
    types = set(_listed_types(head))
    return MINUTIAE in types and types.intersection(FINGER_IMAGES) <= {5, 6, 7}


def lists_minutiae(head: bytes) -> bool:
    """Whether the file that begins so is of this standard and announces a Type-9 record."""
    return MINUTIAE in _listed_types(head)


def read_transaction(path: Path | str, content: bytes) -> Transaction:
    types = [1, *_listed_types(content[: content.find(_END)])]
    header, images, minutiae, position = Record(1, {}), [], [], 0
    try:
        if len(types) > MAX_RECORDS or not _CONTENTS.search(content):
            raise ValueError
        for listed in types:
            kind, body = _next_record(content, position, listed)
            position += len(body)
            if kind == 1:
                header = _tagged(kind, body)
            elif kind == MINUTIAE:
                minutiae.append(_tagged(kind, body))
            elif kind in binary_records.TYPES:
                # The header gives pixels a millimetre as scanned (1.011) and as sent (1.012).
                scanned, sent = (10 * CM_PER_INCH * header.number(field) for field in (11, 12))
                images.append(binary_records.binary_image(kind, body, scanned, sent))
            # The record of a missing or bandaged finger has no image.
            elif kind in FINGER_IMAGES and (record := _tagged(kind, body)).fields.get(_DATA):
                images.append(_tagged_image(record))
    except (ValueError, struct.error):
        raise InputError(
            f"{path}: the ANSI/NIST file is truncated or damaged near byte {position}. "
            "Copy or export it again."
        ) from None
    names = {kind: _CONTENT_NAMES[kind] for kind in types if kind in _CONTENT_NAMES}
    unread = [name for kind, name in names.items() if kind not in (MINUTIAE, *FINGER_IMAGES)]
    return Transaction(images, minutiae, ", ".join(names.values()) or "text", ", ".join(unread))


def _listed_types(head: bytes) -> list[int]:
    contents = _CONTENTS.search(head)
    listed = contents[1][: 16 * MAX_RECORDS] if contents else b""
    return [int(kind) for kind in _LISTED_TYPE.findall(listed)]


def _next_record(content: bytes, start: int, listed: int) -> tuple[int, memoryview]:
    if tag := _LENGTH.match(content, start):
        kind, length = int(tag[1]), int(tag[2])
        # Some writers count letters, not bytes, or leave the last separator out of the count.
        if content[start + length - 1 : start + length] != _END or not length:
            if kind in _TEXT_ONLY:
                length = content.index(_END, start) + 1 - start
            elif content[start + length : start + length + 1] == _END:
                length += 1
            else:
                raise ValueError
    elif listed in _BINARY:
        kind, (length,) = listed, struct.unpack_from(">I", content, start)
    else:
        raise ValueError
    if not 4 < length <= len(content) - start:
        raise ValueError
    return kind, memoryview(content)[start : start + length]


def _tagged(kind: int, body: memoryview) -> Record:
    fields: dict[int, memoryview] = {}
    position = 0
    for _ in range(MAX_FIELDS):
        if position >= len(body) - 1:
            return Record(kind, fields)
        if (tag := _TAG.match(body, position)) is None:
            break
        if int(tag[1]) == _DATA:
            return Record(kind, fields | {_DATA: body[tag.end() : -1]})
        end = _FIELD_END.search(body, tag.end())
        assert end is not None
        fields[int(tag[1])], position = body[tag.end() : end.start()], end.end()
    raise ValueError


def _tagged_image(record: Record) -> FingerImage:
    return FingerImage(
        link=int(record.number(2)),
        capture=Capture(int(record.number(13)), int(record.number(3))),
        size=(int(record.number(6)), int(record.number(7))),
        resolution=record.resolution(8),
        depth=int(record.number(12)) or 8,
        compressed=bytes(record.fields.get(11, b"")[:8]).upper() not in (b"", b"NONE", b"0"),
        data=record.fields[_DATA],
        latent=record.type == LATENT or record.number(3) in LATENT_IMPRESSIONS,
        aspect=record.aspect(8),
    )
