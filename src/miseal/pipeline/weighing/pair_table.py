"""`pairs.csv`: each minutia with its partner and what it adds to the score."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from miseal.base.defaults import DEFAULT_SEED
from miseal.base.records import Array
from miseal.matching.ratio.batches import PrintBatch, map_at
from miseal.matching.ratio.growth import Growth
from miseal.pipeline.signed.labelling import sign_minutiae, sign_print
from miseal.pipeline.weighing.encoding import NOT_COUNTED, EncodedPrint
from miseal.reading.side import Side

SIDES = ("probe", "reference")
WHOLE_NUMBERS = ("minutia", "partner", "pair", "number", "partner_number")
BEYOND = "beyond the overlap"
UNCLEAR = "no partner, but the other print is not clear there"
NO_PARTNER = "no partner"
ALONG_RIDGES = "no partner, but it lies along the other print's ridges, which counts in favour"
CLEAR = 0.5
"""Below this chance that the other print would show a minutia, it is called unclear."""


class Rows(NamedTuple):
    """One side's part of the table."""

    table: pd.DataFrame
    counted: Array
    """For each of the encoded minutiae, its row."""
    batch: PrintBatch


def unpaired_rows(side: Side, encoded: EncodedPrint) -> tuple[Side, Rows]:
    """The side with its forced flow, and its rows as they are before any comparison."""
    table = side.minutiae[["x", "y", "angle"]].astype(float).reset_index(drop=True)
    index = pd.Series(encoded.order)
    repeated = index.duplicated() & (index != NOT_COUNTED)
    counted = ((index != NOT_COUNTED) & ~repeated).to_numpy()
    reasons = [counted, repeated, table["angle"].isna(), np.full(len(table), counted.any())]
    table = table.assign(
        partner=np.nan,
        pair=np.nan,
        p_chance=np.nan,
        contribution=0.0,
        note=np.select(reasons, ["", "given twice", "no direction", "outside the region"], ""),
        number=side.numbers.to_numpy(),
        partner_number=np.nan,
        expected_x=np.nan,
        expected_y=np.nan,
    )
    rows = Rows(table, index[counted].sort_values().index.to_numpy(), encoded.batch)
    if not counted.any():
        return side, rows
    distinct = table.loc[counted, ["x", "y", "angle"]].reset_index(drop=True)
    if side.analysed is None:
        signed = sign_minutiae(distinct, side.dpi, DEFAULT_SEED)
    else:
        signed = sign_print(replace(side.analysed, minutiae=distinct), DEFAULT_SEED)
    table.loc[counted, "p_chance"] = signed.table["p_chance"].to_numpy()
    return replace(side, flow=signed.signed.flow if signed.signed else None), rows


def enter_pairs(probe: Rows, reference: Rows, growth: Growth, swapped: bool, slope: float) -> None:
    """Fill in the partners and contributions. A pair's contribution stands in the probe's row."""
    smaller, larger = (reference, probe) if swapped else (probe, reference)
    factors, partners = (one[: len(smaller.counted)] for one in (growth.factors, growth.partners))
    smaller.table.loc[smaller.counted, "contribution"] = slope * np.log(factors)
    absences = growth.absence_factors[: len(larger.counted)]
    larger.table.loc[larger.counted, "contribution"] = slope * np.log(absences)
    paired = np.flatnonzero(partners >= 0)
    paired = paired[np.argsort(-factors[paired], kind="stable")]
    ends = (smaller, smaller.counted[paired]), (larger, larger.counted[partners[paired]])
    for (own, rows), (other, other_rows) in (ends, ends[::-1]):
        own.table.loc[rows, "partner"] = other_rows
        own.table.loc[rows, "partner_number"] = other.table.loc[other_rows, "number"].to_numpy()
        own.table.loc[rows, "pair"] = 1 + np.arange(len(rows))
        own.table.loc[rows, "contribution"] = (own is probe) * slope * np.log(factors[paired])


def enter_expected_places(own: Rows, other: Rows, expected: Array) -> None:
    """Say where each minutia's partner would be, and why it has none.

    `expected` has a place for each row, in the other side's pixels.
    """
    table = own.table
    table["expected_x"], table["expected_y"] = expected.real.round(1), expected.imag.round(1)
    # The encoded print is a similar copy of the side, so its minutiae show the way into its map.
    pixels = other.table.loc[other.counted, ["x", "y"]].to_numpy() @ [1, 1j]
    into_map = np.polyfit(pixels, other.batch.minutiae["place"], 1)
    trust, clarity = map_at(other.batch, np.polyval(into_map, expected[own.counted]))
    rows = table.loc[own.counted]
    cases = {
        "": rows["partner"].notna(),
        ALONG_RIDGES: rows["contribution"] > 0,
        BEYOND: (trust + clarity == 0) & (rows["contribution"] == 0),
        UNCLEAR: clarity < CLEAR,
    }
    table.loc[own.counted, "note"] = np.select(list(cases.values()), list(cases), NO_PARTNER)


def join_rows(probe: Rows, reference: Rows, terms: list[tuple[str, float, str]]) -> pd.DataFrame:
    """Both sides' rows, and then a row of `side`, `contribution` and `note` for each other term."""
    table = pd.concat([probe.table, reference.table], keys=SIDES, names=["side", "minutia"])
    others = pd.DataFrame(terms, columns=["side", "contribution", "note"])
    table = pd.concat([table.reset_index(), others], ignore_index=True)
    return table.astype(dict.fromkeys(WHOLE_NUMBERS, "Int64"))
