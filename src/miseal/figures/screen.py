"""Copies of figures for the report, whose size they bound."""

import io
from pathlib import Path
from typing import TYPE_CHECKING

from PIL import Image

from miseal.base.atomic import atomic_path
from miseal.io.figures import write_figure

if TYPE_CHECKING:
    from matplotlib.figure import Figure

WIDTH = 1200
MOST_BYTES = {"WEBP": 70_000, "JPEG": 130_000}
"""For the first page, and for Snakemake's list of results, which cannot show WebP."""
QUALITIES = (80, 55)
SHRINKING = 0.85


def screen_copy(file: Path | str, kind: str) -> bytes:
    """The image within its kind's `MOST_BYTES`: first less exact, and then smaller."""
    with Image.open(file) as original:
        image = original.convert("RGB")
    width = min(WIDTH, image.width)
    while True:
        image.thumbnail((width, 2 * width))
        for quality in QUALITIES:
            image.save(encoded := io.BytesIO(), kind, quality=quality, method=2, optimize=True)
            if encoded.tell() <= MOST_BYTES[kind]:
                return encoded.getvalue()
        width = int(SHRINKING * width)


def write_screen_copy(file: Path | str, jpeg: Path | str) -> None:
    with atomic_path(jpeg) as temporary:
        temporary.write_bytes(screen_copy(file, "JPEG"))


def write_reported(figure: "Figure", pdf: str, png: str, jpeg: str) -> None:
    """A figure's own two files, and the report's copy."""
    write_figure(figure, pdf, png)
    write_screen_copy(png, jpeg)
