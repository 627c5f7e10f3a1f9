"""What adding files to a gallery has to do, given what the gallery already knows of them.

A file that is known keeps the settings, region and minutiae that it was enrolled with, unless new
ones are given. It is known by its name, by its path, or by its content if it has been moved.
"""

import hashlib
import json
import os
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, Literal, NamedTuple

from miseal.base.defaults import given
from miseal.base.settings import TEMPLATES
from miseal.cohorts.member import Member, finger_of, key_of
from miseal.store.gallery_entries import Enrolment
from miseal.store.ownership import checksum


class Step(NamedTuple):
    """`read` analyses the file, `relink` changes only its name or place in the gallery, and a
    `clash` leaves it out, because another print has its name."""

    action: Literal["keep", "relink", "read", "clash"]
    new: Enrolment
    old: Enrolment | None = None


def plan_enrolment(
    members: Sequence[Member],
    settings: Mapping[str, Any],
    known: Mapping[str, Enrolment],
    stale: Collection[str] = (),
    force: bool = False,
) -> list[Step]:
    """A step for each member. `stale` names the known files that must be read again in any case."""
    fresh = [enrolment_of(member, settings) for member in members]
    names, steps = {one.name for one in fresh}, []
    # Only what this run does not name itself can have been renamed.
    unclaimed, by_clue = known.keys() - names, defaultdict(list)
    for old in (one for one in known.values() if one.name in unclaimed):
        for clue in (old.image, old.checksums.get("image")):
            by_clue[clue].append(old)
    for new in fresh:
        candidates = [*by_clue[new.image], *by_clue[new.checksums["image"]]]
        former = (one for one in candidates if one.name in unclaimed and _is_renamed(one, new))
        earlier = known.get(new.name)
        if earlier is None or not _is_same_print(earlier, new):
            earlier = next(former, earlier)
        if earlier is not None:
            unclaimed.discard(earlier.name)
        steps.append(_step(new, earlier, stale, force))
    return steps


def enrolment_of(member: Member, settings: Mapping[str, Any]) -> Enrolment:
    """A member's own settings, from a sample sheet, win over the others."""
    files = member.image, member.roi, member.minutiae
    image, roi, minutiae = (str(file.absolute()) if file else None for file in files)
    finger = None if member.finger == finger_of(member.name) else member.finger
    whose: dict[str, Any] = {
        "finger": member.finger if member.person else finger,
        "person": member.person,
    }
    settings = given(**settings) | member.settings
    return _with_checksums(Enrolment(member.name, str(image), roi, minutiae, settings, **whose))


def member_of(enrolment: Enrolment) -> Member:
    """Its files and whose they are. Its settings are passed beside it."""
    name, finger = enrolment.name, enrolment.finger or finger_of(enrolment.name)
    roi, minutiae = (Path(file) if file else None for file in (enrolment.roi, enrolment.minutiae))
    image = Path(enrolment.image)
    return Member(name, key_of(name), image, roi, minutiae, finger, person=enrolment.person)


def is_at_hand(enrolment: Enrolment) -> bool:
    """Whether all its files are where they were."""
    return all(Path(file).is_file() for file in enrolment.files.values() if file is not None)


def is_missing(enrolment: Enrolment) -> bool:
    """Whether the print's own file is gone."""
    return not Path(enrolment.image).is_file()


def is_file_of(enrolment: Enrolment, file: Path, sha256: str) -> bool:
    """By the file's checksum, or by its path if the gallery stored none."""
    if known := enrolment.checksums.get("image"):
        return known == sha256
    return enrolment.image == str(file.absolute())


def is_unchanged(enrolment: Enrolment) -> bool:
    """Whether all its files are at hand, and as they were."""
    return _with_checksums(enrolment).digest == enrolment.digest


def as_it_is_now(enrolment: Enrolment) -> Enrolment:
    """With the checksums of its files as they are today."""
    return _with_checksums(enrolment)


def _step(new: Enrolment, old: Enrolment | None, stale: Collection[str], force: bool) -> Step:
    if old is None:
        return Step("read", new)
    if old.image and not _is_same_print(old, new):
        return Step("read" if force else "clash", new, old)
    new = _inherit(old, new)
    if old.name.endswith(f"/{new.name}") and old.image == new.image:
        # One file of a folder whose prints were named by their paths is given on its own.
        new = replace(new, name=old.name)
    if new.digest != old.digest or old.name in stale:
        return Step("read", new, old)
    return Step("keep" if new == old else "relink", new, old)


def _is_same_print(old: Enrolment, new: Enrolment) -> bool:
    is_same_content = old.checksums.get("image") == new.checksums["image"]
    return old.image == new.image or is_same_content or _inherit(old, new).digest == old.digest


def _is_renamed(old: Enrolment, new: Enrolment) -> bool:
    """A sheet may list one file twice, with other settings; and a copy is a print of its own."""
    if old.image != new.image:
        return is_missing(old)
    stems = {one.name.rpartition("/")[2] for one in (old, new)}
    return len(stems) == 1 or _inherit(old, new).digest == old.digest


def _inherit(old: Enrolment, new: Enrolment) -> Enrolment:
    settings = old.settings
    has_other_marks = new.checksums.get("minutiae") != old.checksums.get("minutiae")
    if new.minutiae not in (None, old.minutiae) and has_other_marks and old.checksums:
        # These said how the former file of minutiae was to be read.
        settings = {name: value for name, value in settings.items() if name not in TEMPLATES}
    merged = replace(
        new,
        roi=new.roi or _follow(old.roi, old.image, new.image),
        minutiae=new.minutiae or _follow(old.minutiae, old.image, new.image),
        settings=settings | new.settings,
        finger=new.finger or old.finger,
        person=new.person or old.person,
        n_entries=old.n_entries,
    )
    # What came from a file that has since gone is still in the entry.
    gone = {role for role in ("roi", "minutiae") if not new.files[role]}
    return _with_checksums(merged, {k: v for k, v in old.checksums.items() if k in gone}, new)


def _follow(file: str | None, old_image: str, new_image: str) -> str | None:
    """Where a region or marks are now, if they were moved together with their image."""
    if file is None or Path(file).is_file() or Path(file).anchor != Path(old_image).anchor:
        return file
    moved = Path(new_image).parent / os.path.relpath(file, Path(old_image).parent)
    return os.path.normpath(moved) if moved.is_file() else file


def _with_checksums(
    enrolment: Enrolment, if_gone: Mapping[str, str] | None = None, read: Enrolment | None = None
) -> Enrolment:
    """The files of `read` have just been summed, and are not read again."""
    known = read.checksums if read else {}
    checksums = {
        role: known.get(role) or checksum(Path(file)) or (if_gone or {}).get(role, "")
        for role, file in enrolment.files.items()
        if file
    }
    content = [
        [checksums.get(role) for role in enrolment.files],
        sorted(enrolment.settings.items()),
    ]
    digest = hashlib.sha256(json.dumps(content).encode()).hexdigest()[:24]
    return replace(enrolment, checksums=checksums, digest=digest)
