"""Where a print was searched for minutiae. Elsewhere, that none is marked says nothing."""

from dataclasses import replace
from typing import Any

import numpy as np

from miseal.base.records import USUAL_DENSITY, AnalysedPrint
from miseal.io.files import setting
from miseal.prints.fields.flow import MARGIN, within_hull
from miseal.prints.rasters import bounding_box

MIN_COVERED = 0.65
"""Of the window, by the marks' hull. That of all a print's minutiae seldom covers less."""
MANY_MISSING = 10
"""The minutiae usual in an area whose being empty is no accident."""
ONLY_IN_WINDOW = ("orientation_divergence", "frequency_divergence", "intensity")


def limit_window_to_marks(analysed: AnalysedPrint) -> AnalysedPrint:
    """The print with its window cut down to the marks, if they leave much of it empty.

    A region of the user's says where they searched, so it stays and they are warned.
    """
    fields, points = analysed.fields, analysed.minutiae[["x", "y"]].to_numpy(float)
    if not (analysed.marked and len(points) and fields.window.any()):
        return analysed
    box, spacing = bounding_box(fields.window), fields.ridge_spacing
    rows, columns = np.ogrid[box]
    near = within_hull(columns + 1j * rows, points @ [1, 1j], MARGIN * spacing)
    area, covered = fields.window[box].sum(), (near & fields.window[box]).sum()
    missing = USUAL_DENSITY * (area - covered) / spacing**2
    if not 0 < covered < MIN_COVERED * area or missing < MANY_MISSING:
        return analysed
    cover = f"The marks cover only {covered / area:.0%} of the readable"
    if analysed.roi_given:
        warning = (
            f"{cover} region, and the paper's model takes the rest to have no minutiae. If you "
            f"looked for minutiae in only a part of it, give that part as {setting('roi')}."
        )
        return replace(analysed, warnings=(*analysed.warnings, warning))
    window = np.zeros(fields.window.shape, bool)
    window[box] = near & fields.window[box]
    cut: dict[str, Any] = {
        name: np.where(window, getattr(fields, name), np.nan) for name in ONLY_IN_WINDOW
    }
    note = (
        f"{cover} print, so the window, which the paper's model analyses, is cut down to the area "
        "around them. If you looked for minutiae in a larger area, give that area as "
        f"{setting('roi')}."
    )
    fields = replace(fields, window=window, **cut)
    return replace(analysed, fields=fields, notes=(*analysed.notes, note))
