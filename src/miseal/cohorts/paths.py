"""The prints that a path stands for in the commands and Python, which also take templates."""

import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from miseal.cohorts.folder import list_folder, names_within
from miseal.cohorts.loading import is_folders_sheet, is_sheet, read_folder_or_its_sheet
from miseal.cohorts.member import Member, clean_name, finger_of, key_of, listed
from miseal.cohorts.sheet import read_sheet
from miseal.io import kinds
from miseal.io.files import MINUTIAE_SUFFIXES, UNREAD_IMAGE_SUFFIXES, head_of, is_image
from miseal.store.ownership import is_a_result

Tell = Callable[[Sequence[str], Sequence[str], str], None]
"""Takes notes, warnings, and what they are about."""
_NO_TEMPLATES = ("readme", "licen", "samples.")


def members_of(path: Path, size: str | None, templates: bool, tell: Tell) -> list[Member]:
    """`templates` tells whether files without images will do."""
    if path.is_dir():
        return _in_folder(path, size, templates, tell)
    return read_sheet(path) if is_sheet(path) else [_alone(path)]


def named_apart(members: list[Member]) -> list[Member]:
    """Prints from several paths, named by their own paths if files in two folders share a name."""
    if len({member.name for member in members}) == len(members):
        return members
    files = [Path(os.path.abspath(member.image)) for member in members]  # noqa: PTH100  (drops ..)
    if len({file.anchor for file in files}) > 1:
        return members
    names = names_within(Path(os.path.commonpath([file.parent for file in files])), files)
    return [
        replace(one, name=name, key=key_of(name), finger=finger_of(name))
        if clean_name(one.image.stem) == one.name.rpartition("/")[2]
        and one.finger in (None, finger_of(one.name))
        else one
        for one, name in zip(members, names, strict=True)
    ]


def _alone(file: Path) -> Member:
    return Member(clean_name(file.stem), key_of(file.stem), file)


def _in_folder(folder: Path, size: str | None, templates: bool, tell: Tell) -> list[Member]:
    """Its prints, as the workflow finds them; else its templates."""
    files, subfolders = list_folder(folder)
    if any(map(is_folders_sheet, files)):
        return read_folder_or_its_sheet(folder, size)
    files = [file for file in files if not is_a_result(file)]
    others = [file for file in files if not is_image(file, size)]
    sheets = list(filter(is_sheet, others))
    if len(sheets) == 1 and len(others) == len(files) and not subfolders:
        return read_sheet(sheets[0])
    tables = [file for file in others if _is_template(file) and file not in sheets]
    if unread := [f.name for f in others if f.name.lower().endswith(UNREAD_IMAGE_SUFFIXES)]:
        tell([], [f"Left out, as formats that are not read: {listed(unread)}."], str(folder))
    # A single table above folders of images describes them.
    if templates and len(others) == len(files) and len(tables) > bool(subfolders):
        return [_alone(file) for file in tables]
    if templates and len(others) == len(files) and (below := _templates_below(subfolders, size)):
        names = names_within(folder, below)
        return [Member(name, key_of(name), file) for name, file in zip(names, below, strict=True)]
    members = read_folder_or_its_sheet(folder, size)
    masks = {member.roi for member in members}
    if left := [file.name for file in tables if file not in masks]:
        tell([f"Only its images are taken as prints, not {listed(left)}."], [], str(folder))
    if sheets:
        tell([f"To take the prints that {sheets[0].name} lists, give that file."], [], str(folder))
    return members


def _templates_below(subfolders: list[Path], size: str | None) -> list[Path]:
    """The templates in these folders and theirs, unless there is any image among them."""
    templates, waiting, visited = [], subfolders[::-1], set()
    while waiting:
        if (real := os.path.realpath(folder := waiting.pop())) in visited:
            continue
        visited.add(real)
        files, deeper = list_folder(folder)
        if any(is_image(file, size) for file in files):
            return []
        templates += [file for file in files if _is_template(file) and not is_a_result(file)]
        waiting += deeper[::-1]
    return templates


def _is_template(file: Path) -> bool:
    name = file.name.lower()
    if name.endswith(MINUTIAE_SUFFIXES):
        return not name.startswith(_NO_TEMPLATES)
    kind = kinds.kind_of(head_of(file))
    return kind is not None and kind.name in (kinds.FINGER_MINUTIAE, kinds.TRANSACTION)
