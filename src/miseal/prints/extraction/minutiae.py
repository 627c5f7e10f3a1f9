"""Minutiae as the spirals of the ridge wave's phase (Larkin and Fletcher 2007).

Around a ridge ending or a bifurcation the phase makes one full turn. A break, bridge, spur or pore
adds no ridge to the pattern, so it shows as two close spirals of opposite sense.
"""

import numpy as np
import pandas as pd

from miseal.base.records import Array, Mask
from miseal.prints.extraction import tuning
from miseal.prints.extraction.refinement import Ridges
from miseal.prints.fields.singularities import whole_corners
from miseal.prints.frame import Frame
from miseal.prints.grid import Grid
from miseal.prints.rasters import TINY, ramp, sample, shrink

RING = np.exp(2j * np.pi * np.arange(12) / 12)[:, None]
"""Points around a minutia, at which the ridges are no longer bent by it."""


def find_minutiae(
    ridges: Ridges, roi: Mask, readable: Mask, quality: Array, singularities: Array
) -> Array:
    """Rows `(x, y, angle, is_ending, quality)`: all in `readable`, and likely ones elsewhere."""
    spacing = 1 / ridges.frequency[readable].mean()
    spirals = _spirals(ridges, roi)
    size = ramp(sample(quality, *spirals[:2]), tuning.PAIR_QUALITY, tuning.PAIR_SIZE)
    x, y, angle = _cancel_pairs(*spirals, spacing * size)
    local = sample(quality, x, y)
    keep = (_log_odds(ridges, x, y, local, spirals, spacing) > tuning.MIN_LOG_ODDS) & (local > 0)
    pixels = np.floor(x + 0.5), np.floor(y + 0.5)
    keep &= sample(shrink(roi, tuning.MINUTIA_MARGIN), *pixels) > 0
    keep |= sample(readable, *pixels) > 0
    doubles = _close_pairs(x, y, tuning.MERGE_DISTANCE * spacing)
    keep[doubles[keep[doubles[:, 0]], 1]] = False
    for centre_x, centre_y, _ in singularities:
        keep &= np.hypot(x - centre_x, y - centre_y) > tuning.CORE_RADIUS * spacing
    x, y, angle = x[keep], y[keep], angle[keep]
    angle = _steadied(ridges.orientation, x, y, angle, spacing)
    return np.column_stack([x, y, angle, _is_ending(ridges, x, y, angle, spacing), local[keep]])


def minutiae_table(minutiae: Array, frame: Frame) -> pd.DataFrame:
    """The rows of `find_minutiae` as a table in the input's pixels."""
    x, y, angle, is_ending, quality = frame.points_to_page(minutiae).T
    kind = np.where(is_ending > 0, "ending", "bifurcation")
    return pd.DataFrame({"x": x, "y": y, "angle": angle, "type": kind, "quality": quality})


def _spirals(ridges: Ridges, roi: Mask) -> tuple[Array, Array, Array]:
    """Positions and directions; a direction points to the side that has one ridge more."""
    wave = ridges.wave
    grid = Grid(roi.shape, wave.step)
    charges = wave.charges() * whole_corners(grid.mask(roi))
    rows, columns = np.nonzero(charges)
    towards = wave.orientation[rows, columns] + np.pi * (charges[rows, columns] < 0)
    # The wave vanishes at the spiral, which therefore lies nearest to its cell's weakest corner.
    down, right = np.array([[0, 0, 1, 1], [0, 1, 0, 1]])[..., None]
    pull = 1 / (np.abs(wave.values[rows + down, columns + right]) + TINY)
    x = grid.origin[0] + grid.step * (columns + (pull * right).sum(axis=0) / pull.sum(axis=0))
    y = grid.origin[1] + grid.step * (rows + (pull * down).sum(axis=0) / pull.sum(axis=0))
    angle = ridges.orientation[np.rint(y).astype(int), np.rint(x).astype(int)].astype(float)
    return x, y, (angle + np.pi * (np.cos(angle - towards) < 0)) % (2 * np.pi)


def _log_odds(
    ridges: Ridges, x: Array, y: Array, quality: Array, spirals: tuple[Array, ...], spacing: float
) -> Array:
    """A true minutia has few spirals near it, and strong ridges on every side."""
    sigma = tuning.CROWD_SIGMA * spacing
    all_x, all_y = np.r_[x, spirals[0]], np.r_[y, spirals[1]]
    pairs = _close_pairs(all_x, all_y, 3 * sigma)
    one, other = pairs[(pairs[:, 0] < len(x)) & (pairs[:, 1] >= len(x))].T
    distance = np.hypot(all_x[one] - all_x[other], all_y[one] - all_y[other])
    crowd = np.bincount(one, np.exp(-0.5 * (distance / sigma) ** 2), len(x))
    grid = Grid(ridges.fit.shape, ridges.wave.step)
    nodes = (x + 1j * y + spacing * RING - complex(*grid.origin)) / grid.step
    ring = sample(np.abs(ridges.wave.values), nodes.real, nodes.imag).min(axis=0)
    terms = {"constant": 1.0, "quality": quality, "crowd": crowd, "ring": ring}
    weighted = (weight * terms[name] for name, weight in tuning.MINUTIA_LOG_ODDS.items())
    return np.sum(np.broadcast_arrays(*weighted), axis=0)


def _close_pairs(x: Array, y: Array, reach: float) -> Array:
    """Rows of two indices, the smaller first, of the points within `reach` of each other."""
    order = np.argsort(y, kind="stable")
    after = np.searchsorted(y[order], y[order] + reach, side="right") - np.arange(len(y)) - 1
    first = np.repeat(np.arange(len(y)), after)
    second = first + 1 + np.arange(len(first)) - np.repeat(np.cumsum(after) - after, after)
    pairs = np.sort(order[np.column_stack([first, second])])
    return pairs[np.hypot(np.diff(x[pairs]), np.diff(y[pairs])).ravel() <= reach]


def _cancel_pairs(x: Array, y: Array, angle: Array, spacing: Array) -> tuple[Array, Array, Array]:
    """Remove close pairs of opposite direction, the closest first."""
    reach = max(tuning.PAIR_ALONG, tuning.PAIR_ACROSS) * spacing.max(initial=0)
    places = np.column_stack([x, y])
    pairs = _close_pairs(x, y, reach)
    first, second = pairs.T
    axis = np.angle(np.exp(1j * angle[first]) - np.exp(1j * angle[second]))
    offset = (x[second] - x[first] - 1j * (y[second] - y[first])) * np.exp(-1j * axis)
    offset /= (spacing[first] + spacing[second]) / 2
    distance = np.hypot(offset.real / tuning.PAIR_ALONG, offset.imag / tuning.PAIR_ACROSS)
    artefact = (distance < 1) & (np.cos(angle[first] - angle[second]) < 0)
    keep, partner = np.ones(len(x), bool), {}
    for one, other in pairs[artefact][np.argsort(distance[artefact])]:
        if keep[one] and keep[other]:
            keep[one] = keep[other] = False
            partner[one], partner[other] = other, one
        elif keep[one] != keep[other]:
            # Three in a row are one minutia with a broken tip: it lies at their signed sum.
            survivor, middle = (one, other) if keep[one] else (other, one)
            places[survivor] += places[partner[middle]] - places[middle]
    return places[keep, 0], places[keep, 1], angle[keep]


def _steadied(orientation: Array, x: Array, y: Array, angle: Array, spacing: float) -> Array:
    """Each direction turned to the mean orientation around it, which pressure changes less."""
    height, width = orientation.shape
    rows = np.clip(np.rint(y + spacing * RING.imag).astype(int), 0, height - 1)
    columns = np.clip(np.rint(x + spacing * RING.real).astype(int), 0, width - 1)
    turn = np.angle(np.exp(2j * (orientation[rows, columns] - angle)).sum(axis=0)) / 2
    return (angle + turn) % (2 * np.pi)


def _is_ending(ridges: Ridges, x: Array, y: Array, angle: Array, spacing: float) -> Mask:
    """Ahead of an ending lies its ridge, and behind it a valley; a bifurcation is the reverse."""
    steps = np.array([-0.5, -0.25, 0.25, 0.5])[:, None] * spacing
    enhanced = sample(ridges.enhanced, x + steps * np.cos(angle), y - steps * np.sin(angle))
    return (np.sign(steps) * enhanced).sum(axis=0) > 0
