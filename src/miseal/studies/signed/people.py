"""The independent units of a study: one impression a finger, and people where names give them."""

import re
from collections.abc import Mapping

NAMINGS = (r"(\d{3})(?:0[1-9]|10)", r"(?:print )?(\d+)__[MF]_(?:Left|Right)_\w+")
"""A person, then a finger: as MINEX names them, and as SOCOFing does."""


def first_impressions(fingers: Mapping[str, str]) -> list[str]:
    """The key of each finger's first print."""
    firsts: dict[str, str] = {}
    for key, finger in fingers.items():
        firsts.setdefault(finger, key)
    return list(firsts.values())


def people_of(fingers: Mapping[str, str]) -> dict[str, str]:
    """Each print's person if all fingers are named in one known way, and otherwise its finger."""
    for naming in NAMINGS:
        matches = {key: re.fullmatch(naming, finger) for key, finger in fingers.items()}
        if all(matches.values()):
            return {key: match[1] for key, match in matches.items() if match}
    return dict(fingers)
