"""What the image and minutiae records of ISO/IEC 19794 and their ANSI INCITS twins share."""

import itertools
import re
import struct

MAX_RECORDS = 1000
_BEFORE_QUALITY = 18
"""A representation's length, date and capture device."""
_QUALITY_BYTES, _CERTIFICATE_BYTES = 5, 3


def records_in(content: bytes) -> list[memoryview]:
    """The content from the start of each record on: a file may hold several of one edition."""
    starts = itertools.islice(re.finditer(re.escape(content[:8]), content), MAX_RECORDS)
    return [memoryview(content)[start.start() :] for start in starts]


def representations(record: memoryview, header_bytes: int) -> tuple[list[memoryview], int]:
    """Each representation of a 2011 record from its finger position on, and where the last ends.

    Raises `struct.error` if the record does not have that layout.
    """
    count, certified = struct.unpack_from(">12xHB", record)
    blocks: list[memoryview] = []
    position = header_bytes
    for _ in range(count):
        (length,) = struct.unpack_from(">I", record, position)
        # Writers that understate a length get away with it in the last representation.
        block = record[position:] if len(blocks) == count - 1 else record[position:][:length]
        (scores,) = struct.unpack_from("B", block, _BEFORE_QUALITY)
        start = _BEFORE_QUALITY + 1 + scores * _QUALITY_BYTES
        if certified:
            (certificates,) = struct.unpack_from("B", block, start)
            start += 1 + certificates * _CERTIFICATE_BYTES
        if len(block) < length or len(blocks) == MAX_RECORDS:
            raise struct.error
        blocks.append(block[start:])
        position += length
    return blocks, position
