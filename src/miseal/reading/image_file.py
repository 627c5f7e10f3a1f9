"""The pictures of a file, and the prints that they show, numbered in reading order."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path

import numpy as np

from miseal.base.errors import InputError
from miseal.base.records import REFERENCE_DPI, Array, Mask
from miseal.io.dpi_tags import squared, stretch_of
from miseal.io.files import setting
from miseal.io.images import ARRAY, picture_from_array, read_pictures
from miseal.io.pictures.picture import Picture, check_size
from miseal.prints.checks import BLANK, TYPICAL_SPACING, NoPrintError
from miseal.prints.frame import resize
from miseal.prints.unreadable import around_marks
from miseal.reading.colour import with_clearest_grey
from miseal.reading.intake import Source, is_path
from miseal.reading.marks.placing import place_marks
from miseal.reading.page.survey import DetectedPrint, find_prints, print_within, region_as_print
from miseal.reading.region import region_of_outline

SEVERAL_FINGERS = ("four fingers", "thumbs")
"""Any other position that a record names is of one print."""


@dataclass(frozen=True, eq=False)
class Candidate:
    """One of a file's prints."""

    number: int
    picture_index: int
    detected: DetectedPrint
    prints_on_page: Sequence[DetectedPrint]
    """All the prints of its picture, itself among them."""
    unreadable: InputError | None
    """Why no ridges were seen, where only its record says that a print is there."""
    label: str
    latent: bool
    view: int | None
    place: str
    """These four are as in `Picture`, whose pixels a candidate must not keep in memory."""

    @property
    def has_neighbours(self) -> bool:
        return len(self.prints_on_page) > 1

    @property
    def page_spacing(self) -> float:
        """The prints of one picture share their resolution."""
        return float(np.median([one.spacing for one in self.prints_on_page]))

    def own_marks(self, points: Array) -> Mask:
        """Which of the rows `(x, y)` are no other print's."""
        held = np.array([one.holds(points) for one in self.prints_on_page])
        own = self.prints_on_page.index(self.detected)
        if not (held.any(axis=0) & ~held[own]).any():
            return np.ones(len(points), bool)
        distances = np.array([np.hypot(*(points - one.centre).T) for one in self.prints_on_page])
        return np.where(held | ~held.any(axis=0), distances, np.inf).argmin(axis=0) == own


class ImageFile:
    """A file's pictures, of which one at a time is in memory."""

    def __init__(self, image: Source, size: str | None, set_dpi: float | None = None) -> None:
        self.path, self._set_dpi = Path(image if is_path(image) else ARRAY), set_dpi
        self._pictures = (
            read_pictures(self.path, size) if is_path(image) else [picture_from_array(image)]
        )
        self._held: dict[int, Picture] = {}
        self.passed_over: dict[int, InputError] = {}
        """Why no print was found, by picture."""

    def __len__(self) -> int:
        return len(self._pictures)

    def picture(self, index: int) -> Picture:
        if index not in self._held:
            self._held.clear()
            picture = with_clearest_grey(self._pictures[index])
            self._held[index] = with_square_pixels(self.path, picture, self._set_dpi)
        return self._held[index]

    def prints(self, limit: int | None = None) -> list[Candidate]:
        """Picture by picture, and row by row within each; no more than are needed."""
        return list(islice(self._prints(), limit))

    def _prints(self) -> Iterator[Candidate]:
        number = 0
        for index in range(len(self)):
            try:
                picture = self.picture(index)
                on_page, unreadable = _detect_prints(picture)
            except InputError as error:
                if len(self) == 1 and not isinstance(error, NoPrintError):
                    raise
                self.passed_over[index] = error
                continue
            stated = picture.label, picture.latent, picture.view, picture.place
            for detected in on_page:
                number += 1
                yield Candidate(number, index, detected, on_page, unreadable, *stated)

    def place_of(self, candidate: Candidate) -> str:
        """Where a print is, in words."""
        words = [candidate.place or f"image {candidate.picture_index + 1}"] if len(self) > 1 else []
        words += ["latent"] * candidate.latent
        words += [candidate.label] if candidate.label else []
        if candidate.has_neighbours or not words:
            words.append("x {:.0f}, y {:.0f}".format(*candidate.detected.centre))
        return ", ".join(words)

    def error_prefix(self, candidate: Candidate | None = None) -> str:
        """What a message begins with, to name the file and the print in it."""
        file = "" if self.path == Path(ARRAY) else f"{self.path}: "
        if candidate and (candidate.has_neighbours or len(self) > 1):
            return f"{file}print {candidate.number}: "
        return file

    def error(self, message: str) -> InputError:
        return InputError(self.error_prefix() + message)


def with_square_pixels(path: Path, picture: Picture, set_dpi: float | None) -> Picture:
    """Enlarged along its coarser axis, unless a set resolution says that its tag is wrong."""
    stretch = stretch_of(picture.tag, picture.aspect)
    if stretch == (1, 1) or (set_dpi is not None and picture.markup is None):
        return picture
    rows, columns = picture.pixels.shape
    width, height = round(columns * stretch[0]), round(rows * stretch[1])
    check_size(path, width, height)
    cure = "" if picture.markup else f" If they are square after all, set {setting('dpi')}."
    note = (
        f"The file states oblong pixels, so the image was resampled from {columns} x {rows} to "
        f"{width} x {height}; coordinates refer to that.{cure}"
    )
    return replace(
        picture,
        pixels=resize(picture.pixels, (height, width)).clip(0, 1),
        tag=squared(picture.tag),
        notes=(*picture.notes, note),
        aspect=1.0,
        stretch=stretch,
    )


def _detect_prints(picture: Picture) -> tuple[list[DetectedPrint], InputError | None]:
    """The picture's prints. A record's region is one, as are a latent's marks, however faint."""
    pixels, markup = picture.pixels, picture.markup
    single = bool(picture.label) and not picture.label.endswith(SEVERAL_FINGERS)
    if markup is None:
        return find_prints(pixels, single), None
    markup = place_marks(markup, None)
    region, points = region_of_outline(markup.outline, pixels.shape), markup.rows[:, :2]
    if region is None and not (picture.latent and len(points)):
        return find_prints(pixels, single), None
    try:
        # Where millimetres lie is known only once the ridges have given the scale.
        if markup.follows_dpi:
            return find_prints(pixels, single=True), None
        if region is None:
            with suppress(NoPrintError):
                best = max(find_prints(pixels), key=lambda one: one.holds(points).sum())
                if best.holds(points).mean() > 0.5:
                    return [best], None
            region = around_marks(markup.table, pixels.shape)
        return [print_within(pixels, region)], None
    except NoPrintError as error:
        if not len(points) or error.reason == BLANK:
            raise
        spacing = TYPICAL_SPACING * (markup.dpi or REFERENCE_DPI) / REFERENCE_DPI
        return [region_as_print(around_marks(markup.table, pixels.shape), spacing)], error
