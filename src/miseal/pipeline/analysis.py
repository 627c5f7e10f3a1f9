"""From a print's files to its analysis: the one route that every command and rule takes."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from miseal.base.errors import InputError
from miseal.base.records import DEFAULT_EXTRACTOR, AnalysedPrint, Scan
from miseal.io.files import setting
from miseal.reading.choosing import choose_prints
from miseal.reading.files import PrintFiles
from miseal.reading.intake import Intake, Source
from miseal.reading.marks.mistakes import mistakes_on_image
from miseal.reading.marks.placing import follow_resampling
from miseal.reading.marks.search_area import limit_window_to_marks
from miseal.reading.on_page import analyse_on_page, extraction_of
from miseal.reading.record import PrintRecord, read_print

Refuse = Callable[[str, InputError], None]
"""Takes the name of a print that cannot be used, and why, while the rest of its file goes on."""


def analyse_files(
    name: str,
    image: Source,
    roi: Source | None,
    minutiae: Source | None,
    intake: Intake,
    intensity: bool = True,
) -> AnalysedPrint:
    """Read and analyse a print. A supplied region or supplied minutiae win over the extractor's.

    Without `intensity`, mu is left out, for a caller who needs only the minutiae.
    """
    files = PrintFiles.open(image, roi, minutiae, intake)
    chosen = choose_prints(name, files)
    if len(chosen) > 1:
        raise files.image.error(
            f"It holds {len(chosen)} prints, and one is needed here. "
            f"Set {setting('print')} to a number from 1 to {len(chosen)}."
        )
    return analyse_record(read_print(files, chosen[0]), intake, intensity)


def analyse_prints(
    name: str,
    image: Source,
    roi: Source | None,
    minutiae: Source | None,
    intake: Intake,
    on_unusable: Refuse | None = None,
    intensity: bool = True,
) -> Iterator[AnalysedPrint]:
    """Every print that `intake.print` chooses; several are named `<name>-1`, `<name>-2` and so on.

    One of several that cannot be used goes to `on_unusable`, or else is raised after the others.
    """
    files = PrintFiles.open(image, roi, minutiae, intake)
    chosen, errors = choose_prints(name, files), []
    for choice in chosen:
        try:
            yield analyse_record(read_print(files, choice), intake, intensity)
        except InputError as error:
            if on_unusable is None or len(chosen) == 1:
                errors.append(error)
            else:
                on_unusable(choice.name, error)
    if errors:
        raise errors[0]


def analyse_record(record: PrintRecord, intake: Intake, intensity: bool = True) -> AnalysedPrint:
    """Find the fields and the minutiae, or check the marks against those that the ridges show."""
    scan, marks = Scan(record.pixels, record.dpi), record.marks
    try:
        table = None if marks is None else marks.table
        analysis = analyse_on_page(
            scan, record.detected, intake.print_settings(), record.region, table, intensity
        )
    except InputError as error:
        raise InputError(f"{record.error_prefix}{error}") from None
    mistakes: tuple[str, ...] = ()
    if marks is not None:
        extraction = extraction_of(analysis)
        marks = follow_resampling(marks, record.stretch, extraction)
        bounded = record.region is not None or record.has_neighbours
        mistakes = mistakes_on_image(marks, record.dpi, extraction, bounded)
        analysis = replace(analysis, minutiae=marks.table)
    analysed = AnalysedPrint(
        name=record.name,
        pixels=record.pixels,
        fields=analysis.fields,
        minutiae=analysis.minutiae,
        notes=record.notes,
        warnings=mistakes + record.warnings + analysis.warnings,
        extractor=intake.extractor or DEFAULT_EXTRACTOR,
        ridges=analysis.ridges,
        dpi_source=record.dpi_source,
        roi_given=record.region is not None,
        **record.history._asdict(),
    )
    return limit_window_to_marks(analysed)
