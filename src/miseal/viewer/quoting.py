"""A command as a line to paste into this system's shell, in which a file's name stays a name."""

import re
import shlex
from collections.abc import Sequence

from miseal.base import windows

_BARE = re.compile(r"--[a-z-]+|-?\d[\d.]*|[\w./\\][\w./\\:-]*")
_QUOTES = "'\u2018\u2019\u201a\u201b"
_EXPANDED_IN_DOUBLE_QUOTES = re.compile('[$`%!"\u201c\u201d\u201e]')


def shell_line(words: Sequence[str]) -> str:
    """On Windows, the line suits both PowerShell and the Command Prompt wherever one line can."""
    if not windows.IS_WINDOWS:
        return shlex.join(words)
    if any(map(_EXPANDED_IN_DOUBLE_QUOTES.search, words)):
        # The Command Prompt, which would misread the quotes, refuses a line that starts with &.
        return f"& {' '.join(map(_for_powershell, words))}  # for PowerShell"
    return " ".join(map(_for_both, words))


def _for_both(word: str) -> str:
    # A backslash just before the closing quote would escape it.
    return word if _BARE.fullmatch(word) else '"' + re.sub(r"(\\+)\Z", r"\1\1", word) + '"'


def _for_powershell(word: str) -> str:
    return word if _BARE.fullmatch(word) else "'" + re.sub(f"([{_QUOTES}])", r"\1\1", word) + "'"
