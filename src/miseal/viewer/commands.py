"""What to run once the marks are saved, for each way of having made the page."""

import re
import shlex
from collections.abc import Mapping
from dataclasses import dataclass
from os import PathLike, fspath
from pathlib import Path
from typing import Any

from miseal.base.defaults import given
from miseal.base.records import REFERENCE_DPI, AnalysedPrint
from miseal.cohorts.member import key_of

OF_THE_OLD_MARKS = (
    *("minutiae", "minutiae_origin", "angle_unit", "angle_sense", "image_height", "view"),
)
"""Settings that say how another file was to be read."""
_KEPT_BY_BROWSERS = re.compile(r"\w[\w .,()+'-]{0,99}")


@dataclass(frozen=True)
class Command:
    """A line to copy, and what to do with the saved file first."""

    line: str
    advice: str


def marks_file(name: str) -> str:
    """A name that a browser leaves alone and that `minutiae=FOLDER` finds."""
    return f"{name if _KEPT_BY_BROWSERS.fullmatch(name) else key_of(name)}_minutiae.csv"


def shell_command(analysed: AnalysedPrint, image: Path, **options: Any) -> Command:
    """`miseal view` again. `options` are its flags by their Python names; None is not given."""
    words = ["miseal", "view", _as_operand(image), "--minutiae", marks_file(analysed.name)]
    for name, value in _still_needed(analysed, options).items():
        values = value if isinstance(value, tuple | list) else [value]
        words += [f"--{name.replace('_', '-')}", *map(str, values)]
    return Command(shlex.join(words), "Move it to the folder where you ran miseal, and run there:")


def python_command(
    analysed: AnalysedPrint,
    image: Any = None,
    reading: Mapping[str, Any] | None = None,
    separating: Mapping[str, Any] | None = None,
) -> Command:
    """`analyse(image, **reading).view(**separating)` again. Data in memory go by their keyword."""
    settings = {"minutiae": marks_file(analysed.name), **_still_needed(analysed, reading or {})}
    arguments = ", ".join([_literal("image", image), *_keywords(settings)])
    line = f"miseal.analyse({arguments}).view({', '.join(_keywords(given(**separating or {})))})"
    return Command(line, "Move it to Python's working directory, and run:")


def workflow_command(
    analysed: AnalysedPrint, settings: Mapping[str, Any], in_sheet: bool = False
) -> Command:
    """The target `views` again. `in_sheet`: the sample sheet names this print's minutiae."""
    words = [f"{name}={value}" for name, value in settings.items()]
    if in_sheet:
        advice = "Name it in this print's row of the sample sheet, under minutiae."
    else:
        advice = f"Move it into the folder {settings['minutiae']}"
        advice += ", in place of this print's file there." if analysed.marked else "."
    if dpi := _dpi_to_repeat(analysed, settings):
        advice += f" If only the old marks stated the resolution, set dpi to {dpi:g}."
    return Command(shlex.join(["./run", "views", "--config", *words]), f"{advice} Then run:")


def _still_needed(analysed: AnalysedPrint, settings: Mapping[str, Any]) -> dict[str, Any]:
    kept = {name: value for name, value in settings.items() if name not in OF_THE_OLD_MARKS}
    return given(**kept) | given(dpi=_dpi_to_repeat(analysed, settings))


def _dpi_to_repeat(analysed: AnalysedPrint, settings: Mapping[str, Any]) -> float | None:
    """A template may have stated the resolution, which the saved table cannot."""
    unusual = analysed.marked and analysed.fields.dpi != REFERENCE_DPI
    return float(analysed.fields.dpi) if unusual and settings.get("dpi") is None else None


def _as_operand(path: Path) -> str:
    return f"./{path}" if str(path).startswith("-") else str(path)


def _keywords(settings: Mapping[str, Any]) -> list[str]:
    return [f"{name}={_literal(name, value)}" for name, value in settings.items()]


def _literal(name: str, value: Any) -> str:
    if isinstance(value, PathLike):
        return repr(fspath(value))
    return repr(value) if type(value) in (str, int, float, bool, tuple) else name
