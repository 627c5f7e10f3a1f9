"""The sentence that says what a figure or table rests on."""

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
    marked = sum(bool(member.marked) for member in members)
    kinds = [
        f"{n} {kind}" for kind, n in (("real", count - synthetic), ("synthetic", synthetic)) if n
    ]
    which = f"{' and '.join(kinds) or 'No'} print{'' if count == 1 else 's'}"
    if 0 < count <= 2:
        which += f" ({', '.join(member.name for member in members)})"
    if cohort is not None:
        which += f", cohort {cohort}"
    if marked in (0, count):
        source = "marked (supplied by the user)" if marked else "extracted automatically"
    else:
        source = f"marked in {marked} and extracted automatically in {count - marked}"
    return f"{which}; minutiae {source}."
