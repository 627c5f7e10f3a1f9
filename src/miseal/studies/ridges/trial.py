"""Discs and whole prints against one impression of every finger, with and without the ridges."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from miseal.base.errors import UnusablePrintError
from miseal.base.records import Array, Mask
from miseal.base.seeds import stream
from miseal.matching.ratio.batches import PrintBatch, join_batches
from miseal.pipeline.weighing.scoring import calibrate, raw_log_ratios
from miseal.reading.side import Side
from miseal.studies.evaluation.discs import DIAMETERS
from miseal.studies.evaluation.estimates import MEASURES, PeopleBootstrap, estimate_measures
from miseal.studies.evaluation.specimens import disc_probe, whole_print
from miseal.studies.intervals import percentiles
from miseal.studies.pairs.pairings import look_alike_impostors
from miseal.studies.tables import Prints
from miseal.studies.weight.entrants import FITTED, grades, references_of

ALONE, JOINT = SYSTEMS = ("minutiae alone", "with ridges")
WHOLE, ALL = "whole prints", "all"
MEAN_LR = "Mean ratio among non-mates"
RESAMPLES = 200


def scores_by_system(probe: PrintBatch, references: PrintBatch) -> pd.DataFrame:
    """A row for each reference, with `(system, "score")` and `(system, "log10_lr")`."""
    records = raw_log_ratios(probe, references)
    joint = calibrate(records)
    records["ridges"]["weight"] = 0
    tables = (table[["score", "log10_lr"]] for table in (calibrate(records), joint))
    return pd.concat(tables, axis=1, keys=SYSTEMS)


def side_at(analysed: Prints, key: str) -> Side:
    """A print that was refused has no minutiae and no image, and so gives no evidence."""
    try:
        return Side.of_print(analysed[key])
    except UnusablePrintError:
        return Side.of_rows(key, np.empty((0, 3)))


def disc_table(
    prints: pd.DataFrame, ranking: pd.DataFrame, analysed: Prints, discs: int, seed: int
) -> pd.DataFrame | str:
    """The measures of each system, for each kind of probe and of non-mate.

    `prints` and `ranking` are those of `weight.entrants`. A finger gives so many `discs` of each
    size, from its other impressions in turn, and the first of those is its whole probe.
    """
    references, judged = references_of(prints), prints[prints["left_out"] != FITTED]
    later = judged[~judged["reference"]].groupby("finger")["key"].agg(list)
    if later.empty or len(references) < 2:
        return "It needs two held-out fingers, and two impressions of one."
    batch = join_batches([whole_print(side_at(analysed, key)).batch for key in references["key"]])
    rows, scores = [], []
    for mate, finger in references["finger"].items():
        for kind, key, probe in _probes(analysed, later.get(finger, []), discs, seed):
            rows.append({"probes": kind, "key": key, "mate": mate})
            scores.append(scores_by_system(probe, batch))
    pairs = _pairs(pd.DataFrame(rows), references, ranking, grades(prints))
    table = pd.concat(scores, ignore_index=True)
    parts = (
        {"probes": probes, "non_mates": non_mates, "system": system, **row}
        for probes, non_mates, chosen in _groups(pairs)
        for system in SYSTEMS
        for row in _measures(pairs[chosen].join(table[system]), seed)
    )
    return pd.DataFrame(parts).assign(basis=prints["basis"].iloc[0])


def _probes(
    analysed: Prints, keys: list[str], discs: int, seed: int
) -> Iterator[tuple[str, str, PrintBatch]]:
    for number, key in enumerate(keys[:discs]):
        side, rng = side_at(analysed, key), stream(seed, "discs", key)
        if number == 0:
            yield WHOLE, key, whole_print(side).batch
        for diameter in DIAMETERS * len(range(number, discs, len(keys))):
            yield f"discs of {diameter} px", key, disc_probe(side, key, diameter, rng).batch


def _pairs(
    probes: pd.DataFrame, references: pd.DataFrame, ranking: pd.DataFrame, grade: pd.Series
) -> pd.DataFrame:
    """A table of comparisons. A pair's `quality` is that of its poorer print."""
    pairs = probes.merge(references[["key"]].reset_index(), how="cross", suffixes=("", "_other"))
    mate, other, people = pairs["mate"], pairs["index"], references["person"].to_numpy()
    alike, numbers = np.zeros((len(references),) * 2, bool), pd.Index(references["key"])
    for pair in look_alike_impostors(zip(ranking["a"], ranking["b"], strict=True)):
        a, b = numbers.get_indexer(list(pair))
        alike[a, b] = alike[b, a] = True
    codes = grade.cat.codes
    poorer = np.minimum(pairs["key"].map(codes), pairs["key_other"].map(codes))
    return pairs.assign(
        same_finger=mate == other,
        probe_person=people[mate],
        reference_person=people[other],
        look_alike=alike[mate, other],
        quality=pd.Categorical.from_codes(poorer, grade.cat.categories),
    )


def _groups(pairs: pd.DataFrame) -> Iterator[tuple[str, str, Mask]]:
    same, is_whole = pairs["same_finger"], pairs["probes"] == WHOLE
    for kind in sorted(pairs["probes"].unique(), key=lambda kind: (kind == WHOLE, len(kind), kind)):
        yield kind, ALL, (pairs["probes"] == kind).to_numpy()
    for quality in pairs["quality"].cat.categories:
        yield f"{WHOLE}, {quality}", ALL, (is_whole & (pairs["quality"] == quality)).to_numpy()
    hardest = {
        "the person's other fingers": pairs["probe_person"] == pairs["reference_person"],
        "look-alikes": pairs["look_alike"],
    }
    for kind, of_kind in (("discs", ~is_whole), (WHOLE, is_whole)):
        for name, among in hardest.items():
            yield kind, name, (of_kind & (same | among)).to_numpy()


def _measures(comparisons: pd.DataFrame, seed: int) -> Iterator[dict[str, object]]:
    """None for a group that lacks mates or non-mates."""
    same: Array = comparisons["same_finger"].to_numpy()
    if same.all() or not same.any():
        return
    estimates = estimate_measures(comparisons, seed, RESAMPLES)
    named = {MEASURES[name]: estimate for name, estimate in estimates.items()}
    ratios = 10 ** comparisons["log10_lr"].to_numpy()
    named[MEAN_LR] = percentiles(PeopleBootstrap(comparisons, seed, RESAMPLES).mean(ratios, ~same))
    for measure, estimate in named.items():
        yield {"measure": measure, **estimate._asdict(), "mates": int(same.sum())}
