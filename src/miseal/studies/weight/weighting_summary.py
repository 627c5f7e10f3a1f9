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
from miseal.studies.roster import fingers_by_key
from miseal.studies.tables import Tables
from miseal.studies.weight.entrants import references_of
from miseal.studies.weight.probes import WITH_MATE, rows_of
from miseal.studies.weight.trial import NO_TRIAL
from miseal.studies.weight.weighting import (
    FOLDS,
    SCORE_COLUMNS,
    STRENGTHS,
    cross_validated,
    weighted_scores,
)

RESAMPLES = 1000
IMPOSTORS = {"all": "sampled", "look-alike": "look_alike"}
"""Each set of impostors, and the column of `scored_pairs` that marks its members."""
PARTIALS = {"partial, look-alike": "look_alike"}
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


def scored_probes(
    probes: pd.DataFrame,
    prints: Mapping[str, Array],
    references: list[str],
    ranked: Iterable[Pair],
    **matching: str,
) -> pd.DataFrame:
    """`scored_pairs` for each probe with its own reference and with that one's look-alikes."""
    alike = pairings.look_alike_impostors(ranked)
    parts, pairs = {}, []
    for number, (key, mate, rows) in enumerate(probes[["key", "mate", "rows"]].to_numpy()):
        part, own = f"{key}#{number}", references[mate]
        # A latent's own labels would be rough, so only the reference is weighted.
        parts[part] = prints[key][rows_of(rows)] * [1, 1, 1, np.nan]
        others = [a if b == own else b for a, b in alike if own in (a, b)]
        pairs += [(part, other, other == own) for other in (own, *others)]
    table = pd.DataFrame(pairs, columns=["a", "b", "genuine"])
    table[SCORE_COLUMNS] = weighted_scores((p[:2] for p in pairs), {**prints, **parts}, **matching)
    return table.assign(look_alike=~table["genuine"], sampled=False)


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
    labels: pd.DataFrame,
    probes: pd.DataFrame,
    matching: dict[str, str],
    seed: int,
) -> Tables | str:
    """Score whole prints and probes under each weighting, and cross-validate the choice."""
    labelled = prints[prints["key"].isin(labels.get("key", ()))]
    fingers, found = fingers_by_key(labelled), []
    if reason := why_unsupported(fingers) if fingers else NO_TRIAL:
        return reason
    probes = probes[probes["kind"] == WITH_MATE]
    ranked = list(zip(ranking["a"], ranking["b"], strict=True))
    references = list(references_of(prints)["key"])
    for name in ("none", "signed", "chance"):
        _, column, most = SOURCES[name]
        weighed = labels[["x", "y", "angle"]].assign(p=(labels[column] / most).clip(0, 1))
        rows = {key: weighed[labels["key"] == key].to_numpy(float) for key in fingers}
        whole = scored_pairs(rows, fingers, ranked, seed, **matching)
        if not whole[SCORE_COLUMNS].to_numpy().any():
            return "every score is 0. The matcher needs several minutiae with directions per print."
        found.append((name, whole, compare_matchers(whole, fingers, seed)))
        if len(probes):
            parts = scored_probes(probes, rows, references, ranked, **matching)
            owners = fingers | {part: fingers[part.rpartition("#")[0]] for part in parts["a"]}
            found.append((name, parts, compare_matchers(parts, owners, seed, PARTIALS)))
    tables = [(name, {"scores": scores, **more._asdict()}) for name, scores, more in found]
    return {kind: pd.concat(t[kind].assign(labels=n) for n, t in tables) for kind in tables[0][1]}
