"""All that a page holds for one of its pictures."""

import hashlib
import json
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from miseal.base.provenance import EXTRACTED
from miseal.base.records import REFERENCE_DPI, AnalysedPrint, Array
from miseal.io.tables import table_text
from miseal.reading.marks.history import (
    HISTORIES,
    HISTORY,
    WHOSE,
    History,
    history_of,
    signature,
)
from miseal.reading.side import Side
from miseal.viewer import drawings
from miseal.viewer.commands import FILE_ENDING
from miseal.viewer.crop import crop_around, crop_of
from miseal.viewer.directions import direction_grid
from miseal.viewer.layers import MM_AN_INCH, Layer, grey_range, layers_of, template_layers
from miseal.viewer.marks import OUR_COLUMNS, listed_marks

HULL_MARGIN = 16
"""In pixels at 500 dpi."""


@dataclass(frozen=True)
class Panel:
    """`data` is for the scripts, and `stretch` the grey levels that more contrast spreads out."""

    data: dict[str, Any]
    layers: list[Layer]
    size: str
    stretch: tuple[float, float] = (0, 1)


def print_panel(
    key: str, analysed: AnalysedPrint, results: pd.DataFrame, flow: Array | None, file: str
) -> Panel:
    """`key` is "print", or a side of a comparison. `results` has a row for each minutia."""
    crop, fields = crop_of(analysed), analysed.fields
    height, width = analysed.pixels.shape
    size = f"{width} \N{MULTIPLICATION SIGN} {height} pixels at {fields.dpi:.4g} dpi"
    history = History(analysed.marked, analysed.corrected, analysed.revised)
    marks = listed_marks(analysed.minutiae, results, analysed.marked, analysed.left_out)
    y, x = np.nonzero(crop.of(fields.roi)[::4, ::4])
    places = np.append(complex(crop.left, crop.top) + 4 * (x + 1j * y), _places(analysed.minutiae))
    data = _data(key, analysed.name, marks, history, file, signature(analysed), fields.dpi) | {
        "hasImage": True,
        "extent": crop.extent,
        "hull": _points(drawings.hull(places, HULL_MARGIN * fields.scale)),
        "directions": direction_grid(fields, crop),
    }
    return Panel(
        data,
        layers_of(analysed, flow, crop, heat_maps=key == "print"),
        size + (", cropped to the print" if (crop.rows, crop.columns) != (height, width) else ""),
        grey_range(analysed),
    )


def template_panel(
    key: str, side: Side, results: pd.DataFrame, flow: Array | None, file: str
) -> Panel:
    """Minutiae without an image. Saved again and again, they keep the name of their first file."""
    name, minutiae, dpi = side.name, side.minutiae, side.dpi
    history, places = _history_of(side), _places(minutiae)
    marks = listed_marks(minutiae, results, history.marked, side.left_out)
    hull = drawings.hull(places if len(places) else np.zeros(1), HULL_MARGIN * dpi / REFERENCE_DPI)
    earlier = next(iter(minutiae.get(WHOSE, pd.Series()).dropna().astype(str)), "")
    identity = earlier[earlier.rfind("(") :] if "(" in earlier else f"(minutiae {_digest(marks)})"
    data = _data(key, name, marks, history, file, identity, dpi) | {
        "hasImage": False,
        "extent": crop_around(hull, dpi).extent,
        "hull": _points(hull),
        "directions": None,
    }
    layers = template_layers(minutiae, dpi, flow, drawings.polygon(hull))
    return Panel(data, layers, f"no image, {dpi:.4g} dpi")


def _data(
    key: str,
    name: str,
    marks: dict[str, Any],
    history: History,
    file: str,
    identity: str,
    dpi: float,
) -> dict[str, Any]:
    """Drafts go by the print's `identity`. Their numbers hold for one `edition` of its marks."""
    first = 2 * (history.marked and not history.corrected)
    whose = pd.DataFrame({WHOSE: [f"{file.removesuffix(FILE_ENDING)} {identity}"]})
    return marks | {
        "key": key,
        "prefix": "" if key == "print" else f"{key}-",
        "name": name,
        "file": file,
        "identity": identity,
        "edition": _digest([(mark["id"], mark["x"], mark["y"]) for mark in marks["marks"]]),
        "ourColumns": [*OUR_COLUMNS, HISTORY, WHOSE],
        # Of the marks as they are, and once they are edited.
        "histories": [
            HISTORIES[first + (history.corrected or history.revised)],
            HISTORIES[first + 1],
        ],
        "whoseCell": table_text(whose).splitlines()[1],
        "pixelsAMillimetre": dpi / MM_AN_INCH,
    }


def _history_of(side: Side) -> History:
    """A gallery keeps only positions and directions, and in words how they came about."""
    source = side.minutiae_source
    if source.startswith(EXTRACTED):
        return History(marked=False)
    if "corrected" in source:
        began_extracted = source.startswith("extracted")
        return History(True, corrected=began_extracted, revised=not began_extracted)
    return history_of(side.minutiae)


def _places(minutiae: pd.DataFrame) -> Array:
    return minutiae[["x", "y"]].to_numpy(dtype=float) @ [1, 1j]


def _points(places: Array) -> list[dict[str, float]]:
    return [{"x": round(place.real, 1), "y": round(place.imag, 1)} for place in places.tolist()]


def _digest(value: Any) -> str:
    return hashlib.sha256(json.dumps(value).encode()).hexdigest()[:8]
