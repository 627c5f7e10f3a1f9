"""What the two halves of the method produce: an analysed print, and a separated pattern."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import pandas as pd

from miseal.records import Array, Fields

if TYPE_CHECKING:
    from miseal.process.posterior import Posterior


@dataclass(frozen=True)
class AnalysedPrint:
    """A print with its fields and minutiae."""

    name: str
    pixels: Array
    fields: Fields
    minutiae: pd.DataFrame
    marked: bool
    """Whether the minutiae were supplied, not extracted."""
    synthetic: bool = False
    notes: tuple[str, ...] = ()
    """What the readers of its files had to settle."""
    warnings: tuple[str, ...] = ()

    @property
    def template(self) -> Array:
        """Rows of x, y and angle at 500 dpi, as the matcher takes them."""
        scale = self.fields.scale
        return self.minutiae[["x", "y", "angle"]].to_numpy(dtype=float) / [scale, scale, 1]


@dataclass(frozen=True)
class Separation:
    """The outcome for one pattern, as `labels.csv`, `summary.json` and `posterior.nc` hold it."""

    table: pd.DataFrame
    summary: dict[str, Any]
    posterior: "Posterior"

    def annotated(self, **entries: Any) -> "Separation":
        """The same outcome with more entries in its summary."""
        return replace(self, summary={**self.summary, **entries})
