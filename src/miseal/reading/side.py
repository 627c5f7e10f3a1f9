"""One side of a comparison: an image with its minutiae, or minutiae alone."""

from dataclasses import dataclass

import pandas as pd

from miseal.base.provenance import describe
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

    @classmethod
    def of_print(cls, found: AnalysedPrint) -> "Side":
        said = found.notes, found.warnings
        return cls(found.name, found.minutiae, found.fields.dpi, found, None, *said)

    @classmethod
    def of_rows(cls, name: str, rows: Array) -> "Side":
        """From rows of x, y and angle at 500 dpi."""
        return cls(name, pd.DataFrame(rows, columns=["x", "y", "angle"]))

    @property
    def basis(self) -> str:
        if self.analysed is None:
            return f"1 template ({self.name}); minutiae supplied by the user, with no image."
        return describe([self.analysed])
