"""NIST's extractor and matcher, for the benchmarks only."""

import io
from typing import Any

import numpy as np
from PIL import Image

from miseal.base.records import Array
from miseal.studies.weight import bozorth


def nbis_extractor() -> Any:
    """The extractor at its defaults, or None with a word on what to install."""
    if bozorth.has_bozorth():
        return bozorth.nbis_extractor()
    print("  NBIS is left out: pip install nbis-py")
    return None


def as_png(pixels: Array) -> bytes:
    with io.BytesIO() as buffer:
        Image.fromarray(np.rint(255 * pixels).astype(np.uint8)).save(buffer, "PNG")
        return buffer.getvalue()
