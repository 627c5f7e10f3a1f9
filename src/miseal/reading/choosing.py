"""Which of a file's prints is meant."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from miseal.io.files import setting
from miseal.reading.files import PrintFiles
from miseal.reading.image_file import Candidate, ImageFile
from miseal.reading.intake import Source

MAX_LISTED = 24


class Choice(NamedTuple):
    """A print to be read."""

    name: str
    candidate: Candidate | None
    """None for the first picture, where the user's region or marks say where the print is."""
    warnings: tuple[str, ...] = ()


def choose_prints(name: str, files: PrintFiles) -> list[Choice]:
    """Those that the setting `print` asks for; several are named `<name>-1`, `<name>-2` and so on.

    Without the setting it is the one with the most marks, or else the clearest.
    """
    image, intake, number = files.image, files.intake, files.intake.print_number
    if files.roi is not None and intake.print is None and len(image) == 1:
        return [Choice(name, None)]
    prints = image.prints(number)
    if not prints and (number or 1) == 1:
        return [Choice(name, None)]
    if number is not None:
        return [Choice(name, _by_number(image, prints, number))]
    if intake.every_print:
        return list(_every_print(name, files, prints))
    if intake.view and files.template is None and any(one.view for one in prints):
        return [Choice(name, _likeliest(files, _of_view(image, prints, intake.view))[0])]
    chosen, why = _likeliest(files, prints)
    return [Choice(name, chosen, _listing(image, prints, chosen, why) + _omissions(image))]


def latents_and_others(image: Source, size: str | None = None) -> tuple[list[int], list[int]]:
    """The numbers of the prints that their record calls latents, and those of the rest."""
    prints = ImageFile(image, size).prints()
    latents = [one.number for one in prints if one.latent]
    return latents, [one.number for one in prints if not one.latent]


def count_prints(image: Path, size: str | None = None) -> int:
    """How many prints `print` can choose from."""
    return len(ImageFile(image, size).prints())


def _by_number(image: ImageFile, prints: list[Candidate], number: int) -> Candidate:
    if number > len(prints):
        raise image.error(
            f"There is no print {number}, since it holds {len(prints)}. "
            f"Set {setting('print')} to {f'1 to {len(prints)}' if prints[1:] else 1}."
        )
    return prints[number - 1]


def _every_print(name: str, files: PrintFiles, prints: list[Candidate]) -> Iterator[Choice]:
    image = files.image
    if len(image) > 1 and (files.roi is not None or files.template is not None):
        raise image.error(
            f"It holds {len(image)} images, and a region or minutiae belong to one of them. "
            f"Set {setting('print')} to that print's number."
        )
    for one in prints:
        own_name = f"{name}-{one.number}" if len(prints) > 1 else name
        yield Choice(own_name, one, _omissions(image) if one.number == 1 else ())


def _of_view(image: ImageFile, prints: list[Candidate], view: int) -> list[Candidate]:
    if not (own := [one for one in prints if one.view == view]):
        raise image.error(
            f"None of its images has view {view}. Choose one with {setting('print')}, or take "
            f"the minutiae alone with: miseal minutiae --view {view}."
        )
    return own


def _likeliest(files: PrintFiles, prints: list[Candidate]) -> tuple[Candidate, str]:
    """The print, and why. One with the record's own minutiae goes first, and a palm last."""
    best = max(prints, key=lambda one: (bool(one.view), one.label != "palm", one.detected.clarity))
    if best.has_neighbours:
        picture = files.image.picture(best.picture_index)
        marks = files.marks_on(picture, files.resolution(picture, best.page_spacing).dpi)
        if marks is not None and len(points := marks.rows[:, :2]):
            beside = [one for one in prints if one.picture_index == best.picture_index]
            marked = max(beside, key=lambda one: one.detected.holds(points).sum())
            return marked, "which has most of the marks"
    return best, "the clearest"


def _listing(
    image: ImageFile, prints: list[Candidate], chosen: Candidate, why: str
) -> tuple[str, ...]:
    """A warning if only one of several prints was taken."""
    if len(prints) == 1:
        return ()
    places = [f"{one.number} ({image.place_of(one)})" for one in prints[:MAX_LISTED]]
    more = ", ..." if len(prints) > MAX_LISTED else ""
    several = len(image) > 1 and not any(one.place for one in prints)
    images = f" in {len(image)} images" if several else ""
    return (
        f"There are {len(prints)} prints{images}: {', '.join(places)}{more}. Only print "
        f"{chosen.number}, {why}, was analysed: set {setting('print')} to another, or to all.",
    )


def _omissions(image: ImageFile) -> tuple[str, ...]:
    """A warning on the pictures that gave no print, in a file of several."""
    if len(image) == 1 or not image.passed_over:
        return ()
    numbers = ", ".join(str(index + 1) for index in image.passed_over)
    first = str(next(iter(image.passed_over.values()))).removeprefix(f"{image.path}: ")
    return (f"Of the {len(image)} images, these gave no print: {numbers}. {first}",)
