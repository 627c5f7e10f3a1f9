"""Whether a matcher's close non-matches go to probes whose minutiae are likely by chance.

A close non-match is a non-mated pair with one of the highest scores. Probes are ranked into
fifths by their minutiae's mean `p_chance`, among probes that are otherwise alike.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from miseal.base.records import Array
from miseal.base.seeds import stream
from miseal.matching.pairing import places_of
from miseal.studies.evaluation.estimates import PeopleBootstrap
from miseal.studies.evaluation.specimens import PIECE, Specimen
from miseal.studies.intervals import percentiles

FIFTHS, DEGREE = 5, 3
ONE_IN, FEW_ONE_IN, FEW = 1000, 100, 10_000
"""How rare a close non-match is, and how rare with fewer than `FEW` comparisons a group."""
MIN_PROBES, MIN_COMPARISONS = 10, 200
RANKINGS = {
    "p_chance": ("p_chance", ["spread"]),
    "p_chance, among equally parallel probes": ("p_chance", ["spread", "parallelism"]),
    "shuffled p_chance, as a control": ("shuffled", ["spread"]),
}
"""The column to rank by, and those that are held fixed besides the number of minutiae."""
_MEASURED = ("p_chance", "spread", "parallelism")


def describe_probe(probe: Specimen, p_chance: Array) -> dict[str, Any]:
    """`p_chance` is that of the whole print's minutiae.

    `parallelism` is the length of the mean of the unit directions: 1 if all point one way.
    """
    rows, chances = probe.rows, pd.Series(p_chance[probe.minutiae.index], dtype=float)
    rows = rows[np.isfinite(rows[:, 2])]
    if not len(rows):
        return {"size": 0}
    return {
        "size": len(rows),
        "p_chance": chances.mean(),
        "spread": places_of(rows).std(),
        "parallelism": abs(np.exp(1j * rows[:, 2]).mean()),
    }


def fifths(probes: pd.DataFrame, label: str, held: Sequence[str], group: str = "size") -> Array:
    """Each probe's fifth among those of its group, from 0; -1 without the label.

    Ranks of the label are ranked again, less their regression on cubics in the ranks of `held`.
    """
    known = probes[probes[label].notna()]
    ranks = known.groupby(group)[[label, *held]].rank(pct=True) - 0.5
    terms = [ranks[name].fillna(0) ** power for name in held for power in range(1, DEGREE + 1)]
    terms += [ranks[name].isna() for name in held]
    design = np.column_stack([np.ones(len(known)), *terms]).astype(float)
    residuals = ranks[label] - design @ np.linalg.lstsq(design, ranks[label])[0]
    groups = residuals.groupby(known[group])
    places = FIFTHS * (groups.rank(method="first") - 0.5) // groups.transform("size")
    return places.reindex(probes.index, fill_value=-1).to_numpy(int)


def top_over_bottom(close: Array, compared: Array) -> Array:
    """The ratio of two fifths' rates, from counts as `[fifth, resample]`; NaN if neither has any.

    A half is added to each count, since the bottom fifth may have none. Resampling cannot show how
    uncertain a count of 0 is, so the resamples' halves are gamma draws.
    """
    halves = np.random.default_rng(0).gamma(0.5, size=close.shape)
    halves[:, 0] = 0.5
    rates = (close + halves) / compared
    return rates[-1] / rates[0] * (1 if close[[0, -1], 0].any() else np.nan)


def chance_effect(
    comparisons: pd.DataFrame, probes: pd.DataFrame, kind: str, seed: int
) -> dict[str, Any] | None:
    """For each of `RANKINGS`, the top fifth's rate of close non-matches over the bottom fifth's.

    `probes` has `describe_probe` by name. Pieces are ranked and judged among those of their size.
    Whole prints differ too much in size for that, so it is held fixed by the regression. None if
    there are too few.
    """
    others = comparisons.loc[~comparisons["same_finger"], comparisons.columns.drop("weight")]
    probes = probes.reindex(index=others["probe"].unique(), columns=["size", *_MEASURED]).dropna()
    others = others[others["probe"].isin(probes.index)]
    if len(probes) < MIN_PROBES or len(others) < MIN_COMPARISONS:
        return None
    probes["group"] = probes["size"] * (kind == PIECE)
    shuffle = stream(seed, "shuffled labels").permutation
    probes["shuffled"] = probes.groupby("group")["p_chance"].transform(shuffle)
    one_in = ONE_IN if len(others) >= FEW * probes["group"].nunique() else FEW_ONE_IN
    scores = others["score"].groupby(others["probe"].map(probes["group"]))
    is_close = others["score"] > scores.transform("quantile", 1 - 1 / one_in, "higher")

    bootstrap, ratios = PeopleBootstrap(others, seed), {}
    for name, (label, held) in RANKINGS.items():
        fifth = pd.Series(fifths(probes, label, [*held, "size"], "group"), probes.index)
        cells = (2 * others["probe"].map(fifth) + is_close).to_numpy()
        counts = np.array(list(bootstrap.sums(cells, n_cells=2 * FIFTHS))).T.reshape(FIFTHS, 2, -1)
        compared = np.where(counts.sum(axis=1), counts.sum(axis=1), np.nan)
        estimate = percentiles(top_over_bottom(counts[:, 1], compared))
        ratios[name] = {"value": estimate.value, "interval": list(estimate[1:])}
    return {"one_in": one_in, "n_close": int(is_close.sum()), "top_over_bottom_fifth": ratios}
