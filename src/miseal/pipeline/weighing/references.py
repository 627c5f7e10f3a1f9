"""A reference as it is read from its file: one print, or all of them if none was chosen."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

from miseal.base.errors import InputError
from miseal.pipeline.weighing.pieces import read_sides_or_piece
from miseal.reading.intake import Intake, Source
from miseal.reading.record import WHICH_PRINT
from miseal.reading.side import Side


class Reference(NamedTuple):
    name: str
    parts: dict[int, Side]
    """The prints that the probe may come from, by their number in the file."""
    n_parts: int = 1
    """It counts those that were refused, too."""

    @classmethod
    def of_side(cls, side: Side) -> "Reference":
        return cls(side.name, {1: side})


def read_references(
    name: str,
    source: Source,
    roi: Source | None,
    minutiae: Source | None,
    intake: Intake,
    on_unusable: Callable[[str, InputError], None] | None = None,
) -> Iterator[Reference]:
    """With `print` set to all, each print is a reference of its own; otherwise there is one.

    A region, supplied minutiae or a view choose a print, as `print` does. An image with only a few
    ridges is not refused.
    """
    if any(choice is not None for choice in (roi, minutiae, intake.print, intake.view)):
        sides = read_sides_or_piece(name, source, roi, minutiae, intake, on_unusable)
        yield from map(Reference.of_side, sides)
        return
    refusals: dict[str, InputError] = {}
    every_print = replace(intake, print="all")
    usable = list(
        read_sides_or_piece(name, source, None, None, every_print, refusals.__setitem__, True)
    )
    if not usable:
        raise next(iter(refusals.values()))
    n_parts = len(usable) + len(refusals)
    parts = {int(side.name.removeprefix(name)[1:] or 1): side for side in usable}
    if n_parts == 1:
        # Which print it is goes without saying.
        notes = tuple(note for note in usable[0].notes if not note.startswith(WHICH_PRINT))
        parts = {1: replace(usable[0], notes=notes)}
    if refusals:
        first, error = next(iter(refusals.items()))
        warning = (
            f"Of its {n_parts} prints, {len(refusals)} cannot be used, and count as no evidence. "
            f"{first}: {error}"
        )
        parts = {k: replace(side, warnings=(*side.warnings, warning)) for k, side in parts.items()}
    yield Reference(name, parts, n_parts)
