"""The resolutions at which to compare two prints, where either one's own is in doubt."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from miseal.base.records import REFERENCE_DPI, AnalysedPrint, Array
from miseal.prints.checks import TYPICAL_SPACING

SAME_RATIO = 0.04
"""Ratios of lengths that differ by less than this share are taken to be one."""
MIN_RESIZING = 0.08
SAME_PLACE = 1.0
"""In ridge spacings."""
MIN_SHARED = 6
MIN_SHARED_SHARE = 0.5


@dataclass(frozen=True, eq=False)
class Side:
    """What one of the two tells about its scale."""

    places: Array
    dpi: float
    source: str
    """Where `dpi` came from, as in `AnalysedPrint.dpi_source`."""
    spacing: float | None = None
    """Between its ridges, in its own pixels, if it is an image."""
    shape: tuple[int, ...] | None = None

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
    def doubt(self) -> int:
        if self.source == "assumed" and self.spacing is None:
            return 4
        return ("set", "stated", "assumed", "ridges").index(self.source)


def common_dpi(a: Side, b: Side) -> tuple[float, float]:
    """Each side's resolution. The surer one keeps its own, and a set one always holds."""
    if (a.doubt, abs(a.dpi - REFERENCE_DPI), a.spacing or 0) > (
        b.doubt,
        abs(b.dpi - REFERENCE_DPI),
        b.spacing or 0,
    ):
        return common_dpi(b, a)[::-1]
    ratio = None if b.source == "set" else _ratio(a, b)
    return a.dpi, b.dpi if ratio is None else a.dpi * ratio


def _ratio(sure: Side, doubted: Side) -> float | None:
    """The doubted side's pixels to one of the sure side's, if the two show it."""
    if sure.spacing and doubted.spacing:
        ratio = doubted.spacing / sure.spacing
        return _resizing(sure, doubted, ratio) or (ratio if doubted.source == "ridges" else None)
    return 1.0 if sure.dpi != doubted.dpi and _share_their_pixels(sure, doubted) else None


def _resizing(sure: Side, doubted: Side, ratio: float) -> float | None:
    """The factor, if one image's sides and ridges are all the other's times the same."""
    assert sure.shape and doubted.shape
    down, across = np.divide(doubted.shape, sure.shape)
    alike = abs(down / across - 1) < SAME_RATIO / 4 and abs(ratio / across - 1) < SAME_RATIO
    return float(down + across) / 2 if alike and abs(np.log(across)) > MIN_RESIZING else None


def _share_their_pixels(a: Side, b: Side) -> bool:
    """Whether many minutiae coincide as they stand, as an image's and its own template's do."""
    if min(len(a.places), len(b.places)) < MIN_SHARED:
        return False
    from scipy.spatial import KDTree

    fewer, more = sorted((a.places, b.places), key=len)
    reach = SAME_PLACE * (
        a.spacing or b.spacing or TYPICAL_SPACING * min(a.dpi, b.dpi) / REFERENCE_DPI
    )
    distances, nearest = KDTree(more).query(fewer)
    shared = len(set(nearest[distances < reach]))
    return shared >= max(MIN_SHARED, MIN_SHARED_SHARE * len(fewer))
