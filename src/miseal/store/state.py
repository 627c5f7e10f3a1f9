"""The user's state folder, where miseal keeps notes between runs. Its size is bounded.

Nothing there is needed: without a note, a file is set aside and not replaced, or a print of an
interrupted batch is done again. So every failure to read or write is ignored.
"""

import hashlib
import os
import time
from contextlib import suppress
from pathlib import Path

from miseal.base import windows
from miseal.base.atomic import atomic_path
from miseal.base.errors import InputError

N_LOGS, MAX_LOG_BYTES = 16, 256_000
"""Notes are lines of a few logs. A full log loses its older half."""
MAX_FILES, MAX_AGE_DAYS = 10_000, 90
"""For the notes that are files of their own."""
_KEY_DIGITS = 24
_DAY_SECONDS = 24 * 3600


def state_folder() -> Path:
    """Without a home it lies under the null device, where nothing can be written."""
    homes = (
        os.environ.get("XDG_STATE_HOME", ""),
        os.environ.get("LOCALAPPDATA", "") if windows.IS_WINDOWS else "",
        os.path.expanduser("~/.local/state"),  # noqa: PTH111  (never raises)
    )
    return Path(next(filter(os.path.isabs, homes), os.devnull), "miseal")


def state_file(purpose: str, path: Path | str) -> Path:
    """The file for a note about `path` that is too long for a line."""
    key = _digest(path)
    return state_folder() / purpose / key[:2] / key[2:]


def write_note(subject: Path | str, text: str) -> None:
    """Note a short line of ASCII, in place of any earlier one about the subject."""
    if read_note(subject) == text:
        return
    log, key = _log_and_key(subject)
    with suppress(OSError, InputError):
        log.parent.mkdir(parents=True, exist_ok=True)
        with log.open("ab") as file:
            file.write(key + text.encode())
        if log.stat().st_size > MAX_LOG_BYTES:
            newer = log.read_bytes()[-MAX_LOG_BYTES // 2 :]
            with atomic_path(log) as temporary:
                temporary.write_bytes(newer)
        _sweep_once_a_day()


def read_note(subject: Path | str) -> str:
    """The last note about the subject, or nothing."""
    log, key = _log_and_key(subject)
    with suppress(OSError, ValueError):
        _, is_noted, rest = log.read_bytes().rpartition(key)
        return rest.partition(b"\n")[0].decode() if is_noted else ""
    return ""


def _log_and_key(subject: Path | str) -> tuple[Path, bytes]:
    """The key starts a new line, so that a line cut short by a full disk spoils no other."""
    digest = _digest(subject)[:_KEY_DIGITS]
    return state_folder() / "notes" / str(int(digest, 16) % N_LOGS), f"\n{digest} ".encode()


def _digest(subject: Path | str) -> str:
    return hashlib.sha256(os.fsencode(subject)).hexdigest()


def _sweep_once_a_day() -> None:
    """Remove the oldest of what `state_file` named, in this release or an earlier one."""
    stamp, now = state_folder() / "swept", time.time()
    if stamp.exists() and abs(now - stamp.stat().st_mtime) < _DAY_SECONDS:
        return
    stamp.touch()
    ages = {file: now - file.stat().st_mtime for file in state_folder().glob("*/??/*")}
    for position, file in enumerate(sorted(ages, key=ages.__getitem__)):
        if position >= MAX_FILES or ages[file] > MAX_AGE_DAYS * _DAY_SECONDS:
            with suppress(OSError):
                file.unlink()
                file.parent.rmdir()
