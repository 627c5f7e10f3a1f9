"""Finding images, and the files that belong to them, in a folder."""

import os
import re
from collections.abc import Callable, Iterable
from functools import cache, partial
from pathlib import Path

from miseal.base.errors import InputError
from miseal.cohorts.member import Member, clean_name, finger_of, key_of
from miseal.io.files import IMAGE_SUFFIXES, MINUTIAE_SUFFIXES, is_image, setting
from miseal.store.ownership import is_a_result

_MASK_ENDING = re.compile(r"[_.-](mask|roi)\Z", re.IGNORECASE)
_MINUTIAE_ENDING = re.compile(r"[_.-]minutiae\Z", re.IGNORECASE)
_MASK_SUFFIXES = (*IMAGE_SUFFIXES, ".csv", ".tsv", ".npy")


def is_litter(name: str) -> bool:
    """Whether a file or folder is one that systems and editors leave behind."""
    return name.startswith((".", "~$")) or name in ("__MACOSX", "@eaDir")


def holds_a_run(folder: Path) -> bool:
    """Whether the workflow has written its results there."""
    timed = (file.relative_to(folder / "benchmarks") for file in folder.glob("benchmarks/**/*.tsv"))
    logged = ((folder / "logs" / job).with_suffix(".log").exists() for job in timed)
    return any(folder.glob("analysis/*/print.json")) or any(logged)


def list_folder(folder: Path) -> tuple[list[Path], list[Path]]:
    """The folder's files and its subfolders, without litter, in the order of their names."""
    try:
        with os.scandir(folder) as listing:
            entries = [entry for entry in listing if not is_litter(entry.name)]
    except OSError as error:
        raise InputError(
            f"{folder}: cannot be read as a folder ({error.strerror}). Check the path."
        ) from None
    entries.sort(key=lambda entry: _natural_order(clean_name(entry.name)))
    paths = [folder / entry.name for entry in entries]
    # Unlike an entry's own, this test does not fail on a loop of links.
    return [path for path in paths if not path.is_dir()], [path for path in paths if path.is_dir()]


def read_folder(folder: Path, size: str | None = None) -> list[Member]:
    """A print for each image, with `<stem>_mask` or `<stem>_roi` beside it as its region.

    With a `size`, files without a header are images too.
    """
    shows_an_image = cache(partial(is_image, size=size))
    files = _files_among(folder, shows_an_image, set())
    stems = {_stem(file) for file in files if shows_an_image(file)}
    if not stems:
        raise InputError(
            f"{folder}: it holds no images ({', '.join(IMAGE_SUFFIXES)}). "
            "Give a folder or zip archive of prints, or a sample sheet; "
            f"for raw pixels, set {setting('size')}."
        )
    masks = {
        file: owner
        for file in files
        if _is_mask_file(file)
        and (owner := _MASK_ENDING.sub("", stem := _stem(file))) != stem
        and owner in stems
    }
    rois = _one_each((owner, file) for file, owner in masks.items())
    images = _one_each((_stem(f), f) for f in files if shows_an_image(f) and f not in masks)
    return [
        Member(name, key_of(name), image, rois.get(name), finger=finger_of(name))
        for name, image in images.items()
    ]


def find_masks(folder: Path, prints: list[Member]) -> list[Path | None]:
    """Each print's mask in the folder, if it has one."""
    return _companions(folder, prints, _is_mask_file, _MASK_ENDING)


def find_minutiae(folder: Path, prints: list[Member]) -> list[Path | None]:
    """Each print's minutiae file in the folder, if it has one."""
    return _companions(folder, prints, _is_minutiae_file, _MINUTIAE_ENDING)


def _companions(
    folder: Path, prints: list[Member], fits: Callable[[Path], bool], ending: re.Pattern[str]
) -> list[Path | None]:
    images = {os.path.realpath(member.image) for member in prints}
    wanted = {name for member in prints for name in _names_of(member)}
    named = (
        (stem if (stem := _stem(file)) in wanted else ending.sub("", stem), file)
        for file in _files_among(folder, fits, set())
        if fits(file) and os.path.realpath(file) not in images
    )
    found = _one_each((name, file) for name, file in named if name in wanted)
    return [next(filter(None, map(found.get, _names_of(member))), None) for member in prints]


def _names_of(member: Member) -> tuple[str, ...]:
    """What a print's other files may be named after, the most exact first."""
    return member.name, member.key, _stem(member.image)


def _files_among(folder: Path, fits: Callable[[Path], bool], visited: set[Path]) -> list[Path]:
    """The folder's files if any of them fits, and otherwise those of its subfolders."""
    if (real := Path(os.path.realpath(folder))) in visited:
        return []
    visited.add(real)
    files, subfolders = list_folder(folder)
    files = [file for file in files if not file.name.lower().startswith("readme")]
    files = [file for file in files if file.suffix != ".png" or not is_a_result(file)]
    if any(fits(file) for file in files):
        return files
    subfolders = [subfolder for subfolder in subfolders if not holds_a_run(subfolder)]
    return [file for subfolder in subfolders for file in _files_among(subfolder, fits, visited)]


def _one_each(named: Iterable[tuple[str, Path]]) -> dict[str, Path]:
    files: dict[str, Path] = {}
    for name, file in named:
        if files.setdefault(name, file) != file:
            raise InputError(
                f"{files[name]} and {file} both stand for the print {name!r}. "
                "Remove or rename one, give a narrower folder, or list the files in a sample sheet."
            )
    return files


def _is_mask_file(file: Path) -> bool:
    return file.name.lower().endswith(_MASK_SUFFIXES)


def _is_minutiae_file(file: Path) -> bool:
    return file.name.lower().endswith(MINUTIAE_SUFFIXES) and not is_image(file)


def _stem(file: Path) -> str:
    return clean_name(file.stem)


def _natural_order(name: str) -> tuple[list[str | int], str]:
    """2_1 comes before 10_1."""
    parts = re.split(r"([0-9]+)", name)
    return [int(part) if i % 2 else part for i, part in enumerate(parts)], name
