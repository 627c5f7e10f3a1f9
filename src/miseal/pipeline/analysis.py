"""From a print's files to its analysis: the one route that every command and rule takes.

A print is read and enhanced (`prepare_print`). Its fields and its minutiae follow from that, each
on its own (`fields_of`, `minutiae_of`), and are then put together (`assemble`). The workflow runs
these stages as separate rules.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

import numpy as np
import pandas as pd

from miseal.base.errors import InputError
from miseal.base.records import DEFAULT_EXTRACTOR, REFERENCE_DPI, AnalysedPrint, Fields, Mask, Scan
from miseal.io.files import setting
from miseal.prints.checks import BLANK, TYPICAL_SPACING, NoPrintError
from miseal.prints.enhanced import EnhancedPrint
from miseal.prints.prepared import PreparedPrint
from miseal.prints.rasters import Box
from miseal.prints.settings import IntensitySettings, PrintSettings
from miseal.prints.stages import combine_stages, estimate_fields, extract_minutiae
from miseal.prints.unreadable import around_marks, fields_without_ridges
from miseal.reading.choosing import choose_prints
from miseal.reading.files import PrintFiles
from miseal.reading.intake import Intake, Source
from miseal.reading.marks.mistakes import mistakes_on_image
from miseal.reading.marks.placing import follow_resampling
from miseal.reading.marks.search_area import limit_window_to_marks
from miseal.reading.on_page import (
    enhance_detected,
    extraction_on_page,
    minutiae_in_box,
    minutiae_on_page,
)
from miseal.reading.page.placing import fields_on_page, on_page
from miseal.reading.page.survey import region_as_print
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
    return _complete(prepare_files(name, image, roi, minutiae, intake), intake, intensity)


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
    settings, files = intake.print_settings(), PrintFiles.open(image, roi, minutiae, intake)
    chosen, errors = choose_prints(name, files), []
    for choice in chosen:
        try:
            yield _complete(prepare_print(read_print(files, choice), settings), intake, intensity)
        except InputError as error:
            if on_unusable is None or len(chosen) == 1:
                errors.append(error)
            else:
                on_unusable(choice.name, error)
    if errors:
        raise errors[0]


def prepare_files(
    name: str, image: Source, roi: Source | None, minutiae: Source | None, intake: Intake
) -> PreparedPrint:
    """`prepare_print` for the one print that the files and settings choose."""
    files = PrintFiles.open(image, roi, minutiae, intake)
    chosen = choose_prints(name, files)
    if len(chosen) > 1:
        raise files.image.error(
            f"It holds {len(chosen)} prints, and one is needed here. "
            f"Set {setting('print')} to a number from 1 to {len(chosen)}."
        )
    return prepare_print(read_print(files, chosen[0]), intake.print_settings())


def prepare_print(record: PrintRecord, settings: PrintSettings) -> PreparedPrint:
    """Enhance the ridges, and check any marks against the minutiae that they show."""
    with _naming(record.error_prefix):
        enhanced, box, roi, unreadable = _enhance(record, settings)
    marks, mistakes = record.marks, tuple[str, ...]()
    if marks is not None:
        extraction = extraction_on_page(enhanced, box, record.pixels.shape) if enhanced else None
        marks = follow_resampling(marks, record.stretch, extraction)
        bounded = record.region is not None or record.has_neighbours
        mistakes = mistakes_on_image(marks, record.dpi, extraction, bounded)
    return PreparedPrint(
        name=record.name,
        pixels=record.pixels,
        dpi=record.dpi,
        dpi_source=record.dpi_source,
        box=box,
        enhanced=enhanced,
        roi=roi,
        roi_given=record.region is not None,
        marks=marks.table if marks else None,
        left_out=marks.left_out if marks else None,
        notes=record.notes,
        warnings=mistakes + record.warnings + unreadable,
        error_prefix=record.error_prefix,
        capture=record.capture,
        **record.history._asdict(),
    )


def fields_of(prepared: PreparedPrint, intensity: IntensitySettings | None) -> Fields:
    """The fields in the print's box. Without `intensity`, mu is left out."""
    if prepared.enhanced is None:
        return fields_without_ridges(prepared.roi, prepared.dpi)
    with _naming(prepared.error_prefix):
        return estimate_fields(prepared.enhanced, intensity)


def minutiae_of(prepared: PreparedPrint, extractor: str | None) -> pd.DataFrame:
    """The marks, or else the extractor's minutiae, in the print's box."""
    if prepared.marks is not None:
        return minutiae_in_box(prepared.marks, prepared.box)
    assert prepared.enhanced is not None, "only marks can stand in for ridges"
    with _naming(prepared.error_prefix):
        return extract_minutiae(prepared.enhanced, extractor or DEFAULT_EXTRACTOR)


def assemble(
    prepared: PreparedPrint, fields: Fields, minutiae: pd.DataFrame, extractor: str | None
) -> AnalysedPrint:
    """The results of `fields_of` and `minutiae_of` on the print's page."""
    box, shape = prepared.box, prepared.pixels.shape
    ridges, warnings = np.zeros_like(prepared.roi), tuple[str, ...]()
    if prepared.enhanced is not None:
        combined = combine_stages(prepared.enhanced, fields, minutiae)
        ridges, warnings = combined.ridges, combined.warnings
    analysed = AnalysedPrint(
        name=prepared.name,
        pixels=prepared.pixels,
        fields=fields_on_page(fields, box, shape),
        minutiae=minutiae_on_page(minutiae, box) if prepared.marks is None else prepared.marks,
        left_out=prepared.left_out,
        ridges=on_page(ridges, box, shape),
        extractor=extractor or DEFAULT_EXTRACTOR,
        marked=prepared.marked,
        corrected=prepared.corrected,
        revised=prepared.revised,
        dpi_source=prepared.dpi_source,
        roi_given=prepared.roi_given,
        capture=prepared.capture,
        notes=prepared.notes,
        warnings=prepared.warnings + warnings,
    )
    return limit_window_to_marks(analysed)


def _complete(prepared: PreparedPrint, intake: Intake, intensity: bool) -> AnalysedPrint:
    minutiae = minutiae_of(prepared, intake.extractor)
    fields = fields_of(prepared, intake.print_settings().intensity if intensity else None)
    return assemble(prepared, fields, minutiae, intake.extractor)


def _enhance(
    record: PrintRecord, settings: PrintSettings
) -> tuple[EnhancedPrint | None, Box, Mask, tuple[str, ...]]:
    """The enhancement, its box and the region in it; or none, and a warning, if marks will do."""
    page, marks = Scan(record.pixels, record.dpi), record.marks
    try:
        enhanced, box = enhance_detected(page, record.detected, record.region, settings)
    except NoPrintError as error:
        if marks is None or marks.table["angle"].isna().all() or error.reason == BLANK:
            raise
        why = (
            f"The ridges cannot be read ({error.reason}), so the answer rests only on the minutiae "
            "that were supplied."
        )
        roi = (
            around_marks(marks.table, page.pixels.shape) if record.region is None else record.region
        )
        box = region_as_print(roi, TYPICAL_SPACING * page.dpi / REFERENCE_DPI).box
        return None, box, roi[box], (why,)
    return enhanced, box, enhanced.roi, ()


@contextmanager
def _naming(prefix: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{prefix}{error}") from None
