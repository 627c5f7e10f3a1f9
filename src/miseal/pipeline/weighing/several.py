"""A probe weighed against all that is known of one finger.

That may be several impressions, and the file of each may hold several prints.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from miseal.matching.ratio.batches import PrintBatch, join_batches
from miseal.matching.ratio.calibration import Calibration
from miseal.pipeline.weighing import sentences
from miseal.pipeline.weighing.answer import Adjustment, Weighing, weigh_sides
from miseal.pipeline.weighing.combining import combine_impressions, combine_parts
from miseal.pipeline.weighing.encoding import encode_side
from miseal.pipeline.weighing.references import Reference
from miseal.pipeline.weighing.scoring import Search, calibrate, raw_log_ratios
from miseal.reading.resolution import settle_templates
from miseal.reading.side import Side

OTHER_PRINTS = "the reference's other prints or impressions"
MISMATCH = -1.0
"""A reference whose log10 ratio with each of the others is this low is warned of."""


class Shown(NamedTuple):
    """The print whose pairs a weighing lists."""

    reference: int
    """Its file's place among the references."""
    part: int


def weigh_references(
    probe: Side, references: Sequence[Reference], search: Search, calibration: Calibration
) -> tuple[Weighing, Shown]:
    """The pairs are those of the print that agrees best, and the ratio is that of all together."""
    places = [Shown(k, part) for k, one in enumerate(references) for part in one.parts]
    sides = [references[k].parts[part] for k, part in places]
    if len(references) == 1 and references[0].n_parts == 1:
        probe, reference = settle_templates(probe, sides[0])
        return weigh_sides(probe, reference, search, calibration=calibration), places[0]

    encoded, owners = [encode_side(side) for side in sides], np.array([k for k, _ in places])
    ours, theirs = encode_side(probe).batch, join_batches([one.batch for one in encoded])
    each_print = calibrate(raw_log_ratios(ours, theirs, search), calibration)
    n_parts = np.array([references[k].n_parts for k in owners])
    each_file = combine_parts(each_print, owners, n_parts, calibration)
    finger = combine_impressions(each_file, np.zeros(len(references), int), calibration)
    best = finger.index[0]
    adjustment = Adjustment(float(finger["score"][best] - each_print["score"][best]), OTHER_PRINTS)
    weighing = weigh_sides(probe, sides[best], search, encoded[best], calibration, adjustment)

    shown, summary = references[owners[best]], weighing.summary
    if shown.n_parts > 1:
        choice = " To weigh one alone, set reference_print (--reference-print)."
        summary["warnings"].append(several_prints(places[best].part, shown.n_parts) + choice)
    if len(references) > 1:
        summary["references"] = [
            {"name": one.name, **row}
            for one, row in zip(
                references, each_file[["log10_lr", "score"]].to_dict("records"), strict=True
            )
        ]
        summary["notes"].append(several_impressions(shown.name, len(references)))
        others = (side for side in sides if side is not sides[best])
        summary["warnings"] += [
            sentences.about("reference", f"{side.name}: {text}")
            for side in others
            for text in side.warnings
        ]
        chosen = [encoded[k].batch for k in each_file.index]
        summary["warnings"] += _mismatches(references, chosen, calibration)
    return weighing, places[best]


def several_prints(best: int, n_parts: int) -> str:
    return (
        f"The reference holds {n_parts} prints, of which print {best} agrees best. All were tried, "
        "and the ratio is the mean of theirs."
    )


def several_impressions(best: str, count: int) -> str:
    return (
        f"The ratio is that of {count} impressions together, taken to be of one finger. "
        f"The pairs are those with {best}, which agrees best."
    )


def _mismatches(
    references: Sequence[Reference], batches: Sequence[PrintBatch], calibration: Calibration
) -> list[str]:
    """References of different fingers would be pooled without a sign."""
    every = join_batches(batches)
    scores = np.array(
        [calibrate(raw_log_ratios(one, every), calibration)["score"] for one in batches]
    )
    np.fill_diagonal(scores, -np.inf)
    odd = [one.name for one, row in zip(references, scores, strict=True) if row.max() <= MISMATCH]
    text = (
        f"These references match none of the others: {', '.join(odd)}. Several references must be "
        "of one finger. To compare the probe with different fingers, use search."
    )
    return [text] if odd else []
