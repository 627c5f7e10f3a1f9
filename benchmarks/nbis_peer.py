"""NIST's extractor and matcher, for the benchmarks only."""

import io
from typing import Any

import numpy as np
from PIL import Image

from miseal.base.records import Array


def nbis_extractor() -> Any:
    """The extractor at its defaults, or None with a word on what to install."""
    try:
        import nbis
    except ImportError:
        print("  NBIS is left out: pip install nbis-py")
        return None
    settings = nbis.NbisExtractorSettings(
        min_quality=0.0, get_center=False, check_fingerprint=False, compute_nfiq2=False, ppi=None
    )
    return nbis.new_nbis_extractor(settings)


def as_png(pixels: Array) -> bytes:
    with io.BytesIO() as buffer:
        Image.fromarray(np.rint(255 * pixels).astype(np.uint8)).save(buffer, "PNG")
        return buffer.getvalue()
