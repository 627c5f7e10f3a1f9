"""Pixels without a header of their own: a sensor's dump, or the data within a record."""

import re
from pathlib import Path

import numpy as np

from miseal.base.errors import InputError
from miseal.base.records import Array
from miseal.io.files import setting
from miseal.io.pictures import grey
from miseal.io.pictures.picture import Picture, check_size

BYTES_A_PIXEL = (1, 2, 3)
"""Grey at 8 bits, grey at 16 bits, and RGB."""
CLEARLY_SMOOTHER = 0.6
SIDES = range(64, 4097)
_SIZE = re.compile(r"\s*([1-9]\d{0,5})\s*[x\N{MULTIPLICATION SIGN}*,]\s*([1-9]\d{0,5})\s*", re.I)
_SAMPLE = 200_000
_BAND = 1 << 20


def parse_size(size: str) -> tuple[int, int]:
    if not (match := _SIZE.fullmatch(str(size))):
        raise InputError(
            f"{size!r} is no size. Set {setting('size')} to width x height, such as 256x360."
        )
    return int(match[1]), int(match[2])


def has_size(length: int, size: str) -> bool:
    width, height = parse_size(size)
    return any(length == width * height * each for each in BYTES_A_PIXEL)


def read_raw(path: Path | str, content: bytes, size: str | None) -> Picture:
    """Rows from the top, black as 0. The file's length tells the depth."""
    if size is None or not has_size(len(content), size):
        cause = "raw pixels do not state their size"
        if size is not None:
            cause = f"its {len(content):,} bytes are not {size} raw pixels of 8, 16 or 24 bits"
        raise InputError(
            f"{path}: {cause}. Set {setting('size')} to width x height{_suggestion(content)}."
        )
    width, height = parse_size(size)
    check_size(path, width, height)
    each = len(content) // (width * height)
    values = np.frombuffer(content, np.uint8).reshape(width * height, each)
    if each == 2:
        orders = (np.frombuffer(content, order) for order in ("<u2", ">u2"))
        values = min(orders, key=lambda samples: _roughness(samples, 1))[:, None]
    if _roughness(values[:, 0], height) < CLEARLY_SMOOTHER * _roughness(values[:, 0], width):
        raise InputError(
            f"{path}: its rows line up at a width of {height}, not {width}. "
            f"Set {setting('size')} to {height}x{width}."
        )
    shape = (height, width, 3) if each == 3 else (height, width)
    pixels, notes = grey.from_samples(path, values.reshape(shape), depth=8 * values.itemsize)
    return Picture(pixels, None, notes)


def unpack_samples(data: memoryview, width: int, height: int, depth: int) -> Array | None:
    """A record's uncompressed samples, whose length shows whether and how they are bit-packed."""
    count, whole_bytes = width * height, -(-depth // 8)
    row_bytes = -(-width * depth // 8)
    if not count or not (1 <= depth <= 16 or depth in (24, 48)):
        return None
    if 0 <= len(data) - count * whole_bytes < width:
        channels = 3 if depth > 16 else 1
        values = np.frombuffer(data, f">u{whole_bytes // channels}", count * channels)
        return values.reshape((height, width, 3) if depth > 16 else (height, width))
    if depth > 16 or len(data) not in (row_bytes * height, -(-count * depth // 8)):
        return None
    stride = 8 * row_bytes if len(data) == row_bytes * height else width * depth
    packed = np.concatenate([np.frombuffer(data, np.uint8), np.zeros(2, np.uint8)])
    values, step = np.empty((height, width), np.uint16), max(1, _BAND // width)
    for top in range(0, height, step):
        rows = np.arange(top, min(top + step, height))
        byte, bit = np.divmod(rows[:, None] * stride + np.arange(width) * depth, 8)
        three = sum(packed[byte + i].astype(np.int64) << (16 - 8 * i) for i in range(3))
        values[rows] = (three >> (24 - depth - bit)) & (2**depth - 1)
    return values


def _suggestion(content: bytes) -> str:
    """At the true width, each pixel resembles the one a row above it."""
    values = np.frombuffer(content, np.uint8)
    widths = [side for side in SIDES if len(values) % side == 0 and len(values) // side in SIDES]
    if not widths:
        return ""
    best = min(widths, key=lambda width: _roughness(values, width))
    unrelated = np.median([_roughness(values, best + shift) for shift in range(20, 60, 3)])
    if _roughness(values, best) >= CLEARLY_SMOOTHER * unrelated:
        return ""
    return f"; it looks like {best}x{len(values) // best}"


def _roughness(values: Array, lag: int) -> float:
    start = max(0, (len(values) - _SAMPLE - lag) // 2)
    part = values[start : start + _SAMPLE + lag].astype(float)
    return float(np.abs(part[lag:] - part[:-lag]).mean()) if len(part) > lag else np.inf
