"""Which prints a run goes on without, and whether that is known before the run starts."""

import hashlib
import json
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from miseal.base.errors import MisealError
from miseal.store.documents import read_document


@dataclass(frozen=True)
class LeftOut:
    """The prints' keys, as the rule `roster` lists them."""

    unusable: frozenset[str] = frozenset()
    unreadable: frozenset[str] = frozenset()
    """Those with marks but no readable ridges, which only the signed model can judge."""


def read_left_out(file: Path) -> LeftOut:
    listed = read_document(file)
    return LeftOut(frozenset(listed["keys"]), frozenset(listed.get("unreadable", ())))


def origin_of(files: Iterable[Path], settings: Any) -> str:
    """A digest of all that decides which prints are usable: their files, settings and code."""
    states = [
        (state.st_size, state.st_mtime_ns) for state in map(Path.stat, filter(Path.exists, files))
    ]
    text = json.dumps([states, settings], sort_keys=True, default=str)
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def is_current(file: Path, origin: str) -> bool:
    """Whether an earlier run has made the list, from the same origin."""
    with suppress(MisealError, OSError):
        return bool(read_document(file).get("origin") == origin)
    return False
