"""One side of a comparison: an image with its minutiae, or minutiae alone."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import pandas as pd

from miseal.base.errors import InputError
from miseal.base.provenance import describe
from miseal.base.records import REFERENCE_DPI, AnalysedPrint, Array
from miseal.reading.analysing import Intake, Source, analyse_prints
from miseal.reading.templates import is_to_be_analysed, minutiae_in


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


def read_sides(
    name: str,
    source: Source,
    roi: Source | None,
    minutiae: Source | None,
    intake: Intake,
    on_unusable: Callable[[str, InputError], None] | None = None,
) -> Iterator[Side]:
    """Every print that `intake.print` chooses, or the one template."""
    if is_to_be_analysed(source, intake):
        prints = analyse_prints(name, source, roi, minutiae, intake, on_unusable, intensity=False)
        yield from map(Side.of_print, prints)
        return
    if roi is not None or minutiae is not None:
        raise InputError(
            f"{name} is a list of minutiae, and a region or marks belong to an image. "
            "Give the image in its place, or leave them out."
        )
    found = minutiae_in(source, intake, shift_matters=False)
    yield Side(name, found.table, found.dpi, notes=found.notes, warnings=found.warnings)
