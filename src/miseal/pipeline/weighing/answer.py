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
from miseal.pipeline.weighing.ridge_answer import AlignedNodes, aligned_nodes, ridge_terms
from miseal.pipeline.weighing.ridge_scoring import RidgeComparer
from miseal.pipeline.weighing.same_impression import is_one_impression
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

    if row["shows_pairs"]:
        growth = best_alignment(ours.batch, theirs.batch, row["scale"], search)
        enter_pairs(left, right, growth, records["swapped"][0], row["slope"])
    nodes, ridges = None, records["ridges"][0]
    if row["ridges"] and row["evidence"]:
        comparer = RidgeComparer(ours.batch, theirs.batch, records, search.max_turn, search.mirror)
        nodes = aligned_nodes(comparer, (probe.dpi, reference.dpi), row["shows_pairs"])
        if nodes and row["score"] > 0 and probe.analysed and reference.analysed:
            images = probe.analysed, reference.analysed
            row["close"] = row["same_greys"] = is_one_impression(*images, nodes, row["mirrored"])
    overlay = _overlay(left, right, nodes, row, probe.dpi, reference.dpi)
    if overlay and len(left.counted) and len(right.counted):
        enter_expected_places(left, right, overlay.onto_reference(places_of(probe.points)))
        enter_expected_places(right, left, overlay.onto_probe(places_of(reference.points)))
    rest = row["minutiae_score"] - sum(rows.table["contribution"].sum() for rows in (left, right))
    terms = [("alignment", rest, sentences.SEARCH)]
    if row["ridges"] and row["evidence"]:
        terms[:0] = ridge_terms(ridges, row)
    own = calibration.for_ratio(row["ridges"])
    if adjustment:
        terms.insert(0, ("references", *adjustment))
        row["score"] += adjustment.log10_amount
        row["log10_lr"] = float(own.bounded(row["score"]))
        row["bounded"] = row["log10_lr"] != row["score"]

    batches, sides = (ours.batch, theirs.batch), dict(zip(SIDES, (probe, reference), strict=True))
    mates, strangers = own.bounded(own.known(row["size"])).tolist()
    summary = {
        **{key: row[key] for key in ("log10_lr", "bounded", "score", "mirrored", "pairs")},
        "ridges": row["ridges"],
        "turn": row["turn"] if row["evidence"] else None,
        "alignment": overlay and overlay.matrix,
        "distortion": round(row["distortion"], 1) if row["shows_pairs"] else None,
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
        "bounds": own.bounds,
        "known": {"levels": list(LEVELS), "mates": mates, "strangers": strangers},
        "calibration": calibration.source,
        "calibrated_on": calibration.basis,
        "model": MODEL_NAME,
        "warp": overlay and {"points": overlay.grid(probe)},
        "ridge_agreement": nodes and nodes.agreement_map(),
        "versions": versions(),
    }
    return Weighing(summary, join_rows(left, right, terms), probe, reference)


def _overlay(
    probe: Rows,
    reference: Rows,
    nodes: AlignedNodes | None,
    row: dict[Any, Any],
    probe_dpi: float,
    reference_dpi: float,
) -> Overlay | None:
    """It follows the paired minutiae, and the ridges that are in step."""
    paired = probe.table.dropna(subset="partner")
    if paired.empty and nodes is None:
        return None
    partners, model = reference.table.loc[paired["partner"].astype(int)], load_model()
    starts, ends = (places_of(rows[["x", "y"]].to_numpy()) for rows in (paired, partners))
    if nodes:
        starts, ends = map(np.concatenate, zip((starts, ends), nodes.guides(), strict=True))
    spin = row["scale"] * reference_dpi / probe_dpi * np.exp(-1j * np.radians(row["turn"]))
    skin = model.strong if row["strong"] or nodes else model.gentle
    return Overlay(starts, ends, spin, row["mirrored"], skin, reference_dpi)


def _said_by_readers(sides: dict[str, Side], kind: str) -> list[str]:
    return [sentences.about(role, text) for role in sides for text in getattr(sides[role], kind)]
