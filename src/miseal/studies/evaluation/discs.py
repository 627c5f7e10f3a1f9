"""Discs cut from a print's image, as probes that no mate was consulted for."""

from typing import NamedTuple

import numpy as np
from scipy import ndimage

from miseal.base.records import AnalysedPrint, Array
from miseal.studies.evaluation.degradations import Degradation

DIAMETERS = (80, 110, 140)
"""Pixels at 500 dpi: 4.1, 5.6 and 7.1 mm."""
MARGIN = 12
"""Pixels at 500 dpi of white around a disc."""


class Disc(NamedTuple):
    pixels: Array
    """Grey levels from 0 to 1, at the print's resolution."""
    centre: complex
    """Where on the print it was cut, as `x + iy`."""
    turn: float
    """By how many radians it was then turned, counter-clockwise on screen."""


def cut_disc(
    whole: AnalysedPrint,
    diameter: float,
    rng: np.random.Generator,
    degrade: Degradation | None = None,
    max_turn: float = np.pi,
) -> Disc:
    """A disc from anywhere that keeps it within the print's region, turned at random, on white.

    `diameter` is in pixels at 500 dpi. A print too narrow for it is cut where it is widest.
    """
    radius = diameter / 2 * whole.fields.scale
    depth = ndimage.distance_transform_edt(np.pad(whole.fields.roi, 1))[1:-1, 1:-1]
    row, column = rng.choice(np.argwhere(depth >= min(radius, depth.max())))
    centre, turn = complex(column, row), rng.uniform(-max_turn, max_turn)
    reach = round(radius + MARGIN * whole.fields.scale)
    axis = np.arange(-reach, reach + 1)
    offsets = axis + 1j * axis[:, None]
    sources = centre + offsets * np.exp(1j * turn)
    turned = ndimage.map_coordinates(whole.pixels, [sources.imag, sources.real], float, cval=1)
    turned = degrade(turned.clip(0, 1), rng) if degrade else turned.clip(0, 1)
    return Disc(np.where(abs(offsets) <= radius, turned, 1), centre, turn)
