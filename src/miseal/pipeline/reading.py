"""From a print's files to its analysis: the one path that every command and rule takes."""

import difflib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, fields
from os import PathLike
from pathlib import Path
from typing import Any, TypeGuard

import pandas as pd

from miseal.base.defaults import given
from miseal.base.errors import InputError
from miseal.base.records import DEFAULT_EXTRACTOR, AnalysedPrint, Scan
from miseal.io.images import image_from_array, read_pictures
from miseal.io.masks import mask_from_array, read_mask
from miseal.io.minutiae import MinutiaeFile, TemplateOptions, minutiae_from_table, read_minutiae
from miseal.io.resolution import settle_dpi
from miseal.prints.analysis import analyse
from miseal.prints.settings import IntensitySettings, PrintSettings

Source = Any
"""The path of a file, or its content as an array or table."""


@dataclass(frozen=True)
class Intake:
    """The settings of reading and analysis under the names users know; None is the default."""

    dpi: float | None = None
    roi_inside: str | None = None
    minutiae_origin: str | None = None
    angle_unit: str | None = None
    angle_sense: str | None = None
    image_height: int | None = None
    polarity: str | None = None
    binarised: str | None = None
    kernel: str | None = None
    smoothing: float | None = None
    estimator: str | None = None
    size: str | None = None
    print: str | int | None = None
    view: int | None = None
    extractor: str | None = None

    @classmethod
    def of(cls, **settings: Any) -> "Intake":
        """From a user's keywords, of which a mistyped one is named."""
        known = [field.name for field in fields(cls)]
        for name in settings.keys() - known:
            nearest = difflib.get_close_matches(name, known, n=1, cutoff=0)[0]
            raise InputError(f"There is no setting {name!r}. Did you mean {nearest!r}?")
        return cls(**settings)

    def template_options(self) -> TemplateOptions:
        return TemplateOptions(
            **given(
                origin=self.minutiae_origin,
                angle_unit=self.angle_unit,
                angle_sense=self.angle_sense,
                height=self.image_height,
                view=self.view,
            )
        )

    def print_settings(self) -> PrintSettings:
        intensity = given(kernel=self.kernel, smoothing=self.smoothing, estimator=self.estimator)
        return PrintSettings(
            **given(polarity=self.polarity, binarised=self.binarised, extractor=self.extractor),
            intensity=IntensitySettings(**intensity),
        )


def is_path(source: Source) -> TypeGuard[str | PathLike[str]]:
    return isinstance(source, str | PathLike)


def analyse_prints(
    name: str,
    image: Source,
    roi: Source | None,
    minutiae: Source | None,
    intake: Intake,
    on_unusable: Callable[[str, InputError], None] | None = None,
) -> Iterator[AnalysedPrint]:
    """Every print that `intake.print` chooses."""
    yield analyse_files(name, image, roi, minutiae, intake)


def analyse_files(
    name: str, image: Source, roi: Source | None, minutiae: Source | None, intake: Intake
) -> AnalysedPrint:
    """Read and analyse a print. A supplied region or supplied minutiae win over the extractor's."""
    settings, options = intake.print_settings(), intake.template_options()
    if is_path(image):
        picture = read_pictures(Path(image), intake.size)[0]
        dpi, source = settle_dpi(Path(image), intake.dpi, picture.tag)
        scan = Scan(picture.pixels, dpi, (source, *picture.notes))
    else:
        scan = image_from_array(image, intake.dpi)
    notes, region, marked = scan.notes, None, None
    if roi is not None:
        inside = given(inside=intake.roi_inside)
        if is_path(roi):
            region, settled = read_mask(Path(roi), scan, **inside)
        else:
            region, settled = mask_from_array(roi, scan, **inside)
        notes += settled
    if minutiae is not None:
        template = read_template(minutiae, scan, options)
        marked, notes = template.table, notes + template.notes
    try:
        found = analyse(scan, settings, region, marked)
    except InputError as error:
        raise InputError(f"{image}: {error}" if is_path(image) else str(error)) from None
    return AnalysedPrint(
        name=name,
        pixels=scan.pixels,
        fields=found.fields,
        minutiae=found.minutiae,
        marked=marked is not None,
        notes=notes,
        warnings=found.warnings,
        extractor=intake.extractor or DEFAULT_EXTRACTOR,
        corrected=marked is not None and _began_as_ours(marked),
        ridges=found.ridges,
    )


def _began_as_ours(marks: pd.DataFrame) -> bool:
    """The viewer saves each mark's `source`."""
    return "source" in marks and bool(marks["source"].isin(("extracted", "corrected")).any())


def read_template(minutiae: Source, scan: Scan | None, options: TemplateOptions) -> MinutiaeFile:
    """Minutiae from a file or a table; `scan` is their image, if it is at hand."""
    if is_path(minutiae):
        return read_minutiae(Path(minutiae), scan, options)
    return minutiae_from_table(minutiae, scan)
