"""The settings with which a print's files are read and analysed."""

from dataclasses import dataclass
from os import PathLike
from typing import Any, TypeGuard

import pandas as pd

from miseal.base.defaults import given
from miseal.base.settings import READING, check_fields, require_known
from miseal.io.files import head_of, is_image
from miseal.io.minutiae import TemplateOptions
from miseal.io.standards.transaction import lists_minutiae
from miseal.prints.settings import IntensitySettings, PrintSettings

Source = Any
"""The path of a file, or its content as an array or table."""
MOST_COLUMNS = 3
"""An array with more columns than x, y and angle is an image."""


@dataclass(frozen=True)
class Intake:
    """The settings of reading and analysis under the names users know; None is the default."""

    dpi: float | None = None
    roi_inside: str | None = None
    minutiae_origin: str | None = None
    angle_unit: str | None = None
    angle_sense: str | None = None
    image_height: int | None = None
    polarity: str | None = None
    binarised: str | None = None
    kernel: str | None = None
    smoothing: float | None = None
    estimator: str | None = None
    size: str | None = None
    print: str | int | None = None
    view: int | None = None
    extractor: str | None = None
    minutiae_axes: str | None = None
    minutiae_scale: str | float | None = None
    angle_zero: str | None = None

    def __post_init__(self) -> None:
        check_fields(self)
        self.template_options()

    @property
    def every_print(self) -> bool:
        return self.print == "all"

    @property
    def print_number(self) -> int | None:
        return None if self.print is None or self.every_print else int(self.print)

    @classmethod
    def of(cls, **settings: Any) -> "Intake":
        """From a user's keywords, of which a mistyped one is named."""
        require_known(settings, READING)
        return cls(**settings)

    def template_options(self) -> TemplateOptions:
        return TemplateOptions(
            **given(
                origin=self.minutiae_origin,
                angle_unit=self.angle_unit,
                angle_sense=self.angle_sense,
                height=self.image_height,
                axes=self.minutiae_axes,
                scale=self.minutiae_scale,
                angle_zero=self.angle_zero,
                view=self.view,
                dpi=self.dpi,
            )
        )

    def print_settings(self) -> PrintSettings:
        intensity = given(kernel=self.kernel, smoothing=self.smoothing, estimator=self.estimator)
        return PrintSettings(
            **given(polarity=self.polarity, binarised=self.binarised, extractor=self.extractor),
            intensity=IntensitySettings(**intensity),
        )


def is_path(source: Source) -> TypeGuard[str | PathLike[str]]:
    return isinstance(source, str | PathLike)


def shows_a_print(source: Source, size: str | None = None) -> bool:
    """Whether the source is an image, and not a list of minutiae."""
    if is_path(source):
        return is_image(str(source), size)
    if isinstance(source, pd.DataFrame | list | tuple):
        return False
    shape = getattr(source, "shape", None)
    return shape is None or (len(shape) > 1 and shape[1] > MOST_COLUMNS)


def is_to_be_analysed(source: Source, intake: Intake) -> bool:
    """Of an ANSI/NIST file with both images and minutiae, `view` asks for the latter."""
    if is_path(source) and intake.view is not None and lists_minutiae(head_of(str(source))):
        return False
    return shows_a_print(source, intake.size)
