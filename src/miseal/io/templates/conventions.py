"""Settling the origin and the angles' unit and sense, from settings, values and the image."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd

from miseal.base.errors import InputError
from miseal.base.records import REFERENCE_DPI, Array, Scan
from miseal.io.files import setting
from miseal.io.templates.template import (
    ANGLE_ZEROS,
    RADIANS_PER_UNIT,
    MinutiaeFile,
    TemplateOptions,
    check_limits,
)

DECISIVE_LOG_ODDS = 7.0
"""About 1,000 to 1: the lead by which the image overrules a format's usual reading."""
NOTABLE_LOG_ODDS = 2.0
ROUNDED_TURN = 6.3
"""2 pi, however coarsely it was rounded."""
_SETTINGS = {"origin": "minutiae_origin", "unit": "angle_unit", "sense": "angle_sense"}


@dataclass(frozen=True)
class Reading:
    """One way to understand a file's numbers."""

    origin: str = "top-left"
    unit: str = "radians"
    sense: str = "counter-clockwise"

    def __str__(self) -> str:
        return f"the origin {self.origin} and angles in {self.unit}, {self.sense}"

    def apply(self, table: pd.DataFrame, top_row: float) -> pd.DataFrame:
        """The table in the project's conventions; `top_row` is y at the top, counted from below."""
        angle = table["angle"] * RADIANS_PER_UNIT[self.unit]
        if self.sense == "clockwise":
            angle = -angle
        if (self.unit, self.sense) != (Reading.unit, Reading.sense):
            angle %= math.tau
        y = table["y"] if self.origin == "top-left" else top_row - table["y"]
        return table.assign(y=y, angle=angle)


def as_set(
    path: Path, table: pd.DataFrame, scan: Scan | None, options: TemplateOptions
) -> pd.DataFrame:
    """The table after the settings that nothing else can settle: its axes and their scale."""
    check_limits(path, table)
    x, y = (table[axis] for axis in options.axes)
    scale = options.pixels_a_unit(scan.dpi if scan else options.dpi or REFERENCE_DPI)
    angle = math.nan if options.angle_zero == "none" else table["angle"]
    return table.assign(x=scale * x, y=scale * y, angle=angle)


def zero_of(options: TemplateOptions) -> float:
    """Where the file's angle 0 points, in the project's radians."""
    return ANGLE_ZEROS.index(options.angle_zero) % 4 * math.pi / 2


def as_read(
    path: Path,
    table: pd.DataFrame,
    scan: Scan | None,
    options: TemplateOptions,
    reading: Reading,
    notes: Sequence[str],
    bottom_row: int = 0,
) -> MinutiaeFile:
    """The table of `as_set` in the project's conventions.

    `bottom_row` is y at the bottom, in a file that counts from there.
    """
    flipped = reading.origin == "bottom-left"
    top_row = bottom_row + image_height(path, table, scan, options) - 1 if flipped else 0
    table = reading.apply(table, top_row)
    if zero := zero_of(options):
        table["angle"] = (table["angle"] + zero) % math.tau
    settled = replace(options, origin=reading.origin, angle_sense=reading.sense)
    follows_dpi = options.pixels_a_unit(1) != options.pixels_a_unit(2)
    return MinutiaeFile(table, notes=tuple(notes), read_with=settled, follows_dpi=follows_dpi)


def possible_units(path: Path, angles: Array, options: TemplateOptions) -> list[str]:
    """The units in which these values can be directions, the commonest first."""
    angles = angles[~np.isnan(angles)]
    largest = np.abs(angles).max(initial=0)
    if options.angle_unit != "auto":
        if options.angle_unit == "radians" and largest > 2 * ROUNDED_TURN:
            raise InputError(
                f"{path}: an angle of {largest:g} cannot be in radians. "
                f"Set {setting('angle_unit')} to degrees or auto."
            )
        return [options.angle_unit]
    if largest <= ROUNDED_TURN:
        return ["radians"]
    if largest > 360:
        raise InputError(
            f"{path}: an angle of {largest:g} is more than a turn in any unit. "
            f"Mend it or set {setting('angle_unit')}."
        )
    if _mostly_radians(angles):
        raise InputError(
            f"{path}: an angle of {largest:g} is more than a turn, though the others look like "
            f"radians. Mend it, or set {setting('angle_unit')} to radians or degrees."
        )
    whole = not np.any(angles % 1) and angles.min() >= 0
    coded = [unit for unit, steps in (("2-degrees", 180), ("256ths", 256)) if largest < steps]
    return ["degrees", *(coded if whole else [])]


def _mostly_radians(angles: Array) -> bool:
    """As degrees, nearly all would point within a few degrees of the right."""
    small = angles[np.abs(angles) <= ROUNDED_TURN]
    few_others = len(small) >= max(4, 0.75 * len(angles))
    all_near = len(small) >= 2 and np.abs(angles).max() <= 2 * ROUNDED_TURN
    return bool(np.any(small % 1) and (few_others or all_near))


def possible_readings(units: list[str], options: TemplateOptions) -> list[Reading]:
    origins = ["top-left", "bottom-left"] if options.origin == "auto" else [options.origin]
    senses = (
        [Reading.sense, "clockwise"] if options.angle_sense == "auto" else [options.angle_sense]
    )
    return [Reading(*parts) for parts in itertools.product(origins, units, senses)]


def settle(
    path: Path,
    table: pd.DataFrame,
    scan: Scan | None,
    readings: list[Reading],
    usual: list[Reading],
    zero: float = 0.0,
) -> tuple[Reading, str, bool]:
    """The reading to use, why, and whether the image casts doubt on it.

    `usual` holds those that the format and the values suggest. The image chooses among them, and
    overrules them only by a wide margin. What remains open is asked for.
    """
    if len(readings) == 1:
        return readings[0], "as the settings and values require", False
    remaining, doubt = usual, ""
    if scan is not None and len(table):
        from miseal.prints.convention_clues import find_ridges, support

        ridges, top_row = find_ridges(scan), scan.pixels.shape[0] - 1
        odds = {}
        for reading in readings:
            x, y, angle = reading.apply(table, top_row)[["x", "y", "angle"]].T.values
            odds[reading] = support(ridges, x, y, angle + zero)
        best = max(odds.values())
        if best >= DECISIVE_LOG_ODDS:
            close = [reading for reading in readings if odds[reading] > best - DECISIVE_LOG_ODDS]
            if len(close) == 1:
                return close[0], "since only then do the minutiae follow the ridges", False
            remaining = [reading for reading in close if reading in usual] or close
        if best > max(odds[remaining[0]] + NOTABLE_LOG_ODDS, -DECISIVE_LOG_ODDS):
            doubt = (
                f", though the image fits a little better with {max(odds, key=odds.__getitem__)}; "
                f"if that is right, set {' or '.join(map(setting, _SETTINGS.values()))}"
            )
    if len(remaining) == 1:
        return remaining[0], f"as is usual for such a file and such values{doubt}", bool(doubt)
    open_settings = [
        f"{setting(name)} to {' or '.join(values)}"
        for part, name in _SETTINGS.items()
        if len(values := list(dict.fromkeys(getattr(each, part) for each in remaining))) > 1
    ]
    raise InputError(
        f"{path}: the file can be read in several ways, and nothing shows which is right. "
        f"Set {', and '.join(open_settings)}."
    )


def image_height(
    path: Path,
    table: pd.DataFrame,
    scan: Scan | None,
    options: TemplateOptions,
    other_cure: str = f", or {setting('minutiae_origin')} if y counts from the top",
) -> float:
    """The height needed to turn a bottom-left origin over."""
    if scan is not None:
        return float(scan.pixels.shape[0])
    if options.height is not None:
        if (table["y"] > options.height).any():
            raise InputError(
                f"{path}: y reaches {table['y'].max():g}, beyond an image {options.height} high. "
                f"Set {setting('image_height')} to the image's true height."
            )
        return options.height
    if options.shift_matters and len(table):
        raise InputError(
            f"{path}: y counts from the bottom of an image whose height is not stated. Set "
            f"{setting('image_height')}{other_cure}."
        )
    return float(table["y"].to_numpy().max(initial=0)) + 1
