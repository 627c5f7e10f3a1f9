"""From an image, a template or a table to its minutiae, and from those to the matcher's input."""

from dataclasses import replace
from typing import NamedTuple

import pandas as pd

from miseal.base.errors import InputError
from miseal.base.records import REFERENCE_DPI
from miseal.io.files import is_image
from miseal.matching.cylinders import Template, build_cylinders
from miseal.matching.parameters import Parameters
from miseal.pipeline.reading import Intake, Source, analyse_files, is_path, read_template

MOST_COLUMNS = 3
"""An array with more columns than x, y and angle is an image."""


class Minutiae(NamedTuple):
    """Minutiae in the pixels of their source, with what reading it gave cause to say."""

    table: pd.DataFrame
    dpi: float
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


def shows_a_print(source: Source) -> bool:
    """Whether the source is an image, and not a list of minutiae."""
    if is_path(source):
        return is_image(str(source))
    if isinstance(source, pd.DataFrame | list | tuple):
        return False
    shape = getattr(source, "shape", None)
    return shape is None or (len(shape) > 1 and shape[1] > MOST_COLUMNS)


def minutiae_in(source: Source, intake: Intake, shift_matters: bool = True) -> Minutiae:
    """Extracted from an image, or read from anything else."""
    if shows_a_print(source):
        found = analyse_files("", source, None, None, intake)
        return Minutiae(found.minutiae, found.fields.dpi, found.notes, found.warnings)
    options = replace(intake.template_options(), shift_matters=shift_matters)
    template = read_template(source, None, options)
    return Minutiae(template.table, intake.dpi or template.dpi or REFERENCE_DPI, template.notes)


def cylinders_of(name: str, table: pd.DataFrame, dpi: float, parameters: Parameters) -> Template:
    """The cylinders of the minutiae that have a direction; `name` is for messages."""
    directed = table[["x", "y", "angle"]].dropna()
    if directed.empty and len(table):
        raise InputError(f"{name}: the minutiae have no angles, which matching needs.")
    rows = directed.to_numpy(dtype=float) * [REFERENCE_DPI / dpi, REFERENCE_DPI / dpi, 1]
    try:
        return build_cylinders(rows, parameters)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
