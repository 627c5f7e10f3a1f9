"""Files that hold several prints, of which each is to be a print of the cohort."""

import hashlib
import json
import os
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from miseal.base.atomic import atomic_path
from miseal.base.errors import InputError
from miseal.cohorts.member import Member, key_of


class Counts:
    """How many prints each file holds. Counting needs the pixels, so it is done once per file."""

    def __init__(self, record: Path, code: str) -> None:
        """`code` is a digest of the code that finds prints."""
        self._record, self._code = record, code
        self._known: dict[str, int] = {}
        with suppress(OSError, ValueError, TypeError):
            self._known = dict(json.loads(record.read_bytes()))
        self._saved = len(self._known)

    def of(self, image: Path, size: str | None) -> int:
        """0 for a file that cannot be read: its job will say why."""
        try:
            status = image.stat()
        except OSError:
            return 0
        state = os.fsencode(image.resolve()), status.st_size, status.st_mtime_ns, size, self._code
        key = hashlib.sha256(repr(state).encode()).hexdigest()[:24]
        if key not in self._known:
            from miseal.reading.choosing import count_prints

            try:
                self._known[key] = count_prints(image, size)
            except InputError:
                return 0
        return self._known[key]

    def save(self) -> None:
        if len(self._known) > self._saved:
            with atomic_path(self._record) as temporary:
                temporary.write_text(json.dumps(self._known))


def one_each(
    members: list[Member], chosen: str | None, size: str | None, counts: Counts
) -> list[Member]:
    """The cohort, with `<name>-1`, `<name>-2` and so on for each member whose `print` is all.

    `chosen` and `size` are the settings for members without their own.
    """
    prints: dict[str, Member] = {}
    try:
        for member in members:
            wants_all = (member.print or chosen) == "all"
            count = counts.of(member.image, member.size or size) if wants_all else 1
            for one in [_numbered(member, n + 1) for n in range(count)] if count > 1 else [member]:
                if prints.setdefault(one.name, one) is not one:
                    raise InputError(
                        f"{prints[one.name].image} and {one.image} both give a print named "
                        f"{one.name!r}. Rename one of them."
                    )
    finally:
        counts.save()
    return list(prints.values())


def _numbered(member: Member, number: int) -> Member:
    name, finger = f"{member.name}-{number}", member.finger and f"{member.finger}-{number}"
    member = replace(member, finger=finger, position=None, print=str(number))
    return replace(member, name=name, key=key_of(name))
