"""The paper's thesis on trial: do probes of likely minutiae draw more close non-matches?"""

from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from miseal.base.records import Array, Mask
from miseal.base.seeds import stream
from miseal.studies.intervals import percentiles
from miseal.studies.tables import Tables, basis_of, stated
from miseal.studies.weight.comparisons import (
    NO_PEER,
    NO_TRIAL,
    Comparisons,
    of_cohort,
)
from miseal.studies.weight.entrants import FITTED, UNUSABLE
from miseal.studies.weight.probes import IMAGES, LABELS, RANDOM, TEMPLATES
from miseal.studies.weight.trial import BOZORTH, MCC, RATIO

FIFTHS, DEGREE = 5, 3
SIZE, COMPACTNESS, SINGULARITIES = "size", "compactness", "core and delta"
WITHIN = {SIZE: [], COMPACTNESS: ["spread"], SINGULARITIES: ["spread", "to_core", "to_delta"]}
"""What is held fixed; each includes those before it."""
CHANCE, SHUFFLED = LABELS[0], "shuffled p_chance"
TOP_OVER_BOTTOM = "top fifth over bottom fifth"


def fifths(probes: pd.DataFrame, label: str, held: list[str]) -> Array:
    """Each probe's fifth among those of its size, from 0; -1 without the label.

    Ranks of the label are ranked again, less their regression on cubics in the ranks of `held`.
    """
    known = probes[probes[label].notna()]
    ranks = known.groupby("size")[[label, *held]].rank(pct=True) - 0.5
    terms = [ranks[name].fillna(0) ** power for name in held for power in range(1, DEGREE + 1)]
    terms += [ranks[name].isna() for name in held]
    design = np.column_stack([np.ones(len(known)), *terms]).astype(float)
    left = ranks[label] - design @ np.linalg.lstsq(design, ranks[label])[0]
    sizes = left.groupby(known["size"])
    places = FIFTHS * (sizes.rank(method="first") - 0.5) // sizes.transform("size")
    return places.reindex(probes.index, fill_value=-1).to_numpy(int)


def by_fifth(trial: Comparisons, fifth: Array, outcome: Mask, among: Mask) -> tuple[Array, Array]:
    """`[fifth, resample]` of the comparisons with the outcome, and of all."""
    cells, counted = 2 * fifth[:, None] + outcome, among & (fifth[:, None] >= 0)
    counts = trial.counts(cells, counted, 2 * FIFTHS).reshape(FIFTHS, 2, -1)
    return counts[:, 1], np.where(counts.sum(axis=1), counts.sum(axis=1), np.nan)


def top_over_bottom(close: Array, compared: Array) -> Array:
    """A half is added to each count, since the bottom fifth may have none; NaN if neither has any.

    Resampling cannot show how uncertain a count of 0 is, so the resamples' halves are gamma draws.
    """
    halves = np.random.default_rng(0).gamma(0.5, size=close.shape)
    halves[:, 0] = 0.5
    rates = (close + halves) / compared
    return rates[-1] / rates[0] * (1 if close[[0, -1], 0].any() else np.nan)


def _rankings(trial: Comparisons, seed: int) -> Iterator[tuple[str, str, Array]]:
    probes, rng = trial.probes, stream(seed, "shuffled labels")
    shuffled = probes.groupby("size")[CHANCE].transform(rng.permutation)
    probes = probes.assign(**{SHUFFLED: shuffled, COMPACTNESS: -probes["spread"]})
    for label, within in [*product([*LABELS, SHUFFLED], WITHIN), (COMPACTNESS, SIZE)]:
        yield label, within, fifths(probes, label, WITHIN[within])


def effects(trial: Comparisons, one_in: int, seed: int) -> tuple[pd.DataFrame, pd.DataFrame]:
    """For each system and ranking, the top fifth over the bottom one, and each fifth's rates."""
    rankings, mates, strangers = list(_rankings(trial, seed)), trial.mates, trial.strangers
    ratios, rates = [], []
    for system in trial.systems:
        is_close = trial.are_close(system, one_in)
        for label, within, fifth in rankings:
            row: dict[str, Any] = {"system": system, "label": label, "within": within}
            close, compared = by_fifth(trial, fifth, is_close, strangers)
            missed, tried = by_fifth(trial, fifth, ~is_close, mates)
            counts = {"probes_ranked": (fifth >= 0).sum(), "close_non_matches": close[:, 0].sum()}
            ratios.append(row | percentiles(top_over_bottom(close, compared))._asdict() | counts)
            for k in range(FIFTHS):
                rate = percentiles(1000 * close[k] / compared[k])._asdict()
                rates.append(row | {"fifth": k + 1, **rate, "missed": missed[k, 0] / tried[k, 0]})
    return pd.DataFrame(ratios), pd.DataFrame(rates)


def close_non_match_tables(
    prints: pd.DataFrame,
    pairs: pd.DataFrame,
    scored: pd.DataFrame,
    scores: Array,
    control: pd.DataFrame,
    control_scores: Array,
    unentered: int,
    seed: int,
) -> Tables | str:
    """The `fifths` hold close non-matches in 1,000 strangers, and the share of mates `missed`."""
    if (cohort := of_cohort(prints, scored, scores, seed)) is None:
        return NO_TRIAL
    trials = {kind: cohort.where(cohort.probes["kind"] == kind) for kind in (TEMPLATES, IMAGES)}
    trials[RANDOM] = Comparisons.of(
        control, control_scores, np.arange(control_scores.shape[1]), seed
    )
    one_in, ratios, rates = trials[TEMPLATES].one_in, [], []
    basis = f"{basis_of(prints)} Control: {basis_of(control)}"
    for kind, trial in trials.items():
        if len(trial.probes):
            own = effects(trial, one_in, seed)
            ratios.append(own[0].assign(probes=kind))
            rates.append(own[1].assign(probes=kind, one_in=one_in, basis=basis))
    counts = {
        "a close non-match is one stranger in": one_in,
        "prints of people who were fitted to": unentered + (prints["left_out"] == FITTED).sum(),
        "unusable prints": (prints["left_out"] == UNUSABLE).sum(),
        "references": len(cohort.people),
        "pairs of impressions": len(pairs),
        "pairs that could not be aligned": (~pairs["aligned"]).sum(),
        "aligned pairs without a probe": (pairs["aligned"] & (pairs["probes"] == 0)).sum(),
        **{f"probes {kind}": len(trial.probes) for kind, trial in trials.items()},
        "fragments unreadable or of another size": (~scored["scored"]).sum(),
    }
    found = pd.concat(ratios).assign(quantity=TOP_OVER_BOTTOM)
    headline = pd.concat([found, pd.DataFrame(counts.items(), columns=["quantity", "value"])])
    headline = headline.set_index(["quantity", "probes"]).reset_index()
    headline.loc[0, ["verdict", "finding"]] = finding(found, counts)
    return {"headline": headline.assign(basis=basis), "fifths": pd.concat(rates)}


def finding(ratios: pd.DataFrame, counts: dict[str, int]) -> list[str]:
    """The verdict by the rule that docs/studies.md fixes, alone and with its numbers."""
    rows = ratios[ratios["within"] == COMPACTNESS].set_index(["probes", "label", "system"])
    peers = [name for name in (MCC, BOZORTH) if name in set(ratios["system"])]
    effect, *controls = (
        rows.loc[[(*which, name) for name in peers]]
        for which in ((TEMPLATES, CHANCE), (TEMPLATES, SHUFFLED), (RANDOM, CHANCE))
    )
    verdict = "The labels are not shown to foretell close non-matches."
    if (effect["lower"] > 1).all():
        verdict = "The labels foretell close non-matches, as the paper's thesis has it."
        if any((control["lower"] > 1).any() for control in controls):
            verdict = "The labels foretell close non-matches, but a control does too."
    ours, shuffled, random = (
        " and ".join(stated(row, ".1f") for _, row in part.iterrows())
        for part in (effect, *controls)
    )
    sentences = (
        f"With {' and '.join(peers)}, the fifth of probes with the highest p_chance draws {ours} "
        f"times as many close non-matches as the lowest fifth, at equal size and compactness. "
        f"Shuffled labels give {shuffled}, and all-random prints {random}. {verdict} Our ratio "
        f"gives {stated(rows.loc[TEMPLATES, CHANCE, RATIO], '.1f')}. Of "
        f"{counts['pairs of impressions']} pairs of impressions, "
        f"{counts['pairs that could not be aligned']} could not be aligned."
    )
    if effect["value"].isna().all():
        sentences = f"{verdict} These prints are too few to have any."
    return [verdict, sentences + ("" if BOZORTH in peers else f" {NO_PEER}")]
