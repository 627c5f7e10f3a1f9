"""The prints that a file holds, numbered in reading order, and which of them is meant."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import numpy as np

from miseal.base.errors import InputError
from miseal.base.records import REFERENCE_DPI, Array, Mask
from miseal.io.files import setting
from miseal.io.images import ARRAY, Picture, picture_from_array, read_pictures
from miseal.io.pictures.oblong import with_square_pixels
from miseal.prints.checks import BLANK, TYPICAL_SPACING, NoPrintError
from miseal.reading.intake import Source, is_path
from miseal.reading.page.survey import Sighting, find_prints, print_within, region_as_print

SEVERAL_FINGERS = ("four fingers", "thumbs")
"""Any other position that a record names is of one print."""
MOST_LISTED = 24


@dataclass(frozen=True, eq=False)
class Located:
    """One of a file's prints."""

    number: int
    picture: int
    label: str
    sighting: Sighting
    company: Sequence[Sighting]
    """All the prints of its picture."""
    has_marks: bool
    latent: bool = False
    view: int | None = None
    place: str = ""
    """These three are as in `Picture`."""
    unreadable: InputError | None = None
    """Why no ridges were seen, where only its record says that a print is there."""

    @property
    def page_spacing(self) -> float:
        """The prints of one picture share their resolution."""
        return float(np.median([one.spacing for one in self.company]))

    def own_marks(self, points: Array) -> Mask:
        """Which of the rows `(x, y)` are no other print's."""
        held = np.array([one.holds(points) for one in self.company])
        own = self.company.index(self.sighting)
        if not (held.any(axis=0) & ~held[own]).any():
            return np.ones(len(points), bool)
        distances = np.array([np.hypot(*(points - one.centre).T) for one in self.company])
        return np.where(held | ~held.any(axis=0), distances, np.inf).argmin(axis=0) == own


class ImageFile:
    """A file's pictures, of which one at a time is in memory."""

    def __init__(self, image: Source, size: str | None, dpi: float | None = None) -> None:
        self.path, self._dpi = Path(image if is_path(image) else ARRAY), dpi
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
            self._held[index] = with_square_pixels(self.path, self._pictures[index], self._dpi)
        return self._held[index]

    def prints(self, most: int | None = None) -> list[Located]:
        """Picture by picture, and row by row within each; no more than are needed."""
        return list(islice(self._prints(), most))

    def _prints(self) -> Iterator[Located]:
        number = 0
        for index in range(len(self)):
            try:
                picture = self.picture(index)
                company, unreadable = _sighted(picture)
            except InputError as error:
                if len(self) == 1 and not isinstance(error, NoPrintError):
                    raise
                self.passed_over[index] = error
                continue
            for sighting in company:
                number += 1
                about = picture.marks is not None, picture.latent, picture.view, picture.place
                yield Located(number, index, picture.label, sighting, company, *about, unreadable)

    def place_of(self, located: Located) -> str:
        """Where a print is, in words."""
        words = [located.place or f"image {located.picture + 1}"] if len(self) > 1 else []
        words += ["latent"] * located.latent
        words += [located.label] if located.label else []
        if len(located.company) > 1 or not words:
            words.append("x {:.0f}, y {:.0f}".format(*located.sighting.centre))
        return ", ".join(words)

    def listing(self, prints: list[Located], chosen: Located, why: str) -> str:
        """The warning that only one of several prints was taken."""
        places = [f"{one.number} ({self.place_of(one)})" for one in prints[:MOST_LISTED]]
        more = ", ..." if len(prints) > MOST_LISTED else ""
        several = len(self) > 1 and not any(one.place for one in prints)
        images = f" in {len(self)} images" if several else ""
        return (
            f"There are {len(prints)} prints{images}: {', '.join(places)}{more}. Only print "
            f"{chosen.number}, {why}, was analysed: set {setting('print')} to another, or to all."
        )

    def omissions(self) -> tuple[str, ...]:
        """A warning on the pictures that gave no print, in a file of several."""
        if len(self) == 1 or not self.passed_over:
            return ()
        numbers = ", ".join(str(index + 1) for index in self.passed_over)
        first = str(next(iter(self.passed_over.values()))).removeprefix(f"{self.path}: ")
        return (f"Of the {len(self)} images, these gave no print: {numbers}. {first}",)


def _sighted(picture: Picture) -> tuple[list[Sighting], InputError | None]:
    """The picture's prints. A record's region is one, as are a latent's marks, however faint."""
    single = bool(picture.label) and not picture.label.endswith(SEVERAL_FINGERS)
    markup = picture.markup and picture.markup(None)
    if markup is None:
        return find_prints(picture.pixels, single), None
    from miseal.prints.unreadable import around_marks
    from miseal.reading.supplied import recorded_region

    region, shape = recorded_region(markup, picture.pixels.shape), picture.pixels.shape
    points = markup.table[["x", "y"]].to_numpy(float)
    if region is None and not (picture.latent and len(points)):
        return find_prints(picture.pixels, single), None
    try:
        # Where millimetres lie is known only once the ridges have given the scale.
        if markup.follows_dpi:
            return find_prints(picture.pixels, single=True), None
        if region is None:
            with suppress(NoPrintError):
                best = max(find_prints(picture.pixels), key=lambda one: one.holds(points).sum())
                if best.holds(points).mean() > 0.5:
                    return [best], None
            region = around_marks(markup.table, shape)
        return [print_within(picture.pixels, region)], None
    except NoPrintError as error:
        if not len(points) or error.reason == BLANK:
            raise
        spacing = TYPICAL_SPACING * (markup.dpi or REFERENCE_DPI) / REFERENCE_DPI
        return [region_as_print(around_marks(markup.table, shape), spacing)], error


def clearest(prints: list[Located]) -> Located:
    """One with the record's own minutiae goes first, and a finger before a palm."""
    return max(prints, key=lambda one: (one.has_marks, one.label != "palm", one.sighting.clarity))


def latents_and_others(image: Source, size: str | None = None) -> tuple[list[int], list[int]]:
    """The numbers of the prints that their record calls latents, and those of the rest."""
    prints = ImageFile(image, size).prints()
    latents = [one.number for one in prints if one.latent]
    return latents, [one.number for one in prints if not one.latent]


def count_prints(image: Path, size: str | None = None) -> int:
    """How many prints `print` can choose from."""
    return len(ImageFile(image, size).prints())
