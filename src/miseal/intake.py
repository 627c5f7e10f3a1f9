"""From a print's files to its analysis: the one path that every command and rule takes."""

from dataclasses import dataclass
from pathlib import Path

from miseal.defaults import given
from miseal.errors import InputError
from miseal.io.images import read_image
from miseal.io.masks import read_mask
from miseal.io.minutiae import TemplateOptions, read_minutiae
from miseal.outcome import AnalysedPrint
from miseal.prints.analysis import analyse
from miseal.prints.settings import IntensitySettings, PrintSettings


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

    def template_options(self) -> TemplateOptions:
        return TemplateOptions(
            **given(
                origin=self.minutiae_origin,
                angle_unit=self.angle_unit,
                angle_sense=self.angle_sense,
                height=self.image_height,
            )
        )

    def print_settings(self) -> PrintSettings:
        intensity = given(kernel=self.kernel, smoothing=self.smoothing, estimator=self.estimator)
        return PrintSettings(
            **given(polarity=self.polarity, binarised=self.binarised),
            intensity=IntensitySettings(**intensity),
        )


def analyse_files(
    name: str, image: Path, roi: Path | None, minutiae: Path | None, intake: Intake
) -> AnalysedPrint:
    """Read and analyse a print. A supplied region or supplied minutiae win over the extractor's."""
    settings, options = intake.print_settings(), intake.template_options()
    scan = read_image(image, intake.dpi)
    notes, region, marked = scan.notes, None, None
    if roi is not None:
        region, settled = read_mask(roi, scan, **given(inside=intake.roi_inside))
        notes += settled
    if minutiae is not None:
        template = read_minutiae(minutiae, scan, options)
        marked, notes = template.table, notes + template.notes
    try:
        found = analyse(scan, settings, region, marked)
    except InputError as error:
        raise InputError(f"{image}: {error}") from None
    return AnalysedPrint(
        name=name,
        pixels=scan.pixels,
        fields=found.fields,
        minutiae=found.minutiae,
        marked=marked is not None,
        notes=notes,
        warnings=found.warnings,
    )
