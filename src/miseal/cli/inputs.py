"""The files that a command is to read, from the files and folders that were typed."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import click

from miseal.cli import options
from miseal.cli.terminal import listed, tell
from miseal.cohorts.folder import list_folder
from miseal.cohorts.loading import attach_masks, attach_minutiae, is_sheet, read_folder_or_its_sheet
from miseal.cohorts.member import Member, clean_name, key_of
from miseal.cohorts.sheet import read_sheet
from miseal.io import kinds
from miseal.io.files import MINUTIAE_SUFFIXES, UNREAD_IMAGE_SUFFIXES, head_of, is_image
from miseal.store.ownership import is_a_result

ALL = "all"
_NO_TEMPLATES = ("readme", "licen", "samples.")


@dataclass(frozen=True)
class Inputs:
    """Each member's `image` is the file that was given, which may be a template."""

    members: list[Member]
    several: bool
    """Whether the call could give more than one print, so that each needs a place of its own."""
    sheets: tuple[Path, ...] = ()

    @property
    def files(self) -> list[Path]:
        return [*self.sheets, *(file for member in self.members for file in member.files)]

    def protect(self, outputs: Sequence[Path]) -> None:
        options.protect_inputs(self.files, outputs)


def gather(
    paths: Sequence[Path],
    settings: dict[str, object],
    *,
    templates: bool,
    roi: Path | None = None,
    minutiae: Path | None = None,
    namesakes: bool = False,
) -> Inputs:
    """`templates` tells whether the command can do without images.

    With `namesakes`, files may share a stem, and are then named by their paths.
    """
    size = None if settings["size"] is None else str(settings["size"])
    members = [member for path in paths for member in _members_of(path, size, templates)]
    if namesakes:
        count = Counter(each.name for each in members)
        members = [replace(m, name=str(m.image)) if count[m.name] > 1 else m for m in members]
    named: dict[str, Member] = {}
    for member in members:
        if (first := named.setdefault(member.name, member)) is not member and not namesakes:
            raise click.UsageError(
                f"{first.image} and {member.image} share the name {member.name!r}: rename one."
            )
    if odd := [member.image for member in members if member.name in (".", "..")]:
        raise click.UsageError(f"{odd[0]} has no name before its suffix: rename it.")
    for name, path, attach in (("roi", roi, attach_masks), ("minutiae", minutiae, attach_minutiae)):
        if path is not None and path.is_dir():
            members = attach(members, path)
        elif path is not None and len(members) > 1:
            raise click.UsageError(
                f"With several prints, --{name} takes a folder of <stem>.* files."
            )
        elif path is not None:
            members = [replace(members[0], **{name: path})]  # type: ignore[arg-type]
    chooses_all = str(settings["print"]).strip().lower() == ALL
    sheets = tuple(filter(is_sheet, [*paths, *(f for path in paths for f in _files_in(path))]))
    several = len(paths) > 1 or paths[0].is_dir() or bool(sheets) or chooses_all
    return Inputs(members, several, sheets)


def _files_in(path: Path) -> list[Path]:
    return list_folder(path)[0] if path.is_dir() else []


def _members_of(path: Path, size: str | None, templates: bool) -> list[Member]:
    if path.is_dir():
        return _in_folder(path, size, templates)
    return read_sheet(path) if is_sheet(path) else [_alone(path)]


def _alone(file: Path) -> Member:
    return Member(clean_name(file.stem), key_of(file.stem), file)


def _in_folder(folder: Path, size: str | None, templates: bool) -> list[Member]:
    """Its prints, as the workflow finds them; else its templates."""
    files, subfolders = list_folder(folder)
    if any(map(is_sheet, files)):
        return read_folder_or_its_sheet(folder, size)
    files = [file for file in files if not is_a_result(file)]
    others = [file for file in files if not is_image(file, size)]
    found = [file for file in others if _is_template(file)]
    if unread := [f.name for f in others if f.name.lower().endswith(UNREAD_IMAGE_SUFFIXES)]:
        tell(
            warnings=[f"Left out, as formats that are not read: {listed(unread)}."],
            about=str(folder),
        )
    # A single table above folders of images describes them.
    if templates and len(others) == len(files) and len(found) > bool(subfolders):
        return [_alone(file) for file in found]
    members = read_folder_or_its_sheet(folder, size)
    masks = {member.roi for member in members}
    if left := [file.name for file in found if file not in masks]:
        tell([f"Only its images are taken as prints, not {listed(left)}."], about=str(folder))
    return members


def _is_template(file: Path) -> bool:
    name = file.name.lower()
    if name.endswith(MINUTIAE_SUFFIXES):
        return not name.startswith(_NO_TEMPLATES)
    kind = kinds.kind_of(head_of(file))
    return kind is not None and kind.name in (kinds.FINGER_MINUTIAE, kinds.TRANSACTION)
