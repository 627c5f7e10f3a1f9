"""What the flow buys: the ratio beside itself with an even null, and beside its peers."""

import numpy as np
import pandas as pd

from miseal.base.records import Array
from miseal.studies.evaluation.measures import min_cllr
from miseal.studies.intervals import percentiles
from miseal.studies.tables import stated
from miseal.studies.weight import close_non_matches as thesis
from miseal.studies.weight.comparisons import (
    NO_PEER,
    NO_TRIAL,
    Comparisons,
    of_cohort,
    resampled,
)
from miseal.studies.weight.probes import IMAGES, TEMPLATES
from miseal.studies.weight.trial import BOZORTH, EVEN, RATIO

MISSED, LEAST, UNFAIRNESS = "mates missed", "least Cllr", thesis.TOP_OVER_BOTTOM
GAIN = "flow against even null"


def _least_cllr(trial: Comparisons, system: str) -> Array:
    """Within each size, so that a score need not be comparable between sizes; then their mean."""
    found = []
    for size in trial.probes["size"].unique():
        part = trial.where(trial.probes["size"] == size)
        scores = part.scores[system]
        # All that matters of a stranger's score is between which two mates it lies.
        steps = np.unique(scores[part.mates])
        places = np.searchsorted(steps, scores) + np.searchsorted(steps, scores, side="right")
        found.append(resampled(min_cllr, *part.tallied(places, part.strangers)))
    return np.ma.masked_invalid(found).mean(axis=0).filled(np.nan)


def ablation_table(
    prints: pd.DataFrame, scored: pd.DataFrame, scores: Array, seed: int
) -> pd.DataFrame | str:
    """`GAIN` is the flow's null less the even one; for `UNFAIRNESS`, over it."""
    if (cohort := of_cohort(prints, scored, scores, seed)) is None:
        return NO_TRIAL
    trials = {kind: cohort.where(cohort.probes["kind"] == kind) for kind in (TEMPLATES, IMAGES)}
    rows, one_in = [], trials[TEMPLATES].one_in
    for kind, trial in trials.items():
        if trial.probes.empty:
            continue
        found: dict[str, dict[str, Array]] = {MISSED: {}, LEAST: {}, UNFAIRNESS: {}}
        fifth = thesis.fifths(trial.probes, thesis.CHANCE, [])
        for system in trial.systems:
            close = trial.are_close(system, one_in)
            found[MISSED][system] = trial.share(~close, trial.mates)
            found[LEAST][system] = _least_cllr(trial, system)
            counts = thesis.by_fifth(trial, fifth, close, trial.strangers)
            found[UNFAIRNESS][system] = thesis.top_over_bottom(*counts)
        for measure, own in found.items():
            own[GAIN] = (np.divide if measure == UNFAIRNESS else np.subtract)(own[RATIO], own[EVEN])
            which = {"probes": kind, "measure": measure, "one_in": one_in}
            rows += [which | {"system": s} | percentiles(v)._asdict() for s, v in own.items()]
    table = pd.DataFrame(rows)
    table.loc[0, "finding"] = finding(table[table["probes"] == TEMPLATES], one_in)
    return table


def finding(table: pd.DataFrame, one_in: int) -> str:
    rows = table.set_index(["measure", "system"])
    missed = ", ".join(
        f"{system} {row['value']:.1%}" for system, row in rows.loc[MISSED].drop(GAIN).iterrows()
    )
    flow, even = (stated(rows.loc[UNFAIRNESS, system], ".1f") for system in (RATIO, EVEN))
    return (
        f"Mates missed at 1 stranger in {one_in:,}: {missed}. The flow's null changes that by "
        f"{stated(rows.loc[MISSED, GAIN], '+.1%')}. The top fifth of probes by p_chance draws "
        f"{flow} times the bottom fifth's close non-matches with it, and {even} without."
    ) + ("" if BOZORTH in set(table["system"]) else f" {NO_PEER}")
