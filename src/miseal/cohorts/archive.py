"""Unpacking a zip archive once, and again only where it changed."""

import json
import os
import shutil
import stat
import zipfile
import zlib
from contextlib import suppress
from pathlib import Path, PurePosixPath
from typing import Any

from miseal.base import windows
from miseal.base.atomic import PARTIAL_PREFIX, atomic_path, staged_folder
from miseal.base.errors import InputError
from miseal.base.locks import file_lock
from miseal.cohorts.folder import is_litter
from miseal.cohorts.member import key_of

FORMAT_VERSION = 1
MAX_UNPACKED_BYTES = 50 * 10**9
MAX_COMPRESSION = 200
"""No archive of prints shrinks this much; checked only above `_SMALL_BYTES`."""
_SMALL_BYTES = 10**9
_UTF8_FLAG = 0x800
_ENCRYPTED_FLAG = 0x1


def unpack(archive: Path, parent: Path) -> Path:
    """The folder under `parent` that holds the archive's files, and nothing else.

    A member that has not changed keeps its file and so its time, and its results stay valid.
    """
    folder = parent / key_of(archive.stem)
    record_path = parent / f"{folder.name}.unpacked.json"
    try:
        with zipfile.ZipFile(archive) as zipped:
            members = _members(archive, zipped)
            listing = {name: [info.file_size, info.CRC] for name, info in members.items()}
            wanted = {"format_version": FORMAT_VERSION, "members": listing}
            if _recorded(record_path) == wanted and not _stale(folder, listing, listing):
                return folder
            parent.mkdir(parents=True, exist_ok=True)
            # Jobs that start together unpack one after the other, and the later find nothing to do.
            with file_lock(record_path.with_suffix(".lock")):
                _update(zipped, members, folder, record_path, wanted)
    except (zipfile.BadZipFile, zlib.error, EOFError, UnicodeDecodeError):
        raise InputError(
            f"{archive}: the zip archive is truncated or damaged. Copy or download it again."
        ) from None
    except NotImplementedError:
        raise InputError(
            f"{archive}: its compression is not supported. Unpack it and give the folder."
        ) from None
    except OSError as error:
        raise InputError(
            f"{archive}: cannot be unpacked into {folder} ({error.strerror}). "
            "Unpack it yourself and give the folder."
        ) from None
    return folder


def _update(
    zipped: zipfile.ZipFile,
    members: dict[str, zipfile.ZipInfo],
    folder: Path,
    record_path: Path,
    wanted: dict[str, Any],
) -> None:
    before = _recorded(record_path).get("members", {})
    stale = _stale(folder, wanted["members"], before)
    folder.mkdir(exist_ok=True)
    for left_over in folder.glob(f"{PARTIAL_PREFIX}*"):
        shutil.rmtree(left_over, ignore_errors=True)
    with staged_folder(folder) as stage:
        for name in stale:
            (stage / name).parent.mkdir(parents=True, exist_ok=True)
            with zipped.open(members[name]) as source, (stage / name).open("wb") as target:
                shutil.copyfileobj(source, target)
        # Until the new record is written, an interruption must leave these members in doubt.
        _record(record_path, {**wanted, "members": before | dict.fromkeys(stale)})
        for name in before.keys() - members.keys():
            (folder / name).unlink(missing_ok=True)
            with suppress(OSError):
                os.removedirs((folder / name).parent)
    _record(record_path, wanted)


def _members(archive: Path, zipped: zipfile.ZipFile) -> dict[str, zipfile.ZipInfo]:
    """The files worth unpacking, by a name that cannot leave the folder."""
    members: dict[str, zipfile.ZipInfo] = {}
    for info in zipped.infolist():
        name = _decoded_name(info).replace("\\", "/")
        path = PurePosixPath(name)
        if path.is_absolute() or ".." in path.parts:
            raise InputError(
                f"{archive}: the member {name!r} points outside the archive. Make the archive anew."
            )
        if name.endswith("/") or not path.parts or any(is_litter(part) for part in path.parts):
            continue
        if any(map(windows.refuses_name, path.parts)):
            raise InputError(
                f"{archive}: Windows does not allow the name {name!r}. Rename that member."
            )
        if info.flag_bits & _ENCRYPTED_FLAG or stat.S_ISLNK(info.external_attr >> 16):
            raise InputError(
                f"{archive}: the member {name!r} is encrypted or a link. "
                "Unpack the archive yourself and give the folder."
            )
        members[str(path)] = info
    size = sum(info.file_size for info in members.values())
    if size > min(MAX_UNPACKED_BYTES, max(_SMALL_BYTES, MAX_COMPRESSION * archive.stat().st_size)):
        raise InputError(
            f"{archive}: it would unpack to {size / 1e9:.0f} GB. "
            "If that is right, unpack it yourself and give the folder."
        )
    return members


def _decoded_name(info: zipfile.ZipInfo) -> str:
    """macOS and Info-ZIP write UTF-8 names without saying so."""
    if not info.flag_bits & _UTF8_FLAG:
        with suppress(UnicodeError):
            return info.filename.encode("cp437").decode()
    return info.filename


def _stale(folder: Path, listing: dict[str, Any], before: dict[str, Any]) -> list[str]:
    def size_on_disk(name: str) -> int | None:
        try:
            return os.stat(f"{folder}/{name}").st_size  # noqa: PTH116  (thrice as fast)
        except OSError:
            return None

    return [n for n, new in listing.items() if before.get(n) != new or size_on_disk(n) != new[0]]


def _recorded(path: Path) -> dict[str, Any]:
    with suppress(OSError, ValueError):
        record = json.loads(path.read_bytes())
        if isinstance(record, dict) and record.get("format_version") == FORMAT_VERSION:
            return record
    return {}


def _record(path: Path, record: dict[str, Any]) -> None:
    with atomic_path(path) as temporary:
        temporary.write_text(json.dumps(record))
