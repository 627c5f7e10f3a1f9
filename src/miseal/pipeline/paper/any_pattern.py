"""The paper's model on a pattern that is no fingerprint's, from what its owner has of it."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from miseal.base.errors import InputError, shown
from miseal.base.records import Array
from miseal.io.point_patterns import grid_of, read_points, read_trend, rings_of
from miseal.pipeline.paper.sampling import Sampling, separate_pattern
from miseal.process.posterior import Progress, Separation
from miseal.process.strauss.model import Model, Priors, as_points
from miseal.process.strauss.prior_check import prior_warnings
from miseal.process.strauss.trend import Trend, extent, fitted_to, flaw_of
from miseal.reading.intake import is_path

LEAST_COVERED = 0.95
LARGEST = 1e15
"""Of a length, and of a ratio that should be near 1: the samplers use single precision."""


class Supplied(NamedTuple):
    points: pd.DataFrame
    model: Model
    north_up: bool
    """Whether the coordinates are a map's, and not an image's rows and columns."""
    warnings: list[str]


def read_pattern(
    points: Any, intensity: Any, radii: Any, window: Any = None, **grid: Any
) -> Supplied:
    """The arguments are those of `miseal.separate`; `grid` has its `pixel_size` and `origin`."""
    if _numbers(radii, "radii").shape != (2,):
        raise InputError(f"radii is {shown(radii)}. Give a pair: hard core, interaction distance.")
    radii, table = _numbers(radii, "radii").tolist(), _table(points, "points")
    positions, rings = as_points(table[["x", "y"]]), _rings(window)
    for name, value in grid.items():
        if not (np.abs(_numbers(value, name)) < LARGEST).all():
            raise InputError(f"{name} must be finite and less than {LARGEST:g}. Check its unit.")
    values = read_trend(Path(intensity)) if is_path(intensity) else intensity
    is_table = isinstance(values, pd.DataFrame) and {"x", "y"} <= set(values.columns)
    with _naming(intensity):
        trend = _trend_of(values, grid) if is_table else None
    # This checks the trend's values and its grid.
    model = Model(trend.values if trend else _numbers(values, "intensity"), *radii, **grid)
    north_up, covered = bool(trend or grid), 1.0
    if north_up or rings:
        trend = trend or Trend(
            model.intensity, np.full(2, model.pixel_size), np.array(model.origin)
        )
        with _naming(window):
            trend, covered = fitted_to(trend, rings, positions)
        model = Model(trend.values, radii[0], radii[1], trend.steps[0], tuple(trend.origin))
    if len(positions) and not model.contains(positions).any():
        cells = np.argwhere(model.window)[:, ::-1] * model.pixel_size + model.origin
        with _naming(points):
            raise InputError(
                f"All points ({extent(positions)}) lie outside the window ({extent(cells)}). "
                "Give the trend's pixel_size and origin (--pixel-size, --origin) in their unit."
            )
    if radii[1] > LARGEST * model.pixel_size or not 1 / LARGEST < model.mass < LARGEST:
        raise InputError(
            "These sizes are too extreme to compute with: the trend (the intensity) expects "
            f"{model.mass:.3g} points, its pixels have a side of {model.pixel_size:.3g}, and R is "
            f"{radii[1]:.3g}. Give all lengths in one unit, and the trend in points per unit area."
        )
    warnings = _doubts(rings[0], positions) if len(rings) == 1 else []
    if rings and covered < LEAST_COVERED:
        warnings += [f"The trend covers only {covered:.0%} of the window. The rest is left out."]
    return Supplied(table, model, north_up, warnings)


def _doubts(ring: Array, points: Array) -> list[str]:
    """Rings that nothing tells apart are read as one, which need not even cross itself."""
    if not (flaw := flaw_of(ring, points)):
        return []
    return [
        f"The window was read as one ring of {len(ring)} vertices, which {flaw}. List them in "
        "order along the boundary, and number its parts and holes, if any, in a column id."
    ]


def answer_pattern(
    pattern: Supplied, priors: Priors, sampling: Sampling, seed: int, progress: Progress | None
) -> Separation:
    found = separate_pattern(pattern.points, pattern.model, priors, sampling, seed, progress)
    warnings = [*pattern.warnings, *prior_warnings(found.posterior, pattern.model, priors)]
    if priors.lambda_0 == Priors.lambda_0:
        note = (
            f"lambda_0 has its default, which suits fingerprints: {priors.lambda_0:g} random "
            "points per pixel at 500 dpi. In this window, that makes "
            f"{priors.lambda_0 * pattern.model.area:.3g} random points. If these points are not "
            "minutiae, set lambda_0 yourself."
        )
        found = found.annotated(notes=[note])
        # On a map it can be right only by accident.
        if pattern.north_up and not warnings:
            found, warnings = found.annotated(notes=[]), [note]
    return found.annotated(
        north_up=pattern.north_up, warnings=[*warnings, *found.summary["warnings"]]
    )


@contextmanager
def _naming(source: Any) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise (InputError(f"{source}: {error}") if is_path(source) else error) from None


def _numbers(values: Any, name: str) -> Array:
    try:
        if values is None or np.iscomplexobj(values):
            raise TypeError
        if np.ma.isMaskedArray(values):
            return np.ma.asarray(values, dtype=float).filled(np.nan)
        return np.asarray(values, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} must be an array of numbers, not {shown(values)}.") from None


def _table(source: Any, name: str) -> pd.DataFrame:
    """With the columns x and y, which hold numbers."""
    if is_path(source):
        return read_points(Path(source))
    if isinstance(source, pd.DataFrame):
        if not {"x", "y"} <= set(source.columns) or source.columns.has_duplicates:
            raise InputError(
                f"{name} needs the columns x and y, none twice, and has {list(source.columns)}"
            )
        _numbers(source[["x", "y"]], f"x and y of {name}")
        return source
    positions = _numbers(source, name)
    if positions.size and (positions.ndim != 2 or positions.shape[1] != 2):
        raise InputError(f"{name} must have the shape (n, 2), not {positions.shape}")
    return pd.DataFrame(positions.reshape(-1, 2), columns=["x", "y"])


def _rings(window: Any) -> list[Array]:
    if window is None:
        return []
    is_list = (
        isinstance(window, list | tuple) and window and _numbers(window[0], "window").ndim == 2
    )
    tables = [_table(part, "window") for part in (window if is_list else [window])]
    with _naming(window):
        return [ring for table in tables for ring in rings_of(table)]


def _trend_of(table: pd.DataFrame, grid: dict[str, Any]) -> Trend:
    others = [name for name in _table(table, "intensity").columns if name not in ("x", "y")]
    if len(others) != 1:
        raise InputError(f"The trend needs one column of numbers beside x and y, and has {others}.")
    if grid:
        raise InputError(
            "The trend's table has x and y, which already fix its position and cell size: leave "
            f"out {next(iter(grid))}."
        )
    _numbers(table[others], "The trend")
    return Trend(*grid_of(table[["x", "y", *others]]))
