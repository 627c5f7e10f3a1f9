"""The prints that a file holds, numbered in reading order, and which of them is meant."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import numpy as np

from miseal.base.errors import InputError
from miseal.base.records import Array, Mask
from miseal.io.files import setting
from miseal.io.images import ARRAY, Picture, picture_from_array, read_pictures
from miseal.pipeline.reading.intake import Source, is_path
from miseal.prints.checks import NoPrintError
from miseal.prints.page.survey import Sighting, find_prints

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

    def __init__(self, image: Source, size: str | None) -> None:
        self.path = Path(image if is_path(image) else ARRAY)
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
            self._held[index] = self._pictures[index]
        return self._held[index]

    def prints(self, most: int | None = None) -> list[Located]:
        """Picture by picture, and row by row within each; no more than are needed."""
        return list(islice(self._prints(), most))

    def _prints(self) -> Iterator[Located]:
        number = 0
        for index in range(len(self)):
            try:
                picture = self.picture(index)
                single = bool(picture.label) and not picture.label.endswith(SEVERAL_FINGERS)
                company = find_prints(picture.pixels, single)
            except InputError as error:
                if len(self) == 1 and not isinstance(error, NoPrintError):
                    raise
                self.passed_over[index] = error
                continue
            for sighting in company:
                number += 1
                yield Located(
                    number, index, picture.label, sighting, company, picture.marks is not None
                )

    def place_of(self, located: Located) -> str:
        """Where a print is, in words."""
        words = [f"image {located.picture + 1}"] if len(self) > 1 else []
        words += [located.label] if located.label else []
        if len(located.company) > 1 or not words:
            words.append("x {:.0f}, y {:.0f}".format(*located.sighting.centre))
        return ", ".join(words)

    def listing(self, prints: list[Located], chosen: Located, why: str) -> str:
        """The warning that only one of several prints was taken."""
        places = [f"{one.number} ({self.place_of(one)})" for one in prints[:MOST_LISTED]]
        more = ", ..." if len(prints) > MOST_LISTED else ""
        images = f" in {len(self)} images" if len(self) > 1 else ""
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


def clearest(prints: list[Located]) -> Located:
    """One with the record's own minutiae goes first, and a finger before a palm."""
    return max(prints, key=lambda one: (one.has_marks, one.label != "palm", one.sighting.clarity))


def count_prints(image: Path, size: str | None = None) -> int:
    """How many prints `print` can choose from."""
    return len(ImageFile(image, size).prints())
