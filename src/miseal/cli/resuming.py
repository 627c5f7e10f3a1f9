"""What an interrupted batch had finished, so that the same command can go on from there."""

import hashlib
import pickle
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from miseal.base.atomic import atomic_path
from miseal.base.errors import InputError
from miseal.cohorts.member import Member
from miseal.store.ownership import checksum
from miseal.store.state import state_file

PACKAGE = Path(__file__).parents[1]


class Finished:
    """A print counts as finished while its files, the settings and the code stay the same."""

    def __init__(self, folder: Path, work: "partial[Any]") -> None:
        code = [file for file in PACKAGE.rglob("*.*") if file.parent.name != "__pycache__"]
        times = sorted(file.stat().st_mtime_ns for file in code)
        self._folder, self._notes = folder, set[Path]()
        self._run = work.func.__module__, _in_order(work.args), times

    def recall(self, member: Member) -> tuple[Any, list[Path]] | None:
        """Its outcomes and its files."""
        # Whatever is wrong with a note, the print is merely done again.
        with suppress(Exception):
            recipe, outcomes, files = pickle.loads(self._note(member).read_bytes())
            intact = all(checksum(self._folder / name) == was for name, was in files.items())
            if intact and recipe == self._recipe(member):
                return outcomes, [self._folder / name for name in files]
        return None

    def note(self, member: Member, outcomes: Any, stage: Path) -> None:
        """Before its files land, so that no interruption can come between."""
        files = filter(Path.is_file, stage.rglob("*"))
        sums = {file.relative_to(stage): checksum(file) for file in files}
        # What came from a pipe cannot be checked.
        if all(file.is_file() for file in member.files):
            with suppress(OSError, InputError), atomic_path(self._note(member)) as temporary:
                temporary.write_bytes(pickle.dumps((self._recipe(member), outcomes, sums)))

    def forget(self) -> None:
        for note in self._notes:
            with suppress(OSError):
                note.unlink()

    def _note(self, member: Member) -> Path:
        self._notes.add(note := state_file("finished", self._folder.resolve() / member.key))
        return note

    def _recipe(self, member: Member) -> str:
        recipe = self._run, member, [checksum(file) for file in member.files]
        return hashlib.sha256(ascii(recipe).encode()).hexdigest()


def _in_order(arguments: tuple[Any, ...]) -> list[Any]:
    """Options come in the order in which they were typed."""
    return [sorted(one.items()) if isinstance(one, dict) else one for one in arguments]
