"""One side of a comparison: an image with its minutiae, or minutiae alone."""

from dataclasses import dataclass, replace

import pandas as pd

from miseal.base.numbering import minutia_numbers
from miseal.base.provenance import MARKED, NO_CAPTURE, Capture, describe
from miseal.base.records import REFERENCE_DPI, AnalysedPrint, Array


@dataclass(frozen=True, eq=False)
class Side:
    """Minutiae are in the pixels of their source."""

    name: str
    minutiae: pd.DataFrame
    dpi: float = REFERENCE_DPI
    analysed: AnalysedPrint | None = None
    flow: Array | None = None
    """Rows of x, y and the forced flow there, once the side has been weighed."""
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    dpi_source: str = "assumed"
    """One of `reading.resolution.SOURCES`."""
    spacing: float | None = None
    """Between its ridges, in its own pixels, if it has any that can be read."""
    size: tuple[int, int] | None = None
    """The width and height of its image, if known."""
    minutiae_source: str = MARKED
    """How minutiae without an image came about, in the words of `base.provenance`."""
    left_out: pd.DataFrame | None = None
    capture: Capture = NO_CAPTURE
    """These two are as in `AnalysedPrint`."""
    n_views: int = 1
    """How many lists of minutiae its template's file holds."""

    @classmethod
    def of_print(cls, analysed: AnalysedPrint) -> "Side":
        fields = analysed.fields
        height, width = fields.roi.shape
        return cls(
            analysed.name,
            analysed.minutiae,
            fields.dpi,
            analysed,
            notes=analysed.notes,
            warnings=analysed.warnings,
            dpi_source=analysed.dpi_source,
            spacing=fields.ridge_spacing if fields.window.any() else None,
            size=(width, height),
            left_out=analysed.left_out,
            capture=analysed.capture,
        )

    @classmethod
    def of_rows(cls, name: str, rows: Array) -> "Side":
        """From rows of x, y and angle at 500 dpi."""
        return cls(name, pd.DataFrame(rows, columns=["x", "y", "angle"]))

    @property
    def points(self) -> Array:
        """One row `(x, y)` for each minutia."""
        return self.minutiae[["x", "y"]].to_numpy(float)

    @property
    def numbers(self) -> pd.Series:
        """Each minutia's number, as pages, pictures and tables show it."""
        return minutia_numbers(self.minutiae, self.left_out)

    @property
    def basis(self) -> str:
        if self.analysed is not None:
            return describe([self.analysed])
        source = "supplied by the user" if self.minutiae_source == MARKED else self.minutiae_source
        return f"1 template ({self.name}); minutiae {source}, with no image."

    def without_image(self) -> "Side":
        """All that a matcher of minutiae needs, small enough to keep many or to send one."""
        return replace(self, analysed=None)
