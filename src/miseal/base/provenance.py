"""Where prints and minutiae came from, and the sentence that says so under a figure or table."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple, Protocol

MARKED, EXTRACTED = "marked", "extracted automatically"


class Capture(NamedTuple):
    """How a print was taken, in the codes of ANSI/NIST-ITL; 0 where its file does not say."""

    finger_position: int = 0
    impression_type: int = 0


NO_CAPTURE = Capture()


class HasHistory(Protocol):
    """It may also have `corrected`, `revised` and `extractor`, as an analysed print does."""

    @property
    def marked(self) -> bool: ...


class Described(HasHistory, Protocol):
    """An analysed print, or a row of the table of prints."""

    @property
    def name(self) -> str: ...
    @property
    def synthetic(self) -> bool: ...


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


def minutiae_source(member: HasHistory) -> str:
    """How a print's minutiae came about. Records of the first release state only `marked`."""
    if getattr(member, "corrected", False):
        return "extracted and corrected by the user"
    if getattr(member, "revised", False):
        return "supplied and corrected by the user"
    if member.marked:
        return MARKED
    return EXTRACTED + (" by LEADER" if getattr(member, "extractor", "") == "leader" else "")
