"""A point pattern and its trend image, which need not be a fingerprint's."""

from pathlib import Path

import numpy as np
import pandas as pd

from miseal.base.errors import InputError
from miseal.base.records import Array
from miseal.io.grids import read_grid
from miseal.io.tables import read_table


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
