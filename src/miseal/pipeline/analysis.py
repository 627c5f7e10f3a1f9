"""From a print's files to its analysis: the one path that every command and rule takes."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from miseal.base.errors import InputError
from miseal.base.records import DEFAULT_EXTRACTOR, REFERENCE_DPI, AnalysedPrint, Mask, Scan
from miseal.io.files import head_of, setting
from miseal.io.images import ARRAY, Picture
from miseal.io.minutiae import MinutiaeFile
from miseal.io.resolution import Resolution, Statement, weigh_dpi
from miseal.io.standards.transaction import lists_minutiae
from miseal.prints.checks import BLANK, TYPICAL_SPACING, NoPrintError
from miseal.prints.plausibility.agreement import Agreement
from miseal.prints.stages import Analysis
from miseal.prints.unreadable import around_marks, without_ridges
from miseal.reading.choosing import ImageFile, Located, clearest
from miseal.reading.intake import Intake, Source, is_path
from miseal.reading.page.clearest import analyse
from miseal.reading.page.placing import fields_on_page, on_page
from miseal.reading.page.survey import Sighting, print_within, region_as_print
from miseal.reading.saved_marks import check_whose, history_of, without_statements
from miseal.reading.searched import following_marks
from miseal.reading.slips import slips_in, tidied
from miseal.reading.supplied import (
    dpi_by_marks,
    on_resampled,
    read_region,
    read_template,
    recorded_region,
)

__all__ = ["Intake", "Source", "analyse_files", "analyse_prints", "is_path", "read_template"]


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
    reading = _Reading(ImageFile(image, intake.size, intake.dpi), roi, minutiae, intake, intensity)
    chosen, warnings = reading.choose()
    if len(chosen) > 1:
        raise reading.refusal(
            f"It holds {len(chosen)} prints, and one is needed here. "
            f"Set {setting('print')} to a number from 1 to {len(chosen)}."
        )
    return reading.analysed(name, chosen[0], warnings)


def analyse_prints(
    name: str,
    image: Source,
    roi: Source | None,
    minutiae: Source | None,
    intake: Intake,
    on_unusable: Callable[[str, InputError], None] | None = None,
    intensity: bool = True,
) -> Iterator[AnalysedPrint]:
    """Every print that `intake.print` chooses; several are named `<name>-1`, `<name>-2` and so on.

    One of several that cannot be used goes to `on_unusable`, or else is raised after the others.
    """
    reading = _Reading(ImageFile(image, intake.size, intake.dpi), roi, minutiae, intake, intensity)
    chosen, warnings = reading.choose()
    if len(chosen) == 1:
        yield reading.analysed(name, chosen[0], warnings)
        return
    errors = []
    for number, located in enumerate(chosen, 1):
        try:
            yield reading.analysed(f"{name}-{number}", located, warnings)
            warnings = ()
        except InputError as error:
            if on_unusable is None:
                errors.append(error)
            else:
                on_unusable(f"{name}-{number}", error)
    if errors:
        raise errors[0]


@dataclass(frozen=True)
class _Reading:
    """An image with what the user gave along with it.

    In place of a located print, None means the first picture: the user's region or marks then
    say where the print is.
    """

    file: ImageFile
    roi: Source | None
    minutiae: Source | None
    intake: Intake
    intensity: bool

    def __post_init__(self) -> None:
        self.intake.print_settings()

    def choose(self) -> tuple[list[Located | None], tuple[str, ...]]:
        """The prints to analyse, and warnings about the choice."""
        file, number = self.file, self.intake.print_number
        if self.roi is not None and self.intake.print is None and len(file) == 1:
            return [None], ()
        prints = file.prints(number)
        if not prints and (number or 1) == 1:
            return [None], ()
        if number is not None:
            if number > len(prints):
                raise self.refusal(
                    f"There is no print {number}, since it holds {len(prints)}. "
                    f"Set {setting('print')} to {f'1 to {len(prints)}' if prints[1:] else 1}."
                )
            return [prints[-1]], ()
        if not self.intake.every_print:
            if (view := self.intake.view) and self.minutiae is None and any(p.view for p in prints):
                return [self._of_view(prints, view)], ()
            chosen, why = self._likeliest(prints)
            listing = (file.listing(prints, chosen, why),) if len(prints) > 1 else ()
            return [chosen], listing + file.omissions()
        if len(file) > 1 and (self.roi is not None or self.minutiae is not None):
            raise self.refusal(
                f"It holds {len(file)} images, and a region or minutiae belong to one of them. "
                f"Set {setting('print')} to that print's number."
            )
        return list(prints), file.omissions()

    def analysed(
        self, name: str, located: Located | None, warnings: tuple[str, ...]
    ) -> AnalysedPrint:
        picture, about_choice = self.file.picture(located.picture if located else 0), warnings
        spacing = located.page_spacing if located else None
        region, notes = self._region(picture, spacing, located)
        sighting = self._sighting(picture, region, located)
        if spacing is None and isinstance(sighting, Sighting):
            spacing = sighting.spacing
        template = self._template(picture, spacing)
        resolution = self._resolution(picture, spacing, template)
        marks = None if template is None else template.table
        notes = (resolution.note, *picture.notes, *notes, *(template.notes if template else ()))
        if marks is not None:
            warnings += self._whose(marks, name, picture, located)
        if located and self.intake.print is not None:
            notes += (f"This is print {located.number} ({self.file.place_of(located)}).",)
            marks, shared = _share_of_marks(marks, located)
            warnings += shared
        history = history_of(marks)
        marks = None if marks is None else without_statements(marks)
        try:
            found = self._analysis(Scan(picture.pixels, resolution.dpi), sighting, region, marks)
        except InputError as error:
            several = located and (len(located.company) > 1 or len(self.file) > 1)
            raise self.refusal(
                f"print {located.number}: {error}" if located and several else str(error)
            ) from None
        if template is not None and marks is not None:
            image = _agreement(found)
            guessed = template.follows_dpi and resolution.source in ("assumed", "ridges")
            if guessed and image and (dpi := dpi_by_marks(marks, image)):
                return self._at(dpi, name, located, about_choice)
            if picture.stretch != (1, 1) and not (template.size or template.follows_dpi):
                found = replace(found, minutiae=on_resampled(marks, picture, image))
            bounded = region is not None or bool(located and len(located.company) > 1)
            slips = slips_in(found.minutiae, template.read_with, resolution.dpi, image, bounded)
            warnings = slips + template.warnings + warnings
        analysed = AnalysedPrint(
            name=name,
            pixels=picture.pixels,
            fields=found.fields,
            minutiae=found.minutiae,
            notes=notes,
            warnings=warnings + resolution.warnings + found.warnings,
            extractor=self.intake.extractor or DEFAULT_EXTRACTOR,
            ridges=found.ridges,
            dpi_source=resolution.source,
            roi_given=region is not None,
            **history._asdict(),
        )
        return following_marks(analysed)

    def refusal(self, message: str) -> InputError:
        return InputError(
            message if self.file.path == Path(ARRAY) else f"{self.file.path}: {message}"
        )

    def _at(
        self, dpi: float, name: str, located: Located | None, warnings: tuple[str, ...]
    ) -> AnalysedPrint:
        """Once more, at the resolution that the marks have shown."""
        found = replace(self, intake=replace(self.intake, dpi=dpi)).analysed(
            name, located, warnings
        )
        note = (
            f"Resolution: {dpi:g} dpi, at which the marks' millimetres fit the ridges, since the "
            f"file states none; if that is wrong, set {setting('dpi')}."
        )
        return replace(found, notes=(note, *found.notes[1:]), dpi_source="ridges")

    def _of_view(self, prints: list[Located], view: int) -> Located:
        if not (own := [one for one in prints if one.view == view]):
            raise self.refusal(
                f"None of its images has view {view}. Choose one with {setting('print')}, or take "
                f"the minutiae alone with: miseal minutiae --view {view}."
            )
        return self._likeliest(own)[0]

    def _whose(
        self, marks: pd.DataFrame, name: str, picture: Picture, located: Located | None
    ) -> tuple[str, ...]:
        one_of_several = located and len(located.company) > 1 and not self.intake.every_print
        holds = located.own_marks if located and one_of_several else None
        try:
            return check_whose(marks, name if len(self.file) == 1 else None, picture.pixels, holds)
        except InputError as error:
            raise self.refusal(str(error)) from None

    def _likeliest(self, prints: list[Located]) -> tuple[Located, str]:
        chosen = clearest(prints)
        if len(chosen.company) > 1:
            template = self._template(self.file.picture(chosen.picture), chosen.page_spacing)
            if template is not None and len(points := template.table[["x", "y"]].to_numpy(float)):
                beside = [one for one in prints if one.picture == chosen.picture]
                marked = max(beside, key=lambda one: one.sighting.holds(points).sum())
                return marked, "which has most of the marks"
        return chosen, "the clearest"

    def _resolution(
        self, picture: Picture, spacing: float | None, template: MinutiaeFile | None = None
    ) -> Resolution:
        statements = [Statement(picture.tag_source, picture.tag)]
        if template is not None and template.dpi:
            rank = 1 if picture.tag_source == "field" else 0
            statements.insert(rank, Statement("template", (template.dpi, template.dpi)))
        return weigh_dpi(self.file.path, self.intake.dpi, statements, spacing)

    def _scan(self, picture: Picture, spacing: float | None) -> Scan:
        return Scan(picture.pixels, self._resolution(picture, spacing).dpi)

    def _region(
        self, picture: Picture, spacing: float | None, located: Located | None
    ) -> tuple[Mask | None, tuple[str, ...]]:
        if self.roi is None:
            return self._recorded_region(picture, spacing)
        scan = self._scan(picture, spacing)
        region, notes = read_region(self.roi, scan, picture, self.intake.roi_inside)
        if located and len(located.company) > 1 and self.intake.print is not None:
            box = located.sighting.box
            region = on_page(region[box] & located.sighting.own(), box, region.shape)
            if not region.any():
                raise self.refusal(
                    f"print {located.number} lies outside the region. Choose another."
                )
        return region, notes

    def _recorded_region(
        self, picture: Picture, spacing: float | None
    ) -> tuple[Mask | None, tuple[str, ...]]:
        markup = picture.markup and picture.markup(self._scan(picture, spacing).dpi)
        if is_path(self.minutiae) and lists_minutiae(head_of(str(self.minutiae))):
            markup = self._template(picture, spacing)
        region = recorded_region(markup, picture.pixels.shape)
        note = f"The region is the record's own (field 9.300); {setting('roi')} replaces it."
        return region, () if region is None else (note,)

    def _template(self, picture: Picture, spacing: float | None) -> MinutiaeFile | None:
        if self.minutiae is not None:
            options = replace(self.intake.template_options(), image_name=self.file.path.stem)
            return read_template(self.minutiae, self._scan(picture, spacing), options)
        if self.intake.extractor or picture.marks is None or picture.markup is None:
            return None
        dpi = self._scan(picture, spacing).dpi
        return tidied(picture.markup(dpi), dpi, picture.pixels.shape)

    def _sighting(
        self, picture: Picture, region: Mask | None, located: Located | None
    ) -> Sighting | InputError:
        """The print, or why none is seen."""
        if region is None:
            return (located.unreadable or located.sighting) if located else self.file.passed_over[0]
        try:
            return print_within(picture.pixels, region)
        except NoPrintError as error:
            return error

    def _analysis(
        self,
        scan: Scan,
        sighting: Sighting | InputError,
        region: Mask | None,
        marks: pd.DataFrame | None,
    ) -> Analysis:
        """Only the print's box is worked on, however large the page."""
        try:
            if isinstance(sighting, InputError):
                raise sighting
            box, corner = sighting.box, sighting.corner
            found = analyse(
                replace(scan, pixels=scan.pixels[box]),
                self.intake.print_settings(),
                None if region is None else region[box],
                None if marks is None else _shifted(marks, np.negative(corner)),
                sighting.cropped().surveyed(sighting.shape, scan.dpi),
                intensity=self.intensity,
            )
            marks = _shifted(found.minutiae, corner) if marks is None else marks
            if found.seen is not None:
                found = replace(found, seen=found.seen + np.array([*corner, 0]))
        except NoPrintError as error:
            if marks is None or marks["angle"].isna().all() or error.reason == BLANK:
                raise
            region = around_marks(marks, scan.pixels.shape) if region is None else region
            box = region_as_print(region, TYPICAL_SPACING * scan.dpi / REFERENCE_DPI).box
            found = without_ridges(region[box], marks, scan.dpi, error.reason)
        return replace(
            found,
            fields=fields_on_page(found.fields, box, scan.pixels.shape),
            minutiae=marks,
            ridges=on_page(found.ridges, box, scan.pixels.shape),
        )


def _agreement(found: Analysis) -> Agreement | None:
    """What to check marks against, if the ridges could be read."""
    if found.seen is None or not found.fields.window.any():
        return None
    return Agreement(found.fields, found.seen)


def _shifted(minutiae: pd.DataFrame, by: ArrayLike) -> pd.DataFrame:
    right, down = np.asarray(by)
    return minutiae.assign(x=minutiae["x"] + right, y=minutiae["y"] + down)


def _share_of_marks(
    marks: pd.DataFrame | None, located: Located
) -> tuple[pd.DataFrame | None, tuple[str, ...]]:
    """The marks of one print among several, and a warning if others have some."""
    if marks is None or (own := located.own_marks(marks[["x", "y"]].to_numpy(float))).all():
        return marks, ()
    if not own.any():
        return None, ("All the marks lie on other prints, so this one's minutiae were extracted.",)
    warning = f"{(~own).sum()} of the {len(own)} marks lie on other prints, and count there."
    return marks[own].reset_index(drop=True), (warning,)
