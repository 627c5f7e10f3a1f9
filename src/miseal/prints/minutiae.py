"""Minutiae as the spirals of the ridge wave's phase (Larkin and Fletcher 2007).

Around a ridge ending or a bifurcation the phase makes one full turn. A break, bridge, spur or pore
adds no ridge to the pattern, so it shows as two close spirals of opposite sense.
"""

import numpy as np
import pandas as pd

from miseal.prints.frame import Frame
from miseal.prints.rasters import values_at
from miseal.prints.ridges import Ridges
from miseal.prints.singularities import whole_corners
from miseal.records import Array, Mask

PAIR_ALONG = 1.3
PAIR_ACROSS = 1.0
"""Opposite spirals within this ellipse, in ridge spacings, are an artefact."""


def find_minutiae(ridges: Ridges, roi: Mask, readable: Mask, quality: Array) -> Array:
    """Rows `(x, y, angle, is_ending, quality)`."""
    charges = ridges.wave.charges() * whole_corners(roi)
    rows, columns = np.nonzero(charges)
    x, y = columns + 0.5, rows + 0.5
    # The direction points to the side that has one ridge more.
    towards = ridges.wave.orientation[rows, columns] + np.pi * (charges[rows, columns] < 0)
    angle = ridges.orientation[rows, columns]
    angle = (angle + np.pi * (np.cos(angle - towards) < 0)) % (2 * np.pi)
    spacing = 1 / np.median(ridges.frequency[roi])
    keep = _unpaired(x, y, angle, spacing) & whole_corners(readable)[rows, columns]
    x, y, angle = x[keep], y[keep], angle[keep]
    return np.column_stack(
        [x, y, angle, _is_ending(ridges, x, y, angle, spacing), values_at(quality, x, y)]
    )


def minutiae_table(minutiae: Array, frame: Frame) -> pd.DataFrame:
    """The rows of `find_minutiae` as a table in the input's pixels."""
    x, y, angle, is_ending, quality = frame.points_to_page(minutiae).T
    kind = np.where(is_ending > 0, "ending", "bifurcation")
    return pd.DataFrame({"x": x, "y": y, "angle": angle, "type": kind, "quality": quality})


def _unpaired(x: Array, y: Array, angle: Array, spacing: float) -> Mask:
    """Cancel close pairs of opposite direction, the closest first."""
    from scipy.spatial import KDTree

    reach = max(PAIR_ALONG, PAIR_ACROSS) * spacing
    first, second = KDTree(np.column_stack([x, y])).query_pairs(reach, output_type="ndarray").T
    axis = np.angle(np.exp(1j * angle[first]) - np.exp(1j * angle[second]))
    offset = (x[second] - x[first] - 1j * (y[second] - y[first])) * np.exp(-1j * axis) / spacing
    distance = np.hypot(offset.real / PAIR_ALONG, offset.imag / PAIR_ACROSS)
    artefact = (distance < 1) & (np.cos(angle[first] - angle[second]) < 0)
    keep = np.ones(len(x), bool)
    for pair in np.flatnonzero(artefact)[np.argsort(distance[artefact])]:
        if keep[first[pair]] and keep[second[pair]]:
            keep[[first[pair], second[pair]]] = False
    return keep


def _is_ending(ridges: Ridges, x: Array, y: Array, angle: Array, spacing: float) -> Mask:
    """Ahead of an ending lies its ridge, and behind it a valley; a bifurcation is the reverse."""
    from scipy.ndimage import map_coordinates

    steps = np.array([-0.5, -0.25, 0.25, 0.5])[:, None] * spacing
    points = y - steps * np.sin(angle), x + steps * np.cos(angle)
    return (np.sign(steps) * map_coordinates(ridges.wave.values.real, points, order=1)).sum(0) > 0
