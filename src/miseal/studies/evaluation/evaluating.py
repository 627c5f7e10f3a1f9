"""An evaluation from end to end: from prepared prints to comparisons, measures and doubts."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from miseal.base.errors import InputError
from miseal.base.seeds import stream
from miseal.cohorts.member import listed
from miseal.studies.evaluation import mislabelled
from miseal.studies.evaluation.chance_effect import chance_effect, describe_probe
from miseal.studies.evaluation.comparisons import choose_pairs, count_non_mated, label_pairs
from miseal.studies.evaluation.cross_validation import ratios_from_scores
from miseal.studies.evaluation.estimates import MEASURES, estimate_measures
from miseal.studies.evaluation.evaluation_set import EvaluationSet
from miseal.studies.evaluation.identities import Identity
from miseal.studies.evaluation.scores import MAX_PIECES, ScoreTable
from miseal.studies.evaluation.specimens import PIECE, WHOLE

MAX_NON_MATED = 100_000
"""Pairs of whole prints. Beyond so many they are sampled, and those of pieces at the same rate."""
PIECE_PAIRS, MAX_FURTHER = 300_000, 50_000
"""About how many comparisons go to pieces, and at most to the search for wrong labels."""
KIND_NAMES = {WHOLE: "Whole prints", PIECE: "Pieces of 5 to 12 minutiae"}
COLUMNS = ["probe", "reference", "same_finger", "score", "log10_lr", "kind"]
COLUMNS += ["probe_person", "reference_person", "weight"]

Weigh = Callable[[pd.DataFrame], pd.DataFrame]
"""Adds `score`, `log10_lr` and `evidence` to a table of pairs."""


@dataclass(frozen=True, eq=False)
class Comparisons:
    table: pd.DataFrame
    mislabelled: pd.DataFrame
    notes: Sequence[str] = ()
    warnings: Sequence[str] = ()


def count_pieces(identities: Sequence[Identity]) -> int:
    """How many pieces to cut from each print: more where the prints are few."""
    pairs_a_piece = 2 * min(count_non_mated(identities), MAX_NON_MATED)
    return int(np.clip(PIECE_PAIRS // pairs_a_piece, 1, MAX_PIECES))


def compare_prints(
    prints: EvaluationSet, weigh: Weigh, seed: int, max_non_mated: int | None = None
) -> Comparisons:
    """Whole prints with each other, each pair once, and any pieces with the whole prints."""
    wholes, n_non_mated = prints.specimens(WHOLE), count_non_mated(prints.identities.values())
    share = min((max_non_mated or MAX_NON_MATED) / n_non_mated, 1)
    pairs = [
        choose_pairs(probes, wholes, prints.identities, share, stream(seed, kind)).assign(kind=kind)
        for kind, probes in ((WHOLE, wholes), (PIECE, prints.specimens(PIECE)))
        if probes
    ]
    table = weigh(pd.concat(pairs, ignore_index=True))
    notes = [
        f"Of the {n_non_mated:,} non-mated pairs of prints, a random {share:.1%} were compared. "
        "Every mated pair was."
    ]
    suspects = _find_mislabelled(table, prints, weigh if share < 1 else None)
    return Comparisons(table, suspects, notes if share < 1 else ())


def take_scores(prints: EvaluationSet, scores: ScoreTable, path: str, seed: int) -> Comparisons:
    """Another matcher's comparisons, less those of a print with itself or with its own pieces."""
    specimens, given = {one.name: one for one in prints.specimens()}, scores.table
    is_known = given["probe"].isin(specimens) & given["reference"].isin(specimens)
    sources = {name: one.source for name, one in specimens.items()}
    is_itself = is_known & (given["probe"].map(sources) == given["reference"].map(sources))
    given = given[is_known & ~is_itself].reset_index(drop=True)
    owners = {name: prints.identities[source] for name, source in sources.items()}
    table = label_pairs(
        given["probe"].to_numpy(object), given["reference"].to_numpy(object), owners
    )
    if table["same_finger"].nunique() < 2:
        raise InputError(
            f"{path}: it needs scores of two prints of one finger, and of two different fingers. "
            "Add the missing kind, or check which finger each print is of."
        )
    is_piece = [
        given[side].map(lambda name: specimens[name].kind == PIECE) for side in given.columns[:2]
    ]
    table["kind"] = np.where(is_piece[0] | is_piece[1], PIECE, WHOLE)
    table["evidence"] = given["score"].notna()
    table["score"] = given["score"].fillna(given["score"].min())
    notes = list(scores.notes)
    if "log10_lr" in given:
        table["log10_lr"] = given["log10_lr"].fillna(0.0)
        notes.append("The ratios are those of the table's column log10_lr.")
    else:
        table["log10_lr"] = 0.0
        for _, rows in table[table["evidence"]].groupby("kind"):
            table.loc[rows.index, "log10_lr"] = ratios_from_scores(rows, seed)
        notes.append(
            "Cllr needs likelihood ratios, so each score was turned into one by a calibration "
            "that was fitted to other people's scores."
        )
    for count, text in (
        (is_itself.sum(), "compare a print with itself or its own piece, and were left out"),
        ((~is_known).sum(), "name a print whose finger is unknown, and were left out"),
        ((~table["evidence"]).sum(), "have no score. They count as the lowest, with a ratio of 1"),
    ):
        notes += [f"{count:,} rows of {path} {text}."] * bool(count)
    warnings = _doubts_about_scores(table, prints, sources, path)
    return Comparisons(table, _find_mislabelled(table, prints, None), notes, warnings)


def summarise(table: pd.DataFrame, prints: EvaluationSet, seed: int) -> dict[str, Any]:
    """The measures of the whole table, and under `kinds` those of each kind of probe."""
    descriptions = {
        one.name: describe_probe(one, prepared.p_chance)
        for prepared in prints.prints
        if prepared.p_chance is not None
        for one in (prepared.whole, *prepared.parts)
    }
    probes, overall, kinds = (
        pd.DataFrame.from_dict(descriptions, "index"),
        _measures(table, seed),
        {},
    )
    for kind, rows in table.groupby("kind", sort=False):
        kinds[kind] = dict(overall) if len(rows) == len(table) else _measures(rows, seed)
        if descriptions:
            kinds[kind]["close_non_matches"] = chance_effect(rows, probes, str(kind), seed)
    return overall | {"kinds": kinds}


def label_warnings(suspects: pd.DataFrame) -> dict[str, str]:
    """For each reason in a table of `mislabelled.list_mislabelled`, a sentence on its prints."""
    warnings = {}
    for reason, rows in suspects.groupby("reason", sort=False):
        names = rows["suspect"].unique().tolist()
        what = "look" if reason == mislabelled.OTHER_FINGER else "are poor or"
        warnings[str(reason)] = (
            f"{len(names)} print(s) {what} mislabelled, since each {reason}: {listed(names)}."
        )
    return warnings


def _measures(table: pd.DataFrame, seed: int) -> dict[str, Any]:
    estimates, n_mated = estimate_measures(table, seed), int(table["same_finger"].sum())
    return {
        **{name: float(estimates[name].value) for name in MEASURES},
        "intervals": {name: list(map(float, estimates[name][1:])) for name in MEASURES},
        "n_mated": n_mated,
        "n_non_mated": len(table) - n_mated,
    }


def _find_mislabelled(
    table: pd.DataFrame, prints: EvaluationSet, weigh: Weigh | None
) -> pd.DataFrame:
    """With `weigh`, the prints that agree least with their own finger are tried against all others.

    A sample alone would often miss the finger that such a print is really of.
    """
    wholes, identities = table[table["kind"] == WHOLE], prints.identities
    if wholes["same_finger"].nunique() < 2:
        return pd.DataFrame(columns=mislabelled.COLUMNS)
    threshold = mislabelled.match_threshold(wholes, count_non_mated(identities.values()))
    own, further = mislabelled.best_own_scores(wholes), wholes[:0]
    doubtful = own.index[own <= threshold][: max(MAX_FURTHER // len(identities), 1)]
    if weigh and len(doubtful):
        names = np.array(list(identities), object)
        both = np.repeat(doubtful.to_numpy(object), len(names)), np.tile(names, len(doubtful))
        earlier, later = np.where(_is_earlier(*both, names), both, both[::-1])
        pairs = label_pairs(earlier, later, identities)
        further = weigh(pairs[~pairs["same_finger"]].drop_duplicates())
    return mislabelled.list_mislabelled(wholes, further, identities, threshold)


def _is_earlier(first: np.ndarray, second: np.ndarray, names: np.ndarray) -> np.ndarray:
    order = pd.Index(names)
    return order.get_indexer(first) < order.get_indexer(second)


def _doubts_about_scores(
    table: pd.DataFrame, prints: EvaluationSet, sources: dict[str, str], path: str
) -> list[str]:
    warnings, same = [], table["same_finger"]
    if table.loc[same, "score"].median() < table.loc[~same, "score"].median():
        warnings.append(
            f"In {path}, mates score lower than non-mates. If these are distances, negate them."
        )
    mated = table[same]
    scored = {*zip(mated["probe"], mated["reference"], strict=True)}
    by_finger: dict[str, list[str]] = {}
    for name in table["reference"].unique():
        by_finger.setdefault(prints.identities[sources[name]].finger, []).append(name)
    absent = [
        f"{probe} against {reference}"
        for probe in table["probe"].unique()
        for reference in by_finger.get(prints.identities[sources[probe]].finger, [])
        if sources[probe] != sources[reference]
        and not {(probe, reference), (reference, probe)} & scored
    ]
    if absent:
        warnings.append(
            f"{path} lacks {len(absent):,} mated pair(s), such as {absent[0]}. If the "
            "matcher failed on them, it looks better than it is: list them with an empty score."
        )
    return warnings
