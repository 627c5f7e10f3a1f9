"""Rigid alignment of two orientation fields, without regard to minutiae."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import ndimage

from miseal.base.errors import InputError
from miseal.base.jit import compiled
from miseal.base.records import Array, Fields

CELL = 12.0
"""A descriptor's grid step, in pixels at 500 dpi."""
MIN_OVERLAP = 0.7
"""The overlap asked of two prints, as a share of the geometric mean of their areas."""
MAX_ROTATION = math.radians(45)

COARSE_TURN, COARSE_SHIFT = math.radians(11.25), 2.0
COARSE_REACH = 4
"""The first search steps by the angle and cells above, this many shifts from the centroids."""
COARSE_THINNING = 5
STARTS, HALVINGS = 2, 5


@dataclass(frozen=True, eq=False)
class Descriptor:
    """A print's orientation on a coarse grid, in a few kilobytes."""

    field: Array
    """`exp(2i orientation)` of each cell, and 0 off the region."""
    origin: tuple[float, float]
    """`(x, y)` of cell `[0, 0]`, in pixels at 500 dpi."""

    @property
    def mask(self) -> Array:
        return self.field != 0


@dataclass(frozen=True)
class Alignment:
    """What lays print b on print a: a rotation about the origin, then a shift, at 500 dpi."""

    agreement: float
    """The mean of `cos 2(difference in orientation)` over the overlap: 1 for equal fields.

    Where the overlap falls short of `MIN_OVERLAP`, what is missing counts as 0.
    """
    rotation: float
    shift_x: float
    shift_y: float
    overlap: float
    """As a share of the geometric mean of the two areas."""

    def inverse(self) -> "Alignment":
        """What lays print a on print b."""
        shift = -complex(self.shift_x, self.shift_y) * np.exp(1j * self.rotation)
        return Alignment(self.agreement, -self.rotation, shift.real, shift.imag, self.overlap)

    def apply(self, rows: ArrayLike) -> Array:
        """Print b's rows `(x, y)` or `(x, y, angle)`, at 500 dpi, in the frame of print a."""
        moved = np.array(rows, dtype=float)
        turned = (moved[:, 0] + 1j * moved[:, 1]) * np.exp(-1j * self.rotation)
        moved[:, 0], moved[:, 1] = turned.real + self.shift_x, turned.imag + self.shift_y
        moved[:, 2:3] = (moved[:, 2:3] + self.rotation) % (2 * np.pi)
        return moved


def descriptor(fields: Fields) -> Descriptor:
    """All that alignment needs of a print."""
    known = fields.roi & np.isfinite(fields.orientation)
    doubled = np.exp(2j * np.where(known, fields.orientation, 0)) * known
    step = CELL * fields.scale
    ys, xs = (np.arange(step / 2, size - 1, step) for size in known.shape)
    centres = np.meshgrid(ys, xs, indexing="ij")
    mean, cover = (
        ndimage.map_coordinates(ndimage.gaussian_filter(values, step / 3), centres, order=1)
        for values in (doubled, known.astype(float))
    )
    inside = cover > 0.5
    if not inside.any():
        raise InputError("The print's region is too small to align: give a larger one.")
    rows, columns = ndimage.find_objects(inside.astype(int))[0]
    field = (np.exp(1j * np.angle(mean)) * inside)[rows, columns].astype(np.complex64)
    return Descriptor(field, ((columns.start + 0.5) * CELL, (rows.start + 0.5) * CELL))


def align(a: Descriptor, b: Descriptor) -> Alignment:
    """The placement of b, turned by at most 45 degrees, at which the fields agree best."""
    rows, columns = np.nonzero(b.field)
    cells = columns + 1j * rows
    rows_a, columns_a = np.nonzero(a.field)
    typical_area = math.sqrt(len(rows_a) * len(cells))
    agreement, rotation, landing, overlap = _search(
        np.pad(a.field, 1),
        cells - cells.mean(),
        b.field[rows, columns],
        complex(columns_a.mean() + 1, rows_a.mean() + 1),
        MIN_OVERLAP * typical_area / len(cells),
    )
    centroid = complex(*b.origin) + CELL * cells.mean()
    shift = complex(*a.origin) + CELL * (landing - (1 + 1j)) - centroid * np.exp(-1j * rotation)
    share = overlap * len(cells) / typical_area
    return Alignment(agreement, rotation, float(shift.real), float(shift.imag), share)


@compiled()
def _search(
    field: Array, cells: Array, values: Array, centre: complex, least: float
) -> tuple[float, float, complex, float]:
    """Try a lattice of placements on a few of b's cells, then climb from the best on all."""
    few_cells, few_values = cells[::COARSE_THINNING].copy(), values[::COARSE_THINNING].copy()
    turns = np.arange(-MAX_ROTATION, MAX_ROTATION + COARSE_TURN / 2, COARSE_TURN)
    merits, landings = np.full(len(turns), -np.inf), np.full(len(turns), centre)
    for t, turn in enumerate(turns):
        for across in range(-COARSE_REACH, COARSE_REACH + 1):
            for down in range(-COARSE_REACH, COARSE_REACH + 1):
                landing = centre + COARSE_SHIFT * complex(across, down)
                merit = _agreement(field, few_cells, few_values, turn, landing, least)[0]
                if merit > merits[t]:
                    merits[t], landings[t] = merit, landing
    best = (-np.inf, 0.0, centre, 0.0)
    for t in np.argsort(-merits)[:STARTS]:
        found = _climb(field, cells, values, turns[t], landings[t], least)
        if found[0] > best[0]:
            best = found
    return best


@compiled()
def _climb(
    field: Array, cells: Array, values: Array, turn: float, landing: complex, least: float
) -> tuple[float, float, complex, float]:
    """Step to better neighbours, diagonal ones too, halving the step when there is none."""
    merit, overlap = _agreement(field, cells, values, turn, landing, least)
    step = 0.5
    while step >= 0.5**HALVINGS:
        before = merit
        for move in range(27):
            new_turn = turn + step * COARSE_TURN * (move // 9 - 1)
            new_landing = landing + step * COARSE_SHIFT * complex(move % 3 - 1, move // 3 % 3 - 1)
            if abs(new_turn) <= MAX_ROTATION + 1e-9:
                new = _agreement(field, cells, values, new_turn, new_landing, least)
                if new[0] > merit:
                    (merit, overlap), turn, landing = new, new_turn, new_landing
        if merit == before:
            step /= 2
    return merit, turn, landing, overlap


@compiled(fastmath=True, error_model="numpy")
def _agreement(
    field: Array, cells: Array, values: Array, turn: float, landing: complex, least: float
) -> tuple[float, float]:
    """The agreement, and the share of b's cells that fall on a, whose field has a rim of 0."""
    spin = complex(math.cos(turn), -math.sin(turn))
    total, overlap = 0j, 0.0
    for c in range(len(cells)):
        at = landing + cells[c] * spin
        if not (0 <= at.real < field.shape[1] - 1 and 0 <= at.imag < field.shape[0] - 1):
            continue
        x, y = int(at.real), int(at.imag)
        right, down = at.real - x, at.imag - y
        upper = field[y, x] + right * (field[y, x + 1] - field[y, x])
        lower = field[y + 1, x] + right * (field[y + 1, x + 1] - field[y + 1, x])
        value = upper + down * (lower - upper)
        # Its length falls to 0 at the rim and at a singularity, and so serves as its weight.
        total += value * values[c].conjugate()
        overlap += math.sqrt(value.real**2 + value.imag**2)
    return (total * spin * spin).real / max(overlap, least * len(cells)), overlap / len(cells)
