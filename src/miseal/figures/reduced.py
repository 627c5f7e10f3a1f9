"""Pictures made small enough to be kept in the repository."""

from pathlib import Path
from typing import BinaryIO

from PIL import Image

MOST_WIDTH = 1440


def reduce_picture(source: Path | BinaryIO, target: Path) -> None:
    with Image.open(source) as original:
        image = original.convert("RGB")
    image.thumbnail((MOST_WIDTH, 2 * MOST_WIDTH), Image.Resampling.LANCZOS)
    # This method keeps the colours of thin lines and small marks, which cover few pixels.
    image.quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=2).save(target, optimize=True)
