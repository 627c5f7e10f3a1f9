"""The matching study's tables, with paired bootstrap intervals over fingers."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from miseal.base.records import Array
from miseal.base.seeds import stream
from miseal.studies.intervals import LEVEL, Estimate
from miseal.studies.pairs import pairings
from miseal.studies.pairs.error_rates import Scores
from miseal.studies.pairs.pairings import Fingers, Pair
from miseal.studies.pairs.weighting import (
    FOLDS,
    SCORE_COLUMNS,
    STRENGTHS,
    cross_validated,
    weighted_scores,
)

RESAMPLES = 1000
IMPOSTORS = {"all": "sampled", "look-alike": "look_alike"}
"""Each set of impostors, and the column of `scored_pairs` that marks its members."""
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


def compare_matchers(pairs: pd.DataFrame, fingers: Fingers, seed: int) -> Comparison:
    """Cross-validated weighting against plain MCC, on each set of impostors of `scored_pairs`."""
    grouped = pairings.impressions(fingers, seed)
    # Fingers that give genuine pairs are dealt out first, so that every fold has its share.
    order = sorted(grouped, key=lambda finger: len(grouped[finger]) < 2)
    number = {finger: index for index, finger in enumerate(order)}
    headline, strengths, curves = [], [], []
    row: dict[str, object]
    for impostors, column in IMPOSTORS.items():
        used = pairs[pairs["genuine"] | pairs[column]]
        genuine, scores = used["genuine"].to_numpy(bool), used[SCORE_COLUMNS].to_numpy(float)
        owners = np.array([[number[fingers[key]] for key in used[side]] for side in "ab"]).T
        held_out, chosen = cross_validated(scores, genuine, owners % FOLDS)
        matchers = [Scores(values, genuine) for values in (*scores.T, held_out)]
        counts = _resampled_counts(owners, len(order), stream(seed, "matching bootstrap"))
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
                headline.append(row | _percentiles(values)._asdict() | sizes)
        for name, share in (("random", chosen > 0), ("necessary", chosen < 0)):
            row = {"impostors": impostors, "measure": f"share of pairs favouring {name} minutiae"}
            headline.append(row | {"matcher": WEIGHTED, "value": share.mean()} | sizes)
        for strength, values in zip(STRENGTHS, errors, strict=False):
            row = {"impostors": impostors, "strength": strength, "equal_error_rate": values[0]}
            change = _percentiles(values - errors[0])
            row |= dict(zip(("change", "lower", "upper"), change, strict=True))
            strengths.append(row | {"share_chosen": (chosen == strength).mean()})
        for matcher, one in ((PLAIN, plain), (WEIGHTED, weighted)):
            rates = dict(zip(("false_match", "false_non_match"), one.det_curve(), strict=True))
            curve = pd.DataFrame({"impostors": impostors, "matcher": matcher} | rates)
            curves.append(curve.drop_duplicates())
    return Comparison(pd.DataFrame(headline), pd.DataFrame(strengths), pd.concat(curves))


def _resampled_counts(owners: Array, fingers: int, rng: np.random.Generator) -> Iterable[Array]:
    """How often each pair counts: once in the data, then in each resample of the fingers."""
    first, second = owners.T
    yield np.ones(len(owners))
    for _ in range(RESAMPLES):
        times = np.bincount(rng.integers(fingers, size=fingers), minlength=fingers).astype(float)
        yield times[first] * np.where(first == second, 1, times[second])


def _percentiles(values: Array) -> Estimate:
    """The first value, with the interval of the resamples that had both kinds of pair."""
    resampled = values[1:][np.isfinite(values[1:])]
    if not len(resampled):
        return Estimate(values[0])
    return Estimate(values[0], *np.quantile(resampled, [(1 - LEVEL) / 2, (1 + LEVEL) / 2]))
