"""Finger image records of ISO/IEC 19794-4 (2005 and 2011) and ANSI INCITS 381.

The 2005 and ANSI editions have the same version number, so a record is of the edition under which
its parts add up.
"""

import struct
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path

from miseal.base.errors import InputError
from miseal.base.provenance import Capture
from miseal.io.pictures.embedded import read_finger_image
from miseal.io.pictures.picture import Decoder
from miseal.io.standards.finger_image import FingerImage, dots_an_inch
from miseal.io.standards.iso_19794 import MAX_RECORDS, records_in, representations

_HEADER_2011 = 16
_REPRESENTATION = struct.Struct(">BxB4xHHBBBHHI")
_HEADER_2005 = struct.Struct(">18xBB4xHHBB2x")
_HEADER_ANSI = struct.Struct(">22xBB4xHHBB2x")
_VIEW = struct.Struct(">IB3xBHHx")
_UNCOMPRESSED = (0, 1)


def finger_image_decoders(path: Path | str, content: bytes) -> list[Decoder]:
    images: list[FingerImage] = []
    for record in records_in(content):
        if not (more := _images(record)) or len(images := images + more) > MAX_RECORDS:
            raise InputError(
                f"{path}: the finger image record is truncated, damaged or without an image. "
                "Export it again as ISO 19794-4 (2005 or 2011), ANSI 381-2004 or PNG."
            )
    return [partial(read_finger_image, path, image) for image in images]


def _images(record: memoryview) -> list[FingerImage]:
    # Some writers leave a view's header out of its length.
    layouts: list[Callable[[memoryview], Iterator[FingerImage]]] = [
        partial(_views, header=header, uncounted=uncounted)
        for uncounted in (0, _VIEW.size)
        for header in (_HEADER_2005, _HEADER_ANSI)
    ]
    layouts.insert(0 if record[4:7] == b"020" else len(layouts), _representations)
    for layout in layouts:
        with suppress(struct.error):
            if images := list(layout(record)):
                return images
    return []


def _representations(record: memoryview) -> Iterator[FingerImage]:
    for block in representations(record, _HEADER_2011)[0]:
        header = _REPRESENTATION.unpack_from(block)
        position, *scale, depth, coding, impression, width, height, length = header
        data = block[_REPRESENTATION.size :][:length]
        if not 0 < length == len(data):
            raise struct.error
        capture, compressed = Capture(position, impression), coding not in _UNCOMPRESSED
        yield FingerImage(capture, (width, height), dots_an_inch(*scale), depth, compressed, data)


def _views(record: memoryview, header: struct.Struct, uncounted: int) -> Iterator[FingerImage]:
    """The header counts fingers, each of which may have several views: the length ends them."""
    fingers, *scale, depth, coding = header.unpack_from(record)
    stated = int.from_bytes(record[8:14])
    start, count = header.size, 0
    if scale[0] > 2:
        raise struct.error
    depth = depth or 8
    while count < fingers or stated - start > header.size:
        length, position, impression, width, height = _VIEW.unpack_from(record, start)
        end = start + length + uncounted
        if not start + _VIEW.size < end <= len(record) or count > MAX_RECORDS:
            raise struct.error
        capture, compressed = Capture(position, impression), coding not in _UNCOMPRESSED
        data = record[start + _VIEW.size : end]
        yield FingerImage(capture, (width, height), dots_an_inch(*scale), depth, compressed, data)
        start, count = end, count + 1
    if uncounted == 0 and stated - start == _VIEW.size * count:
        raise struct.error
