"""Minutiae in CSV or TSV: the project's own files, and those that users' spreadsheets save."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from miseal.base.errors import InputError
from miseal.base.moves import moved_names
from miseal.io.numbers import MISSING, to_number
from miseal.io.rows import Rows, plain_name, read_rows
from miseal.io.tables import to_frame
from miseal.io.templates import conventions
from miseal.io.templates.several import one_print
from miseal.io.templates.template import (
    MILLIMETRES,
    Convention,
    MinutiaeFile,
    TemplateOptions,
    check_limits,
)

ENOUGH_FOR_A_FULL_TURN = 20
"""So many directions in degrees would hardly all be whole numbers below 180."""

VIEWER_SOURCES = frozenset({"extracted", "corrected", "added", "marked"})

_ANGLE_NAMES = ("angle", "theta", "direction", "orientation")
_UNIT_WORDS = dict.fromkeys(("deg", "degrees", "°"), "degrees") | dict.fromkeys(
    ("rad", "radians"), "radians"
)
_UNIT_FORMS = ("_{}", "_({})", "({})", "_[{}]")
_SENSE_ENDINGS = {"": "auto", "_ccw": "counter-clockwise", "_cw": "clockwise"}
_WITH_UNIT = {
    **dict.fromkeys(_ANGLE_NAMES, "auto"),
    **{word: word for word in ("degrees", "radians")},
    **{
        name + form.format(word): unit
        for name in _ANGLE_NAMES
        for word, unit in _UNIT_WORDS.items()
        for form in _UNIT_FORMS
    },
}
_ANGLE_HEADINGS = {
    heading + ending: (unit, sense)
    for heading, unit in _WITH_UNIT.items()
    for ending, sense in _SENSE_ENDINGS.items()
}
"""The unit and the sense that each heading states."""
ALIASES = dict.fromkeys(_ANGLE_HEADINGS, "angle") | {
    axis + form.format(unit): axis
    for unit in ("px", MILLIMETRES)
    for axis in "xy"
    for form in _UNIT_FORMS
}
_TYPES = (
    dict.fromkeys(("ending", "ridge_ending", "end", "termination", "rig", "e"), "ending")
    | dict.fromkeys(("bifurcation", "bif", "b"), "bifurcation")
    | dict.fromkeys((*MISSING, "_", "other", "unknown"), "")
)


def decode_delimited(path: Path, options: TemplateOptions) -> MinutiaeFile:
    rows = read_rows(path, ("x", "y"), ("angle", "type", "quality"), ALIASES)
    _require_one_table(rows)
    table = to_frame(rows, ("x", "y"), ("angle",))
    check_limits(path, table)
    table, chosen = one_print(path, table.assign(angle=table.get("angle", np.nan)), options)
    notes = [*rows.notes, *chosen]
    if options.scale == 1 and all(MILLIMETRES in plain_name(rows.spelling[a]) for a in "xy"):
        options = replace(options, scale=MILLIMETRES)
        notes.append(f"The millimetres of {path.name} were turned into pixels.")
    if "angle" not in rows.header:
        notes.append(f"{path.name} has no column named angle, so directions are unknown.")
    else:
        options = _as_headed(options, rows.spelling["angle"])
    notes += _tidy_type(path, table) + _tidy_quality(path, table)

    if _saved_by_the_viewer(rows, table):
        if _conventions(options) != _conventions(TemplateOptions()):
            notes.append(f"{path.name} was saved by the viewer, so its conventions are known.")
        return MinutiaeFile(table, notes=tuple(notes))
    table = conventions.apply_settings(path, table, options)
    units = conventions.possible_units(path, table["angle"].to_numpy(), options)
    if table["angle"].isna().all():
        options = replace(options, angle_sense=Convention.sense)
    possible = conventions.possible_conventions(units, options)
    usual = possible[:1]
    if "2-degrees" in units[1:] and table["angle"].count() >= ENOUGH_FOR_A_FULL_TURN:
        usual.append(replace(possible[0], unit="2-degrees"))
    return conventions.unsettled_file(
        table, notes, options, possible, usual, customary=Convention()
    )


def _require_one_table(rows: Rows) -> None:
    for line, cell in zip(rows.lines, rows.column("x"), strict=True):
        if cell == rows.spelling["x"]:
            raise InputError(
                f"{rows.path}, line {line}: the column headings are repeated here, as if several "
                "prints' tables were joined. Give the table of only one print, or remove this line "
                "if all the rows are of one print."
            )


def _conventions(options: TemplateOptions) -> tuple[object, ...]:
    angles = options.angle_unit, options.angle_sense, options.angle_zero
    return options.origin, options.axes, options.scale, *angles


def _saved_by_the_viewer(rows: Rows, table: pd.DataFrame) -> bool:
    """Such a table is in the project's conventions, whatever the ridges or the settings say."""
    if "source" not in table or plain_name(rows.spelling.get("angle", "")) != "angle":
        return False
    sources = {cell.casefold() for cell in table["source"] if cell}
    in_radians = not (table["angle"].abs() > 2 * conventions.ROUNDED_TURN).any()
    return bool(sources) and sources <= VIEWER_SOURCES and in_radians


def _as_headed(options: TemplateOptions, heading: str) -> TemplateOptions:
    unit, sense = _ANGLE_HEADINGS[plain_name(heading)]
    if options.angle_unit == "auto":
        options = replace(options, angle_unit=unit)
    return replace(options, angle_sense=sense) if options.angle_sense == "auto" else options


def _tidy_type(path: Path, table: pd.DataFrame) -> list[str]:
    if "type" not in table:
        return []
    types = [_TYPES.get(plain_name(cell)) for cell in table["type"]]
    if None in types:
        return _set_aside(path, table, "type", "ending or bifurcation")
    table["type"] = pd.Series(types, dtype=str)
    return []


def _tidy_quality(path: Path, table: pd.DataFrame) -> list[str]:
    if "quality" not in table:
        return []
    cells = table["quality"].tolist()
    values = [np.nan if c.casefold() in MISSING else to_number(c.rstrip(" %")) for c in cells]
    if any(value is None or value < 0 or value > 100 for value in values):
        return _set_aside(path, table, "quality", "from 0 to 1 or to 100")
    table["quality"] = np.array(values, dtype=float)
    if table["quality"].max() > 1 or any("%" in cell for cell in cells):
        table["quality"] /= 100
        return [f"The quality in {path.name} was read as a percentage."]
    return []


def _set_aside(path: Path, table: pd.DataFrame, column: str, expected: str) -> list[str]:
    """Keep a column whose meaning is the user's own under a name that nothing interprets."""
    name = f"{column}_given"
    while name in table:
        name += "_"
    table[name] = table.pop(column)
    return [f"The {column} in {path.name} is not always {expected}; it is kept as {name}."]


moved_names(__name__, "reading.released", "read_delimited")
