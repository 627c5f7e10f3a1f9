"""What every reader of minutiae is given and gives back."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd

from miseal.base.errors import InputError
from miseal.base.provenance import NO_CAPTURE, Capture
from miseal.base.records import REFERENCE_DPI, Array
from miseal.io.files import setting
from miseal.io.numbers import to_number
from miseal.io.standards.finger_image import CM_PER_INCH

MAX_MINUTIAE = 50_000
"""Many times a whole hand's. A longer list is refused."""
MAX_COORDINATE = 1e7
ORIGINS = ("auto", "top-left", "bottom-left")
RADIANS_PER_UNIT = {
    "radians": 1.0,
    "degrees": math.tau / 360,
    "2-degrees": math.tau / 180,
    "256ths": math.tau / 256,
}
ANGLE_UNITS = ("auto", *RADIANS_PER_UNIT)
ANGLE_SENSES = ("auto", "counter-clockwise", "clockwise")
AXES = ("xy", "yx")
ANGLE_ZEROS = ("right", "up", "left", "down", "none")
"""The first four lie 0 to 3 quarter turns from the project's own zero."""
MILLIMETRES = "mm"
MM_PER_INCH = 10 * CM_PER_INCH
SCALES = (1e-4, 1e5)
IN_MEMORY = Path("minutiae")
"""What messages call a table that is no file."""


@dataclass(frozen=True)
class TemplateOptions:
    """What a table or .xyt file does not say about itself. Other formats need none of it."""

    origin: str = "auto"
    angle_unit: str = "auto"
    height: int | None = None
    """The image's height, to turn a bottom-left origin over where there is no image."""
    angle_sense: str = "auto"
    shift_matters: bool = True
    """False for matching, where positions may be off by a common shift and need no height."""
    view: int | None = None
    """Which of a record's views to read, from 1; by default the first."""
    dpi: float | None = None
    """The resolution at which millimetres become pixels, where there is no image."""
    axes: str = AXES[0]
    scale: float | str = 1.0
    """The image's pixels to one unit of the coordinates, or "mm"."""
    angle_zero: str = ANGLE_ZEROS[0]
    image_name: str = ""
    """Chooses among the prints of one table."""
    on_image: bool = False
    """Whether the minutiae come with their image, which may show several fingers."""

    def __post_init__(self) -> None:
        for name, value, allowed in (
            ("minutiae_origin", self.origin, ORIGINS),
            ("angle_unit", self.angle_unit, ANGLE_UNITS),
            ("angle_sense", self.angle_sense, ANGLE_SENSES),
            ("minutiae_axes", self.axes, AXES),
            ("angle_zero", self.angle_zero, ANGLE_ZEROS),
        ):
            if value not in allowed:
                raise InputError(
                    f"{value!r} is not known. Set {setting(name)} to one of {', '.join(allowed)}."
                )
        if self.height is not None and self.height < 1:
            raise InputError(f"Set {setting('image_height')} to a positive number of pixels.")
        if self.view is not None and self.view < 1:
            raise InputError(f"Views count from 1: set {setting('view')} to 1 or more.")
        scale = self.pixels_a_unit(REFERENCE_DPI)
        if not SCALES[0] <= scale <= SCALES[1]:
            raise InputError(
                f"{self.scale!r} is no scale. Set {setting('minutiae_scale')} to mm, or to the "
                "image's pixels to one unit of the coordinates."
            )
        if not self.in_millimetres:
            # It may have come as text.
            object.__setattr__(self, "scale", scale)

    @property
    def in_millimetres(self) -> bool:
        return str(self.scale).strip().lower() == MILLIMETRES

    @property
    def zero(self) -> float:
        """Where the file's angle 0 points, in the project's radians."""
        return ANGLE_ZEROS.index(self.angle_zero) % 4 * math.pi / 2

    def pixels_a_unit(self, dpi: float) -> float:
        if self.in_millimetres:
            return dpi / MM_PER_INCH
        return to_number(str(self.scale).strip()) or math.nan


@dataclass(frozen=True)
class Convention:
    """One way to understand a file's numbers. The default is the project's own."""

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
        if (self.unit, self.sense) != (Convention.unit, Convention.sense):
            angle %= math.tau
        y = table["y"] if self.origin == "top-left" else top_row - table["y"]
        return table.assign(y=y, angle=angle)


@dataclass(frozen=True)
class Unsettled:
    """What a decoder leaves open, since it depends on the image or on its resolution."""

    options: TemplateOptions
    """The settings, with what the file's headings add to them."""
    possible: Sequence[Convention]
    usual: Sequence[Convention]
    """Those of the possible conventions that the format and the values suggest."""
    customary: Convention | None = None
    """The one that the user expects, and need not be told of."""
    units_an_inch: float | None = None
    """Where the coordinates are lengths, and not yet pixels."""
    bottom_row: int = 0
    """y at the bottom of the image, if the file counts from there."""
    reversed_in: Convention | None = None
    """The convention in which the format's directions point backwards."""
    sides: tuple[int, int] | None = None
    """The image's width and height, if the file does not say which is which."""
    adjustable: bool = True
    """False if the format fixes its conventions, so that no setting could change them."""


@dataclass(frozen=True)
class MinutiaeFile:
    """Minutiae with what their file states.

    They are in the project's conventions and in pixels, except for what is still `unsettled`.
    """

    table: pd.DataFrame
    dpi: float | None = None
    notes: tuple[str, ...] = ()
    size: tuple[int, int] | None = None
    """The width and height of the image that the minutiae were marked on."""
    warnings: tuple[str, ...] = ()
    read_with: TemplateOptions | None = None
    """The settings, with the origin and sense as settled; None if the format fixes its own."""
    outline: Array | None = None
    """The corners `(x, y)` of the region in which they were sought."""
    follows_dpi: bool = False
    """Whether they were millimetres, and the file states no resolution to make pixels of them."""
    stretch: tuple[float, float] = (1.0, 1.0)
    """How the file's pixels were enlarged across and down, to make them square."""
    unsettled: Unsettled | None = None
    path: Path = IN_MEMORY
    capture: Capture = NO_CAPTURE
    n_views: int = 1
    """How many lists of minutiae a biometric record holds, of which this is one."""
    left_out: pd.DataFrame | None = None
    """As in `AnalysedPrint`."""

    @property
    def rows(self) -> Array:
        """One `(x, y, angle)` for each minutia."""
        return self.table[["x", "y", "angle"]].to_numpy(float)

    def stretched(self, stretch: tuple[float, float]) -> "MinutiaeFile":
        """For oblong pixels. Directions are taken as those on the finger, as SourceAFIS does."""
        if stretch == (1, 1):
            return self
        (across, down), table, size = stretch, self.table, self.size
        note = (
            f"Its pixels are oblong, so {'x' if across > 1 else 'y'} was multiplied by "
            f"{max(stretch):.4g}."
        )
        return replace(
            self,
            table=table.assign(x=across * table["x"], y=down * table["y"]),
            size=size and (round(across * size[0]), round(down * size[1])),
            notes=(*self.notes, note),
            stretch=stretch,
        )


def minutiae_table(
    x: Array, y: Array, angle: Array, types: Sequence[str], quality: Array | float
) -> pd.DataFrame:
    """The table of a format that has all five columns."""
    places = {"x": np.asarray(x, dtype=float), "y": np.asarray(y, dtype=float), "angle": angle}
    return pd.DataFrame(places | {"type": pd.Series(types, dtype=str), "quality": quality})


def chosen_view(path: Path, labels: Sequence[str], view: int | None) -> tuple[int, str]:
    """The index of the view, given each one's finger, and the end of a sentence that names it."""
    count, number = len(labels), view or 1
    if number > count:
        raise InputError(
            f"{path}: there is no view {number}, since it holds {count}. "
            f"Set {setting('view')} to {'1' if count == 1 else f'1 to {count}'}."
        )
    if count == 1:
        return 0, ""
    finger = f" ({labels[number - 1]})" if labels[number - 1] else ""
    if view is None:
        return (
            0,
            f" of {count} views; the first was read{finger}. Others need {setting('view')}",
        )
    return number - 1, f" of {count} views; view {number} was read{finger}"


def check_limits(path: Path, table: pd.DataFrame) -> None:
    if len(table) > MAX_MINUTIAE:
        raise too_many(path)
    for axis in "xy":
        if (beyond := np.abs(values := table[axis].to_numpy(float)) > MAX_COORDINATE).any():
            raise InputError(
                f"{path}: minutia {beyond.argmax() + 1} has {axis} = {values[beyond][0]:g}, "
                "which is no place in an image. Correct or remove it."
            )


def too_many(path: Path) -> InputError:
    return InputError(
        f"{path}: it lists more than {MAX_MINUTIAE:,} minutiae, which no print has. "
        "Give each print's minutiae in a file of their own."
    )
