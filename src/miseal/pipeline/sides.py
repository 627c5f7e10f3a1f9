"""One side of a comparison: an image with its minutiae, or minutiae alone."""

from collections.abc import Callable, Iterator

from miseal.base.errors import InputError
from miseal.pipeline.analysis import analyse_prints
from miseal.pipeline.mcc_scores import minutiae_in
from miseal.reading.intake import Intake, Source, is_to_be_analysed
from miseal.reading.side import Side


def read_sides(
    name: str,
    source: Source,
    roi: Source | None,
    minutiae: Source | None,
    intake: Intake,
    on_unusable: Callable[[str, InputError], None] | None = None,
) -> Iterator[Side]:
    """Every print that `intake.print` chooses, or the one template."""
    if is_to_be_analysed(source, intake):
        prints = analyse_prints(name, source, roi, minutiae, intake, on_unusable, intensity=False)
        yield from map(Side.of_print, prints)
        return
    if roi is not None or minutiae is not None:
        raise InputError(
            f"{name} is a list of minutiae, and a region or marks belong to an image. "
            "Give the image in its place, or leave them out."
        )
    found = minutiae_in(source, intake, shift_matters=False)
    yield Side(name, found.table, found.dpi, notes=found.notes, warnings=found.warnings)
