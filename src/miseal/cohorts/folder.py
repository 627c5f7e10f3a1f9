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

    With a `size`, files without a header are images too. If files in different subfolders share
    a stem, every print is named by its path within the folder, such as `anna/1`.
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
    files = [file for file in files if shows_an_image(file) and file not in masks]
    names = names_within(folder, files)
    by_path = names != [_stem(file) for file in files]
    rois = _one_each(
        (_path_name(folder, file, owner) if by_path else owner, file)
        for file, owner in masks.items()
    )
    images = _one_each(zip(names, files, strict=True))
    return [
        Member(name, key_of(name), image, rois.get(name), finger=finger_of(name))
        for name, image in images.items()
    ]


def names_within(folder: Path, files: list[Path]) -> list[str]:
    """The files' stems, or their paths within the folder if two subfolders share a stem."""
    stems = [_stem(file) for file in files]
    if len(set(stems)) == len(set(zip(stems, (file.parent for file in files), strict=True))):
        return stems
    return [_path_name(folder, file, stem) for file, stem in zip(files, stems, strict=True)]


def _path_name(folder: Path, file: Path, stem: str) -> str:
    return clean_name("/".join([*file.parent.relative_to(folder).parts, stem]))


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

    def owner_of(file: Path) -> str | None:
        stems = _stem(file), ending.sub("", _stem(file))
        names = *(_path_name(folder, file, stem) for stem in stems), *stems
        return next((name for name in names if name in wanted), None)

    named = (
        (owner_of(file), file)
        for file in _files_among(folder, fits, set())
        if fits(file) and os.path.realpath(file) not in images
    )
    by_name = _one_each((name, file) for name, file in named if name)
    return [next(filter(None, map(by_name.get, _names_of(member))), None) for member in prints]


def _names_of(member: Member) -> tuple[str, ...]:
    """What a print's other files may be named after, the most exact first."""
    stem = _stem(member.image)
    # A print that is named by its path shares its stem with others.
    return (member.name, member.key) + (stem,) * (not member.name.endswith(f"/{stem}"))


def _files_among(folder: Path, fits: Callable[[Path], bool], visited: set[Path]) -> list[Path]:
    """The folder's files if any of them fits, and otherwise those of its subfolders."""
    if (real := Path(os.path.realpath(folder))) in visited:
        return []
    visited.add(real)
    files, subfolders = list_folder(folder)
    files = [file for file in files if not file.name.lower().startswith("readme")]
    files = [file for file in files if file.suffix == ".csv" or not is_a_result(file)]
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
