"""Writing where a user points: whole or not at all, and over nothing of theirs unless forced."""

import errno
import hashlib
import os
import secrets
import shutil
import socket
import stat
import tempfile
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from contextvars import ContextVar
from itertools import count
from os import PathLike
from pathlib import Path

from miseal.base import atomic
from miseal.base.errors import InputError, shown
from miseal.base.locks import LockTakenError, file_lock
from miseal.store import ownership
from miseal.store.output_kinds import INPUT_KINDS, kind_of

Place = str | PathLike[str]
Inputs = Iterable[Place | None]
# Not every shared file system shows one host the locks of another.
_STAGE = f"{atomic.PARTIAL_PREFIX}{hashlib.sha256(socket.gethostname().encode()).hexdigest()[:6]}-"
_MOST_NAMED = 5
_report: ContextVar[Callable[[str], None]] = ContextVar("report", default=warnings.warn)


@contextmanager
def reporting_set_aside(report: Callable[[str], None]) -> Iterator[None]:
    """Give `report` the sentence that names files that were set aside. By default it is warned."""
    token = _report.set(report)
    try:
        yield
    finally:
        _report.reset(token)


@contextmanager
def saving(
    folder: Place, force: bool = False, inputs: Inputs = (), names: Iterable[str] = ()
) -> Iterator[Path]:
    """An empty folder whose files move into `folder` if the block ends.

    `inputs` are the files that were read. The `names` that will be written are checked at once.
    """
    with Output(folder, force, inputs) as output:
        output.expect(names)
        yield (stage := output.stage())
        output.land(stage)


@contextmanager
def saving_file(path: Place, force: bool = False, inputs: Inputs = ()) -> Iterator[Path]:
    """`saving` for one file, which may be a pipe."""
    with Output(path, force, inputs, is_file=True) as output:
        output.expect([name := as_path(path).name])
        yield (stage := output.stage()) / name
        output.land(stage)


def as_path(place: Place) -> Path:
    if not isinstance(place, str | PathLike) or "\0" in str(place):
        raise InputError(f"{shown(place)} is no path. Give the name of a file or folder.")
    return Path(os.path.expanduser(place))  # noqa: PTH111  (never raises)


class Output:
    """A folder into which staged files land, all at once or print by print."""

    def __init__(
        self, place: Place, force: bool = False, inputs: Inputs = (), is_file: bool = False
    ) -> None:
        """`place` is the folder, or with `is_file` the one file that will land."""
        if not isinstance(force, bool):
            raise InputError(f"force is {shown(force)}. Give True or False.")
        self._place, self._is_file, self.force = as_path(place), is_file, force
        self.folder = self._place.parent if is_file else self._place
        self.set_aside: list[Path] = []
        """The new names of the files that may have been edited."""
        self.left_over: list[str] = []
        self._inputs = {_identity(Path(file)) for file in inputs if file is not None} - {None}
        self._moves: list[tuple[Path, Path]] = []
        self._notes: dict[Path, str] = {}
        self._numbers, self._is_held = count(), False

    def __enter__(self) -> "Output":
        with ExitStack() as stack:
            stack.enter_context(atomic.explained(self._place))
            with suppress(FileNotFoundError):
                if stat.S_ISDIR(self._place.stat().st_mode) == self._is_file:
                    cause = errno.EISDIR if self._is_file else errno.ENOTDIR
                    raise OSError(cause, os.strerror(cause))
            # No stage can be made beside /dev/stdout.
            is_elsewhere = self._is_file and _is_entered(self._place)
            home = Path(tempfile.gettempdir() if is_elsewhere else os.path.realpath(self.folder))
            stack.callback(
                _remove_empty, [one for one in (home, *home.parents) if not one.exists()]
            )
            self._work = home / (_STAGE + secrets.token_hex(6))
            home.mkdir(parents=True, exist_ok=True)
            # The lock tells other runs that this folder is not a killed run's.
            stack.enter_context(file_lock(self._work.with_suffix(".lock")))
            stack.callback(shutil.rmtree, self._work, ignore_errors=True)
            self._work.mkdir(parents=True)
            _clear_killed_runs(home, self._work)
            self._stack = stack.pop_all()
        return self

    def __exit__(self, *failure: object) -> None:
        try:
            self._stack.__exit__(*failure)  # type: ignore[arg-type]
        finally:
            if self.set_aside:
                _report.get()(_set_aside_note(self.set_aside))

    def hold(self) -> None:
        """Keep other runs out until the end, for a table that sums the folder up."""
        self._stack.enter_context(atomic.locked(self.folder))
        self._is_held = True

    def stage(self) -> Path:
        (stage := self._work / str(next(self._numbers))).mkdir()
        return stage

    def expect(self, names: Iterable[str]) -> None:
        """Refuse now what would be refused after the work."""
        for name in names:
            self._must_keep(self.folder / name, None)

    def land(self, stage: Path, outdated: Iterable[str] = ()) -> list[Path]:
        """Move a stage's files into the folder, and take away the `outdated` ones."""
        files = {file: self.folder / file.relative_to(stage) for file in atomic.flushed(stage)}
        entered = {file: target for file, target in files.items() if _is_entered(target)}
        moved = {file: target for file, target in files.items() if file not in entered}
        with ExitStack() as stack:
            if moved and not self._is_held:
                stack.enter_context(atomic.locked(self.folder))
            copies: dict[Path, Path] = {}
            for file, target in files.items():
                if self._must_keep(target, file):
                    copies |= self._copy_aside(target)
            gone = [self.folder / name for name in outdated if not _is_entered(self.folder / name)]
            for target in gone:
                if self._must_keep(target, None):
                    copies |= self._copy_aside(target)
            self._move_in(moved, copies, gone)
        for file, target in entered.items():
            Path(os.path.realpath(target)).parent.mkdir(parents=True, exist_ok=True)
            with file.open("rb") as source, target.open("wb") as sink:
                shutil.copyfileobj(source, sink)
            ownership.remember(target)
        return list(files.values())

    def _move_in(self, moved: dict[Path, Path], copies: dict[Path, Path], gone: list[Path]) -> None:
        # The copies land first, so that not even a kill can lose an edit.
        copying = atomic.merge(copies, self._work)
        # Were the run killed among the moves, an old note would make a new file look changed.
        notes = {target: ownership.noted(target) for target in moved.values()}
        for target in notes:
            ownership.remember(target, "")
        try:
            self._moves += [*copying, *atomic.merge(moved, self.stage(), gone)]
        except InputError:
            # The old files are back in their places.
            self._take_back(copying, notes)
            raise
        self._notes = notes | self._notes
        self.set_aside += copies.values()
        for target in notes:
            ownership.remember(target)

    def undo(self) -> None:
        """Put the folder back as it was."""
        self._take_back(self._moves, self._notes)
        self.set_aside.clear()

    def _take_back(self, moves: list[tuple[Path, Path]], notes: dict[Path, str]) -> None:
        for source, target in reversed(moves):
            atomic.move(target, source)
        for target, note in notes.items():
            ownership.remember(target, note)
        _remove_empty({target.parent for target in notes} - {self.folder})

    def others(self, patterns: Iterable[str], own: Iterable[Path]) -> list[str]:
        """Those of our files that other runs left here."""
        found = {file for pattern in patterns for file in self.folder.glob(pattern)} - set(own)
        return sorted(
            file.relative_to(self.folder).as_posix()
            for file in found
            if atomic.PARTIAL_PREFIX not in str(file.relative_to(self.folder))
            and _identity(file) not in self._inputs
            and (ownership.is_as_written(file) or kind_of(file) not in (None, *INPUT_KINDS))
            and not ownership.is_a_result(file)
        )

    def _must_keep(self, target: Path, new: Path | None) -> bool:
        """Whether the file there must first be set aside. Raises if it must stay where it is."""
        if self.force:
            return False
        is_input = _identity(target) in self._inputs
        reason = "it is an input" if is_input else ownership.objection(target, new)
        if reason and reason not in ownership.REASONS_TO_SET_ASIDE:
            raise InputError(
                f"{target} would be overwritten, and {reason}. "
                "Write elsewhere, or add --force (in Python, force=True)."
            )
        return bool(reason)

    def _copy_aside(self, target: Path) -> dict[Path, Path]:
        """A staged copy of the file, and the free name that it is to get."""
        names = (target.with_name(f"{target.name}.old{number or ''}") for number in count())
        free = next(name for name in names if not os.path.lexists(name))
        return {Path(shutil.copy2(target, self.stage() / free.name)): free}


def _set_aside_note(copies: list[Path]) -> str:
    if len(copies) == 1:
        return f"{copies[0].with_suffix('')} may have been edited, so it is kept as {copies[0]}."
    named = ", ".join(map(str, copies[:_MOST_NAMED]))
    more = f" and {len(copies) - _MOST_NAMED} more" * (len(copies) > _MOST_NAMED)
    return f"{len(copies)} files may have been edited, so they are kept as {named}{more}."


def _is_entered(path: Path) -> bool:
    """Whether it is written into, since a new file in its place would cut it off."""
    return path.is_symlink() or ownership.is_a_stream(path)


def _identity(path: Path) -> tuple[int, int | str] | None:
    with suppress(OSError, ValueError):
        if path.is_file():
            # Some network drives on Windows give every file the number 0.
            status = path.stat()
            return status.st_dev, status.st_ino or os.path.normcase(os.path.realpath(path))
    return None


def _remove_empty(folders: Iterable[Path]) -> None:
    for folder in folders:
        with suppress(OSError):
            folder.rmdir()


def _clear_killed_runs(folder: Path, own: Path) -> None:
    for lock in set(folder.glob(f"{_STAGE}*.lock")) - {own.with_suffix(".lock")}:
        with suppress(LockTakenError), file_lock(lock, 0) as is_locked:
            if is_locked:
                shutil.rmtree(lock.with_suffix(""), ignore_errors=True)
