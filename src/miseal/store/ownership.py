"""Which files are ours to replace: those that we wrote, and that nobody has changed since.

A file's checksum is noted in an extended attribute, which any user on any machine sees, and in
the user's state folder, for the editors and file systems that drop those. So results hold nothing
but results. A file without a note, which a release wrote or someone copied, is judged by content.
"""

import csv
import hashlib
import os
import re
import secrets
import stat
from contextlib import suppress
from pathlib import Path

from miseal.base.atomic import PARTIAL_PREFIX

NOT_OURS, CHANGED = "miseal did not write it", "it was changed after miseal wrote it"
READ_ONLY = "it is read-only"
MARKS, LABELS, PICTURE = "minutiae", "labels", "picture"
_KINDS = {
    LABELS: rb"\A[^\r\n]*,p_necessary,note(,p_forced,p_chance)?\n",
    "prints": rb"\A(name,usable,[^\r\n]*,reason|key,name,finger,usable,[^\r\n]*,basis)\n",
    "scores": rb"\Aa,b,score\n",
    "ranking": rb"\Aprobe,reference,rank,log10_lr,[^\r\n]*\n",
    MARKS: rb"\Ax,y,angle(,[^\r\n]*)?\n",
    PICTURE: rb"\A\x89PNG[\s\S]{,99}Software\0Matplotlib",
    "page": rb"\A<!doctype html>[\s\S]*? \xc2\xb7 miseal</title>",
    "fields": rb"\APK\x03\x04[\s\S]{26}format_version\.npy",
    "draws": rb"\A\x89HDF(?=[\s\S]*inference_library)(?=[\s\S]*miseal)",
    "document": rb'\A\{(?=[\s\S]*\n "(n_points|usable|log10_lr|share_random)": )'
    rb'[\s\S]*\n "format_version": ',
}
_DESCRIBED_BY = {
    "labels.csv": "summary.json",
    "overview.png": "summary.json",
    "pairs.csv": "weight.json",
    "pairs.png": "weight.json",
}
"""Files that others could have written alike, and the document of ours that must lie beside."""
# An extractor gives all digits, which no one who marks or corrects a minutia does.
_EXTRACTED = re.compile(
    rb"x,y,angle,type,quality\n"
    rb"((-?\d+\.(5|25|75|\d{5,}),){2}\d\.\d{9,}(e-\d+)?,(ending|bifurcation),[\d.e-]+\n)*"
)
EXACT_DIGITS = 10
"""Releases and processors differ beyond these."""
_HEAD_BYTES = 200_000
_ATTRIBUTE = "user.miseal"
LABELS_SEAL = "SHA-256 of labels.csv: "
"""In the draws, which go wherever the labels are copied."""


def state_file(purpose: str, path: Path | str) -> Path:
    """Where something is noted about a path. Without a home, nothing can be written there."""
    homes = os.environ.get("XDG_STATE_HOME", ""), os.path.expanduser("~/.local/state")  # noqa: PTH111
    key = hashlib.sha256(os.fsencode(path)).hexdigest()
    return Path(next(filter(os.path.isabs, homes), os.devnull), "miseal", purpose, key[:2], key[2:])


def checksum(path: Path) -> str:
    """Empty for what cannot be read, or would be used up by reading."""
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest()
    return ""


def remember(path: Path, content: str | None = None) -> None:
    """Note the file's checksum, or another. If that fails, its content must speak for it later."""
    if PARTIAL_PREFIX in str(path):
        return
    if content is None and (content := checksum(path)):
        _set_attribute(path, content)
        if not _attribute(folder := Path(os.path.realpath(path)).parent):
            _set_attribute(folder, secrets.token_hex(16))
    with suppress(OSError):
        (note := _note_of(path)).parent.mkdir(parents=True, exist_ok=True)
        note.write_text(content or "")


def noted(path: Path) -> str:
    found = _attribute(path)
    with suppress(OSError, ValueError):
        found = found or _note_of(path).read_text()
    if not found and path.name == "labels.csv" and kind_of(draws := path.with_name("posterior.nc")):
        found = draws.read_bytes().partition(LABELS_SEAL.encode())[2][:64].decode("latin-1")
    return found


def _note_of(path: Path) -> Path:
    """A folder that has a mark takes its notes along, and a new one of its name has none."""
    real = Path(os.path.realpath(path))
    return state_file("written", Path(_attribute(real.parent) or real.parent, real.name))


# Python has no extended attributes on macOS.
def _attribute(path: Path) -> str:
    with suppress(OSError, ValueError, AttributeError):
        return os.getxattr(path, _ATTRIBUTE).decode()
    return ""


def _set_attribute(path: Path, text: str) -> None:
    with suppress(OSError, AttributeError):
        os.setxattr(path, _ATTRIBUTE, text.encode())


def is_as_written(path: Path) -> bool | None:
    """None if nothing is noted."""
    return content == checksum(path) if (content := noted(path)) else None


def kind_of(path: Path) -> str | None:
    """Which of our outputs the file looks like."""
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                head = file.read(_HEAD_BYTES)
            return next((kind for kind, mark in _KINDS.items() if re.match(mark, head)), None)
    return None


def is_a_result(path: Path) -> bool:
    """Whether a file among the user's prints is a picture or table of our results, and no print."""
    if path.name in _DESCRIBED_BY and path.suffix == ".png":
        return kind_of(path) == PICTURE
    return path.suffix == ".csv" and kind_of(path) not in (None, MARKS)


def is_a_stream(path: Path) -> bool:
    return path.is_fifo() or path.is_char_device()


def objection(old: Path, new: Path | None = None) -> str:
    """Why `old` must not be replaced, if there is a reason; `new` would take its place."""
    if not old.exists() or old.is_dir() or is_a_stream(old):
        return ""
    if not old.stat().st_mode & stat.S_IWUSR:
        return READ_ONLY
    if old.is_file() and (not old.stat().st_size or (new and checksum(old) == checksum(new))):
        return ""
    as_written, kind = is_as_written(old), kind_of(old)
    if as_written is False:
        return CHANGED
    if new and (kind or as_written) and kind != kind_of(new):
        return "it holds something else" + f" ({kind})" * bool(kind)
    if as_written:
        return ""
    if kind == MARKS:
        return _objection_to_marks(old, new)
    if beside := _DESCRIBED_BY.get(old.name):
        return _objection_beside(old, kind, old.with_name(beside))
    return NOT_OURS if kind in (None, LABELS, PICTURE) else ""


def may_be_corrected(old: Path, new: Path) -> bool:
    """Whether these are marks that only look like ours. A deleted row would leave no trace."""
    return is_as_written(old) is None and kind_of(old) == MARKS and _rows(old) != _rows(new)


def _objection_to_marks(old: Path, new: Path | None) -> str:
    if not _EXTRACTED.fullmatch(old.read_bytes()):
        return NOT_OURS
    # A further row with all its digits is one that the extractor no longer finds.
    if new is None or _rows(old) >= _rows(new):
        return ""
    # Another setting or extractor shifts many minutiae a little, and a person a few by much.
    same, near = (len(_rows(old, digits) & _rows(new, digits)) for digits in (EXACT_DIGITS, 2))
    return CHANGED if 0 < same == near else ""


def _rows(table: Path, digits: int = EXACT_DIGITS) -> set[bytes]:
    text = re.sub(rb"\d+\.\d+", lambda at: b"%.*f" % (digits, float(at[0])), table.read_bytes())
    return set(text.splitlines()[1:])


def _objection_beside(old: Path, kind: str | None, document: Path) -> str:
    if kind_of(document) != "document" or (kind is None and old.name != "pairs.csv"):
        return NOT_OURS
    if kind == LABELS:
        with old.open(encoding="utf-8", errors="replace", newline="") as file, suppress(csv.Error):
            count = sum(1 for _ in csv.reader(file)) - 1
            if f'\n "n_points": {count},'.encode() not in document.read_bytes():
                return CHANGED
    return ""
