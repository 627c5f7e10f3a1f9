"""The resolution that a file's header states, across and down."""

from pathlib import Path

from miseal.base.errors import InputError
from miseal.io.files import setting
from miseal.io.standards.finger_image import CM_PER_INCH

PLAUSIBLE_TAGS = (250.0, 4800.0)
"""Lower tags, such as 72 and 96, are a program's default and say nothing of the scanner."""
LOWEST_TAG = 120.0
"""Below this, not even ridges that agree with a tag make it believable."""
MAX_ASPECT, MAX_STRETCH = 1.02, 4.0
"""Between these ratios of the two resolutions, pixels are made square."""
_USUAL_STEP = 50


def plausible_dpi(
    path: Path, tag: tuple[float, float] | None, lowest: float = PLAUSIBLE_TAGS[0]
) -> float | None:
    """The resolution that a tag (across, down) states, if a print can have it."""
    if tag is None or not all(lowest <= value <= PLAUSIBLE_TAGS[1] for value in tag):
        return None
    if max(tag) > MAX_ASPECT * min(tag):
        if min(tag) < PLAUSIBLE_TAGS[0]:
            return None
        raise InputError(
            f"{path}: its pixels are not square ({tag[0]:.0f} x {tag[1]:.0f} dpi). "
            f"Resample it or, if the tag is wrong, set {setting('dpi')}."
        )
    dpi = (tag[0] + tag[1]) / 2
    # Files count whole pixels a centimetre or metre: 197 px/cm stands for 500 dpi.
    usual = _USUAL_STEP * round(dpi / _USUAL_STEP)
    return float(usual) if abs(dpi - usual) <= CM_PER_INCH / 2 else round(dpi, 1)


def stretch_of(tag: tuple[float, float] | None, aspect: float = 1.0) -> tuple[float, float]:
    """The enlargements across and down that make pixels square, of which one is 1.

    `aspect` is the ratio of the two resolutions, where no `tag` states them.
    """
    if tag is not None and all(LOWEST_TAG <= value <= PLAUSIBLE_TAGS[1] for value in tag):
        aspect = tag[0] / tag[1]
    if not aspect > 0 or not MAX_ASPECT < max(aspect, 1 / aspect) <= MAX_STRETCH:
        return 1.0, 1.0
    return max(1 / aspect, 1.0), max(aspect, 1.0)


def squared(tag: tuple[float, float] | None) -> tuple[float, float] | None:
    """The tag after `stretch_of`."""
    return tag if tag is None or stretch_of(tag) == (1, 1) else (max(tag), max(tag))
