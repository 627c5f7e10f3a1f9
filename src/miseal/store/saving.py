"""Writing where a user points: whole or not at all, and over nothing of theirs unless forced."""

import errno
import fcntl
import hashlib
import os
import secrets
import shutil
import socket
import stat
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from itertools import count
from os import PathLike
from pathlib import Path

from miseal.base import atomic
from miseal.base.errors import InputError, shown
from miseal.store import ownership

Place = str | PathLike[str]
Inputs = Iterable[Place | None]
# Not every shared file system shows one host the locks of another.
_STAGE = f"{atomic.PARTIAL_PREFIX}{hashlib.sha256(socket.gethostname().encode()).hexdigest()[:6]}-"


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
        self.spared: list[str] = []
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
            # Locked before it has its name, or another run could take it for a killed one's.
            (new := home / (atomic.PARTIAL_PREFIX + secrets.token_hex(6))).mkdir(parents=True)
            self._work = home / (_STAGE + secrets.token_hex(6))
            stack.callback(shutil.rmtree, self._work, ignore_errors=True)
            stack.enter_context(atomic.locked(new))
            new.rename(self._work)
            _clear_killed_runs(home)
            self._stack = stack.pop_all()
        return self

    def __exit__(self, *failure: object) -> None:
        self._stack.__exit__(*failure)  # type: ignore[arg-type]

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
            self._check(self.folder / name, None)

    def land(self, stage: Path, outdated: Iterable[str] = ()) -> list[Path]:
        """Move a stage's files into the folder, and take away the `outdated` ones."""
        files = {file: self.folder / file.relative_to(stage) for file in atomic.flushed(stage)}
        entered = {file: target for file, target in files.items() if _is_entered(target)}
        moved = {file: target for file, target in files.items() if file not in entered}
        with ExitStack() as stack:
            if moved and not self._is_held:
                stack.enter_context(atomic.locked(self.folder))
            for file, target in files.items():
                self._check(target, file)
            for file, target in list(moved.items()):
                if not self.force and ownership.may_be_corrected(target, file):
                    moved |= self._spare_copy(target, stage)
            gone = [self.folder / name for name in outdated if not _is_entered(self.folder / name)]
            # Were the run killed among the moves, an old note would make a new file look changed.
            for target in moved.values():
                self._notes.setdefault(target, ownership.noted(target))
                ownership.remember(target, "")
            self._moves += atomic.merge(moved, self.stage(), gone)
            for target in (files[file] for file in files if file in moved):
                ownership.remember(target)
        for file, target in entered.items():
            Path(os.path.realpath(target)).parent.mkdir(parents=True, exist_ok=True)
            with file.open("rb") as source, target.open("wb") as sink:
                shutil.copyfileobj(source, sink)
            ownership.remember(target)
        return list(files.values())

    def undo(self) -> None:
        """Put the folder back as it was."""
        for source, target in reversed(self._moves):
            target.replace(source)
        for target, note in self._notes.items():
            ownership.remember(target, note)
        _remove_empty({target.parent for target in self._notes} - {self.folder})

    def others(self, patterns: Iterable[str], own: Iterable[Path]) -> list[str]:
        """Those of our files that other runs left here."""
        found = {file for pattern in patterns for file in self.folder.glob(pattern)} - set(own)
        return sorted(
            file.relative_to(self.folder).as_posix()
            for file in found
            if atomic.PARTIAL_PREFIX not in str(file.relative_to(self.folder))
            and _identity(file) not in self._inputs
            and (ownership.is_as_written(file) or ownership.kind_of(file))
            and not ownership.is_a_result(file)
            and not ownership.objection(file)
        )

    def _check(self, target: Path, new: Path | None) -> None:
        if self.force:
            return
        is_input = _identity(target) in self._inputs
        if reason := "it is an input" if is_input else ownership.objection(target, new):
            raise InputError(
                f"{target} would be overwritten, and {reason}. "
                "Write elsewhere, or add --force (in Python, force=True)."
            )

    def _spare_copy(self, target: Path, stage: Path) -> dict[Path, Path]:
        names = (target.with_name(f"{target.name}.old{number or ''}") for number in count())
        spare = next(name for name in names if not os.path.lexists(name))
        self.spared.append(spare.name)
        return {Path(shutil.copy2(target, stage / spare.name)): spare}


def _is_entered(path: Path) -> bool:
    """Whether it is written into, since a new file in its place would cut it off."""
    return path.is_symlink() or ownership.is_a_stream(path)


def _identity(path: Path) -> tuple[int, int] | None:
    with suppress(OSError, ValueError):
        if path.is_file():
            return path.stat().st_dev, path.stat().st_ino
    return None


def _remove_empty(folders: Iterable[Path]) -> None:
    for folder in folders:
        with suppress(OSError):
            folder.rmdir()


def _clear_killed_runs(folder: Path) -> None:
    for stage in folder.glob(f"{_STAGE}*"):
        with suppress(OSError):
            descriptor = os.open(stage, os.O_RDONLY)
            try:
                fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
                shutil.rmtree(stage)
            finally:
                os.close(descriptor)
