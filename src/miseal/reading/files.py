"""An image with the region and the minutiae that the user gave along with it."""

from dataclasses import dataclass, replace

from miseal.base.records import Array, Scan
from miseal.io.files import head_of
from miseal.io.pictures.picture import Picture
from miseal.io.standards.transaction import lists_minutiae
from miseal.io.templates.template import MinutiaeFile
from miseal.reading.image_file import ImageFile
from miseal.reading.intake import Intake, Source, is_path
from miseal.reading.marks.placing import (
    decode_template,
    place_marks,
    require_on_image,
    scale_to_pixels,
)
from miseal.reading.resolution import Resolution, resolve_dpi, statements_of


@dataclass(frozen=True)
class PrintFiles:
    """What the user gives wins over what the image's own record holds."""

    image: ImageFile
    roi: Source | None
    template: MinutiaeFile | None
    """The user's minutiae, parsed but not yet placed on a picture."""
    intake: Intake
    template_is_record: bool = False
    """Whether they are from an ANSI/NIST record, which then gives the region too."""

    @classmethod
    def open(
        cls, image: Source, roi: Source | None, minutiae: Source | None, intake: Intake
    ) -> "PrintFiles":
        file = ImageFile(image, intake.size, intake.dpi)
        if minutiae is None:
            return cls(file, roi, None, intake)
        options = replace(intake.template_options(), image_name=file.path.stem, on_image=True)
        is_record = is_path(minutiae) and lists_minutiae(head_of(str(minutiae)))
        return cls(file, roi, decode_template(minutiae, options), intake, is_record)

    def template_of(self, picture: Picture) -> MinutiaeFile | None:
        """Choosing an extractor sets a record's own minutiae aside."""
        if self.template is not None:
            return self.template
        return None if self.intake.extractor else picture.marks

    def resolution(self, picture: Picture, spacing: float | None) -> Resolution:
        """From the setting, the files and the ridges, which are `spacing` pixels apart."""
        statements = statements_of(picture, self.template_of(picture))
        return resolve_dpi(self.image.path, self.intake.dpi, statements, spacing)

    def marks_on(self, picture: Picture, dpi: float) -> MinutiaeFile | None:
        """The minutiae in the picture's pixels and the project's conventions, if there are any."""
        if (template := self.template_of(picture)) is None:
            return None
        marks = place_marks(template, scan := Scan(picture.pixels, dpi))
        return require_on_image(marks, scan) if template is self.template else marks

    def outline_on(self, picture: Picture, dpi: float) -> Array | None:
        """The corners `(x, y)` of a record's region of interest, if it has one."""
        markup = self.template if self.template_is_record else picture.markup
        return None if markup is None else scale_to_pixels(markup, dpi).outline
