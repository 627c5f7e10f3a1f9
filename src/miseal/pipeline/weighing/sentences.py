"""A weight in words. `row` is a row of `scoring.calibrate`, and the two sides are encoded."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from miseal.base.records import REFERENCE_DPI
from miseal.matching.ratio.batches import PrintBatch
from miseal.matching.ratio.calibration import LEVELS
from miseal.matching.ratio.comparison import MIN_MINUTIAE
from miseal.matching.ratio.plausibility import REASONS

LIMITS = (
    "The ratio is validated on fingers pressed flat and on pieces of such prints, not on prints "
    "left at a crime scene, and is not for casework."
)
SEARCH = (
    "the allowance for trying many positions and rotations, the areas where neither print has a "
    "minutia, the chance that the prints do not overlap, and the calibration"
)
CAPPED = (
    "The prints used for calibration cannot support a stronger ratio, so the value is capped at "
    "that bound."
)
ITSELF = "The probe and the reference have the very same minutiae: this is one impression, not two."
SAME_GREYS = (
    "Where they overlap, the two images agree even in their specks of ink: they are parts of one "
    "and the same impression, or share a mark on the sensor. The ratio is valid only for two "
    "separate impressions."
)
TOO_CLOSE = (
    "The ridges agree more closely than those of two separate impressions usually do, so the two "
    "prints may be parts of one and the same impression. To check that, run miseal weigh on the "
    "two images."
)
SAME_PLACE = (
    "The ridges agree at the very same pixels of both images. Unless the images were aligned "
    "beforehand, what agrees may be a ghost that an earlier finger left on the sensor. Check where "
    "the ridges agree before you trust the ratio."
)
_SET_DPI = "If you know the resolutions, set --dpi and --reference-dpi."
SLIGHT = 0.18
"""A log10 ratio nearer to 0 than this rounds to 1 to 1."""
MUCH_DISTORTION = 7.0
"""Pixels at 500 dpi. A twist of 20 degrees gives a little more, as does one inked pair in ten."""


def meaning(
    row: Mapping[Any, Any], probe: PrintBatch, reference: PrintBatch, calibrated_on: str
) -> str:
    """What the number means, and what it rests on."""
    if not row["evidence"]:
        return f"There is no evidence either way: {_why_none(row, probe, reference)}. {LIMITS}"
    same, other = "both are of the same finger", "they are of different fingers"
    likelier, rarer = (same, other) if row["log10_lr"] > 0 else (other, same)
    ratio = 10 ** abs(row["log10_lr"])
    times = f"{float(format(ratio, '.1g' if ratio < 10 else '.2g')):,.0f} times"
    said = f"{'at least' if row['bounded'] else 'about'} {times} more probable if {likelier} than"
    if abs(row["log10_lr"]) < SLIGHT:
        said, rarer = f"about as probable if {same} as", other
    overlap = (
        " The ratio allows for the chance, about "
        f"{max(row['p_no_overlap'], 0.01):.0%} for prints like these, that two impressions of one "
        "finger share no skin that can be read in both."
    )
    return (
        f"These {'ridges and ' * row['ridges']}minutiae are {said} if {rarer}."
        + f" {CAPPED}" * row["bounded"]
        + overlap * (row["log10_lr"] < 0)
        + f" This rests on {_grounds(row, probe)}, with the probe "
        + "mirrored and " * row["mirrored"]
        + f"turned by {round(row['turn'])}\N{DEGREE SIGN}. It was calibrated on {calibrated_on} "
        + LIMITS
    )


def _grounds(row: Mapping[Any, Any], probe: PrintBatch) -> str:
    count = row["pairs"]
    pairs = (
        f"{count} pair{'s' * (count != 1)} of matching minutiae "
        f"(the probe has {len(probe.minutiae)} minutiae)"
    )
    if not row["ridges"]:
        return f"{pairs}, and not on the ridges"
    return "the course of the ridges" + f" and on {pairs}" * row["shows_pairs"]


def warnings(row: Mapping[Any, Any], probe: PrintBatch, reference: PrintBatch) -> list[str]:
    """What a reader of the number alone would miss."""
    said, is_for = [], row["log10_lr"] > 0
    if not row["evidence"]:
        said.append(f"No evidence either way: {_why_none(row, probe, reference)}.")
    if row["mirrored"] and is_for:
        said.append(
            "It is the probe's mirror image that agrees. That is unusual, and the ratio allows for "
            "it. If neither print can have been mirrored, use --no-mirror."
        )
    if is_for and row["distortion"] >= MUCH_DISTORTION:
        said.append(
            "Much distortion was needed, as if the skin was twisted or dragged: without it, the "
            f"pairs would lie {row['distortion'] * 25.4 / REFERENCE_DPI:.1f} mm apart on average."
        )
    if row["evidence"] and row["scale"] != 1:
        said.append(
            f"The probe was resized by {row['scale']:.2f} to match the spacing of the reference's "
            f"ridges, so the scale is in doubt. {_SET_DPI}"
        )
    elif row["contradicted"]:
        spacings = (f"{one.frames[0]['spacing']:.1f}" for one in (probe, reference))
        said.append(
            "The scale is in doubt: at the resolutions used, the probe and the reference have "
            f"ridge spacings of {' and '.join(spacings)} pixels (converted to 500 dpi). {_SET_DPI}"
        )
    if row["evidence"] and is_same_impression(probe, reference):
        said.append(ITSELF)
    elif row["close"]:
        said.append(SAME_GREYS if row.get("same_greys") else TOO_CLOSE)
    elif row["in_place"] and probe.frames[0]["image_size"] == reference.frames[0]["image_size"]:
        said.append(SAME_PLACE)
    return said


def is_same_impression(probe: PrintBatch, reference: PrintBatch) -> bool:
    return len(probe.minutiae) > 0 and all(
        np.array_equal(probe.minutiae[name], reference.minutiae[name])
        for name in ("place", "direction")
    )


def first_candidate(row: Mapping[Any, Any], references: int) -> str:
    """For a row of a ranking."""
    if row["log10_lr"] <= 0:
        return f"{row['probe']}: there is no evidence for any of the {references:,} references."
    expected = float(format(row["expected_strangers"], ".2g"))
    is_least = row["expected_strangers"] < 1.001 * (1 - LEVELS[-1]) * references
    return (
        f"{row['probe']}: {row['reference']} comes first, with a log10 likelihood ratio of "
        f"{'at least ' * row['bounded']}{row['log10_lr']:.1f}. Of {references:,} unrelated "
        f"fingers, {'at most ' * is_least}{expected:g} would be expected to score as high."
    )


def about(role: str, text: str) -> str:
    """A message of the readers, with the reference's own names for its settings."""
    if role == "reference":
        text = re.sub(r"(\w+) \(--([\w-]+)\)", r"reference_\1 (--reference-\2)", text)
    # A side is one print, so the readers' offer to take them all does not hold.
    return f"{role}: {text.replace(', or to all.', '.')}"


def _why_none(row: Mapping[Any, Any], probe: PrintBatch, reference: PrintBatch) -> str:
    for role, one in (("probe", probe), ("reference", reference)):
        if len(one.minutiae) < MIN_MINUTIAE and not row["ridges"]:
            return f"the {role} has fewer than {MIN_MINUTIAE} minutiae that can be counted"
        if reason := REASONS[one.frames[0]["impossible"]]:
            return f"no finger could have given the {role}, since {reason}"
    if row["plain"]:
        return "the ridges are plain and parallel, as they are somewhere on every finger"
    if row["contradicted"]:
        return "the prints do not agree, but that may be because a resolution is wrong"
    return "no overlap was found, and the two may show different parts of a finger"
