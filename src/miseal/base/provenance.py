"""The sentence that says what a figure or table rests on."""

from collections import Counter
from collections.abc import Iterable
from typing import Protocol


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
        return f"{which}; minutiae {' and '.join(f'{s} in {n}' for s, n in sources.items())}."
    return f"{which}; minutiae {next(iter(sources), 'none')}."


def minutiae_source(member: Described) -> str:
    """How a print's minutiae came about. Records of the first release state only `marked`."""
    if getattr(member, "corrected", False):
        return "extracted and corrected by the user"
    if member.marked:
        return "marked (supplied by the user)"
    return f"extracted automatically ({getattr(member, 'extractor', 'phase')} extractor)"
