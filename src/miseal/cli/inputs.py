"""The files that a command is to read, from the files and folders that were typed."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import click

from miseal.cli.terminal import tell
from miseal.cohorts.folder import list_folder
from miseal.cohorts.loading import attach_masks, attach_minutiae, is_sheet
from miseal.cohorts.member import Member
from miseal.cohorts.paths import members_of, named_apart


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


def gather(
    paths: Sequence[Path],
    settings: dict[str, Any],
    *,
    templates: bool,
    roi: Path | None = None,
    minutiae: Path | None = None,
    namesakes: bool = False,
) -> Inputs:
    """`templates` tells whether the command can do without images.

    With `namesakes`, files may share a stem, and are then named by their paths.
    """
    size = settings["size"]
    members = [member for path in paths for member in members_of(path, size, templates, tell)]
    if namesakes:
        count = Counter(each.name for each in members)
        members = [replace(m, name=str(m.image)) if count[m.name] > 1 else m for m in members]
    else:
        members = named_apart(members)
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
                f"With several prints, --{name} takes a folder, with a file named after each."
            )
        elif path is not None:
            members = [replace(members[0], **{name: path})]  # type: ignore[arg-type]
    sheets = tuple(filter(is_sheet, [*paths, *(f for path in paths for f in _files_in(path))]))
    several = len(paths) > 1 or paths[0].is_dir() or bool(sheets) or settings["print"] == "all"
    return Inputs(members, several, sheets)


def _files_in(path: Path) -> list[Path]:
    return list_folder(path)[0] if path.is_dir() else []
