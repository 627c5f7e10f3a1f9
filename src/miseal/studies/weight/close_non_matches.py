"""The paper's thesis on trial: do probes of likely minutiae draw more close non-matches?"""

from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from miseal.base.records import Array, Mask
from miseal.base.seeds import stream
from miseal.studies.evaluation.chance_effect import FIFTHS, fifths, top_over_bottom
from miseal.studies.intervals import percentiles
from miseal.studies.tables import Tables, basis_of, stated
from miseal.studies.weight.entrants import FITTED, UNUSABLE
from miseal.studies.weight.probes import ANYWHERE, LABELS, RANDOM, WITH_MATE
from miseal.studies.weight.systems import BOZORTH, MCC, RATIO
from miseal.studies.weight.trial import NO_BOZORTH, NO_TRIAL, ScoredProbes, of_cohort

CHANCE, SHUFFLED, PARALLELISM = LABELS[0], "shuffled p_chance", "parallelism"
SIZE, COMPACTNESS, SINGULARITIES = "size", "compactness", "core and delta"
WITHIN = {
    SIZE: [],
    COMPACTNESS: ["spread"],
    SINGULARITIES: ["spread", "to_core", "to_delta"],
    PARALLELISM: ["spread", PARALLELISM],
    CHANCE: ["spread", CHANCE],
}
"""What is held fixed besides the number of minutiae."""
RANKINGS = [
    *product([CHANCE], [SIZE, COMPACTNESS, SINGULARITIES, PARALLELISM]),
    *product([*LABELS[1:], SHUFFLED, PARALLELISM], [COMPACTNESS]),
    (PARALLELISM, CHANCE),
    (COMPACTNESS, SIZE),
]
"""What the probes are ranked by, and within what."""
TOP_OVER_BOTTOM = "top fifth over bottom fifth"
NOT_SHOWN = "The labels are not shown to predict close non-matches."
WITH_CONTROL = "The labels predict close non-matches, but a control does too."
AS_PARALLELISM = (
    "The labels predict close non-matches, but are not shown to add anything once it is known how "
    "nearly a probe's minutiae point one way."
)
BEYOND_PARALLELISM = (
    "The labels predict close non-matches, also among probes whose minutiae are equally parallel."
)


def by_fifth(scored: ScoredProbes, fifth: Array, close: Mask) -> tuple[Array, Array]:
    """`[fifth, resample]` of the close non-matches, and of all non-mated pairs."""
    among = scored.non_mates
    # A sixth class takes the probes without a fifth.
    cells = (2 * (fifth[:, None] % (FIFTHS + 1)) + close)[among]
    sums = scored.bootstrap(among).sums(cells, n_cells=2 * FIFTHS + 2)
    counts = np.array(list(sums)).T.reshape(FIFTHS + 1, 2, -1)[:FIFTHS]
    return counts[:, 1], np.where(counts.sum(axis=1), counts.sum(axis=1), np.nan)


def _rankings(scored: ScoredProbes) -> Iterator[tuple[str, str, Array]]:
    probes, rng = scored.probes, stream(scored.seed, "shuffled labels")
    shuffled = probes[probes[CHANCE].notna()].groupby("size")[CHANCE].transform(rng.permutation)
    probes = probes.assign(**{SHUFFLED: shuffled, COMPACTNESS: -probes["spread"]})
    for label, within in RANKINGS:
        if probes[label].notna().any():
            yield label, within, fifths(probes, label, WITHIN[within])


def effects(scored: ScoredProbes, one_in: int) -> tuple[pd.DataFrame, pd.DataFrame]:
    """For each system and ranking, the top fifth over the bottom one, and each fifth's rate."""
    rankings, ratios, rates = list(_rankings(scored)), [], []
    for system in (name for name in (MCC, BOZORTH, RATIO) if name in scored.systems):
        is_close = scored.are_close(system, one_in)
        for label, within, fifth in rankings:
            row: dict[str, Any] = {"system": system, "label": label, "within": within}
            close, compared = by_fifth(scored, fifth, is_close)
            counts = {"probes_ranked": (fifth >= 0).sum(), "close_non_matches": close[:, 0].sum()}
            ratios.append(row | percentiles(top_over_bottom(close, compared))._asdict() | counts)
            for k in range(FIFTHS):
                rate = percentiles(1000 * close[k] / compared[k])._asdict()
                rates.append(row | {"fifth": k + 1, **rate, "close_non_matches": close[k, 0]})
    return pd.DataFrame(ratios), pd.DataFrame(rates)


def close_non_match_tables(
    prints: pd.DataFrame,
    pairs: pd.DataFrame,
    probes: pd.DataFrame,
    scores: Array,
    control: pd.DataFrame,
    control_scores: Array,
    unentered: int,
    seed: int,
) -> Tables | str:
    """The table `fifths` holds close non-matches in 1,000 non-mated pairs."""
    cohort = of_cohort(prints, probes, scores, seed)
    if cohort is None or CHANCE not in probes:
        return NO_TRIAL
    trials = {kind: cohort.of_kind(kind) for kind in (ANYWHERE, WITH_MATE)}
    trials[RANDOM] = ScoredProbes(control, control_scores, np.arange(control_scores.shape[1]), seed)
    one_in, ratios, rates = trials[ANYWHERE].one_in, [], []
    basis = f"{basis_of(prints)} Control: {basis_of(control)}"
    for kind, scored in trials.items():
        if len(scored.probes):
            own = effects(scored, one_in)
            ratios.append(own[0].assign(probes=kind))
            rates.append(own[1].assign(probes=kind, one_in=one_in, basis=basis))
    counts = {
        "a close non-match is one non-mate in": one_in,
        "prints of people who were fitted to": unentered + (prints["left_out"] == FITTED).sum(),
        "unusable prints, which count as no evidence": (prints["left_out"] == UNUSABLE).sum(),
        "references": len(cohort.people),
        "pairs of impressions": len(pairs),
        "pairs that could not be aligned": (~pairs["aligned"]).sum(),
        **{kind: len(scored.probes) for kind, scored in trials.items()},
    }
    table = pd.concat(ratios).assign(quantity=TOP_OVER_BOTTOM)
    headline = pd.concat([table, pd.DataFrame(counts.items(), columns=["quantity", "value"])])
    headline = headline.set_index(["quantity", "probes"]).reset_index()
    headline.loc[0, ["verdict", "finding"]] = finding(table)
    return {"headline": headline.assign(basis=basis), "fifths": pd.concat(rates)}


def finding(ratios: pd.DataFrame) -> list[str]:
    """The verdict by the rule that docs/studies.md fixes, alone and with its numbers."""
    rows = ratios.set_index(["probes", "label", "within", "system"])
    matchers = [name for name in (MCC, BOZORTH) if name in set(ratios["system"])]
    effect, plain, beyond, *controls = parts = [
        rows.loc[[(*which, name) for name in matchers]]
        for which in (
            (ANYWHERE, CHANCE, COMPACTNESS),
            (ANYWHERE, PARALLELISM, COMPACTNESS),
            (ANYWHERE, CHANCE, PARALLELISM),
            (ANYWHERE, SHUFFLED, COMPACTNESS),
            (RANDOM, CHANCE, COMPACTNESS),
        )
    ]
    verdict = BEYOND_PARALLELISM if (beyond["lower"] > 1).all() else AS_PARALLELISM
    if any((control["lower"] > 1).any() for control in controls):
        verdict = WITH_CONTROL
    if not (effect["lower"] > 1).all():
        verdict = NOT_SHOWN
    ours, plain, beyond, shuffled, random = (
        " and ".join(stated(row, ".1f") for _, row in part.iterrows()) for part in parts
    )
    sentences = (
        f"With {' and '.join(matchers)}, the fifth of probes with the highest p_chance draws "
        f"{ours} times as many close non-matches as the lowest fifth, at equal size and "
        "compactness. Ranking them by how nearly their minutiae point one way, which needs no "
        f"model, gives {plain}. With that held fixed, p_chance gives {beyond}. Shuffled labels "
        f"give {shuffled}, and all-random prints {random}. {verdict} Our ratio gives "
        f"{stated(rows.loc[ANYWHERE, CHANCE, COMPACTNESS, RATIO], '.1f')}."
    )
    if effect["value"].isna().all():
        sentences = f"{verdict} These prints are too few to have any."
    return [verdict, sentences + ("" if BOZORTH in matchers else f" {NO_BOZORTH}")]
