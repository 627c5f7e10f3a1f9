"""What may be done with a file that stands where a result is to go.

- A file that is provably as miseal wrote it is replaced.
- A file that looks like that result, but is not provably unchanged, is set aside.
- Any other file is left alone, and the result is refused.

The proof is a checksum. It is noted in an extended attribute, which any user on any machine sees,
and in the user's state folder, for the systems, editors and copies that have no such attributes.
"""

import hashlib
import os
import re
import secrets
import stat
from contextlib import suppress
from pathlib import Path

from miseal.base.atomic import PARTIAL_PREFIX
from miseal.store import state
from miseal.store.output_kinds import INPUT_KINDS, MARKS, PICTURE, columns_of, kind_of

NOT_OURS, CHANGED = "miseal did not write it", "it was changed after miseal wrote it"
UNPROVEN = "it may have been changed after miseal wrote it"
READ_ONLY = "it is read-only"
REASONS_TO_SET_ASIDE = (CHANGED, UNPROVEN)
LABELS_SEAL = "SHA-256 of labels.csv: "
"""In the draws, which go wherever the labels are copied."""
_ATTRIBUTE = "user.miseal"
_OUR_PICTURES = ("overview.png", "pairs.png")
_SET_ASIDE = re.compile(r".+\.\w+\.old\d*")


def checksum(path: Path) -> str:
    """Empty for what cannot be read, or would be used up by reading."""
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest()
    return ""


def objection(old: Path, new: Path | None = None) -> str:
    """Why `old` must not simply be replaced, if there is a reason. `new` would take its place."""
    if not old.exists() or old.is_dir() or is_a_stream(old):
        return ""
    if not old.stat().st_mode & stat.S_IWUSR:
        return READ_ONLY
    if old.is_file() and (not old.stat().st_size or (new and checksum(old) == checksum(new))):
        return ""
    as_written, kind = is_as_written(old), kind_of(old)
    if new and (kind or as_written) and kind != kind_of(new):
        return "it holds something else" + f" ({kind})" * bool(kind)
    if as_written is not None:
        return "" if as_written else CHANGED
    # Anyone's minutiae have x, y and angle. Ours also have the other columns that we would write.
    if kind is None or (kind == MARKS and new and not columns_of(new) <= columns_of(old)):
        return NOT_OURS
    return UNPROVEN


def is_as_written(path: Path) -> bool | None:
    """Whether the file is as miseal wrote it. None if nothing shows that miseal ever wrote it."""
    if not (content := checksum(path)):
        return False if noted(path) else None
    if (written := noted(path)) == content or state.read_note(_copy_of(path, content)):
        return True
    return False if written else None


def remember(path: Path, content: str | None = None) -> None:
    """Note that miseal has just written the file. `content` is a checksum to note instead."""
    if PARTIAL_PREFIX in str(path):
        return
    if content is None and (content := checksum(path)):
        _set_attribute(path, content)
        if not _attribute(folder := Path(os.path.realpath(path)).parent):
            _set_attribute(folder, secrets.token_hex(16))
        # Minutiae that we merely converted can equal the user's original, which is not ours.
        if kind_of(path) not in (None, *INPUT_KINDS):
            state.write_note(_copy_of(path, content), "ours")
    state.write_note(_place_of(path), content or "")
    with suppress(OSError):
        _note_of_an_earlier_release(path).unlink()


def noted(path: Path) -> str:
    """The checksum of what miseal last wrote at this path, if that is known."""
    content = _attribute(path) or state.read_note(_place_of(path))
    with suppress(OSError, ValueError):
        content = content or _note_of_an_earlier_release(path).read_text("ascii")
    draws = path.with_name("posterior.nc")
    if not content and path.name == "labels.csv" and kind_of(draws):
        content = draws.read_bytes().partition(LABELS_SEAL.encode())[2][:64].decode("latin-1")
    return content


def is_a_result(path: Path) -> bool:
    """Whether a file among the user's prints is one of our results, or was set aside."""
    if path.name in _OUR_PICTURES:
        return kind_of(path) == PICTURE
    return was_set_aside(path) or (
        path.suffix == ".csv" and kind_of(path) not in (None, *INPUT_KINDS)
    )


def was_set_aside(path: Path) -> bool:
    return bool(_SET_ASIDE.fullmatch(path.name)) and kind_of(path) is not None


def is_a_stream(path: Path) -> bool:
    return path.is_fifo() or path.is_char_device()


def _place_of(path: Path) -> Path:
    """A folder with an attribute takes its notes along, and a new one of its name has none."""
    real = Path(os.path.realpath(path))
    return Path(_attribute(real.parent) or real.parent, real.name)


def _copy_of(path: Path, content: str) -> str:
    """The subject of a note that holds wherever the file is copied or moved."""
    return f"{content} {path.name}"


def _note_of_an_earlier_release(path: Path) -> Path:
    return state.state_file("written", _place_of(path))


# Python has extended attributes only on Linux.
def _attribute(path: Path) -> str:
    with suppress(OSError, ValueError, AttributeError):
        return os.getxattr(path, _ATTRIBUTE).decode()
    return ""


def _set_attribute(path: Path, text: str) -> None:
    with suppress(OSError, AttributeError):
        os.setxattr(path, _ATTRIBUTE, text.encode())
