"""Samples of any depth and colour as grey values from 0 (black) to 1 (white)."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
from PIL import Image

from miseal.base.errors import InputError
from miseal.base.records import Array

LARGE = 16_000_000
"""Images of more pixels are kept in single precision."""
MAX_COLOUR_PIXELS = 40_000_000
"""The colours of a larger image are not kept beside its luminance."""
_COLOURLESS_MODES = ("1", "L", "LA", "La", "LAB")
_SAMPLE_SIZE = (256, 256)
_MIN_REPETITION = 0.98
"""The correlation of alpha with the grey, above which it is a copy of the picture."""
_BAND_PIXELS = 1_000_000
_SENSOR_DEPTHS = (8, 10, 12, 14, 16, 32)


def by_bands(height: int, width: int, convert: Callable[[slice], Array]) -> Array:
    """Convert some rows at a time, so that a page needs no working copies of its own size."""
    grey = np.empty((height, width), np.float32 if height * width > LARGE else np.float64)
    step = max(1, _BAND_PIXELS // width)
    for top in range(0, height, step):
        rows = slice(top, min(top + step, height))
        grey[rows] = convert(rows)
    return grey


def from_8_bit(image: Image.Image) -> Array:
    """The luminance. Transparent is paper, unless the ink is white and would vanish on it."""
    if not _has_true_transparency(image):
        levels = np.asarray(image.getchannel("L") if image.mode == "LAB" else image.convert("L"))
        return by_bands(image.height, image.width, lambda rows: levels[rows] / 255.0)

    ink_is_white = True

    def on_paper(rows: slice, paper: float) -> Array:
        nonlocal ink_is_white
        band = image.crop((0, rows.start, image.width, rows.stop)).convert("RGBA").convert("LA")
        grey, alpha = (np.asarray(channel) / 255.0 for channel in band.split())
        ink_is_white &= bool((grey[alpha > 0] == 1).all())
        return grey * alpha + paper * (1 - alpha)

    pixels = by_bands(image.height, image.width, lambda rows: on_paper(rows, 1.0))
    if not ink_is_white:
        return pixels
    del pixels
    return by_bands(image.height, image.width, lambda rows: on_paper(rows, 0.0))


def colours_of(image: Image.Image) -> Array | None:
    """Red, green and blue of an image of 8 bits, on white paper; None if it is grey."""
    if image.mode in _COLOURLESS_MODES or image.width * image.height > MAX_COLOUR_PIXELS:
        return None
    if _has_true_transparency(image):
        paper = Image.new("RGBA", image.size, "white")
        image = Image.alpha_composite(paper, image.convert("RGBA"))
    return colours_of_samples(np.asarray(image.convert("RGB")))


def colours_of_samples(values: Array) -> Array | None:
    """The same of `[row, col]`, or of `[row, col, channel]` with red, green, blue and any alpha."""
    if values.ndim == 2 or values.shape[2] < 3 or values[..., 0].size > MAX_COLOUR_PIXELS:
        return None
    if values.dtype != np.uint8:
        low, high = min(float(values.min()), 0), float(values.max())
        values = np.rint((values - np.float32(low)) * (255 / (high - low or 1))).astype(np.uint8)
    if values.shape[2] > 3:
        return colours_of(Image.fromarray(values[..., :4]))
    red, green, blue = np.moveaxis(values, 2, 0)
    return None if np.array_equal(red, green) and np.array_equal(red, blue) else values


def _has_true_transparency(image: Image.Image) -> bool:
    """Some programs copy the grey, or its negative, into the alpha channel."""
    if not image.has_transparency_data:
        return False
    sample = image.resize(_SAMPLE_SIZE, Image.Resampling.NEAREST).convert("RGBA").convert("LA")
    grey, alpha = np.asarray(sample).reshape(-1, 2).T
    if not (np.ptp(grey) and np.ptp(alpha)):
        return True
    return bool(abs(np.corrcoef(grey, alpha)[0, 1]) < _MIN_REPETITION)


def from_samples(
    path: Path | str,
    values: Array,
    *,
    depth: int | None = None,
    inverted: bool = False,
    mode: str | None = None,
) -> tuple[Array, tuple[str, ...]]:
    """Grey from `[row, col]` or `[row, col, channel]`, with a note if the depth was inferred.

    `depth` is the stated bits a sample, and `mode` Pillow's name of the channels where their
    number does not tell it.
    """
    height, width = values.shape[:2]
    black, white, notes = _range(path, values, depth)

    def scaled(rows: slice) -> Array:
        levels = (values[rows].astype(float) - black) / (white - black)
        if inverted:
            tone = levels if values.ndim == 2 else levels[..., 0]
            np.subtract(1, tone, out=tone)
        return levels

    if values.ndim == 2:
        return by_bands(height, width, scaled), notes
    mode = mode or {2: "LA", 3: "RGB", 4: "RGBA"}[values.shape[2]]
    image, step = Image.new(mode, (width, height)), max(1, _BAND_PIXELS // width)
    for top in range(0, height, step):
        band = np.rint(255 * scaled(slice(top, top + step))).astype(np.uint8)
        image.paste(Image.frombytes(mode, (width, len(band)), band.tobytes()), (0, top))
    if mode.endswith("a"):
        image = image.convert(mode.upper())
    return from_8_bit(image), notes


def _range(
    path: Path | str, values: Array, depth: int | None
) -> tuple[float, float, tuple[str, ...]]:
    """Black and white, by the depth that the data use: sensors put 12 bits into 16-bit files."""
    low, high = float(values.min()), float(values.max())
    if not np.isfinite([low, high]).all():
        raise InputError(f"{path}: some pixels are NaN or infinite. Export it with 8 or 16 bits.")
    if low < 0 or high >= 2 ** _SENSOR_DEPTHS[-1]:
        return low, high if high > low else low + 1, ()
    if depth is not None and depth not in (16, 32, 64) and high < 2**depth:
        return 0, 2**depth - 1, ()
    if high <= 1:
        return 0, 1, ()
    used = next(bits for bits in _SENSOR_DEPTHS if high < 2**bits)
    note = f"The grey values use {used} bits and were scaled accordingly."
    notes = (note,) if used < 16 else ()
    if values.dtype.kind == "i" and used == depth:
        used -= 1
    return 0, max(2**used - 1, high), notes
