"""Output that appears whole or not at all."""

import errno
import os
import secrets
import shutil
import time
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from miseal.base import windows
from miseal.base.errors import InputError
from miseal.base.locks import LockTakenError, file_lock

PARTIAL_PREFIX = ".partial-"
PATIENCE_SECONDS = 5
RETRY_SECONDS = (0.05, 0.2, 0.5, 1.0)
"""On Windows, a virus scanner or an indexer holds each new file open for a moment."""
_FULL = "the disk is full. Free some space, or write elsewhere, and run again"
_FORBIDDEN = "writing there is not permitted. Choose another place"
_IN_THE_WAY = "a file stands where a folder must be. Move it or choose another place"
_CAUSES = {
    errno.ENOSPC: _FULL,
    errno.EDQUOT: _FULL,
    errno.EFBIG: "the file is larger than the disk or your limits allow. Write elsewhere",
    errno.EACCES: _FORBIDDEN,
    errno.EPERM: _FORBIDDEN,
    errno.EROFS: _FORBIDDEN,
    errno.EEXIST: _IN_THE_WAY,
    errno.ENOTDIR: _IN_THE_WAY,
    errno.EISDIR: "a folder has that name. Move it or choose another name",
    errno.ELOOP: "its links lead in a loop. Remove them or choose another place",
    errno.ENAMETOOLONG: "the name is too long. Choose a shorter one",
}
_WINDOWS_CAUSES = {
    5: "it is open in another program, or protected. Close it, or choose another place",
    32: "it is open in another program. Close it there, and run again",
    123: "Windows does not allow that name. Choose another",
    206: "the path is too long for Windows. Choose a folder with a shorter path",
}
"""By `winerror`, which tells apart what `errno` does not."""


@contextmanager
def atomic_path(path: Path | str) -> Iterator[Path]:
    """A temporary sibling of `path`, with its suffix, which becomes `path` if the block ends."""
    path = Path(path)
    temporary = path.with_name(_temporary_name() + path.suffix)
    with explained(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            yield temporary
            _flush(temporary)
            move(temporary, path)
        finally:
            with suppress(OSError):
                temporary.unlink()


@contextmanager
def staged_folder(path: Path | str) -> Iterator[Path]:
    """An empty folder whose files all move into `path` if the block ends, and otherwise none.

    Files of the same name are replaced and other files in `path` are left alone.
    """
    path = Path(path)
    with explained(path):
        if path.exists() and not path.is_dir():
            raise OSError(errno.ENOTDIR, os.strerror(errno.ENOTDIR))
        # The nearest existing folder is on the right file system, and a failure leaves no new one.
        target = Path(os.path.realpath(path))
        home = next(folder for folder in (target, *target.parents) if folder.exists())
        work = home / _temporary_name()
        try:
            (stage := work / "new").mkdir(parents=True)
            yield stage
            files = {file: target / file.relative_to(stage) for file in flushed(stage)}
            target.parent.mkdir(parents=True, exist_ok=True)
            with suppress(OSError):
                if not target.exists():
                    stage.rename(target)
            # Another run may have made the folder this moment.
            if stage.exists():
                target.mkdir(exist_ok=True)
                with locked(target):
                    merge(files, work)
        finally:
            shutil.rmtree(work, ignore_errors=True)


def flushed(stage: Path) -> list[Path]:
    """The files within, once they are on the disk."""
    files = sorted(file for file in stage.rglob("*") if file.is_file())
    for file in files:
        _flush(file)
    return files


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Keep other processes from locking the folder, where the file system can do that."""
    with ExitStack() as stack:
        try:
            stack.enter_context(file_lock(folder / f"{PARTIAL_PREFIX}lock", PATIENCE_SECONDS))
        except LockTakenError:
            raise InputError(
                f"{folder}: another run is writing to it. Wait for that, or write elsewhere."
            ) from None
        yield


def merge(
    targets: dict[Path, Path], keep: Path, gone: Iterable[Path] = ()
) -> list[tuple[Path, Path]]:
    """Move each file to its target, and the old and `gone` ones to `keep`, and give the moves.

    After a failure, what was there is put back.
    """
    for target in targets.values():
        if target.is_dir():
            raise InputError(f"{target}: cannot be written: {_CAUSES[errno.EISDIR]}.")
        target.parent.mkdir(parents=True, exist_ok=True)
    # Old files all leave first, so that not even a kill can mix two runs' results.
    moves = [
        (old, keep / str(i)) for i, old in enumerate([*gone, *targets.values()]) if old.is_file()
    ]
    done = []
    try:
        for source, target in [*moves, *targets.items()]:
            with explained(source if target.parent == keep else target):
                move(source, target)
            done.append((source, target))
    except BaseException:
        for source, target in reversed(done):
            move(target, source)
        raise
    return done


def move(source: Path, target: Path) -> None:
    """Rename a file, in place of any that has the new name."""
    for pause in RETRY_SECONDS if windows.IS_WINDOWS else ():
        with suppress(PermissionError):
            source.replace(target)
            return
        time.sleep(pause)
    source.replace(target)


def _temporary_name() -> str:
    return PARTIAL_PREFIX + secrets.token_hex(6)


def _flush(path: Path) -> None:
    """Network file systems report a full disk only when asked to synchronise."""
    # Windows synchronises only a file that is open for writing.
    descriptor = os.open(path, os.O_RDWR if windows.IS_WINDOWS else os.O_RDONLY)
    try:
        os.fsync(descriptor)
    except OSError as error:
        if error.errno not in (errno.EINVAL, errno.EBADF, errno.ENOTSUP):
            raise
    finally:
        os.close(descriptor)


@contextmanager
def explained(path: Path) -> Iterator[None]:
    """Turn a failure to write `path` into an error that names its cause and cure."""
    try:
        yield
    except OSError as error:
        known = _WINDOWS_CAUSES.get(getattr(error, "winerror", 0)) or _CAUSES.get(error.errno or 0)
        if known is None:
            raise
        raise InputError(f"{path}: cannot be written: {known}.") from error
    except InputError as error:
        # A writer within the block knows only the temporary name, which means nothing to the user.
        if isinstance(cause := error.__cause__, OSError) and PARTIAL_PREFIX in str(error):
            with explained(path):
                raise cause from None
        raise
