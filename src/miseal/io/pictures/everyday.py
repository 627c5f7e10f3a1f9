"""PNG, JPEG, JPEG 2000, BMP, GIF, WebP and Netpbm, which Pillow decodes."""

import io
import re
import struct
from pathlib import Path

import numpy as np
from PIL import ExifTags, Image, ImageOps

from miseal.io.pictures import grey
from miseal.io.pictures.picture import SIDEWAYS, TURNED, Picture, check_size, too_large

# Pillow knows many more, some of which it hands to outside programs.
_FORMATS = ("PNG", "JPEG", "BMP", "PPM", "GIF", "JPEG2000", "WEBP")
_WHITE_IS_ZERO = 0
_SEGMENT = re.compile(rb"\xff+([^\xff])(..)", re.DOTALL)
_LOSSLESS_FRAME, _HUFFMAN_TABLE, _SCAN = 0xC3, 0xC4, 0xDA
_FRAMES = range(0xC0, 0xC4)
_MAX_SEGMENTS = 1000


def read_everyday(path: Path | str, content: bytes) -> Picture:
    header = _jpeg_header(content)
    for marker, start in header:
        if marker == _LOSSLESS_FRAME:
            content = _with_standard_tables(content, header)
        if marker in _FRAMES:
            if content[start] != 8:
                return _deep_jpeg(path, content, start)
            break
    try:
        image = Image.open(io.BytesIO(content), formats=_FORMATS)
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
    if (turn := image.getexif().get(ExifTags.Base.Orientation, 1)) in range(2, 9):
        tag = tag[::-1] if tag and turn in SIDEWAYS else tag
        ImageOps.exif_transpose(image, in_place=True)
        notes += (TURNED,)
    if image.mode == "F" or image.mode.startswith("I"):
        pixels, depth_notes = grey.from_samples(path, np.asarray(image), inverted=inverted)
        notes, colours = notes + depth_notes, None
    else:
        pixels, colours = grey.from_8_bit(image), grey.colours_of(image)
    return Picture(pixels, (float(tag[0]), float(tag[1])) if tag else None, notes, colours=colours)


def _jpeg_header(content: bytes) -> list[tuple[int, int]]:
    """Each segment's marker and where its content starts; nothing for another format."""
    position, segments = 2, []
    for _ in range(_MAX_SEGMENTS if content.startswith(b"\xff\xd8") else 0):
        segment = _SEGMENT.match(content, position)
        if segment is None or segment[1][0] == _SCAN:
            break
        segments.append((segment[1][0], segment.end()))
        position = segment.start(2) + int.from_bytes(segment[2])
    return segments


def _with_standard_tables(content: bytes, header: list[tuple[int, int]]) -> bytes:
    """NIST's lossless JPEG numbers its Huffman tables from 16, where decoders expect 0."""
    mended = bytearray(content)
    for marker, start in header:
        if marker == _HUFFMAN_TABLE:
            mended[start] &= 0x0F
    return bytes(mended)


def _deep_jpeg(path: Path | str, content: bytes, frame: int) -> Picture:
    """Pillow decodes JPEG only at 8 bits."""
    import imagecodecs

    depth, height, width = struct.unpack_from(">BHH", content, frame)
    check_size(path, width, height)
    # The decoder makes up what a file lacks.
    if b"\xff\xd9" not in content[frame:]:
        raise EOFError
    values = imagecodecs.jpeg8_decode(content)
    pixels, notes = grey.from_samples(path, values, depth=depth)
    return Picture(pixels, None, notes, colours=grey.colours_of_samples(values))
