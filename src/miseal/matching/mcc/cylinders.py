"""A cylinder for each minutia: where its neighbours lie and point, in the minutia's own frame."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from miseal.base.errors import InputError
from miseal.base.jit import compiled
from miseal.base.records import Array
from miseal.matching.mcc.hull import convex_hull, near_hull
from miseal.matching.mcc.parameters import DEFAULT_PARAMETERS, CylinderParameters, parameter_set

SLACK = 1e-7
"""Integer positions and quantised angles land exactly on thresholds; rounding must not decide."""

REACH_IN_SIGMAS = 3.0
MAX_MINUTIAE = 2000
"""Scoring is quadratic in memory and up to cubic in time; a rolled print has under 200."""


@dataclass(frozen=True, eq=False)
class Template:
    """The valid cylinders of a print, nearest the centroid of its minutiae first.

    That order is the same however the minutiae are listed or placed, so ties break alike.
    """

    parameters: CylinderParameters
    minutiae: Array
    """All the input rows `(x, y, angle)`."""
    indices: Array
    """The input row of each cylinder."""
    valid: Array
    """`[cylinder, cell]` for the cells of `disc_cells`, as 0 or 1; packed like bit cells."""
    cells: Array
    """`[cylinder, section, cell]`, 0 where invalid; bit cells are packed 64 to a word."""
    spread: float
    """The sum of squared distances from the centroid, by which two templates are put in order."""

    def __len__(self) -> int:
        return len(self.indices)


@cache
def disc_cells(cells_across: int) -> Array:
    """`[j, i]`: which cells of the square grid lie in the disc. They are stored in this order."""
    steps = np.arange(cells_across) - (cells_across - 1) / 2
    disc = np.hypot(steps, steps[:, None]) <= cells_across / 2
    disc.flags.writeable = False
    return disc


def build_cylinders(
    minutiae: ArrayLike, parameters: CylinderParameters | str = DEFAULT_PARAMETERS
) -> Template:
    """The template of rows `(x, y, angle)` at 500 dpi; `parameters` may name a set."""
    p = parameter_set(parameters)
    rows = checked_minutiae(minutiae)
    points = rows[:, :2] - rows[:, :2].sum(axis=0) / max(len(rows), 1)
    squares = (points**2).sum(axis=1)
    order = np.argsort(squares.round(5), kind="stable")
    points, angles = points[order], rows[order, 2]

    steps, cell_i, cell_j = _grid(p.cells_across, p.radius)
    valid = near_hull(
        convex_hull(points), p.hull_margin + SLACK, points, angles, steps[cell_i], steps[cell_j]
    )
    sums, neighbours = _contributions(
        points,
        angles,
        steps,
        disc_cells(p.cells_across),
        p.sections,
        float(p.radius),
        float(p.spatial_sigma),
        float(p.directional_sigma),
    )
    enough_cells = valid.sum(axis=1) >= p.min_valid_share * valid.shape[1]
    keep = enough_cells & (neighbours >= p.min_neighbours)
    valid, sums = valid[keep], sums[keep]

    if p.cells == "bit":
        valid, cells = _pack(valid), _pack((sums >= p.cell_sigmoid[0]) & valid[:, None])
    else:
        valid = valid.astype(np.float32)
        cells = _sigmoid_in_place(sums, *p.cell_sigmoid)
        cells *= valid[:, None]
    return Template(p, rows, order[keep], valid, cells, round(float(squares.sum()), 4))


def checked_minutiae(minutiae: ArrayLike) -> Array:
    """A copy as an `(n, 3)` array of finite numbers, or an error that says what is wrong."""
    try:
        rows = np.array(minutiae, dtype=np.float64, order="C")
    except (TypeError, ValueError) as error:
        raise InputError("Minutiae must be rows of three numbers: x, y, angle.") from error
    if rows.shape == (0,):
        return rows.reshape(0, 3)
    if rows.ndim != 2 or rows.shape[1] != 3:
        raise InputError(f"Minutiae must be rows of x, y, angle, not an array of {rows.shape}.")
    if len(rows) > MAX_MINUTIAE:
        raise InputError(
            f"{len(rows)} minutiae are more than the {MAX_MINUTIAE} that can be matched: "
            "keep those of one finger."
        )
    if not np.isfinite(rows).all():
        unknown = ~np.isfinite(rows)
        what = "position" if unknown[:, :2].any() else "angle"
        bad = np.flatnonzero(unknown[:, :2].any(axis=1) if what == "position" else unknown[:, 2])
        raise InputError(
            f"Matching needs every minutia's {what}, and {len(bad)} of {len(rows)} have none "
            f"(the first is number {bad[0] + 1}): give it, or leave those minutiae out."
        )
    return rows


@cache
def _grid(cells_across: int, radius: float) -> tuple[Array, Array, Array]:
    """The offsets of the grid's lines from the minutia, and i and j of each cell of the disc."""
    steps = (np.arange(cells_across) - (cells_across - 1) / 2) * 2 * radius / cells_across
    cell_j, cell_i = np.nonzero(disc_cells(cells_across))
    return steps, cell_i, cell_j


def _sigmoid_in_place(values: Array, mu: float, tau: float) -> Array:
    # By tanh, which cannot overflow.
    values -= mu
    values *= tau / 2
    np.tanh(values, out=values)
    values += 1
    values /= 2
    return values


def _pack(bits: Array) -> Array:
    packed = np.packbits(bits, axis=-1, bitorder="little")
    words = np.zeros((*bits.shape[:-1], -(-bits.shape[-1] // 64) * 8), np.uint8)
    words[..., : packed.shape[-1]] = packed
    return words.view(np.uint64)


@compiled(error_model="numpy")
def _contributions(
    points: Array,
    angles: Array,
    steps: Array,
    disc: Array,
    sections: int,
    radius: float,
    spatial_sigma: float,
    directional_sigma: float,
) -> tuple[Array, Array]:
    """Each cell's sum of spatial times directional contributions, and the neighbour counts."""
    count, across = len(points), len(steps)
    place = (np.cumsum(disc) - 1).reshape(disc.shape)
    sums = np.zeros((count, sections, disc.sum()), np.float32)
    neighbours = np.zeros(count, np.int64)
    reach = REACH_IN_SIGMAS * spatial_sigma + SLACK
    decay, peak = -0.5 / spatial_sigma**2, 1 / (spatial_sigma * math.sqrt(2 * math.pi))
    half_width, erf_scale = math.pi / sections, 1 / (directional_sigma * math.sqrt(2))
    mass, along = np.empty(sections), np.empty(across)
    for m in range(count):
        cos, sin = math.cos(angles[m]), math.sin(angles[m])
        for other in range(count):
            dx, dy = points[other, 0] - points[m, 0], points[other, 1] - points[m, 1]
            if other == m or dx * dx + dy * dy > (radius + reach) ** 2:
                continue
            neighbours[m] += 1
            for k in range(sections):
                offset = (2 * k + 1) * half_width - math.pi - (angles[m] - angles[other])
                offset -= 2 * math.pi * np.rint(offset / (2 * math.pi))
                upper, lower = (offset + half_width) * erf_scale, (offset - half_width) * erf_scale
                mass[k] = (math.erf(upper) - math.erf(lower)) / 2
            u, v = dx * cos - dy * sin, dx * sin + dy * cos
            first, last = np.searchsorted(steps, u - reach), np.searchsorted(steps, u + reach)
            # The normal density factors into one term per column and one per row.
            for i in range(first, last):
                along[i] = peak * math.exp(decay * (steps[i] - u) ** 2)
            for j in range(np.searchsorted(steps, v - reach), np.searchsorted(steps, v + reach)):
                aside = (steps[j] - v) ** 2
                row = math.exp(decay * aside)
                for i in range(first, last):
                    if disc[j, i] and aside + (steps[i] - u) ** 2 <= reach * reach:
                        for k in range(sections):
                            sums[m, k, place[j, i]] += row * along[i] * mass[k]
    return sums, neighbours
