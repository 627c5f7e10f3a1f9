"""Arrays as pictures that a page can hold."""

import base64
import io
from typing import Any

import numpy as np
from PIL import Image

from miseal.base.records import Array, Mask

LEVELS = 255
"""A palette's last entry is kept for what is not known."""
MOST_LOSSLESS_BYTES = 1_200_000


def grey_image(pixels: Array) -> Image.Image:
    return Image.fromarray(np.rint(255 * np.clip(pixels, 0, 1)).astype(np.uint8))


def grey_picture(pixels: Array) -> str:
    """Lossless, unless that would make the page large."""
    if len(png := encoded(grey_image(pixels), "png")) <= MOST_LOSSLESS_BYTES:
        return _address(png, "png")
    return small_grey_picture(pixels)


def small_grey_picture(pixels: Array) -> str:
    return _address(encoded(grey_image(pixels), "jpeg", quality=85), "jpeg")


def mask_picture(mask: Mask, inside: Mask) -> str:
    """Black on white, and clear outside."""
    return _indexed(np.where(inside, mask, 2), np.array([[255] * 3, [0] * 3]))


def field_picture(values: Array, low: float, high: float, colour_map: str) -> str:
    """Coloured between the two limits, and clear where a value is NaN."""
    levels = np.rint(np.clip((values - low) / (high - low), 0, 1) * (LEVELS - 1))
    return _indexed(np.nan_to_num(levels, nan=LEVELS), _palette(colour_map, LEVELS))


def colours(colour_map: str, count: int) -> list[str]:
    """Evenly spaced, as CSS writes them."""
    return [f"#{bytes(colour).hex()}" for colour in _palette(colour_map, count)]


def encoded(image: Image.Image, kind: str, **options: Any) -> bytes:
    content = io.BytesIO()
    image.save(content, kind, **options)
    return content.getvalue()


def _palette(colour_map: str, count: int) -> Array:
    from matplotlib import colormaps

    return colormaps[colour_map](np.linspace(0, 1, count), bytes=True)[:, :3]


def _indexed(levels: Array, palette: Array) -> str:
    """The level after the palette's last is clear."""
    image = Image.fromarray(levels.astype(np.uint8))
    image.putpalette(palette.astype(np.uint8).tobytes() + bytes(3))
    return _address(encoded(image, "png", transparency=len(palette)), "png")


def _address(content: bytes, kind: str) -> str:
    return f"data:image/{kind};base64,{base64.b64encode(content).decode()}"
