"""The true minutiae: every end and fork of the ridges of a noiseless master.

This shares no code with the extractor that it is used to judge.
"""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import ndimage
from skimage.morphology import remove_small_holes, remove_small_objects, skeletonize

from miseal.base.records import Array
from miseal.prints.synthetic.skin import place_of, places

RING = ((-1, -1), (-1, 0), (-1, 1), (0, 1), (1, 1), (1, 0), (1, -1), (0, -1))
REACH = 12
"""The radius within which a minutia's ridges give its direction."""
SHORTEST_BRANCH = 5.0
"""A branch shorter than this is a bulge of its ridge."""
LARGEST_DOT = 45
"""A dot or a hole of up to this many pixels is as round as a pore, and has no ends or forks."""


@dataclass(frozen=True, eq=False)
class Master:
    """A finger's ridges, positive on a ridge, with its minutiae as places on the skin."""

    wave: Array
    minutiae: Array
    directions: Array
    """Unit complex numbers: into an ending's ridge, or between a bifurcation's branches."""
    forks: Array


def read_master(wave: Array) -> Master:
    """Find the minutiae of a wave. The ends at the rim of the skin are never seen on a scan."""
    ridges = remove_small_objects(wave > 0, max_size=LARGEST_DOT)
    skeleton = np.pad(skeletonize(remove_small_holes(ridges, max_size=LARGEST_DOT)), REACH)
    ring = [np.roll(skeleton, offset, axis=(0, 1)) for offset in RING]
    branches = np.sum([ring[k] & ~ring[k - 1] for k in range(len(RING))], axis=0)
    rows, columns = np.nonzero(skeleton & ((branches == 1) | (branches >= 3)))
    forks = branches[rows, columns] >= 3
    found = place_of(columns, rows, skeleton.shape)

    spur = (abs(found[:, None] - found) < SHORTEST_BRANCH) & (forks[:, None] != forks)
    keep = ~spur.any(axis=1)
    corners, side = (rows[keep] - REACH, columns[keep] - REACH), 2 * REACH + 1
    waves, skeletons = (
        sliding_window_view(image, (side, side))[corners]
        for image in (np.pad(wave, REACH), skeleton)
    )
    return Master(wave, found[keep], _directions(waves, skeletons), forks[keep])


def _directions(waves: Array, skeletons: Array) -> Array:
    """Along the flow, to the side on which more of the minutia's own ridge lies. A window each."""
    if not len(waves):
        return np.empty(0, complex)
    offsets = places(waves.shape[1:])
    disc = abs(offsets) <= REACH
    down, right = np.gradient(waves, axis=(1, 2))
    flow = np.exp(0.5j * np.angle(-((right - 1j * down)[:, disc] ** 2).sum(axis=1)))
    within_a_window = np.pad(np.ones((1, 3, 3)), ((1, 1), (0, 0), (0, 0)))
    pieces, _ = ndimage.label(skeletons & disc, within_a_window)
    lean = (offsets * (pieces == pieces[:, REACH, REACH, None, None])).sum(axis=(1, 2))
    return np.where((lean / flow).real >= 0, flow, -flow).astype(complex)
