"""Reading a side so that a piece with a few ridges is weighed, and not refused."""

from collections.abc import Iterator

from miseal.base.errors import InputError
from miseal.base.records import AnalysedPrint, Scan
from miseal.pipeline.analysis import Refuse
from miseal.pipeline.sides import read_sides
from miseal.prints.pieces import analyse_piece
from miseal.reading.choosing import choose_prints
from miseal.reading.files import PrintFiles
from miseal.reading.intake import Intake, Source, is_to_be_analysed
from miseal.reading.record import read_print
from miseal.reading.side import Side


def read_sides_or_piece(
    name: str,
    source: Source,
    roi: Source | None,
    minutiae: Source | None,
    intake: Intake,
    on_unusable: Refuse | None = None,
    every_view: bool = False,
) -> Iterator[Side]:
    """As `read_sides`. Its refusal stands unless the image is one piece with readable ridges."""
    try:
        yield from read_sides(
            name, source, roi, minutiae, intake, on_unusable, every_view=every_view
        )
    except InputError:
        if minutiae is not None or not (piece := _read_piece(name, source, roi, intake)):
            raise
        yield Side.of_print(piece)


def _read_piece(
    name: str, source: Source, roi: Source | None, intake: Intake
) -> AnalysedPrint | None:
    try:
        if not is_to_be_analysed(source, intake):
            return None
        files = PrintFiles.open(source, roi, None, intake)
        choice, *others = choose_prints(name, files)
        record = read_print(files, choice)
    except InputError:
        return None
    if others or record.has_neighbours or record.marks is not None:
        return None
    scan = Scan(record.pixels, record.dpi)
    if (analysis := analyse_piece(scan, intake.print_settings(), record.region)) is None:
        return None
    return AnalysedPrint(
        record.name,
        record.pixels,
        analysis.fields,
        analysis.minutiae,
        marked=False,
        notes=record.notes,
        warnings=record.warnings + analysis.warnings,
        dpi_source=record.dpi_source,
        ridges=analysis.ridges,
        roi_given=record.region is not None,
    )
