"""The way from a probe's pixels to its reference's and back, as `weight.json` records it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from miseal.base.records import Array

MOST_POINTS = 300
"""The skin's stretch is smooth, so more points would only cost time."""


@dataclass(frozen=True, eq=False)
class Warp:
    """A turn, mirror, scale and shift, plus the stretch of the skin where that is known.

    Places are complex numbers, x + iy with y down.
    """

    matrix: Array
    """2 x 3: the alignment without the stretch."""
    points: Array
    """Rows of a place and where it goes, between which a thin-plate spline interpolates."""

    @classmethod
    def of(cls, summary: Mapping[str, Any]) -> "Warp | None":
        """None if the two prints were not aligned. An older summary has no stretch."""
        if summary.get("alignment") is None:
            return None
        points = (summary.get("warp") or {}).get("points", ())
        rows = np.array(points, float).reshape(-1, 4)
        if len(rows) > MOST_POINTS:
            rows = rows[np.random.default_rng(0).choice(len(rows), MOST_POINTS, replace=False)]
        return cls(np.array(summary["alignment"], float), rows[:, ::2] + 1j * rows[:, 1::2])

    @property
    def scale(self) -> float:
        return float(np.sqrt(abs(np.linalg.det(self.matrix[:, :2]))))

    @property
    def is_stretched(self) -> bool:
        """A spline needs three points that are not on one line."""
        starts = self.points[:, 0]
        return np.linalg.matrix_rank(np.c_[starts.real, starts.imag, np.ones(len(starts))]) == 3

    def inverse(self) -> "Warp":
        return Warp(np.linalg.inv(np.vstack([self.matrix, [0, 0, 1]]))[:2], self.points[:, ::-1])

    def __call__(self, places: Array) -> Array:
        return self._rigid(places) + self.stretch(places)

    def stretch(self, places: Array) -> Array:
        """What the skin's stretch adds to the alignment at these places."""
        if not len(self.points) or not self.is_stretched:
            return np.zeros_like(places, dtype=complex)
        from scipy.interpolate import RBFInterpolator

        starts, ends = self.points.T
        # A little smoothing allows two points in one place.
        spline = RBFInterpolator(_rows(starts), _rows(ends - self._rigid(starts)), smoothing=1.0)
        return (spline(_rows(places)) @ [1, 1j]).reshape(np.shape(places))

    def _rigid(self, places: Array) -> Array:
        across, down, shift = self.matrix[0] + 1j * self.matrix[1]
        return across * places.real + down * places.imag + shift


def _rows(places: Array) -> Array:
    return np.column_stack([np.ravel(places).real, np.ravel(places).imag])
