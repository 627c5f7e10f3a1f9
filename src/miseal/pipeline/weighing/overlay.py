"""The probe laid on the reference, in the two sides' own pixels."""

from dataclasses import dataclass

import numpy as np

from miseal.base.records import REFERENCE_DPI, Array
from miseal.matching.pairing import places_of
from miseal.matching.ratio.model import Skin
from miseal.matching.ratio.warp import warp_places
from miseal.reading.side import Side

PAIR_SD = 2.0
"""Pixels at 500 dpi by which the drawn warp may miss a pair."""
GRID_STEP, MAX_GRID_SIDE = 24.0, 24


@dataclass(frozen=True, eq=False)
class Overlay:
    """Places are complex numbers `x + iy`."""

    starts: Array
    ends: Array
    """The pairs' places on the probe and on the reference."""
    spin: complex
    mirrored: bool
    """The rigid motion: the probe is flipped if mirrored, and then multiplied by `spin`."""
    skin: Skin
    reference_dpi: float

    @property
    def matrix(self) -> list[list[float]]:
        """The rigid motion as a 2 x 3 matrix."""
        origin, right, down = self._rigid(np.array([0, 1, 1j]))
        columns = np.array([right - origin, down - origin, origin])
        return [columns.real.tolist(), columns.imag.tolist()]

    def onto_reference(self, places: Array) -> Array:
        """Where places of the probe lie on the reference, following the skin."""
        return self._warp(self._rigid(places), self._rigid(self.starts), self.ends)

    def onto_probe(self, places: Array) -> Array:
        laid = self._warp(places, self.ends, self._rigid(self.starts))
        return self.starts.mean() + self._flip((laid - self.ends.mean()) / self.spin)

    def grid(self, probe: Side) -> list[list[float]]:
        """Rows `(x, y, X, Y)` on a grid over the probe: its pixel, and the reference's."""
        corners = self.starts if probe.minutiae.empty else places_of(probe.points)
        if probe.analysed is not None and probe.analysed.fields.roi.any():
            rows, columns = np.nonzero(probe.analysed.fields.roi)
            corners = columns + 1j * rows
        axes = corners.real, corners.imag
        step = max(
            GRID_STEP * probe.dpi / REFERENCE_DPI, *(np.ptp(a) / MAX_GRID_SIDE for a in axes)
        )
        x, y = (np.arange(axis.min(), axis.max() + step, step) for axis in axes)
        places = (x + 1j * y[:, None]).ravel()
        laid = self.onto_reference(places)
        return np.column_stack([places.real, places.imag, laid.real, laid.imag]).round(1).tolist()

    def _rigid(self, places: Array) -> Array:
        return self.ends.mean() + self.spin * self._flip(places - self.starts.mean())

    def _flip(self, places: Array) -> Array:
        return -places.conj() if self.mirrored else places

    def _warp(self, places: Array, starts: Array, ends: Array) -> Array:
        scale = self.reference_dpi / REFERENCE_DPI
        return scale * warp_places(places / scale, starts / scale, ends / scale, self.skin, PAIR_SD)
