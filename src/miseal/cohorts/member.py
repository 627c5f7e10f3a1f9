"""One print of a cohort, and what follows from its name."""

import hashlib
import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from miseal.base import windows
from miseal.base.defaults import given
from miseal.base.settings import READING

MAX_KEY_LENGTH = 200
MOST_NAMED = 5
_SLUG_LENGTH = 40
_HASH_LENGTH = 8
_LATIN_1 = {0xDC00 + byte: byte for byte in range(0xA0, 0x100)}
_SAFE = re.compile(r"[A-Za-z0-9_-]+")
# Two digits at most, so that a camera's IMG_0001 and IMG_0002 are not taken for one finger.
_FINGER_IMPRESSION = re.compile(r"(.+)_[0-9]{1,2}")


@dataclass(frozen=True)
class Member:
    """A print's files. A field that is named after a setting overrides it."""

    name: str
    """The user's text, for tables and figures."""
    key: str
    """The name in a form that is safe in paths, wildcards and shells."""
    image: Path
    roi: Path | None = None
    minutiae: Path | None = None
    finger: str | None = None
    dpi: float | None = None
    roi_inside: str | None = None
    minutiae_origin: str | None = None
    angle_unit: str | None = None
    angle_sense: str | None = None
    size: str | None = None
    print: str | None = None
    view: int | None = None
    minutiae_axes: str | None = None
    minutiae_scale: str | None = None
    angle_zero: str | None = None
    person: str | None = None
    position: str | None = None
    """Which of the person's fingers it is, in the sheet's own words."""
    groups: Mapping[str, str] = field(default_factory=dict, compare=False)
    """The cells of the sheet's other columns."""

    @property
    def files(self) -> list[Path]:
        return [file for file in (self.image, self.roi, self.minutiae) if file is not None]

    @property
    def settings(self) -> dict[str, Any]:
        return given(**{name: getattr(self, name, None) for name in READING})


def clean_name(text: str) -> str:
    """The same text for a name whichever way a system spells its accents and spaces."""
    # A file name that is not UTF-8 arrives with surrogates, which no output could hold.
    text = text.translate(_LATIN_1)
    text = text.encode(errors="backslashreplace").decode()
    return unicodedata.normalize("NFC", text).replace("\N{NO-BREAK SPACE}", " ")


def key_of(name: str) -> str:
    """The name itself if it is safe, or else a slug and a hash. It depends on the name alone."""
    name = clean_name(name)
    if _SAFE.fullmatch(name) and len(name) <= MAX_KEY_LENGTH and not windows.refuses_name(name):
        return name
    plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    slug = "-".join(_SAFE.findall(plain))[:_SLUG_LENGTH].strip("-") or "print"
    return f"{slug}-{hashlib.sha256(name.encode()).hexdigest()[:_HASH_LENGTH]}"


def file_name(name: str) -> str:
    """The name of a print's output. A sample sheet's text must not lead out of the folder."""
    fits = "/" not in name and name.strip(".") and len(name.encode(errors="replace")) <= 250
    return name if fits and not windows.refuses_name(name) else key_of(name)


def listed(names: Sequence[str]) -> str:
    """The first few of them."""
    more = f" and {len(names) - MOST_NAMED} more" if len(names) > MOST_NAMED else ""
    return ", ".join(names[:MOST_NAMED]) + more


def finger_of(name: str) -> str | None:
    """The finger in a name of the form `<finger>_<impression>`."""
    match = _FINGER_IMPRESSION.fullmatch(name)
    return match[1] if match else None


Print = Member  # Its released name.
