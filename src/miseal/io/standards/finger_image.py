"""A finger's image as ISO 19794 and ANSI/NIST-ITL both describe it."""

from dataclasses import dataclass

from miseal.base.provenance import Capture

CM_PER_INCH = 2.54
LATENT_IMPRESSIONS = (*range(4, 8), *range(12, 16), *range(32, 40))
_FINGERS = ("thumb", "index", "middle", "ring", "little")
_SINGLE = [f"{hand} {finger}" for hand in ("right", "left") for finger in _FINGERS]
_PLAIN = ["right thumb", "left thumb", "right four fingers", "left four fingers", "thumbs"]
_POSITIONS = {
    **dict(enumerate([*_SINGLE, *(f"plain {name}" for name in _PLAIN)], 1)),
    **dict.fromkeys(range(20, 39), "palm"),
}


@dataclass(frozen=True)
class FingerImage:
    """What a record states, and its data still encoded."""

    capture: Capture
    size: tuple[int, int]
    resolution: tuple[float, float] | None
    depth: int
    compressed: bool
    data: memoryview
    link: int = 0
    """In an ANSI/NIST file, the number that the record of its minutiae also has."""
    latent: bool = False
    aspect: float = 1.0
    """Pixels across to pixels down a unit of length, where no unit is stated."""
    inverted: bool = False
    """Whether 0 is white."""
    refusal: str = ""
    """Why it cannot be decoded, if its header shows that."""

    @property
    def label(self) -> str:
        return position_name(self.capture.finger_position)


def position_name(code: int) -> str:
    """Such as "right index"; empty for an unknown finger."""
    return _POSITIONS.get(code, "")


def dots_an_inch(unit: float, across: float, down: float) -> tuple[float, float] | None:
    """The unit is 1 for inches and 2 for centimetres; any other states no scale."""
    per_inch = {1.0: 1.0, 2.0: CM_PER_INCH}.get(unit)
    return (across * per_inch, down * per_inch) if per_inch and across and down else None
