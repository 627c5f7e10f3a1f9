"""What to run once the marks are saved, for each way of having made the page."""

import re
import shlex
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from os import PathLike, fspath
from pathlib import Path
from typing import TYPE_CHECKING, Any

from miseal.base.defaults import given
from miseal.base.records import REFERENCE_DPI, AnalysedPrint
from miseal.base.settings import READING, TEMPLATES
from miseal.cohorts.member import key_of
from miseal.io.standards.finger_image import position_name
from miseal.viewer.quoting import shell_line

if TYPE_CHECKING:
    from miseal.pipeline.weighing.answer import Weighing

OF_THE_OLD_MARKS = ("minutiae", *TEMPLATES)
"""Settings that say how another file was to be read."""
OF_A_SIDE = ("minutiae", "roi", *READING)
SIDES = ("probe", "reference")
FILE_ENDING = "_minutiae.csv"
IN_THE_SHELL = "Move {it} to the folder where you ran miseal, {folder}, and run there:"
IN_PYTHON = "Move {it} to Python's working directory, {folder}, and run:"
NOT_AT_HAND = (
    "The {}'s own file has moved or changed, so its minutiae are saved, and the command weighs "
    "them without an image."
)
MAKE_IT = ", which you may have to make."
_KEPT_BY_BROWSERS = re.compile(r"\w[\w .,()+'-]{0,99}")


@dataclass(frozen=True)
class Command:
    """A line to copy, and what to do with the saved file first."""

    line: str
    advice: str
    file: str = ""
    """The name to save the marks under, unless that is the print's own."""
    print: int | None = None
    """Which of its file's prints the command chooses."""


@dataclass(frozen=True)
class Weighings:
    """The file for each side's marks, and the commands under the joined sides that they read."""

    files: dict[str, str]
    by_sides: dict[str, Command]
    titles: dict[str, str]
    always_saved: tuple[str, ...] = ()
    """The sides whose own files are not at hand, so that every command reads their saved marks."""


def marks_file(name: str, print: Any = None) -> str:
    """A name that a browser leaves alone and that `minutiae=FOLDER` finds.

    One print of a card has its number, as it would among all of them.
    """
    if (number := _number(print)) is not None and not name.endswith(ending := f"-{number}"):
        name += ending
    return f"{name if _KEPT_BY_BROWSERS.fullmatch(name) else key_of(name)}{FILE_ENDING}"


def title_of(name: str, print: Any = None, finger_position: int = 0) -> str:
    """A heading that tells the prints of one card apart."""
    number = _number(print)
    if number is not None and not name.endswith(f"-{number}"):
        name += f", print {number}"
    return f"{name} ({finger})" if (finger := position_name(finger_position)) else name


def shell_command(analysed: AnalysedPrint, image: Path, **options: Any) -> Command:
    """`miseal view` again. `options` are its flags by their Python names; None is not given."""
    file = marks_file(analysed.name, options.get("print"))
    flags = _flags({"minutiae": file, **_still_needed(analysed, options)})
    line = shell_line(["miseal", "view", _as_operand(image), *flags])
    return Command(line, _advice(IN_THE_SHELL), file, _number(options.get("print")))


def python_command(
    analysed: AnalysedPrint,
    image: Any = None,
    reading: Mapping[str, Any] | None = None,
    separating: Mapping[str, Any] | None = None,
) -> Command:
    """`analyse(image, **reading).view(**separating)` again. Data in memory go by their keyword."""
    file = marks_file(analysed.name, (reading or {}).get("print"))
    settings = {"minutiae": file, **_still_needed(analysed, reading or {})}
    arguments = ", ".join([_literal("image", image), *_keywords(settings)])
    line = f"miseal.analyse({arguments}).view({', '.join(_keywords(given(**separating or {})))})"
    return Command(line, _advice(IN_PYTHON), file, _number((reading or {}).get("print")))


def workflow_command(
    analysed: AnalysedPrint, settings: Mapping[str, Any], in_sheet: bool = False
) -> Command:
    """The target `views` again. `in_sheet`: the sample sheet names this print's minutiae."""
    words = [f"{name}={value}" for name, value in settings.items()]
    if in_sheet:
        advice = "Enter its path in this print's row of the sample sheet, in the column minutiae."
    else:
        folder = Path(settings["minutiae"]).expanduser().absolute()
        advice = f"Move it into the folder {folder}"
        advice += ", in place of this print's file there." if analysed.marked else MAKE_IT
    if dpi := _dpi_to_repeat(analysed, settings):
        advice += f" If the resolution came only from the old file of marks, set dpi to {dpi:g}."
    return Command(
        shlex.join(["./run", "views", "--config", *words]),
        f"{advice} Then run this in {Path.cwd()}:",
    )


def shell_weighing(
    weighed: "Weighing", probe: Path | None, reference: Path | None, **options: Any
) -> Weighings:
    """`miseal weigh` again. For a side whose file is not known, its saved marks stand in."""
    # A search's pages have no folder of their own, and without one no page would be written.
    options = {"out": key_of(f"{weighed.probe.name}-{weighed.reference.name}")} | options

    def line(sources: dict[str, Any], settings: dict[str, Any]) -> str:
        operands = [_as_operand(sources[side]) for side in SIDES]
        return shell_line(["miseal", "weigh", *operands, *_flags(settings)])

    sources = {"probe": probe, "reference": reference}
    missing = tuple(side for side in SIDES if sources[side] is None)
    return _weighings(weighed, sources, options, line, IN_THE_SHELL, missing)


def python_weighing(
    weighed: "Weighing", probe: Any = None, reference: Any = None, **keywords: Any
) -> Weighings:
    """`miseal.weigh(...).view()` again. Data in memory go by their keyword."""

    def line(sources: dict[str, Any], settings: dict[str, Any]) -> str:
        arguments = [*(_literal(side, sources[side]) for side in SIDES), *_keywords(settings)]
        return f"miseal.weigh({', '.join(arguments)}).view()"

    return _weighings(weighed, {"probe": probe, "reference": reference}, keywords, line, IN_PYTHON)


def _weighings(
    weighed: "Weighing",
    sources: dict[str, Any],
    settings: Mapping[str, Any],
    line: Callable[[dict[str, Any], dict[str, Any]], str],
    advice: str,
    missing: tuple[str, ...] = (),
) -> Weighings:
    prefixes = {"probe": "", "reference": "reference_"}
    names = {side: getattr(weighed, side).name.removesuffix("_minutiae") for side in SIDES}
    settings = dict(settings)
    if str(settings.get("print")).strip().lower() == "all":
        number = names["probe"].rpartition("-")[2]
        settings["print"] = int(number) if "-" in names["probe"] and number.isdigit() else None
    files, titles = {}, {}
    for side, prefix in prefixes.items():
        number = settings.get(prefix + ("print" if getattr(weighed, side).analysed else "view"))
        files[side] = marks_file(names[side], number)
        shown = getattr(weighed, side)
        titles[side] = title_of(shown.name, number, shown.capture.finger_position)
    if files["probe"].casefold() == files["reference"].casefold():
        files = {side: marks_file(f"{names[side]}-{side}") for side in SIDES}

    def command(corrected: tuple[str, ...]) -> Command:
        operands, kept = dict(sources), given(**settings)
        for key in corrected:
            side, prefix = getattr(weighed, key), prefixes[key]
            own = {name: kept.pop(prefix + name) for name in OF_A_SIDE if prefix + name in kept}
            if side.analysed is None or key in missing:
                operands[key], own = files[key], {"dpi": float(f"{side.dpi:.6g}")}
            else:
                own = {"minutiae": files[key], **_still_needed(side.analysed, own)}
            kept |= {prefix + name: value for name, value in own.items()}
        reasons = [NOT_AT_HAND.format(side) for side in missing]
        if "references" in weighed.summary:
            reasons.append("This command weighs against the impression shown, without the others.")
        return Command(line(operands, kept), " ".join([*reasons, _advice(advice, len(corrected))]))

    choices = [sides for sides in (("probe",), ("reference",), SIDES) if {*missing} <= {*sides}]
    return Weighings(files, {" ".join(sides): command(sides) for sides in choices}, titles, missing)


def _advice(sentence: str, n_files: int = 1) -> str:
    return sentence.format(it="it" if n_files == 1 else "them", folder=Path.cwd())


def _number(chosen: Any) -> int | None:
    return int(chosen) if str(chosen).strip().isdecimal() else None


def _flags(options: Mapping[str, Any]) -> list[str]:
    words = []
    for name, value in options.items():
        values = value if isinstance(value, tuple | list) else [] if value is True else [value]
        if value is not False:
            words += [f"--{name.replace('_', '-')}", *map(str, values)]
    return words


def _still_needed(analysed: AnalysedPrint, settings: Mapping[str, Any]) -> dict[str, Any]:
    kept = {name: value for name, value in settings.items() if name not in OF_THE_OLD_MARKS}
    return given(**kept) | given(dpi=_dpi_to_repeat(analysed, settings))


def _dpi_to_repeat(analysed: AnalysedPrint, settings: Mapping[str, Any]) -> float | None:
    """A template may have stated the resolution, which the saved table cannot."""
    unusual = analysed.marked and analysed.fields.dpi != REFERENCE_DPI
    return float(analysed.fields.dpi) if unusual and settings.get("dpi") is None else None


def _as_operand(path: Path | str) -> str:
    return f"./{path}" if str(path).startswith("-") else str(path)


def _keywords(settings: Mapping[str, Any]) -> list[str]:
    return [f"{name}={_literal(name, value)}" for name, value in settings.items()]


def _literal(name: str, value: Any) -> str:
    if isinstance(value, PathLike):
        return repr(fspath(value))
    return repr(value) if type(value) in (str, int, float, bool, tuple) else name
