"""The conventions in which a table's numbers can be meant, given its values and the settings."""

import itertools
import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from miseal.base.errors import InputError
from miseal.base.moves import moved_names
from miseal.base.records import REFERENCE_DPI, Array
from miseal.io.files import setting
from miseal.io.templates.template import (
    MM_PER_INCH,
    Convention,
    MinutiaeFile,
    TemplateOptions,
    Unsettled,
    check_limits,
)

ROUNDED_TURN = 6.3
"""2 pi, however coarsely it was rounded."""


def apply_settings(path: Path, table: pd.DataFrame, options: TemplateOptions) -> pd.DataFrame:
    """The table with its axes and their scale as set. Millimetres wait for the resolution."""
    check_limits(path, table)
    x, y = (table[axis] for axis in options.axes)
    scale = 1.0 if options.in_millimetres else options.pixels_a_unit(REFERENCE_DPI)
    angle = math.nan if options.angle_zero == "none" else table["angle"]
    return table.assign(x=scale * x, y=scale * y, angle=angle)


def unsettled_file(
    table: pd.DataFrame,
    notes: Sequence[str],
    options: TemplateOptions,
    possible: Sequence[Convention],
    usual: Sequence[Convention],
    **of_the_format: Any,
) -> MinutiaeFile:
    """The table of `apply_settings`, with what is `Unsettled` about it."""
    units = MM_PER_INCH if options.in_millimetres else None
    unsettled = Unsettled(options, possible, usual, units_an_inch=units, **of_the_format)
    return MinutiaeFile(table, notes=tuple(notes), follows_dpi=bool(units), unsettled=unsettled)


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


def possible_conventions(units: list[str], options: TemplateOptions) -> list[Convention]:
    """All that the settings leave open, the commonest first."""
    origins = ["top-left", "bottom-left"] if options.origin == "auto" else [options.origin]
    senses = (
        [Convention.sense, "clockwise"] if options.angle_sense == "auto" else [options.angle_sense]
    )
    return [Convention(*parts) for parts in itertools.product(origins, units, senses)]


moved_names(__name__, "reading.released", "Reading possible_readings settle image_height")
