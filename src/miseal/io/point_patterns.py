"""A point pattern with its trend and its window, which need not be a fingerprint's."""

import re
from pathlib import Path

import numpy as np
import pandas as pd

from miseal.base.errors import InputError
from miseal.base.records import Array
from miseal.io.files import head_of
from miseal.io.grids import MAX_PIXELS, read_grid
from miseal.io.numbers import number_columns, to_number
from miseal.io.rows import read_rows
from miseal.io.tables import read_table

_NAMES_X_AND_Y = re.compile(r'\bx"?[,;\t ]"?y\b', re.IGNORECASE)


def read_points(path: Path | str) -> pd.DataFrame:
    """The columns `x` and `y`, then the user's others as text."""
    table = read_table(path, required=("x", "y"))
    return table[["x", "y", *table.columns.drop(["x", "y"])]]


def read_intensity(path: Path | str) -> Array:
    """mu as `[row, col]`, NaN outside the window, from a .npy file or a grid of numbers as text."""
    intensity = read_grid(path)
    if np.isnan(intensity).all():
        raise InputError(f"{path}: every value is NaN, so the window is empty. Check the export.")
    if (wrong := np.argwhere(np.isinf(intensity) | (intensity < 0))).size:
        row, col = wrong[0]
        raise InputError(
            f"{path}: the intensity at row {row}, column {col} is {intensity[row, col]:g}. "
            "Give finite values of 0 or more, and NaN outside the window."
        )
    return intensity


def read_trend(path: Path | str) -> Array | pd.DataFrame:
    """`read_intensity`, or a table of x, y and values, as R makes of a spatstat image."""
    if (head := head_of(path)).startswith(b"\x93NUMPY"):
        return read_intensity(path)
    try:
        rows = read_rows(path, ("x", "y"))
    except InputError:
        if _NAMES_X_AND_Y.search(head.partition(b"\n")[0].decode("latin-1").replace("\0", "")):
            raise
        return read_intensity(path)
    # R and pandas number the rows in a first column without a name.
    values = [name for name in rows.header if name not in ("x", "y") and rows.spelling.get(name)]
    values = [name for name in values if set(map(to_number, rows.column(name))) != {None}]
    return pd.DataFrame(number_columns(rows, ("x", "y"), values))


def grid_of(table: pd.DataFrame) -> tuple[Array, Array, Array]:
    """From rows of x, y and a value: the image, its cells' width and height, and the first centre.

    Cells that have no row are NaN.
    """
    places, values = np.hsplit(table.to_numpy(dtype=float), [2])
    origin, steps, indices = places.min(axis=0, initial=np.inf), [], []
    for name, along in zip("xy", (places - origin).T, strict=True):
        gaps = np.diff(np.unique(along))
        cells = np.round(gaps / gaps.min()).sum() if len(gaps) else 0
        is_even = 0 < cells < MAX_PIXELS and np.isfinite(along).all()
        position = along / along.max() * cells if is_even else along
        if not is_even or np.abs(position - position.round()).max() > 0.05:
            raise InputError(
                f"The trend's {name} are not the centres of an even grid of 2 by 2 cells or more. "
                "Give a row for each cell, with all digits."
            )
        steps.append(along.max() / cells)
        indices.append(position.round().astype(int))
    cols, rows = indices
    if (rows.max() + 1) * (cols.max() + 1) > MAX_PIXELS or table.duplicated(["x", "y"]).any():
        raise InputError(
            f"The trend has a cell twice, or more than {MAX_PIXELS:,}. Give one row for each cell."
        )
    image = np.full((rows.max() + 1, cols.max() + 1), np.nan)
    image[rows, cols] = values[:, 0]
    return image, np.array(steps), origin


def rings_of(table: pd.DataFrame) -> list[Array]:
    """A polygon's rings: one for each `id`, as spatstat has them, or each closed by its start."""
    ids = table.filter(regex="(?i)^id$")
    is_named = ids.size and ids.duplicated().any()
    parts = (
        [part for _, part in table.groupby(ids.iloc[:, 0], dropna=False)] if is_named else [table]
    )
    rings = []
    for part in parts:
        rest = part[["x", "y"]].to_numpy(dtype=float)
        while len(rest):
            closing = np.flatnonzero((rest[3:] == rest[0]).all(axis=1))
            end = closing[0] + 4 if len(closing) else len(rest)
            rings.append(rest[:end])
            rest = rest[end:]
    if not rings or any(len(ring) < 3 or not (np.abs(ring) < 1e100).all() for ring in rings):
        raise InputError("The window needs 3 or more vertices in each ring, with finite x and y.")
    return rings
