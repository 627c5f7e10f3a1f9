"""NIST's matcher Bozorth3 as a peer, from the optional `nbis-py`."""

import struct
from functools import cache
from importlib.util import find_spec
from typing import Any

import numpy as np

from miseal.base.records import Array

LEAST, MOST = 15, 255
"""It scores 0 with fewer minutiae, and its reader counts them in a byte."""
APART = 200
"""Pixels between dummies: too far to form an edge with anything."""


def has_bozorth() -> bool:
    return find_spec("nbis") is not None


@cache
def nbis_extractor() -> Any:
    """At its defaults."""
    import nbis

    settings = nbis.NbisExtractorSettings(
        min_quality=0.0, get_center=False, check_fingerprint=False, compute_nfiq2=False, ppi=None
    )
    return nbis.new_nbis_extractor(settings)


def bozorth_template(rows: Array) -> Any:
    """From rows `(x, y, angle)` at 500 dpi; its `compare` gives the score."""
    places = np.rint(rows[:MOST, :2] - rows[:, :2].min(axis=0, initial=0)).astype(int)
    angles = np.rint(rows[:MOST, 2] / (2 * np.pi) * 256).astype(int) % 256
    beyond = places.max(initial=0) + APART * np.arange(1, LEAST - len(rows) + 1)
    listed = sorted([*zip(*places.T, angles, strict=True), *((far, far, 0) for far in beyond)])
    # Its reader takes a header of its own, and rows in the order of x.
    body = b"".join(struct.pack(">HHBB", 0x4000 | x, y, angle, 60) for x, y, angle in listed)
    header = b"FMR\0 20\0" + struct.pack(">IHHH7xB", 26 + len(body), 0, 8000, 8000, len(listed))
    return nbis_extractor().load_iso_19794_2_2005(header + body)
