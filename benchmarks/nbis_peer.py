"""NIST's extractor and matcher, for the benchmarks only."""

import io
from pathlib import Path
from typing import Any

from PIL import Image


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


def as_png(path: Path) -> bytes:
    with Image.open(path) as image, io.BytesIO() as buffer:
        image.convert("L").save(buffer, "PNG")
        return buffer.getvalue()
