"""A print that has been read and enhanced: all that its fields and its minutiae follow from."""

from dataclasses import dataclass

import pandas as pd

from miseal.base.provenance import NO_CAPTURE, Capture
from miseal.base.records import Array, Mask
from miseal.prints.enhanced import EnhancedPrint
from miseal.prints.rasters import Box


@dataclass(frozen=True, eq=False)
class PreparedPrint:
    """An attribute that `AnalysedPrint` also has means the same here."""

    name: str
    pixels: Array
    """The whole page."""
    dpi: float
    dpi_source: str
    box: Box
    """The part of the page that holds the print. Only this is worked on."""
    enhanced: EnhancedPrint | None
    """Of the box. None if its ridges cannot be read, and marks stand in for them."""
    roi: Mask
    """The print's region, in the box."""
    roi_given: bool
    marks: pd.DataFrame | None
    """The supplied minutiae, in the page's pixels."""
    left_out: pd.DataFrame | None
    marked: bool
    corrected: bool
    revised: bool
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    error_prefix: str
    """Names the file, and the print in it, at the start of a message."""
    capture: Capture = NO_CAPTURE
