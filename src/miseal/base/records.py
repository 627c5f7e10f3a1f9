"""What the layers hand to each other.

The origin is at the top left, x runs right and y down, and pixel `[row, col]` is the unit square
centred on `(x=col, y=row)`. Angles are radians, counter-clockwise on screen: direction `a` is
`(cos a, -sin a)`. Everything is in the input image's own pixels.

Minutiae travel as a pandas table with the columns `x`, `y` and `angle` (NaN where unknown), then
optionally `type` ("ending", "bifurcation" or empty), `quality` (0 to 1) and any of the user's own.
"""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from miseal.base.provenance import NO_CAPTURE, Capture

if TYPE_CHECKING:
    from pandas import DataFrame

Array = NDArray[Any]
Mask = NDArray[np.bool_]

REFERENCE_DPI = 500.0
"""Lengths in settings are pixels at this resolution."""
TEMPLATE_SPACING = 9.5
"""The ridge spacing, in pixels at 500 dpi, that is assumed for minutiae without an image."""
USUAL_DENSITY = 0.045
"""Minutiae a square ridge spacing, on the usual finger."""
DEFAULT_EXTRACTOR = "phase"
LEFT_OUT = "left_out_because"
"""The column that says why a row of minutiae does not count."""


@dataclass(frozen=True)
class Scan:
    """A grey image, 0 for black and 1 for white, with what its reader had to settle."""

    pixels: Array
    dpi: float = REFERENCE_DPI
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Fields:
    """The fields of the paper's section 2. Arrays have the image's shape unless noted."""

    roi: Mask
    window: Mask
    """Where the model applies: the region less its border, singularities and unreadable areas."""
    orientation: Array
    """Ridge angle modulo pi; NaN outside the region."""
    frequency: Array
    """Ridges per pixel; NaN outside the region."""
    quality: Array
    """Local legibility, 0 to 1."""
    orientation_divergence: Array
    """Smoothed `Phi div F`, for `F = (cos, -sin)` of `orientation`; NaN outside the window."""
    frequency_divergence: Array
    """Smoothed `<grad Phi, F>`, for the same `F`; NaN outside the window."""
    intensity: Array
    """mu (equation 3), the absolute value of the two terms' sum; NaN outside the window."""
    singularities: Array
    """One row `(x, y, index)` each: the Poincare index is 1/2 at a core and -1/2 at a delta."""
    dpi: float
    surround: Array = field(default_factory=lambda: np.empty(0))
    """For a mu that leaves out the place it judges, the weight at 0, 1, 2 ... pixels from that
    place; empty for the paper's estimate."""

    @property
    def scale(self) -> float:
        """Image pixels to one pixel at 500 dpi."""
        return self.dpi / REFERENCE_DPI

    @property
    def ridge_spacing(self) -> float:
        """The average inter-ridge distance, which the paper takes as the hard core distance."""
        return float(1 / np.nanmean(self.frequency[self.roi]))


@dataclass(frozen=True)
class AnalysedPrint:
    """A print with its fields and minutiae."""

    name: str
    pixels: Array
    fields: Fields
    minutiae: "DataFrame"
    marked: bool
    """Whether the minutiae were supplied, not extracted."""
    synthetic: bool = False
    notes: tuple[str, ...] = ()
    """What the readers of its files had to settle."""
    warnings: tuple[str, ...] = ()
    extractor: str = DEFAULT_EXTRACTOR
    """What made the minutiae, unless they were supplied."""
    corrected: bool = False
    """Whether supplied minutiae began as extracted ones."""
    dpi_source: str = "assumed"
    """Whether the resolution was "set", "stated" by a file, "assumed", or read off the "ridges"."""
    ridges: Mask | None = None
    """The enhanced image, true on a ridge."""
    revised: bool = False
    """Whether minutiae that the user marked were since corrected on a page."""
    roi_given: bool = False
    """Whether the region is the user's or a record's, and so says where minutiae were sought."""
    left_out: "DataFrame | None" = None
    """Supplied rows that do not count, if any: by their place in the input, with a `LEFT_OUT`."""
    capture: Capture = NO_CAPTURE

    @property
    def template(self) -> Array:
        """Rows of x, y and angle at 500 dpi, as the matcher takes them."""
        scale = self.fields.scale
        return self.minutiae[["x", "y", "angle"]].to_numpy(dtype=float) / [scale, scale, 1]
