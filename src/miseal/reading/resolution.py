"""The resolution of an image, of minutiae without one, and of a pair. Nothing else decides it.

A setting always holds. Then comes what a file states, as far as the ridges allow it. Then 500 dpi,
unless the ridges, or the density of minutiae without an image, rule that out.

In a pair, one side can correct the other. A matcher that scores at one scale takes it from
`resolve_pair_dpi`. The likelihood ratio does so for a side without an image (`settle_templates`);
for two images it can average over two scales, which `pair_scales` gives.
"""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from miseal.base.errors import InputError
from miseal.base.records import REFERENCE_DPI, Array, Mask
from miseal.io.dpi_tags import LOWEST_TAG, MAX_ASPECT, PLAUSIBLE_TAGS, plausible_dpi
from miseal.io.files import setting
from miseal.io.pictures.picture import Picture
from miseal.io.templates.template import MinutiaeFile
from miseal.prints.checks import TYPICAL_SPACING
from miseal.reading.marks.arrangement import filled_area, sparseness
from miseal.reading.marks.scorer import DECISIVE, Extraction, best_scale, place_odds
from miseal.reading.side import Side

SOURCES = ("set", "stated", "assumed", "ridges", "density")
"""Where a resolution can come from, the most trusted first."""
ALLOWED_SETTINGS = (50.0, 10_000.0)
HIGHEST_DEFAULT_TAG = 360.0
"""Cameras and programs write tags up to this whatever the scale."""
PLACES = {
    "field": "the record's field",
    "template": "the template's field",
    "tag": "the file's tag",
    "comment": "the file's tag",
}
ROUND_RESOLUTIONS = {1000: 0.2, 250: 0.12, 1500: 0.15, 2000: 0.15}
"""An estimate within this share of one is taken for it, since fingers differ as much."""

# Ridge spacings in pixels at 500 dpi, under which a resolution is believed.
USUAL_SPACINGS = (6.0, 12.5)
TAGGED_SPACINGS = (4.8, 15.0)
"""From a toddler's to the coarsest."""
RECORDED_SPACINGS = (3.3, 16.0)
"""From a newborn's: a biometric record states its resolution on purpose."""
UNSTATED_SPACINGS = (6.0, 13.0)
MIN_RESCALING = 0.01
"""Marks in millimetres change a guessed resolution only by more than this share."""

# Minutiae without an image. Their sparseness is 1 at their true resolution, on the usual finger.
MIN_FOR_A_DENSITY = 12
BELIEVED_SPARSENESS = (2.5**-0.5, 2.5**0.5)
CLUSTER_SPARSENESS, CLUSTER_ALLOWANCE = 0.7, 4.0
"""A few minutiae may be a cluster, as near a core. So n of them are believed down to the first
less the second over n."""
LARGEST_PRINT = 150_000
"""Pixels at 500 dpi. Sparse minutiae on no more than this may be a few of a print's many."""
DENSE, SPARSE, VERY_SPARSE, LARGE_FINGER = 0.62, 1.5, 2.8, 200_000
"""From these on a resolution is doubted. A finger may be sparse, or large, but hardly both."""

# Two sides.
MIN_RESIZING = 0.08
"""Two impressions of a finger differ this much in their ridge spacing."""
SPACING_ERROR = 0.04
MIN_SHARED, MIN_SHARED_SHARE = 10, 0.6
"""So many minutiae coincide if two sides are copies of one image."""
MAX_SHIFTS = 100_000
DENSITY_ERROR = 2**0.5
"""Within this factor, a resolution that was read off the density is taken for the other side's."""
SCALE_STEP, DOUBT, CONTRADICTION = 0.04, 0.16, 0.19
"""Logs of ratios of ridge spacings. Whole impressions of one finger differ by about the first, one
pair in a hundred by the second, and hardly any by the third."""
WHOLE_PRINT, PIECE_ALLOWANCE = 40_000, 0.14
"""The spacing varies over a finger. So the limit rises by up to the allowance as the smaller print
shrinks from this many pixels at 500 dpi to none."""


class Statement(NamedTuple):
    """A resolution (across, down) that a file states; `place` is a key of `PLACES`."""

    place: str
    tag: tuple[float, float] | None


class Resolution(NamedTuple):
    dpi: float
    source: str
    """One of `SOURCES`."""
    note: str
    """Tells the user where it came from."""
    warnings: tuple[str, ...] = ()

    @property
    def is_guess(self) -> bool:
        return self.source not in ("set", "stated")


class PairScales(NamedTuple):
    """For each reference."""

    by_ridges: Array
    """The enlargement of the probe that makes the two spacings agree."""
    is_guess: Mask
    """A resolution was itself read off the ridges, so only that enlargement makes sense."""
    is_doubted: Mask
    """The ridges cast doubt on a stated or assumed resolution, so both scales must be tried."""
    is_contradicted: Mask
    """They go so far that the prints must not count against each other at either scale."""


def statements_of(picture: Picture, template: MinutiaeFile | None) -> list[Statement]:
    """What an image and its marks state, in the order of trust."""
    statements = [Statement(picture.tag_source, picture.tag)]
    if template is not None and template.dpi:
        rank = 1 if picture.tag_source == "field" else 0
        statements.insert(rank, Statement("template", (template.dpi, template.dpi)))
    return statements


def resolve_dpi(
    path: Path, set_dpi: float | None, statements: Sequence[Statement], spacing: float | None
) -> Resolution:
    """The resolution of an image whose ridges are `spacing` pixels apart, if that is known."""
    if set_dpi is not None:
        note = f"Resolution: {set_dpi:g} dpi, from the setting."
        return Resolution(_checked(path, set_dpi), "set", note)
    lowest = PLAUSIBLE_TAGS[0] if spacing is None else LOWEST_TAG
    stated = [
        (place, dpi) for place, tag in statements if (dpi := plausible_dpi(path, tag, lowest))
    ]
    believed = [one for one in stated if _allows(spacing, one[1], USUAL_SPACINGS)]
    believed += [one for one in stated if _allows(spacing, one[1], _believable_spacings(*one))]
    if believed:
        place, dpi = believed[0]
        others = [one for one in stated if not 1 / MAX_ASPECT <= one[1] / dpi <= MAX_ASPECT]
        dissent = f", and not the {_listed(others)}" if others else ""
        return Resolution(dpi, "stated", f"Resolution: {dpi:g} dpi, from {PLACES[place]}{dissent}.")

    if stated:
        reason = f"ridges {spacing:.1f} pixels apart rule out the {_listed(stated)}"
    elif tags := [tag[0] for _, tag in statements if tag and tag[0] > 1]:
        reason = f"the file's tag of {tags[0]:.0f} dpi is not plausible for a print"
    else:
        reason = "the file states none"
    if spacing is None or _allows(spacing, REFERENCE_DPI, UNSTATED_SPACINGS):
        dpi, source, how = REFERENCE_DPI, "assumed", "assumed"
    else:
        dpi, source = _rounded(REFERENCE_DPI * spacing / TYPICAL_SPACING), "ridges"
        how = "estimated from the ridges" + ("" if stated else f", {spacing:.1f} pixels apart")
    overruled = (
        (f"The stated {stated[0][1]:g} dpi was overruled by the ridges: {dpi:g} is used.",)
        if stated
        else ()
    )
    return Resolution(dpi, source, _guess_note(dpi, f" {how}, since {reason}"), overruled)


def fit_dpi_to_marks(guess: Resolution, marks: Array, extraction: Extraction) -> Resolution:
    """Marks in millimetres measure an image: the resolution at which they meet its minutiae.

    `marks` and `extraction` are at the guessed resolution, which stays unless it is clearly worse.
    """
    if len(marks) < 3:
        return guess
    scale, odds = best_scale(marks, extraction)
    if odds <= max(place_odds(marks, extraction), 0) + DECISIVE or abs(scale - 1) <= MIN_RESCALING:
        return guess
    dpi = float(round(scale * guess.dpi))
    how = (
        ", since the file states no resolution, and at this one the minutiae, which are given in "
        "millimetres, fit the ridges"
    )
    return Resolution(dpi, "ridges", _guess_note(dpi, how))


def resolve_template_dpi(marks: MinutiaeFile, set_dpi: float | None) -> Resolution:
    """The resolution of minutiae without an image. Only a guess has a note."""
    if set_dpi or marks.dpi or marks.follows_dpi:
        # Millimetres became pixels at the usual resolution, which is therefore exact.
        return Resolution(set_dpi or marks.dpi or REFERENCE_DPI, "set" if set_dpi else "stated", "")
    points, how = marks.rows[:, :2], " assumed, since the minutiae state none"
    if len(points) >= MIN_FOR_A_DENSITY and (ratio := sparseness(points)) > 0:
        dpi, (low, high) = _rounded(REFERENCE_DPI * ratio), BELIEVED_SPARSENESS
        low = min(low, CLUSTER_SPARSENESS - CLUSTER_ALLOWANCE / len(points))
        if ratio >= high and filled_area(points) <= LARGEST_PRINT:
            how += (
                " (if no minutiae are missing from this part of the finger, their spacing suggests "
                f"about {dpi:g} dpi)"
            )
        elif not low < ratio < high:
            note = _guess_note(dpi, " judged from how far apart the minutiae lie")
            return Resolution(dpi, "density", note)
    return Resolution(REFERENCE_DPI, "assumed", _guess_note(REFERENCE_DPI, how))


def dissenting_dpi(points: Array, dpi: float) -> float | None:
    """The resolution that the density of minutiae suggests, if it casts doubt on `dpi`."""
    if len(points) <= MIN_FOR_A_DENSITY:
        return None
    ratio, area = sparseness(points, dpi), filled_area(points) * (REFERENCE_DPI / dpi) ** 2
    dense = 0 < ratio < DENSE - 3 / len(points)
    sparse = ratio >= (SPARSE if area > LARGE_FINGER else VERY_SPARSE)
    return _rounded(dpi * ratio) if dense or sparse else None


def resolve_pair_dpi(a: Side, b: Side) -> tuple[float, float]:
    """Each side's resolution in a comparison. The more trusted one keeps its own."""
    if _distrust(a) > _distrust(b):
        return resolve_pair_dpi(b, a)[::-1]
    ratio = None if b.dpi_source == "set" else _scale_ratio(a, b)
    return a.dpi, b.dpi if ratio is None else a.dpi * ratio


def settle_templates(a: Side, b: Side) -> tuple[Side, Side]:
    """The pair, of which a side without an image takes its resolution from `resolve_pair_dpi`."""

    def settle(side: Side, dpi: float) -> Side:
        if side.analysed is not None or side.dpi_source in ("set", "stated") or dpi == side.dpi:
            return side
        note = f"In this comparison it is taken to share the other print's {dpi:g} dpi."
        return replace(side, dpi=dpi, notes=(*side.notes, note))

    if a.analysed is not None and b.analysed is not None:
        return a, b
    dpi_a, dpi_b = resolve_pair_dpi(a, b)
    return settle(a, dpi_a), settle(b, dpi_b)


def pair_scales(probe: np.void, references: Array) -> PairScales:
    """The scales at which the likelihood ratio tries a probe against each of many references.

    They are records of a print's `spacing`, `extent` and `image_size`, all at 500 dpi, and of its
    `dpi_source` as a place in `SOURCES`. Two resolutions that the user set always hold. So do those
    of two images of one size, which come from one sensor.
    """
    misfit = np.nan_to_num(np.log(np.maximum(references["spacing"], 1) / max(probe["spacing"], 1)))
    source = np.maximum(references["dpi_source"], probe["dpi_source"])
    is_guess = source == SOURCES.index("ridges")
    smallness = (
        1 - np.minimum(references["extent"], min(probe["extent"], WHOLE_PRINT)) / WHOLE_PRINT
    )
    is_open = (source != SOURCES.index("set")) & ~is_guess
    is_open &= references["image_size"] != probe["image_size"]
    excess = is_open * (abs(misfit) - PIECE_ALLOWANCE * smallness)
    by_ridges = np.exp(SCALE_STEP * np.round(misfit.astype(float) / SCALE_STEP))
    return PairScales(by_ridges, is_guess, excess > DOUBT, excess > CONTRADICTION)


def _distrust(side: Side) -> tuple[float, ...]:
    """Orders any two sides, so that a pair's scale does not depend on which comes first."""
    unchecked = side.dpi_source in ("assumed", "density") and side.spacing is None
    # Between two bare templates, a density that is far from the usual one is the only evidence.
    rank = -SOURCES.index(side.dpi_source) if unchecked else SOURCES.index(side.dpi_source)
    spacing = side.spacing * REFERENCE_DPI / side.dpi if side.spacing else TYPICAL_SPACING
    return unchecked, rank, abs(np.log(spacing / TYPICAL_SPACING)), abs(side.dpi - REFERENCE_DPI)


def _scale_ratio(trusted: Side, doubted: Side) -> float | None:
    """The doubted side's pixels to one of the trusted side's, if the two show it."""
    if trusted.spacing and doubted.spacing:
        ratio = _refined(doubted.spacing / trusted.spacing, trusted, doubted)
        if doubted.dpi_source == "ridges":
            return ratio
        resizing = abs(np.log(ratio * trusted.dpi / doubted.dpi))
        if trusted.size == doubted.size or resizing < MIN_RESIZING:
            return None
        is_copy = _is_a_copy(trusted.points, doubted.points / ratio, trusted.spacing)
        return ratio if is_copy else None
    if trusted.dpi == doubted.dpi:
        return None
    spacing = trusted.spacing or doubted.spacing or TYPICAL_SPACING
    shares_scale = _coincide(trusted.points, doubted.points, spacing)
    return 1.0 if shares_scale or _has_its_density(trusted, doubted) else None


def _has_its_density(trusted: Side, doubted: Side) -> bool:
    """Whether one side's resolution is only read off its density, and the two may share it."""
    if "density" not in (trusted.dpi_source, doubted.dpi_source) or len(doubted.minutiae) < 3:
        return False
    return 1 / DENSITY_ERROR < sparseness(doubted.points, trusted.dpi) < DENSITY_ERROR


def _refined(ratio: float, trusted: Side, doubted: Side) -> float:
    """The ratio of the images' sides is the more exact, where both bear that of the ridges out."""
    if trusted.size is None or doubted.size is None:
        return ratio
    sides = np.divide(doubted.size, trusted.size)
    return float(sides.mean()) if (np.abs(sides / ratio - 1) < SPACING_ERROR).all() else ratio


def _is_a_copy(first: Array, second: Array, reach: float) -> bool:
    """Whether many minutiae coincide after a shift, as those of two crops of one image do."""
    if not MIN_SHARED**2 <= len(first) * len(second) <= MAX_SHIFTS:
        return False
    from scipy.spatial import KDTree

    shifts = (first[:, None] - second).reshape(-1, 2)
    support = KDTree(shifts).query_ball_point(shifts, reach / 2, return_length=True)
    return _coincide(first, second + shifts[support.argmax()], reach)


def _coincide(first: Array, second: Array, reach: float) -> bool:
    """Whether many minutiae lie together, as an image's and its own template's do."""
    fewer, more = sorted((first, second), key=len)
    if len(fewer) < MIN_SHARED:
        return False
    from scipy.spatial import KDTree

    distances, nearest = KDTree(more).query(fewer)
    return len(set(nearest[distances < reach])) >= max(MIN_SHARED, MIN_SHARED_SHARE * len(fewer))


def _checked(path: Path, set_dpi: float) -> float:
    low, high = ALLOWED_SETTINGS
    if not low <= set_dpi <= high:
        raise InputError(
            f"{path}: {set_dpi:g} dpi is not a print's resolution. "
            f"Set {setting('dpi')} between {low:g} and {high:g}."
        )
    return float(set_dpi)


def _believable_spacings(place: str, dpi: float) -> tuple[float, float]:
    if place in ("field", "template"):
        return RECORDED_SPACINGS
    return TAGGED_SPACINGS if dpi > HIGHEST_DEFAULT_TAG else (TAGGED_SPACINGS[0], USUAL_SPACINGS[1])


def _allows(spacing: float | None, dpi: float, spacings: tuple[float, float]) -> bool:
    return spacing is None or spacings[0] <= spacing * REFERENCE_DPI / dpi <= spacings[1]


def _rounded(dpi: float) -> float:
    """An estimate, as a resolution that scanners have or else to two figures."""
    near = [usual for usual, share in ROUND_RESOLUTIONS.items() if abs(dpi / usual - 1) <= share]
    return min(float(near[0] if near else f"{dpi:.2g}"), ALLOWED_SETTINGS[1])


def _listed(stated: Sequence[tuple[str, float]]) -> str:
    return " and the ".join(f"{dpi:g} dpi of {PLACES[place]}" for place, dpi in stated)


def _guess_note(dpi: float, how: str) -> str:
    return f"Resolution: {dpi:g} dpi{how}; if that is wrong, set {setting('dpi')}."
