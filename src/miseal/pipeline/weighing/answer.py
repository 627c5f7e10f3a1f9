"""A probe weighed against a reference: the ratio, the alignment, and what each minutia adds."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from miseal.base.defaults import DEFAULT_SEED
from miseal.base.records import Array
from miseal.base.versions import versions
from miseal.matching.pairing import places_of
from miseal.matching.ratio.calibration import LEVELS
from miseal.matching.ratio.growth import Growth
from miseal.pipeline.signed.labelling import sign_minutiae, sign_print
from miseal.pipeline.weighing import sentences
from miseal.pipeline.weighing.encoding import NOT_COUNTED, EncodedPrint, encode_side
from miseal.pipeline.weighing.scoring import Search, calibrate, load_calibration, raw_log_ratios
from miseal.reading.side import Side

SIDES = ("probe", "reference")
FAINT = 0.9


@dataclass(frozen=True, eq=False)
class Weighing:
    """`summary` is `weight.json`, and `pairs` is `pairs.csv`."""

    summary: dict[str, Any]
    pairs: pd.DataFrame
    probe: Side
    reference: Side


def weigh_sides(
    probe: Side, reference: Side, search: Search, stored: EncodedPrint | None = None
) -> Weighing:
    """`stored` is the reference's chart, where a gallery has it."""
    ours, theirs = encode_side(probe), stored or encode_side(reference)
    found, scales, growth = raw_log_ratios(ours.batch, theirs.batch, search)
    row = calibrate(ours.batch, theirs.batch, found).to_dict("records")[0]
    (probe, left), (reference, right) = _labelled(probe, ours), _labelled(reference, theirs)
    alignment = None
    if row["evidence"] and growth is not None:
        _fill_in(left, right, growth, row["slope"])
        enlargement = scales[0] * reference.dpi / probe.dpi
        alignment = _alignment(left, right, row["turn"], row["mirrored"], enlargement)
    pairs = pd.concat([left, right], keys=SIDES, names=["side", "minutia"]).reset_index()
    rest = {"side": "alignment", "contribution": row["score"] - pairs["contribution"].sum()}
    pairs = pd.concat([pairs, pd.DataFrame([rest | {"note": sentences.SEARCH}])], ignore_index=True)
    pairs = pairs.drop(columns="charted").astype(
        dict.fromkeys(("minutia", "partner", "pair"), "Int64")
    )

    calibration = load_calibration()
    mates, strangers = calibration.bounded(calibration.known(row["size"])).tolist()
    counts = len(ours.batch.minutiae), len(theirs.batch.minutiae)
    sides = dict(zip(SIDES, (probe, reference), strict=True))
    is_itself = row["evidence"] and np.array_equal(ours.batch.minutiae, theirs.batch.minutiae)
    summary = {
        **{key: row[key] for key in ("log10_lr", "bounded", "score", "mirrored", "pairs")},
        "turn": row["turn"] if row["evidence"] else None,
        "alignment": alignment,
        "sentence": sentences.meaning(row, counts, calibration.basis),
        "warnings": [
            *(
                sentences.about(role, text)
                for role, side in sides.items()
                for text in side.warnings
            ),
            *sentences.warnings(row, counts, scales[0]),
            *[sentences.ITSELF] * is_itself,
        ],
        "notes": [
            sentences.about(role, text) for role, side in sides.items() for text in side.notes
        ],
        "basis": " ".join(f"{role.title()}: {side.basis}" for role, side in sides.items()),
        **{
            role: {"name": side.name, "dpi": side.dpi, "counted": count}
            for (role, side), count in zip(sides.items(), counts, strict=True)
        },
        "max_turn": search.max_turn,
        "mirror": bool(search.mirror),
        "bounds": calibration.bounds,
        "known": {"levels": list(LEVELS), "mates": mates, "strangers": strangers},
        "calibrated_on": calibration.basis,
        "versions": versions(),
    }
    return Weighing(summary, pairs, probe, reference)


def _labelled(side: Side, charted: EncodedPrint) -> tuple[Side, pd.DataFrame]:
    """The side with its forced flow, and its rows of the table as if nothing had been found."""
    table = side.minutiae[["x", "y", "angle"]].astype(float).reset_index(drop=True)
    index = pd.Series(charted.order)
    repeated = index.duplicated() & (index != NOT_COUNTED)
    counted = ((index != NOT_COUNTED) & ~repeated).to_numpy()
    reasons = [counted, repeated, table["angle"].isna(), np.full(len(table), counted.any())]
    table = table.assign(
        partner=np.nan,
        pair=np.nan,
        p_chance=np.nan,
        contribution=0.0,
        note=np.select(reasons, ["", "given twice", "no direction", "outside the region"], ""),
        charted=index.where(counted, NOT_COUNTED),
    )
    if not counted.any():
        return side, table
    distinct = table.loc[counted, ["x", "y", "angle"]].reset_index(drop=True)
    if side.analysed is None:
        signed = sign_minutiae(distinct, side.dpi, DEFAULT_SEED)
    else:
        signed = sign_print(replace(side.analysed, minutiae=distinct), DEFAULT_SEED)
    table.loc[counted, "p_chance"] = signed.table["p_chance"].to_numpy()
    return replace(side, flow=signed.signed.flow if signed.signed else None), table


def _fill_in(left: pd.DataFrame, right: pd.DataFrame, growth: Growth, slope: float) -> None:
    """A pair's contribution stands in the probe's row."""
    rows = [
        table["charted"][table["charted"] != NOT_COUNTED].sort_values().index.to_numpy()
        for table in (left, right)
    ]
    # Where the probe fades out, what it lacks costs next to nothing, and is left to the last row.
    costs = np.where(growth.costs < FAINT, growth.costs, 1)
    for table, own, factors in ((left, rows[0], growth.factors), (right, rows[1], costs)):
        table.loc[own, "contribution"] = slope * np.log(factors)
        table.loc[own, "note"] = np.where(factors == 1, "beyond the overlap", "no partner")
    paired = np.flatnonzero(growth.partners >= 0)
    paired = paired[np.argsort(-growth.factors[paired], kind="stable")]
    ours, theirs = rows[0][paired], rows[1][growth.partners[paired]]
    for table, own, partners in ((left, ours, theirs), (right, theirs, ours)):
        table.loc[own, "partner"], table.loc[own, "note"] = partners, ""
        table.loc[own, "pair"] = 1 + np.arange(len(own))


def _alignment(
    left: pd.DataFrame, right: pd.DataFrame, turn: float, mirrored: bool, enlargement: float
) -> list[list[float]] | None:
    """The 2 x 3 matrix that lays the probe's pixels on the reference's."""
    paired = left.dropna(subset="partner")
    if paired.empty:
        return None
    spin, flip = enlargement * np.exp(-1j * np.radians(turn)), -1 if mirrored else 1
    start = places_of(paired[["x", "y"]].to_numpy() * [flip, 1]).mean()
    end = places_of(right.loc[paired["partner"].astype(int), ["x", "y"]].to_numpy()).mean()
    columns: Array = np.array([flip * spin, 1j * spin, end - spin * start])
    return [columns.real.tolist(), columns.imag.tolist()]
