"""From an image, a template or a table to its minutiae, and from those to the matcher's input."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import pandas as pd

from miseal.base.errors import InputError
from miseal.base.records import REFERENCE_DPI, AnalysedPrint
from miseal.matching.mcc.cylinders import Template, build_cylinders
from miseal.matching.mcc.parameters import CylinderParameters
from miseal.matching.mcc.scores import match_score
from miseal.pipeline.analysis import analyse_files, analyse_prints, read_template
from miseal.reading.common_scale import Side, common_dpi
from miseal.reading.intake import Intake, Source, is_to_be_analysed


class Minutiae(NamedTuple):
    """Minutiae in the pixels of their source, with what reading it gave cause to say."""

    table: pd.DataFrame
    side: Side
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    size: tuple[int, int] | None = None
    """The width and height of their image, if known."""

    @classmethod
    def of_print(cls, found: AnalysedPrint) -> "Minutiae":
        height, width = found.pixels.shape
        side = Side.of_print(found)
        return cls(found.minutiae, side, found.notes, found.warnings, (width, height))

    @property
    def dpi(self) -> float:
        return self.side.dpi


def minutiae_in(source: Source, intake: Intake, shift_matters: bool = True) -> Minutiae:
    """Extracted from an image, or read from anything else."""
    if is_to_be_analysed(source, intake):
        return Minutiae.of_print(analyse_files("", source, None, None, intake, intensity=False))
    options = replace(intake.template_options(), shift_matters=shift_matters)
    template = read_template(source, None, options)
    side = Side.of_template(template.table, template.dpi, set_dpi=intake.dpi)
    return Minutiae(template.table, side, template.notes, template.warnings, template.size)


def minutiae_by_print(
    name: str,
    source: Source,
    roi: Source | None,
    intake: Intake,
    on_unusable: Callable[[str, InputError], None] | None = None,
    shift_matters: bool = True,
    minutiae: Source | None = None,
) -> Iterator[tuple[str, Minutiae]]:
    """`minutiae_in` for every print that `intake.print` chooses, each with its name.

    `minutiae` are marks on the image `source`.
    """
    if minutiae is not None or is_to_be_analysed(source, intake):
        files = source, roi, minutiae
        for found in analyse_prints(name, *files, intake, on_unusable, intensity=False):
            yield found.name, Minutiae.of_print(found)
    else:
        yield name, minutiae_in(source, intake, shift_matters)


def score_pairs(
    prints: Mapping[str, Minutiae],
    pairs: Iterable[tuple[str, str]],
    parameters: CylinderParameters,
    method: str,
) -> list[float]:
    """The score of each pair of names, at the resolutions on which the two agree."""

    @lru_cache(maxsize=2 * len(prints))
    def cylinders(name: str, dpi: float) -> Template:
        return cylinders_of(name, prints[name].table, dpi, parameters)

    def score(a: str, b: str) -> float:
        dpi_a, dpi_b = common_dpi(prints[a].side, prints[b].side)
        return float(match_score(cylinders(a, dpi_a), cylinders(b, dpi_b), method))

    return [score(a, b) for a, b in pairs]


def cylinders_of(
    name: str, table: pd.DataFrame, dpi: float, parameters: CylinderParameters
) -> Template:
    """The cylinders of the minutiae that have a direction; `name` is for messages."""
    directed = table[["x", "y", "angle"]].dropna()
    if directed.empty and len(table):
        raise InputError(f"{name}: the minutiae have no angles, which matching needs.")
    rows = directed.to_numpy(dtype=float) * [REFERENCE_DPI / dpi, REFERENCE_DPI / dpi, 1]
    try:
        return build_cylinders(rows, parameters)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
