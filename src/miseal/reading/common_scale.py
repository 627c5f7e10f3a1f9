"""The resolutions at which to compare two prints, where either one's own is in doubt."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from miseal.base.records import REFERENCE_DPI, AnalysedPrint, Array
from miseal.prints.checks import TYPICAL_SPACING

SOURCES = ("set", "stated", "assumed", "ridges")
MIN_RESIZING = 0.08
"""Two impressions of a finger differ this much in their ridge spacing."""
SPACING_ERROR = 0.04
MIN_SHARED = 10
MIN_SHARED_SHARE = 0.6
MAX_SHIFTS = 100_000


@dataclass(frozen=True, eq=False)
class Side:
    """What one of the two tells about its scale."""

    places: Array
    dpi: float
    source: str
    """Where `dpi` came from, as in `AnalysedPrint.dpi_source`."""
    spacing: float | None = None
    """Between its ridges, in its own pixels, if it is an image."""
    shape: tuple[int, ...] = ()

    @classmethod
    def of_print(cls, analysed: AnalysedPrint) -> "Side":
        fields, places = analysed.fields, analysed.minutiae[["x", "y"]].to_numpy(float)
        spacing = fields.ridge_spacing if fields.window.any() else None
        return cls(places, fields.dpi, analysed.dpi_source, spacing, fields.roi.shape)

    @classmethod
    def of_template(
        cls, table: pd.DataFrame, dpi: float | None, set_dpi: float | None = None
    ) -> "Side":
        source = "set" if set_dpi else "stated" if dpi else "assumed"
        return cls(table[["x", "y"]].to_numpy(float), set_dpi or dpi or REFERENCE_DPI, source)

    @property
    def doubt(self) -> tuple[float, ...]:
        """Orders any two sides, so that a pair's scale does not depend on which comes first."""
        unchecked = self.source == "assumed" and self.spacing is None
        oddness = (
            abs(np.log(self.spacing * REFERENCE_DPI / self.dpi / TYPICAL_SPACING))
            if self.spacing
            else 0
        )
        return unchecked, SOURCES.index(self.source), oddness, abs(self.dpi - REFERENCE_DPI)


def common_dpi(a: Side, b: Side) -> tuple[float, float]:
    """Each side's resolution. The surer one keeps its own, and a set one always holds."""
    if a.doubt > b.doubt:
        return common_dpi(b, a)[::-1]
    ratio = None if b.source == "set" else _ratio(a, b)
    return a.dpi, b.dpi if ratio is None else a.dpi * ratio


def _ratio(sure: Side, doubted: Side) -> float | None:
    """The doubted side's pixels to one of the sure side's, if the two show it."""
    if sure.spacing and doubted.spacing:
        ratio = _refined(doubted.spacing / sure.spacing, sure, doubted)
        if doubted.source == "ridges":
            return ratio
        if (
            sure.shape == doubted.shape
            or abs(np.log(ratio * sure.dpi / doubted.dpi)) < MIN_RESIZING
        ):
            return None
        resized = _is_a_copy(sure.places, doubted.places / ratio, sure.spacing)
        return ratio if resized else None
    spacing = sure.spacing or doubted.spacing or TYPICAL_SPACING
    shared = sure.dpi != doubted.dpi and _coincide(sure.places, doubted.places, spacing)
    return 1.0 if shared else None


def _refined(ratio: float, sure: Side, doubted: Side) -> float:
    """The ratio of the images' sides is the more exact, where both bear that of the ridges out."""
    sides = np.divide(doubted.shape, sure.shape)
    return float(sides.mean()) if (np.abs(sides / ratio - 1) < SPACING_ERROR).all() else ratio


def _is_a_copy(first: Array, second: Array, reach: float) -> bool:
    """Whether many minutiae coincide after a shift, as those of two crops of one image do."""
    if not MIN_SHARED**2 <= len(first) * len(second) <= MAX_SHIFTS:
        return False
    from scipy.spatial import KDTree

    shifts = (first[:, None] - second).reshape(-1, 2)
    support = KDTree(shifts).query_ball_point(shifts, reach / 2, return_length=True)
    return _coincide(first, second + shifts[support.argmax()], reach)


def _coincide(first: Array, second: Array, reach: float) -> bool:
    """Whether many minutiae lie together, as an image's and its own template's do."""
    fewer, more = sorted((first, second), key=len)
    if len(fewer) < MIN_SHARED:
        return False
    from scipy.spatial import KDTree

    distances, nearest = KDTree(more).query(fewer)
    return len(set(nearest[distances < reach])) >= max(MIN_SHARED, MIN_SHARED_SHARE * len(fewer))
