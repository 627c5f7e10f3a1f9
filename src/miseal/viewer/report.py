"""What a page shows on paper: still pictures with every minutia numbered, whatever the zoom."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from miseal.figures.labels import label_places
from miseal.viewer.panel import Panel

FONT_SIZE, HEAD_RADIUS, TAIL_LENGTH = 2.4, 0.9, 3.0
"""In millimetres on the paper."""


class Symbol(NamedTuple):
    mark: dict[str, Any]
    tail: complex
    label: complex


@dataclass(frozen=True)
class Still:
    """Lengths are in the image's pixels, of which `millimetre` fill one on the paper."""

    panel: Panel
    view_box: str
    millimetre: float
    symbols: list[Symbol]

    @property
    def font_size(self) -> float:
        return FONT_SIZE * self.millimetre

    @property
    def head(self) -> float:
        return HEAD_RADIUS * self.millimetre


def still_of(panel: Panel, width: float, height: float) -> Still:
    """The print with its minutiae, to fit so many millimetres."""
    x, y = np.array([[corner["x"], corner["y"]] for corner in panel.data["hull"]]).T
    millimetre, marks = max(np.ptp(x) / width, np.ptp(y) / height), panel.data["marks"]
    rows = np.array([[mark[key] for key in ("x", "y", "angle")] for mark in marks], float)
    rows = rows.reshape(-1, 3)
    lengths = (length * millimetre for length in (FONT_SIZE, HEAD_RADIUS, TAIL_LENGTH))
    labels = label_places(rows, [str(mark["id"]) for mark in marks], *lengths)
    tails = np.nan_to_num(TAIL_LENGTH * millimetre * np.exp(-1j * rows[:, 2]))
    view_box = f"{x.min():.1f} {y.min():.1f} {np.ptp(x):.1f} {np.ptp(y):.1f}"
    return Still(panel, view_box, millimetre, list(map(Symbol, marks, tails, labels)))
