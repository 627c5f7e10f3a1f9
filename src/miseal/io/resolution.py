"""A print's resolution: the setting, else a plausible tag, else 500 dpi."""

from pathlib import Path

from miseal.base.errors import InputError
from miseal.base.records import REFERENCE_DPI
from miseal.io.files import setting

PLAUSIBLE_TAGS = (250.0, 4800.0)
"""Lower tags, such as 72 and 96, are a program's default and say nothing of the scanner."""
ALLOWED_SETTINGS = (50.0, 10_000.0)
MAX_ASPECT = 1.02
CM_PER_INCH = 2.54
_USUAL_STEP = 50


def settle_dpi(
    path: Path, given: float | None, tag: tuple[float, float] | None
) -> tuple[float, str]:
    """The resolution, and a sentence on where it came from."""
    if given is not None:
        low, high = ALLOWED_SETTINGS
        if not low <= given <= high:
            raise InputError(
                f"{path}: {given:g} dpi is not a print's resolution. "
                f"Set {setting('dpi')} between {low:g} and {high:g}."
            )
        return float(given), f"Resolution: {given:g} dpi, from the setting."
    if tagged := plausible_dpi(path, tag):
        return tagged, f"Resolution: {tagged:g} dpi, from the file's tag."
    if tag and tag[0] > 1:
        reason = f"the file's tag of {tag[0]:.0f} dpi is not plausible for a print"
    else:
        reason = "the file states none"
    return REFERENCE_DPI, (
        f"Resolution: {REFERENCE_DPI:g} dpi assumed, since {reason}; "
        f"if that is wrong, set {setting('dpi')}."
    )


def plausible_dpi(path: Path, tag: tuple[float, float] | None) -> float | None:
    """The resolution that a tag (across, down) states, if a print can have it."""
    low, high = PLAUSIBLE_TAGS
    if tag is None or not all(low <= value <= high for value in tag):
        return None
    if max(tag) > MAX_ASPECT * min(tag):
        raise InputError(
            f"{path}: its pixels are not square ({tag[0]:.0f} x {tag[1]:.0f} dpi). "
            f"Resample it or, if the tag is wrong, set {setting('dpi')}."
        )
    dpi = (tag[0] + tag[1]) / 2
    # Files count whole pixels a centimetre or metre: 197 px/cm stands for 500 dpi.
    usual = _USUAL_STEP * round(dpi / _USUAL_STEP)
    return float(usual) if abs(dpi - usual) <= CM_PER_INCH / 2 else round(dpi, 1)
