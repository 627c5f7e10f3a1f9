"""The true minutiae: every end and fork of the ridges of a noiseless master.

This shares no code with the extractor that it is used to judge.
"""

from dataclasses import dataclass

import numpy as np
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
    padded = np.pad(wave, REACH)
    windows = [
        np.s_[row - REACH : row + REACH + 1, column - REACH : column + REACH + 1]
        for row, column in zip(rows[keep], columns[keep], strict=True)
    ]
    directions = np.array([_direction(padded[w], skeleton[w]) for w in windows], dtype=complex)
    return Master(wave, found[keep], directions, forks[keep])


def _direction(wave: Array, skeleton: Array) -> complex:
    """Along the flow, to the side on which more of the minutia's own ridge lies."""
    offsets = places(wave.shape)
    disc = abs(offsets) <= REACH
    down, right = np.gradient(wave)
    flow = np.exp(0.5j * np.angle(-((right - 1j * down)[disc] ** 2).sum()))
    pieces, _ = ndimage.label(skeleton & disc, np.ones((3, 3)))
    lean = offsets[pieces == pieces[REACH, REACH]].sum()
    return complex(flow if (lean / flow).real >= 0 else -flow)
