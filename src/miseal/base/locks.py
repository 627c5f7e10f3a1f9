"""Locks on files, which the system releases however a process ends.

Unlike a lock on a folder, a lock on a file exists on Windows and holds across NFS clients.
"""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

POLL_SECONDS = 0.02


class LockTakenError(Exception):
    """Another process still held the lock when the wait ended."""


@contextmanager
def file_lock(path: Path, wait_seconds: float | None = None) -> Iterator[bool]:
    """Hold a lock on `path`, a file that exists only for that long. By default, wait for ever.

    Gives False, and goes on without the lock, where the file system cannot lock or be written.
    """
    import filelock

    # Whoever shares the folder must be able to wait for the lock.
    lock, is_ours = filelock.FileLock(path, mode=0o666), True
    with ExitStack() as stack:
        try:
            lock.acquire(-1 if wait_seconds is None else wait_seconds, POLL_SECONDS)
        except filelock.Timeout:
            raise LockTakenError(path) from None
        except OSError as error:
            is_ours = not isinstance(error, PermissionError)
        stack.callback(lock.release)
        # The other kinds of lock remove their own file. Whoever waits for this one sees that it
        # was removed, and makes a new one.
        if is_ours and isinstance(lock, filelock.UnixFileLock):
            stack.callback(_remove, path)
        yield lock.is_locked


def _remove(path: Path) -> None:
    with suppress(OSError):
        path.unlink()
