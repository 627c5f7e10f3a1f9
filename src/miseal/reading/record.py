"""The way in: from a user's files to one record of a print, or of minutiae without an image."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from miseal.base.errors import InputError
from miseal.base.provenance import Capture, minutiae_source
from miseal.base.records import REFERENCE_DPI, Array, Mask, Scan
from miseal.io.files import setting
from miseal.io.pictures.picture import Picture
from miseal.io.templates.template import MinutiaeFile
from miseal.prints.checks import NoPrintError
from miseal.reading.choosing import Choice
from miseal.reading.files import PrintFiles
from miseal.reading.image_file import Candidate
from miseal.reading.intake import Intake, Source
from miseal.reading.marks.history import History, check_whose, history_of, without_statements
from miseal.reading.marks.mistakes import drop_repeats_and_strays, mistakes_without_image
from miseal.reading.marks.placing import decode_template, place_marks
from miseal.reading.on_page import enhance_detected, extraction_on_page
from miseal.reading.page.placing import on_page
from miseal.reading.page.survey import DetectedPrint, print_within
from miseal.reading.region import read_region, region_of_outline
from miseal.reading.resolution import Resolution, fit_dpi_to_marks, resolve_template_dpi
from miseal.reading.side import Side

RECORDED_REGION = f"The region is the record's own (field 9.300); {setting('roi')} replaces it."
REGION_UNUSED = (
    "The file's region of interest is not used, since there is no image. The area around the "
    "file's minutiae is analysed instead."
)
WHICH_PRINT = "This is print"


@dataclass(frozen=True, eq=False)
class PrintRecord:
    """All that the analysis of a print starts from."""

    name: str
    pixels: Array
    dpi: float
    dpi_source: str
    detected: DetectedPrint | InputError
    """Where the print is on its page, or why none is seen."""
    region: Mask | None
    """The user's or the record's; without one, the analysis finds it."""
    marks: MinutiaeFile | None
    """The user's or the record's; without them, minutiae are extracted."""
    history: History
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    stretch: tuple[float, float]
    capture: Capture
    """These two are as in `Picture`."""
    has_neighbours: bool
    """Whether its page shows other prints."""
    error_prefix: str
    """Names the file, and the print in it, at the start of a message."""


class _Region(NamedTuple):
    detected: DetectedPrint | InputError
    mask: Mask | None = None
    notes: tuple[str, ...] = ()


class _Marks(NamedTuple):
    own: MinutiaeFile | None = None
    history: History = history_of(None)
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


def read_print(files: PrintFiles, choice: Choice) -> PrintRecord:
    """Read one of the prints that `choose_prints` gives."""
    candidate = choice.candidate
    picture = files.image.picture(candidate.picture_index if candidate else 0)
    region = _locate_print(files, picture, candidate)
    resolution = files.resolution(picture, _ridge_spacing(candidate, region))
    resolution = _measure_by_marks(files, picture, region, resolution)
    region = _apply_recorded_region(files, picture, region, resolution.dpi)
    marks = _read_own_marks(files, picture, choice, resolution.dpi)
    which = _which_print(files, candidate)
    return PrintRecord(
        name=choice.name,
        pixels=picture.pixels,
        dpi=resolution.dpi,
        dpi_source=resolution.source,
        detected=region.detected,
        region=region.mask,
        marks=marks.own,
        history=marks.history,
        notes=(resolution.note, *picture.notes, *region.notes, *marks.notes, *which),
        warnings=(*choice.warnings, *marks.warnings, *resolution.warnings),
        stretch=picture.stretch,
        capture=picture.capture,
        has_neighbours=bool(candidate and candidate.has_neighbours),
        error_prefix=files.image.error_prefix(candidate),
    )


def read_template(name: str, source: Source, intake: Intake, shift_matters: bool = True) -> Side:
    """Read minutiae without an image, from a file or a table.

    Unless `shift_matters`, their places may be off by a common shift, which matching ignores.
    """
    options = replace(intake.template_options(), shift_matters=shift_matters)
    marks = place_marks(decode_template(source, options), None)
    marks = drop_repeats_and_strays(marks, intake.dpi or marks.dpi or REFERENCE_DPI, None)
    resolution = resolve_template_dpi(marks, intake.dpi)
    mistakes = mistakes_without_image(marks, resolution)
    notes = *marks.notes, "" if marks.outline is None else REGION_UNUSED, resolution.note
    return Side(
        name,
        marks.table,
        resolution.dpi,
        notes=tuple(filter(None, notes)),
        warnings=mistakes + marks.warnings,
        dpi_source=resolution.source,
        size=marks.size,
        minutiae_source=minutiae_source(history_of(marks.table)),
        left_out=marks.left_out,
        capture=marks.capture,
        n_views=marks.n_views,
    )


def _locate_print(files: PrintFiles, picture: Picture, candidate: Candidate | None) -> _Region:
    """Within the user's region, or else where the search of the page found it."""
    if files.roi is None:
        if candidate is None:
            return _Region(files.image.passed_over[0])
        return _Region(candidate.unreadable or candidate.detected)
    rough_dpi = files.resolution(picture, candidate.page_spacing if candidate else None).dpi
    scan = Scan(picture.pixels, rough_dpi)
    mask, notes = read_region(files.roi, scan, picture.stretch, files.intake.roi_inside)
    if candidate and candidate.has_neighbours and files.intake.print is not None:
        box = candidate.detected.box
        mask = on_page(mask[box] & candidate.detected.own(), box, mask.shape)
        if not mask.any():
            raise files.image.error(
                f"print {candidate.number} lies outside the region. Choose another."
            )
    return _Region(_detect_within(picture, mask), mask, notes)


def _detect_within(picture: Picture, mask: Mask) -> DetectedPrint | InputError:
    try:
        return print_within(picture.pixels, mask)
    except NoPrintError as error:
        return error


def _ridge_spacing(candidate: Candidate | None, region: _Region) -> float | None:
    if candidate:
        return candidate.page_spacing
    return None if isinstance(region.detected, InputError) else region.detected.spacing


def _measure_by_marks(
    files: PrintFiles, picture: Picture, region: _Region, resolution: Resolution
) -> Resolution:
    """Marks in millimetres improve on a guess. That takes a trial extraction at the guess."""
    template = files.template_of(picture)
    if template is None or not template.follows_dpi or not resolution.is_guess:
        return resolution
    page = Scan(picture.pixels, resolution.dpi)
    try:
        trial = enhance_detected(page, region.detected, region.mask, files.intake.print_settings())
    except InputError:
        # The analysis will say why the ridges cannot be read.
        return resolution
    if (extraction := extraction_on_page(*trial, page.pixels.shape)) is None:
        return resolution
    return fit_dpi_to_marks(resolution, place_marks(template, page).rows, extraction)


def _apply_recorded_region(
    files: PrintFiles, picture: Picture, region: _Region, dpi: float
) -> _Region:
    """A record's region counts unless the user has given one. It may be in millimetres."""
    if region.mask is not None:
        return region
    mask = region_of_outline(files.outline_on(picture, dpi), picture.pixels.shape)
    if mask is None:
        return region
    return _Region(_detect_within(picture, mask), mask, (RECORDED_REGION,))


def _read_own_marks(files: PrintFiles, picture: Picture, choice: Choice, dpi: float) -> _Marks:
    """The marks, less those of the page's other prints if the user has chosen among them."""
    if (marks := files.marks_on(picture, dpi)) is None:
        return _Marks()
    candidate, warnings = choice.candidate, _check_whose(files, picture, choice, marks)
    if candidate and files.intake.print is not None:
        own = candidate.own_marks(marks.rows[:, :2])
        if len(own) and not own.any():
            extracted = "All the marks lie on other prints, so this one's minutiae were extracted."
            return _Marks(notes=marks.notes, warnings=(*warnings, extracted))
        if not own.all():
            warnings += (
                f"{(~own).sum()} of the {len(own)} supplied minutiae lie on other prints in the "
                "image, and are not used for this one.",
            )
            marks = replace(marks, table=marks.table[own].reset_index(drop=True))
    history = history_of(marks.table)
    marks = replace(marks, table=without_statements(marks.table))
    marks = drop_repeats_and_strays(marks, dpi, picture.pixels.shape)
    return _Marks(marks, history, marks.notes, marks.warnings + warnings)


def _check_whose(
    files: PrintFiles, picture: Picture, choice: Choice, marks: MinutiaeFile
) -> tuple[str, ...]:
    candidate, name = choice.candidate, choice.name if len(files.image) == 1 else None
    one_of_several = candidate and candidate.has_neighbours and not files.intake.every_print
    holds = candidate.own_marks if candidate and one_of_several else None
    try:
        return check_whose(marks.table, name, picture.pixels, holds)
    except InputError as error:
        raise files.image.error(str(error)) from None


def _which_print(files: PrintFiles, candidate: Candidate | None) -> tuple[str, ...]:
    if candidate is None or files.intake.print is None:
        return ()
    return (f"{WHICH_PRINT} {candidate.number} ({files.image.place_of(candidate)}).",)
