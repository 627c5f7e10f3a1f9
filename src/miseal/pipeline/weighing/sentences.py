"""A weight in words. `row` is a row of `scoring.scored`, and `counts` the two sides' minutiae."""

import re
from collections.abc import Mapping
from typing import Any

from miseal.matching.ratio.calibration import LEVELS
from miseal.matching.ratio.comparison import LEAST_MINUTIAE

LIMITS = (
    "The ratio is validated on plain impressions and pieces of them, not on latents from a scene, "
    "and is not for casework."
)
SEARCH = "the search for a place and a turn, the blank areas that agree, and the calibration"
ITSELF = "Both sides have the very same minutiae: this is one impression, not two."
SLIGHT = 0.18
"""A log10 ratio nearer to 0 than this rounds to 1 to 1."""


def meaning(row: Mapping[Any, Any], counts: tuple[int, int], calibrated_on: str) -> str:
    """What the number means, and what it rests on."""
    if not row["evidence"]:
        return f"There is no evidence either way: {_why_none(counts)}. {LIMITS}"
    same, other = "both are of the same finger", "they are of different fingers"
    likelier, rarer = (same, other) if row["log10_lr"] > 0 else (other, same)
    ratio = 10 ** abs(row["log10_lr"])
    times = f"{float(format(ratio, '.1g' if ratio < 10 else '.2g')):,.0f} times"
    said = f"{'at least' if row['bounded'] else 'about'} {times} more probable if {likelier} than"
    if abs(row["log10_lr"]) < SLIGHT:
        said, rarer = f"about as probable if {same} as", other
    overlap = " A part of the finger that the reference does not show looks like a different one."
    return (
        f"These minutiae are {said} if {rarer}."
        + " The calibration can support no more, so the value is bounded." * row["bounded"]
        + overlap * (row["log10_lr"] < 0)
        + f" This rests on {row['pairs']} pair{'s' * (row['pairs'] != 1)} among the probe's "
        + f"{counts[0]} minutiae, with the probe {'mirrored and ' * row['mirrored']}turned by "
        + f"{round(row['turn'])}\N{DEGREE SIGN}, and on a calibration by {calibrated_on} {LIMITS}"
    )


def warnings(row: Mapping[Any, Any], counts: tuple[int, int], scale: float) -> list[str]:
    """What a reader of the number alone would miss."""
    if not row["evidence"]:
        return [f"No evidence either way: {_why_none(counts)}."]
    said = []
    if row["mirrored"] and row["log10_lr"] > 0:
        said.append(
            "It is the probe's mirror image that agrees, which is paid for in the ratio. "
            "If neither side can be mirrored, use --no-mirror."
        )
    if scale != 1:
        said.append(
            f"The probe was resized by {scale:.2f} to match the spacing of the reference's ridges. "
            "If you know the resolutions, set --dpi and --reference-dpi."
        )
    return said


def first_candidate(row: Mapping[Any, Any], references: int) -> str:
    """For a row of a ranking."""
    if row["log10_lr"] <= 0:
        return f"{row['probe']}: there is no evidence for any of the {references:,} references."
    expected = float(format(row["expected_strangers"], ".2g"))
    is_least = row["expected_strangers"] < 1.001 * (1 - LEVELS[-1]) * references
    return (
        f"{row['probe']}: {row['reference']} comes first, with a log10 likelihood ratio of "
        f"{'at least ' * row['bounded']}{row['log10_lr']:.1f}. Of {references:,} strangers, "
        f"{'at most ' * is_least}{expected:g} would be expected to score as high."
    )


def about(role: str, text: str) -> str:
    """A message of the readers, with the reference's own names for its settings."""
    if role == "reference":
        text = re.sub(r"(\w+) \(--([\w-]+)\)", r"reference_\1 (--reference-\2)", text)
    # A side is one print, so the readers' offer to take them all does not hold.
    return f"{role}: {text.replace(', or to all.', '.')}"


def _why_none(counts: tuple[int, int]) -> str:
    for role, count in zip(("probe", "reference"), counts, strict=True):
        if count < LEAST_MINUTIAE:
            return f"the {role} has fewer than {LEAST_MINUTIAE} minutiae that can be counted"
    return "no overlap was found, and the two may show different parts of a finger"
