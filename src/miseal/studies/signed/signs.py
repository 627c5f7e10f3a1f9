"""A check with no model at all: how often do nearby minutiae point opposite ways?"""

from collections.abc import Mapping
from itertools import pairwise

import numpy as np
import pandas as pd

from miseal.base.records import Array
from miseal.studies.intervals import LEVEL, ratio_estimate

EDGES = (0, 15, 35, 55, 80, 120)
"""Pixels at 500 dpi."""
BANDS = [f"{low} to {high} px" for low, high in pairwise(EDGES)]
HEADLINE_BAND = BANDS[1]
FLIPS = 999
COHORT, RANDOM, FORCED = "cohort", "all-random prints", "all-forced prints"


def opposite_pairs(rows: Array, rng: np.random.Generator) -> tuple[Array, Array]:
    """For minutiae `(x, y, angle)`: the opposite pairs as `[flip, band]`, and all pairs by band.

    Flip 0 is the print as it is. In the others each minutia is reversed on the toss of a coin.
    """
    rows = rows[np.isfinite(rows[:, 2])]
    first, second = np.triu_indices(len(rows), 1)
    distance = np.linalg.norm(rows[first, :2] - rows[second, :2], axis=1)
    first, second, distance = (values[distance < EDGES[-1]] for values in (first, second, distance))
    bands = np.eye(len(BANDS))[np.digitize(distance, EDGES) - 1]
    flipped = rng.random((FLIPS + 1, len(rows))) < 0.5
    flipped[0] = False
    opposite = np.cos(rows[first, 2] - rows[second, 2]) < 0
    return (opposite ^ flipped[:, first] ^ flipped[:, second]) @ bands, bands.sum(axis=0)


def sign_table(
    prints: Mapping[str, Array], people: Mapping[str, str], rng: np.random.Generator
) -> pd.DataFrame:
    """Each band's share of opposite pairs, with an interval over people, beside its null."""
    totals: dict[str, Array] = {}
    opposite = np.zeros((FLIPS + 1, len(BANDS)))
    for key, rows in prints.items():
        counted, pairs = opposite_pairs(rows, rng)
        totals[people[key]] = totals.get(people[key], 0) + np.array([counted[0], pairs])
        opposite += counted
    seen, pairs = np.moveaxis(np.array(list(totals.values())), 1, 0)
    shares = opposite / np.where(pairs.any(axis=0), pairs.sum(axis=0), np.nan)
    null = np.quantile(shares[1:], [(1 - LEVEL) / 2, (1 + LEVEL) / 2], axis=0)
    return pd.DataFrame(
        {
            "distance": band,
            **dict(
                zip(
                    ("value", "lower", "upper"),
                    np.clip(ratio_estimate(seen[:, k], pairs[:, k]), 0, 1),
                    strict=True,
                )
            ),
            "flipped_lower": null[0, k],
            "flipped_upper": null[1, k],
            "p": np.mean(~(abs(shares[:, k] - 0.5) < abs(shares[0, k] - 0.5))),
            "pairs": int(pairs[:, k].sum()),
        }
        for k, band in enumerate(BANDS)
    )
