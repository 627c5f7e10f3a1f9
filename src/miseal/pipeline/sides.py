"""From an image, a template or a table to the sides that a comparison takes."""

from collections.abc import Iterator
from dataclasses import replace

from miseal.base.errors import InputError
from miseal.pipeline.analysis import Refuse, analyse_files, analyse_prints
from miseal.reading.intake import Intake, Source, is_to_be_analysed, shows_a_print
from miseal.reading.record import read_template
from miseal.reading.side import Side


def read_side(name: str, source: Source, intake: Intake, shift_matters: bool = False) -> Side:
    """The one print of an image, or a template. `shift_matters` is as for `read_template`."""
    if is_to_be_analysed(source, intake):
        return Side.of_print(analyse_files(name, source, None, None, intake, intensity=False))
    return read_template(name, source, intake, shift_matters)


def read_sides(
    name: str,
    source: Source,
    roi: Source | None,
    minutiae: Source | None,
    intake: Intake,
    on_unusable: Refuse | None = None,
    shift_matters: bool = False,
    every_view: bool = False,
) -> Iterator[Side]:
    """Every print that `intake.print` chooses, or the one template.

    With `every_view`, a template's several views are sides too, named as several prints are.
    """
    marked_image = minutiae is not None and shows_a_print(source, intake.size)
    if marked_image or is_to_be_analysed(source, intake):
        prints = analyse_prints(name, source, roi, minutiae, intake, on_unusable, intensity=False)
        yield from map(Side.of_print, prints)
    elif roi is None and minutiae is None:
        first = read_template(name, source, intake, shift_matters)
        if not every_view or first.n_views == 1:
            yield first
            return
        for view in range(1, first.n_views + 1):
            yield read_template(f"{name}-{view}", source, replace(intake, view=view), shift_matters)
    else:
        raise InputError(
            f"{name} is a list of minutiae, and a region or marks belong to an image. "
            "Give the image in its place, or leave them out."
        )
