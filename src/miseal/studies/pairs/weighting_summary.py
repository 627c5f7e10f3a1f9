"""The matching study's tables, with paired bootstrap intervals over fingers."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from miseal.base.records import Array
from miseal.base.seeds import stream
from miseal.studies.intervals import percentiles, resampled_counts
from miseal.studies.pairs import pairings
from miseal.studies.pairs.error_rates import Scores
from miseal.studies.pairs.labels import SOURCES
from miseal.studies.pairs.pairings import Fingers, Pair
from miseal.studies.pairs.partials import partial_searches, whole_of
from miseal.studies.pairs.weighting import (
    FOLDS,
    SCORE_COLUMNS,
    STRENGTHS,
    cross_validated,
    weighted_scores,
)
from miseal.studies.roster import fingers_by_key
from miseal.studies.tables import Prints, Tables

RESAMPLES = 1000
IMPOSTORS = {"all": "sampled", "look-alike": "look_alike"}
"""Each set of impostors, and the column of `scored_pairs` that marks its members."""
PARTIAL = "partial, look-alike"
PLAIN, WEIGHTED, CHANGE = "plain", "weighted", "weighted minus plain"
ERROR, SEPARATION = "equal error rate", "d prime"


class Comparison(NamedTuple):
    headline: pd.DataFrame
    strengths: pd.DataFrame
    """Each fixed strength against plain MCC on all fingers, and how often it was chosen."""
    curves: pd.DataFrame


def why_unsupported(fingers: Fingers) -> str:
    """Why these prints give no genuine pair or no impostor; empty if they give both."""
    count = len(set(fingers.values()))
    if count == len(fingers):
        return pairings.NO_SECOND_IMPRESSION
    return pairings.ONE_FINGER if count == 1 else ""


def scored_pairs(
    prints: Mapping[str, Array],
    fingers: Fingers,
    ranked: Iterable[Pair],
    seed: int,
    **matching: str,
) -> pd.DataFrame:
    """Genuine, sampled impostor and look-alike pairs, each once, with a score at each strength."""
    groups = {
        "genuine": pairings.genuine_pairs(fingers, seed),
        "sampled": pairings.impostor_pairs(fingers, seed),
        "look_alike": pairings.look_alike_impostors(ranked),
    }
    members = {name: {(min(p), max(p)) for p in pairs} for name, pairs in groups.items()}
    pairs = sorted(set().union(*members.values()))
    table = pd.DataFrame(pairs, columns=["a", "b"])
    for name, group in members.items():
        table[name] = [pair in group for pair in pairs]
    table[SCORE_COLUMNS] = weighted_scores(pairs, prints, **matching)
    return table


def scored_partials(
    prints: Mapping[str, Array],
    fingers: Fingers,
    ranked: Iterable[Pair],
    seed: int,
    **matching: str,
) -> tuple[pd.DataFrame, Fingers]:
    """`scored_pairs` for partial templates, and the finger of every key in it."""
    parts, genuine, impostors = partial_searches(prints, fingers, ranked, seed)
    pairs = [*genuine, *impostors]
    table = pd.DataFrame(pairs, columns=["a", "b"])
    table["genuine"] = np.arange(len(pairs)) < len(genuine)
    table["look_alike"] = ~table["genuine"]
    table[SCORE_COLUMNS] = weighted_scores(pairs, {**prints, **parts}, **matching)
    return table, {**fingers, **{part: fingers[whole_of(part)] for part in parts}}


def study_labels(
    labels: str,
    prints: Mapping[str, Array],
    fingers: Fingers,
    ranked: list[Pair],
    seed: int,
    **matching: str,
) -> dict[str, pd.DataFrame]:
    """All the study's tables for one source of labels; none if every score is 0."""
    whole = scored_pairs(prints, fingers, ranked, seed, **matching)
    if not whole[SCORE_COLUMNS].to_numpy().any():
        return {}
    found = [{"scores": whole, **compare_matchers(whole, fingers, seed)._asdict()}]
    partial, owners = scored_partials(prints, fingers, ranked, seed, **matching)
    if partial["genuine"].nunique() == 2:
        compared = compare_matchers(partial, owners, seed, {PARTIAL: "look_alike"})
        found.append({"scores": partial.assign(sampled=False), **compared._asdict()})
    return {name: pd.concat(one[name] for one in found).assign(labels=labels) for name in found[0]}


def compare_matchers(
    pairs: pd.DataFrame, fingers: Fingers, seed: int, sets: Mapping[str, str] = IMPOSTORS
) -> Comparison:
    """Cross-validated weighting against plain MCC, on each set of impostors of `scored_pairs`."""
    grouped = pairings.impressions(fingers, seed)
    # Fingers that give genuine pairs are dealt out first, so that every fold has its share.
    order = sorted(grouped, key=lambda finger: len(grouped[finger]) < 2)
    number = {finger: index for index, finger in enumerate(order)}
    headline, strengths, curves = [], [], []
    row: dict[str, object]
    for impostors, column in sets.items():
        used = pairs[pairs["genuine"] | pairs[column]]
        genuine, scores = used["genuine"].to_numpy(bool), used[SCORE_COLUMNS].to_numpy(float)
        owners = np.array([[number[fingers[key]] for key in used[side]] for side in "ab"]).T
        held_out, chosen = cross_validated(scores, genuine, owners % FOLDS)
        matchers = [Scores(values, genuine) for values in (*scores.T, held_out)]
        counts = resampled_counts(owners, len(order), stream(seed, "matching bootstrap"), RESAMPLES)
        plain, weighted = matchers[0], matchers[-1]
        measures = [
            *(one.equal_error_rate for one in matchers),
            plain.separation,
            weighted.separation,
        ]
        drawn = [[measure(times) for measure in measures] for times in counts]
        errors, separations = np.split(np.array(drawn).T, [len(matchers)])
        sizes = {
            "fingers": len(np.unique(owners)),
            "genuine_pairs": int(genuine.sum()),
            "impostor_pairs": int((~genuine).sum()),
        }
        for measure, (before, *_, after) in ((ERROR, errors), (SEPARATION, separations)):
            for matcher, values in ((PLAIN, before), (WEIGHTED, after), (CHANGE, after - before)):
                row = {"impostors": impostors, "measure": measure, "matcher": matcher}
                headline.append(row | percentiles(values)._asdict() | sizes)
        for name, share in (("random", chosen > 0), ("necessary", chosen < 0)):
            row = {"impostors": impostors, "measure": f"share of pairs favouring {name} minutiae"}
            headline.append(row | {"matcher": WEIGHTED, "value": share.mean()} | sizes)
        for strength, values in zip(STRENGTHS, errors, strict=False):
            row = {"impostors": impostors, "strength": strength, "equal_error_rate": values[0]}
            change = percentiles(values - errors[0])
            row |= dict(zip(("change", "lower", "upper"), change, strict=True))
            strengths.append(row | {"share_chosen": (chosen == strength).mean()})
        for matcher, one in ((PLAIN, plain), (WEIGHTED, weighted)):
            rates = dict(zip(("false_match", "false_non_match"), one.det_curve(), strict=True))
            curve = pd.DataFrame({"impostors": impostors, "matcher": matcher} | rates)
            curves.append(curve.drop_duplicates())
    return Comparison(pd.DataFrame(headline), pd.DataFrame(strengths), pd.concat(curves))


def matching_tables(
    prints: pd.DataFrame,
    ranking: pd.DataFrame,
    analysed: Prints,
    none: Tables,
    signed: Tables,
    matching: dict[str, str],
    seed: int,
) -> Tables | str:
    """Score genuine and impostor pairs under each weighting, and cross-validate the choice."""
    fingers, found = fingers_by_key(prints), []
    if reason := why_unsupported(fingers):
        return reason
    templates = {key: one.template for key, one in analysed.items()}
    ranked = list(zip(ranking["a"], ranking["b"], strict=True))
    for name, labels in (("none", none), ("signed", signed), ("chance", signed)):
        _, column, most = SOURCES[name]
        rows = {
            key: np.column_stack([template, (labels[key][column] / most).clip(0, 1)])
            for key, template in templates.items()
        }
        if tables := study_labels(name, rows, fingers, ranked, seed, **matching):
            found.append(tables)
    if not found:
        return "every score is 0. The matcher needs several minutiae with directions a print."
    return {name: pd.concat(one[name] for one in found) for name in found[0]}
