"""The paper's claim, tested directly: between fingers with a similar flow, do forced minutiae
coincide more often than characteristic ones? And what is a pair of each kind worth in the ratio?"""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from miseal.base.records import Array
from miseal.base.seeds import stream
from miseal.pipeline.weighing.encoding import encode_side
from miseal.pipeline.weighing.scoring import Search, best_alignment, calibrate, raw_log_ratios
from miseal.reading.side import Side
from miseal.studies.evaluation.estimates import PeopleBootstrap
from miseal.studies.intervals import percentiles
from miseal.studies.signed.chance_trials import chance_trials, subject
from miseal.studies.tables import Prints, stated
from miseal.studies.weight.entrants import references_of
from miseal.studies.weight.trial import NO_TRIAL

SHUFFLED = "shuffled p_forced"
LABELS = ("p_forced", "p_necessary", SHUFFLED)
"""A minutia is forced by a label if that is above a half, and otherwise characteristic."""
COINCIDE, WORTH = "share that coincide", "log10 worth of a mated pair"
FORCED, CHARACTERISTIC = "forced", "characteristic"
CONTRASTS = {COINCIDE: "forced over characteristic", WORTH: "characteristic less forced"}


def coincidences(references: pd.DataFrame, analysed: Prints, labels: pd.DataFrame) -> pd.DataFrame:
    """A row for each minutia at which another person's look-alike, aligned by its orientation
    alone, has the same flow. `value` is whether that print has the minutia too."""
    people = references.set_index("key")["person"]
    subjects = {key: one for key in people.index if (one := subject(analysed[key]))}
    trials = chance_trials(subjects).query("same_flow")
    trials = trials.assign(probe_person=trials["a"].map(people))
    trials = trials.assign(reference_person=trials["b"].map(people), value=trials["shared"])
    # A trial numbers the minutiae that the signed model judges.
    judged = labels[labels["p_forced"].notna()]
    judged = judged.assign(a=judged["key"], minutia=judged.groupby("key").cumcount())
    return trials.query("probe_person != reference_person").merge(judged, on=["a", "minutia"])


def mated_pairs(prints: pd.DataFrame, analysed: Prints, labels: pd.DataFrame) -> pd.DataFrame:
    """A row for each of a reference's minutiae that has a partner on the finger's next impression.

    `value` is what the pair adds to the score.
    """
    rows = []
    for _, own in prints[prints["usable"]].groupby("finger", sort=False):
        if len(own) < 2 or not own["reference"].iloc[0]:
            continue
        key, person = own.iloc[0][["key", "person"]]
        ours, theirs = (encode_side(Side.of_print(analysed[one])) for one in own["key"][:2])
        records = raw_log_ratios(ours.batch, theirs.batch, Search(ridges=False))
        if (weight := calibrate(records).iloc[0])["score"] <= 0:
            continue
        growth = best_alignment(ours.batch, theirs.batch, weight["scale"], Search())
        paired = np.flatnonzero(growth.partners[: weight["size"]] >= 0)
        minutiae = growth.partners[paired] if records["swapped"][0] else paired
        worth = pd.Series(weight["slope"] * np.log(growth.factors[paired]), minutiae)
        value = worth.reindex(ours.order).to_numpy()
        table = labels[labels["key"] == key].assign(value=value).dropna(subset="value")
        rows.append(table.assign(probe_person=person, reference_person=person))
    return pd.concat(rows) if rows else pd.DataFrame()


def contrast_rows(table: pd.DataFrame, quantity: str, seed: int) -> Iterator[dict[str, object]]:
    """The mean `value` of each kind of minutia under each label, and the two kinds' contrast."""
    bootstrap, values = PeopleBootstrap(table, seed), table["value"].to_numpy(float)
    for label in LABELS:
        kinds = {FORCED: table[label] > 0.5, CHARACTERISTIC: table[label] <= 0.5}
        means: dict[str, Array] = {
            k: bootstrap.mean(values, v.to_numpy()) for k, v in kinds.items()
        }
        if quantity == COINCIDE:
            contrast = means[FORCED] / np.where(
                means[CHARACTERISTIC], means[CHARACTERISTIC], np.nan
            )
        else:
            contrast = means[CHARACTERISTIC] - means[FORCED]
        for kind, draws in (means | {CONTRASTS[quantity]: contrast}).items():
            count = kinds.get(kind, table[label].notna()).sum()
            row = {"quantity": quantity, "label": label, "minutiae": kind}
            yield row | percentiles(draws)._asdict() | {"count": count}


def coincidence_table(
    prints: pd.DataFrame, analysed: Prints, labels: pd.DataFrame, seed: int
) -> pd.DataFrame | str:
    references = references_of(prints).query("usable")
    if references["person"].nunique() < 2:
        return NO_TRIAL
    labels, rng = labels.reset_index(drop=True), stream(seed, "shuffled labels")
    labels[SHUFFLED] = labels.groupby("key")["p_forced"].transform(rng.permutation)
    tables = {
        COINCIDE: coincidences(references, analysed, labels),
        WORTH: mated_pairs(prints, analysed, labels),
    }
    if any(table.empty for table in tables.values()):
        return "it needs two people whose fingers flow alike somewhere, and two prints of a finger."
    table = pd.DataFrame(row for name in tables for row in contrast_rows(tables[name], name, seed))
    table.loc[0, "finding"] = finding(table)
    return table


def finding(table: pd.DataFrame) -> str:
    rows = table.set_index(["quantity", "label", "minutiae"])
    forced, other = (
        rows.loc[COINCIDE, "p_forced", kind]["value"] for kind in (FORCED, CHARACTERISTIC)
    )
    signed, papers, shuffled = (
        stated(rows.loc[COINCIDE, label, CONTRASTS[COINCIDE]], ".2f") for label in LABELS
    )
    worth = (stated(rows.loc[WORTH, "p_forced", kind], ".2f") for kind in (FORCED, CHARACTERISTIC))
    return (
        f"Where another person's finger has the same flow, it shares {forced:.0%} of the forced "
        f"minutiae and {other:.0%} of the characteristic ones: {signed} times as many. The paper's "
        f"labels give {papers}, and shuffled labels {shuffled}. Between mates, a forced and a "
        f"characteristic pair add {' and '.join(worth)} to the log10 ratio."
    )
