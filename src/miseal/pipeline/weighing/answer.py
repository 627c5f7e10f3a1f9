"""A probe weighed against a reference: the ratio, the alignment, and what each minutia adds."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from miseal.base.versions import versions
from miseal.matching.pairing import places_of
from miseal.matching.ratio.calibration import LEVELS, Calibration
from miseal.pipeline.weighing import sentences
from miseal.pipeline.weighing.encoding import EncodedPrint, encode_side
from miseal.pipeline.weighing.overlay import Overlay
from miseal.pipeline.weighing.pair_table import (
    SIDES,
    Rows,
    enter_expected_places,
    enter_pairs,
    join_rows,
    unpaired_rows,
)
from miseal.pipeline.weighing.parameters import MODEL_NAME, load_model
from miseal.pipeline.weighing.scoring import (
    Search,
    best_alignment,
    calibrate,
    load_calibration,
    raw_log_ratios,
)
from miseal.reading.side import Side


@dataclass(frozen=True, eq=False)
class Weighing:
    """`summary` is `weight.json`, and `pairs` is `pairs.csv`."""

    summary: dict[str, Any]
    pairs: pd.DataFrame
    probe: Side
    reference: Side


class Adjustment(NamedTuple):
    """What other prints of the reference add to the score of this one, and why."""

    log10_amount: float
    note: str


def weigh_sides(
    probe: Side,
    reference: Side,
    search: Search,
    stored: EncodedPrint | None = None,
    calibration: Calibration | None = None,
    adjustment: Adjustment | None = None,
) -> Weighing:
    """`stored` is the encoded reference, where a gallery has it."""
    calibration = calibration or load_calibration()
    ours, theirs = encode_side(probe), stored or encode_side(reference)
    records = raw_log_ratios(ours.batch, theirs.batch, search)
    row = calibrate(records, calibration).to_dict("records")[0]
    (probe, left), (reference, right) = unpaired_rows(probe, ours), unpaired_rows(reference, theirs)

    overlay = None
    if row["evidence"]:
        growth = best_alignment(ours.batch, theirs.batch, row["scale"], search)
        enter_pairs(left, right, growth, records["swapped"][0], row["slope"])
        overlay = _overlay(left, right, row, probe.dpi, reference.dpi)
    if overlay:
        enter_expected_places(left, right, overlay.onto_reference(places_of(probe.points)))
        enter_expected_places(right, left, overlay.onto_probe(places_of(reference.points)))
    rest = row["score"] - sum(rows.table["contribution"].sum() for rows in (left, right))
    terms = [("alignment", rest, sentences.SEARCH)]
    if adjustment:
        terms.insert(0, ("references", *adjustment))
        row["score"] += adjustment.log10_amount
        row["log10_lr"] = float(calibration.bounded(row["score"]))
        row["bounded"] = row["log10_lr"] != row["score"]

    batches, sides = (ours.batch, theirs.batch), dict(zip(SIDES, (probe, reference), strict=True))
    mates, strangers = calibration.bounded(calibration.known(row["size"])).tolist()
    summary = {
        **{key: row[key] for key in ("log10_lr", "bounded", "score", "mirrored", "pairs")},
        "turn": row["turn"] if row["evidence"] else None,
        "alignment": overlay and overlay.matrix,
        "distortion": round(row["distortion"], 1) if row["evidence"] else None,
        "p_no_overlap": row["p_no_overlap"],
        "sentence": sentences.meaning(row, *batches, calibration.basis),
        "warnings": [*_said_by_readers(sides, "warnings"), *sentences.warnings(row, *batches)],
        "notes": _said_by_readers(sides, "notes"),
        "basis": " ".join(f"{role.title()}: {side.basis}" for role, side in sides.items()),
        **{
            role: {"name": side.name, "dpi": side.dpi, "counted": len(batch.minutiae)}
            for (role, side), batch in zip(sides.items(), batches, strict=True)
        },
        "max_turn": search.max_turn,
        "mirror": bool(search.mirror),
        "bounds": calibration.bounds,
        "known": {"levels": list(LEVELS), "mates": mates, "strangers": strangers},
        "calibration": calibration.source,
        "calibrated_on": calibration.basis,
        "model": MODEL_NAME,
        "warp": overlay and {"points": overlay.grid(probe)},
        "versions": versions(),
    }
    return Weighing(summary, join_rows(left, right, terms), probe, reference)


def _overlay(
    probe: Rows, reference: Rows, row: dict[Any, Any], probe_dpi: float, reference_dpi: float
) -> Overlay | None:
    paired = probe.table.dropna(subset="partner")
    if paired.empty:
        return None
    partners, model = reference.table.loc[paired["partner"].astype(int)], load_model()
    starts, ends = (places_of(rows[["x", "y"]].to_numpy()) for rows in (paired, partners))
    spin = row["scale"] * reference_dpi / probe_dpi * np.exp(-1j * np.radians(row["turn"]))
    skin = model.strong if row["strong"] else model.gentle
    return Overlay(starts, ends, spin, row["mirrored"], skin, reference_dpi)


def _said_by_readers(sides: dict[str, Side], kind: str) -> list[str]:
    return [sentences.about(role, text) for role in sides for text in getattr(sides[role], kind)]
