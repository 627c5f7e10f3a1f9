"""The ratio beside itself with a uniform null, which hides the flow, and beside other matchers."""

import numpy as np
import pandas as pd

from miseal.base.records import Array
from miseal.studies.evaluation.chance_effect import fifths, top_over_bottom
from miseal.studies.intervals import percentiles
from miseal.studies.tables import stated
from miseal.studies.weight import close_non_matches as thesis
from miseal.studies.weight.probes import ANYWHERE, WITH_MATE
from miseal.studies.weight.systems import BARE, BOZORTH, MCC, RATIO, UNIFORM
from miseal.studies.weight.trial import NO_BOZORTH, NO_TRIAL, ScoredProbes, of_cohort

MISSED, CLLR_MIN, UNFAIRNESS = "mates missed", "Cllr-min", thesis.TOP_OVER_BOTTOM
GAIN = "flow against uniform null"
COMPARED = (MCC, BOZORTH, UNIFORM, BARE, RATIO)


def _cllr_min(scored: ScoredProbes, system: str) -> Array:
    """Within each size, so that a score need not be comparable between sizes; then their mean."""
    by_size = []
    for size in scored.probes["size"].unique():
        part = scored.where(scored.probes["size"] == size)
        among = part.mates | part.non_mates
        by_size.append(
            part.bootstrap(among).cllr_min(part.scores[system][among], part.mates[among])
        )
    return np.ma.masked_invalid(by_size).mean(axis=0).filled(np.nan)


def _measures(scored: ScoredProbes, system: str, one_in: int) -> dict[str, Array]:
    close, mates = scored.are_close(system, one_in), scored.mates
    counts = thesis.by_fifth(scored, fifths(scored.probes, thesis.CHANCE, []), close)
    return {
        MISSED: scored.bootstrap(mates).mean(~close[mates], np.ones(mates.sum(), bool)),
        CLLR_MIN: _cllr_min(scored, system),
        UNFAIRNESS: top_over_bottom(*counts),
    }


def ablation_table(
    prints: pd.DataFrame, probes: pd.DataFrame, scores: Array, seed: int
) -> pd.DataFrame | str:
    """All systems are judged on the same probes. `GAIN` is the ratio's value less that with a
    uniform null; for `UNFAIRNESS`, over it."""
    if (cohort := of_cohort(prints, probes, scores, seed)) is None:
        return NO_TRIAL
    rows, one_in = [], cohort.of_kind(ANYWHERE).one_in
    for kind in (ANYWHERE, WITH_MATE):
        scored = cohort.of_kind(kind).scored_by(BARE)
        systems = [name for name in COMPARED if name in scored.systems]
        values = {system: _measures(scored, system, one_in) for system in systems}
        if UNIFORM in values:
            values[GAIN] = {
                name: (np.divide if name == UNFAIRNESS else np.subtract)(own, values[UNIFORM][name])
                for name, own in values[RATIO].items()
            }
        for system, measures in values.items():
            which = {"probes": kind, "system": system, "one_in": one_in}
            rows += [which | {"measure": m} | percentiles(v)._asdict() for m, v in measures.items()]
    table = pd.DataFrame(rows)
    table.loc[0, "finding"] = finding(table[table["probes"] == ANYWHERE], one_in)
    return table


def finding(table: pd.DataFrame, one_in: int) -> str:
    rows = table.set_index(["measure", "system"]).sort_index(level=0, sort_remaining=False)
    missed = "; ".join(
        f"{system} {row['value']:.1%}" for system, row in rows.loc[MISSED].drop(GAIN).iterrows()
    )
    flow, uniform = (stated(rows.loc[UNFAIRNESS, system], ".1f") for system in (RATIO, UNIFORM))
    return (
        f"Mates missed at 1 false match in {one_in:,}, for pieces from anywhere: {missed}. Knowing "
        f"the flow changes the ratio's misses by {stated(rows.loc[MISSED, GAIN], '+.1%')}. The top "
        f"fifth of probes by p_chance draws {flow} times the bottom fifth's close non-matches with "
        f"the flow, and {uniform} without. MCC is our own implementation, and only the ratio's "
        "constants were tuned on such prints."
    ) + ("" if BOZORTH in set(table["system"]) else f" {NO_BOZORTH}")
