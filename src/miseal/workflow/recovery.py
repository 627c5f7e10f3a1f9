"""Clearing what a killed run of the workflow left behind, but never while a run is alive.

Each run holds a system lock on a marker file and removes the file when it ends. The system lets go
of the lock however the run ends, so a marker that nobody holds is that of a killed run.
"""

import atexit
import fcntl
import hashlib
import os
import secrets
import shutil
import socket
from contextlib import suppress
from pathlib import Path

from miseal.base.atomic import PARTIAL_PREFIX
from miseal.workflow.snakemake_internals import LOCKS

RUNS = Path(".snakemake", "runs")


def take_over(outdir: Path) -> bool:
    """Mark this process as a run that writes to `outdir`, and say if it cleared a killed one."""
    folder = RUNS.absolute() / hashlib.sha256(os.fsencode(outdir)).hexdigest()[:16]
    # Some file systems have no locks. Snakemake's own then stays until `--unlock`.
    with suppress(OSError):
        own = _mark(folder)
        others = [marker for marker in folder.glob("*.run") if marker != own]
        if others and not any(map(_is_held, others)):
            return _clear(outdir, others)
    return False


def _mark(folder: Path) -> Path:
    folder.mkdir(parents=True, exist_ok=True)
    marker = folder / f"{socket.gethostname()}@{secrets.token_hex(6)}.run"
    # Held before it has its name, or another run could take it for dead. It is never closed.
    new = marker.with_suffix(".new")
    try:
        fcntl.flock(os.open(new, os.O_RDWR | os.O_CREAT, 0o666), fcntl.LOCK_EX)
        new.rename(marker)
    finally:
        new.unlink(missing_ok=True)
    atexit.register(marker.unlink, missing_ok=True)
    return marker


def _is_held(marker: Path) -> bool:
    with marker.open() as file:
        try:
            fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
        except BlockingIOError:
            return True
    return False


def _clear(outdir: Path, markers: list[Path]) -> bool:
    locks = [lock for lock in LOCKS.glob("*.lock") if _concerns(lock, outdir)]
    # Not every shared file system shows one host the locks of another.
    is_local = all(marker.name.rpartition("@")[0] == socket.gethostname() for marker in markers)
    if locks and not is_local:
        return False
    for lock in locks:
        lock.unlink(missing_ok=True)
    for partial in list(outdir.rglob(f"{PARTIAL_PREFIX}*")) if is_local else ():
        if partial.is_dir():
            shutil.rmtree(partial, ignore_errors=True)
        else:
            partial.unlink(missing_ok=True)
    for marker in markers:
        marker.unlink(missing_ok=True)
    return bool(locks)


def _concerns(lock: Path, outdir: Path) -> bool:
    """Whether it lists results of `outdir`. Runs on other folders keep their locks here too."""
    prefix = os.fsencode(outdir) + b"/"
    return any(line.startswith(prefix) for line in lock.read_bytes().splitlines())
