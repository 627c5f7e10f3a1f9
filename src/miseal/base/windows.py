"""What Windows does differently. Read `windows.IS_WINDOWS` at each use, so tests can set it."""

import re
import sys

IS_WINDOWS = sys.platform == "win32"

_FORBIDDEN_IN_A_NAME = re.compile(r'[<>:"/\\|?*\x00-\x1f]|[. ]\Z')
_DEVICE = re.compile(r"(CON|PRN|AUX|NUL|(COM|LPT)[0-9¹²³]) *(\..*)?", re.IGNORECASE)


def refuses_name(name: str) -> bool:
    """Whether this is Windows, and no file can have the name there."""
    return IS_WINDOWS and bool(_FORBIDDEN_IN_A_NAME.search(name) or _DEVICE.fullmatch(name))
