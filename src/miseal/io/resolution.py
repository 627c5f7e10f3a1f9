"""A print's resolution: the setting, else what its files state and its ridges allow."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from miseal.base.errors import InputError
from miseal.base.records import REFERENCE_DPI
from miseal.io.files import setting
from miseal.io.standards.finger_image import CM_PER_INCH
from miseal.prints.checks import TYPICAL_SPACING

PLAUSIBLE_TAGS = (250.0, 4800.0)
"""Lower tags, such as 72 and 96, are a program's default and say nothing of the scanner."""
ALLOWED_SETTINGS = (50.0, 10_000.0)
MAX_ASPECT, MAX_STRETCH = 1.02, 4.0
"""Between these ratios of the two resolutions, pixels are made square."""
_USUAL_STEP = 50

LOWEST_TAG = 120.0
"""With ridges to bear it out, a tag counts from here on."""
HIGHEST_DEFAULT_TAG = 360.0
"""Cameras and programs write tags up to this whatever the scale."""

# Ridge spacings in pixels at 500 dpi, under which a resolution is believed.
USUAL_SPACING = (6.0, 12.5)
TAGGED_SPACING = (4.8, 15.0)
"""From a toddler's to the coarsest."""
RECORDED_SPACING = (3.3, 16.0)
"""From a newborn's: a biometric record states its resolution on purpose."""
UNSTATED_SPACING = (6.0, 13.0)
ROUND_RESOLUTIONS = {1000: 0.2, 250: 0.12, 1500: 0.15, 2000: 0.15}
"""An estimate within this share of one is taken for it, since fingers differ as much."""
PLACES = {
    "field": "the record's field",
    "template": "the template's field",
    "tag": "the file's tag",
    "comment": "the file's tag",
}


class Statement(NamedTuple):
    """A resolution (across, down) that a file states; `place` is a key of `PLACES`."""

    place: str
    tag: tuple[float, float] | None


class Resolution(NamedTuple):
    dpi: float
    source: str
    """One of "set", "stated", "assumed" and "ridges"."""
    note: str
    warnings: tuple[str, ...] = ()


def weigh_dpi(
    path: Path, given: float | None, statements: Sequence[Statement], spacing: float | None
) -> Resolution:
    """The resolution of a print whose ridges are `spacing` pixels apart, if that is known.

    `statements` are in the order of trust.
    """
    if given is not None:
        return Resolution(
            _checked(path, given), "set", f"Resolution: {given:g} dpi, from the setting."
        )
    lowest = PLAUSIBLE_TAGS[0] if spacing is None else LOWEST_TAG
    stated = [
        (place, dpi) for place, tag in statements if (dpi := plausible_dpi(path, tag, lowest))
    ]
    believed = [one for one in stated if _allows(spacing, one[1], USUAL_SPACING)]
    believed += [one for one in stated if _allows(spacing, one[1], _believable_spacing(*one))]
    if believed:
        place, dpi = believed[0]
        others = [one for one in stated if not 1 / MAX_ASPECT <= one[1] / dpi <= MAX_ASPECT]
        dissent = f", and not the {_listed(others)}" if others else ""
        return Resolution(dpi, "stated", f"Resolution: {dpi:g} dpi, from {PLACES[place]}{dissent}.")

    cure = f"if that is wrong, set {setting('dpi')}."
    if stated:
        reason = f"ridges {spacing:.1f} pixels apart rule out the {_listed(stated)}"
    elif tags := [tag[0] for _, tag in statements if tag and tag[0] > 1]:
        reason = f"the file's tag of {tags[0]:.0f} dpi is not plausible for a print"
    else:
        reason = "the file states none"
    if spacing is None or _allows(spacing, REFERENCE_DPI, UNSTATED_SPACING):
        dpi, source, how = REFERENCE_DPI, "assumed", "assumed"
    else:
        dpi, source = _estimate(spacing), "ridges"
        how = "estimated from the ridges" + ("" if stated else f", {spacing:.1f} pixels apart")
    overruled = (
        (f"The stated {stated[0][1]:g} dpi was overruled by the ridges: {dpi:g} is used.",)
        if stated
        else ()
    )
    return Resolution(
        dpi, source, f"Resolution: {dpi:g} dpi {how}, since {reason}; {cure}", overruled
    )


def settle_dpi(
    path: Path, given: float | None, tag: tuple[float, float] | None
) -> tuple[float, str]:
    """The resolution, and a sentence on where it came from, without a look at the ridges."""
    found = weigh_dpi(path, given, [Statement("tag", tag)], None)
    return found.dpi, found.note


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


def _checked(path: Path, given: float) -> float:
    low, high = ALLOWED_SETTINGS
    if not low <= given <= high:
        raise InputError(
            f"{path}: {given:g} dpi is not a print's resolution. "
            f"Set {setting('dpi')} between {low:g} and {high:g}."
        )
    return float(given)


def _believable_spacing(place: str, dpi: float) -> tuple[float, float]:
    if place in ("field", "template"):
        return RECORDED_SPACING
    return TAGGED_SPACING if dpi > HIGHEST_DEFAULT_TAG else (TAGGED_SPACING[0], USUAL_SPACING[1])


def _allows(spacing: float | None, dpi: float, spacings: tuple[float, float]) -> bool:
    return spacing is None or spacings[0] <= spacing * REFERENCE_DPI / dpi <= spacings[1]


def _estimate(spacing: float) -> float:
    dpi = REFERENCE_DPI * spacing / TYPICAL_SPACING
    near = [usual for usual, share in ROUND_RESOLUTIONS.items() if abs(dpi / usual - 1) <= share]
    return min(float(near[0] if near else f"{dpi:.2g}"), ALLOWED_SETTINGS[1])


def _listed(stated: Sequence[tuple[str, float]]) -> str:
    return " and the ".join(f"{dpi:g} dpi of {PLACES[place]}" for place, dpi in stated)
