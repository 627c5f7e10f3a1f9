"""PNG, JPEG, JPEG 2000, BMP, GIF, WebP and Netpbm, which Pillow decodes."""

import io
import re
from pathlib import Path

import numpy as np
from PIL import ExifTags, Image, ImageOps

from miseal.io.pictures import grey
from miseal.io.pictures.picture import TURNED, Picture, check_size, too_large

# Pillow knows many more, some of which it hands to outside programs.
_FORMATS = ("PNG", "JPEG", "BMP", "PPM", "GIF", "JPEG2000", "WEBP")
_WHITE_IS_ZERO = 0
_SEGMENT = re.compile(rb"\xff+([^\xff])(..)", re.DOTALL)
_LOSSLESS_FRAME, _HUFFMAN_TABLE, _SCAN = b"\xc3", b"\xc4", b"\xda"
_MAX_SEGMENTS = 1000


def read_everyday(path: Path | str, content: bytes) -> Picture:
    try:
        image = Image.open(io.BytesIO(_standard_jpeg(content)), formats=_FORMATS)
    except Image.DecompressionBombError:
        raise too_large(path, "the image") from None
    check_size(path, *image.size)
    if image.format != "MPO" and getattr(image, "is_animated", False):
        note = f"{Path(path).name} holds several images; the first was read."
        return from_pillow(path, image, (note,))
    return from_pillow(path, image)


def from_pillow(path: Path | str, image: Image.Image, notes: tuple[str, ...] = ()) -> Picture:
    """The image upright, as a viewer shows it."""
    tag = image.info.get("dpi")
    # Pillow itself inverts white-is-zero files only up to 8 bits.
    inverted = (
        image.format == "TIFF"
        and image.getexif().get(ExifTags.Base.PhotometricInterpretation) == _WHITE_IS_ZERO
    )
    if image.getexif().get(ExifTags.Base.Orientation, 1) in range(2, 9):
        ImageOps.exif_transpose(image, in_place=True)
        notes += (TURNED,)
    if image.mode == "F" or image.mode.startswith("I"):
        pixels, depth_notes = grey.from_samples(path, np.asarray(image), inverted=inverted)
        notes += depth_notes
    else:
        pixels = grey.from_8_bit(image)
    return Picture(pixels, (float(tag[0]), float(tag[1])) if tag else None, notes)


def _standard_jpeg(content: bytes) -> bytes:
    """NIST's lossless JPEG numbers its Huffman tables from 16, where decoders expect 0."""
    if not content.startswith(b"\xff\xd8"):
        return content
    position, tables, lossless = 2, [], False
    for _ in range(_MAX_SEGMENTS):
        segment = _SEGMENT.match(content, position)
        if segment is None or segment[1] == _SCAN:
            break
        lossless |= segment[1] == _LOSSLESS_FRAME
        if segment[1] == _HUFFMAN_TABLE:
            tables.append(segment.end())
        position = segment.start(2) + int.from_bytes(segment[2])
    if not lossless:
        return content
    mended = bytearray(content)
    for table in tables:
        mended[table] &= 0x0F
    return bytes(mended)
