"""What every reader of minutiae is given and gives back."""

import math
from dataclasses import dataclass

import pandas as pd

from miseal.base.errors import InputError
from miseal.io.files import setting

ORIGINS = ("auto", "top-left", "bottom-left")
RADIANS_PER_UNIT = {
    "radians": 1.0,
    "degrees": math.tau / 360,
    "2-degrees": math.tau / 180,
    "256ths": math.tau / 256,
}
ANGLE_UNITS = ("auto", *RADIANS_PER_UNIT)
ANGLE_SENSES = ("auto", "counter-clockwise", "clockwise")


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

    def __post_init__(self) -> None:
        for name, value, allowed in (
            ("minutiae_origin", self.origin, ORIGINS),
            ("angle_unit", self.angle_unit, ANGLE_UNITS),
            ("angle_sense", self.angle_sense, ANGLE_SENSES),
        ):
            if value not in allowed:
                raise InputError(
                    f"{value!r} is not known. Set {setting(name)} to one of {', '.join(allowed)}."
                )
        if self.height is not None and self.height < 1:
            raise InputError(f"Set {setting('image_height')} to a positive number of pixels.")


@dataclass(frozen=True)
class MinutiaeFile:
    """Minutiae in the project's conventions, with what the file stated and what was settled."""

    table: pd.DataFrame
    dpi: float | None = None
    notes: tuple[str, ...] = ()
    size: tuple[int, int] | None = None
    """The width and height of the image that the minutiae were marked on."""
