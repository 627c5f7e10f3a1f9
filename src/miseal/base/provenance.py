"""The sentence that says what a figure or table rests on."""

from collections import Counter
from collections.abc import Iterable
from typing import Protocol

MARKED, EXTRACTED = "marked", "extracted automatically"


class Described(Protocol):
    """An analysed print, or a row of the table of prints."""

    @property
    def name(self) -> str: ...
    @property
    def synthetic(self) -> bool: ...
    @property
    def marked(self) -> bool: ...


def describe(prints: Iterable[Described], cohort: str | None = None) -> str:
    """Which prints, whether they are synthetic, and whether minutiae were marked or extracted."""
    members = list(prints)
    count = len(members)
    synthetic = sum(bool(member.synthetic) for member in members)
    kinds = [
        f"{n} {kind}" for kind, n in (("real", count - synthetic), ("synthetic", synthetic)) if n
    ]
    which = f"{' and '.join(kinds) or 'No'} print{'' if count == 1 else 's'}"
    if 0 < count <= 2:
        which += f" ({', '.join(member.name for member in members)})"
    if cohort is not None:
        which += f", cohort {cohort}"
    sources = Counter(map(minutiae_source, members))
    if len(sources) > 1:
        source = " and ".join(f"{name} in {n}" for name, n in sorted(sources.items(), reverse=True))
    else:
        source = next(iter(sources), EXTRACTED).replace(MARKED, f"{MARKED} (supplied by the user)")
    return f"{which}; minutiae {source}."


def minutiae_source(member: Described) -> str:
    """How a print's minutiae came about. Records of the first release state only `marked`."""
    if getattr(member, "corrected", False):
        return "extracted and corrected by the user"
    if getattr(member, "revised", False):
        return "supplied and corrected by the user"
    if member.marked:
        return MARKED
    return EXTRACTED + (" by LEADER" if getattr(member, "extractor", "") == "leader" else "")
