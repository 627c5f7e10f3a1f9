"""The twin test on many pairs of several kinds, to see whether its result is special to twins."""

from collections.abc import Callable, Iterable, Mapping, Sequence

import numpy as np
import pandas as pd
from scipy import special

from miseal.base.errors import InputError
from miseal.base.provenance import describe
from miseal.base.records import AnalysedPrint, Array
from miseal.base.seeds import stream
from miseal.process.posterior import Separation
from miseal.studies.intervals import LEVEL, Estimate, around, mean_estimate
from miseal.studies.pairs import pairings
from miseal.studies.pairs.characteristicness import summarise_scores
from miseal.studies.pairs.pairings import Fingers, Pair
from miseal.studies.pairs.twins import twin_scores
from miseal.studies.roster import fingers_by_key
from miseal.studies.tables import Prints, Tables, basis_of

TWINS, CROSSED = "synthetic twins", "unrelated synthetic"
LOOK_ALIKES, UNRELATED, SAME = "look-alikes", "unrelated fingers", "same finger"
KINDS = (TWINS, CROSSED, LOOK_ALIKES, UNRELATED, SAME)
CONTRASTS = ((TWINS, CROSSED), (LOOK_ALIKES, UNRELATED), (SAME, UNRELATED), (SAME, LOOK_ALIKES))
PUBLISHED = "the paper's pair (published reference)"

SHARE, GAIN, DIFFERENCE = "share positive", "relative gain", "score difference"
RATIO = "ratio of means"
SHUFFLED_GAIN, SHUFFLED_RATIO = f"{GAIN}, shuffled labels", f"{RATIO}, shuffled labels"
MEASURES = {
    SHARE: "share_positive_ties_split",
    GAIN: "mean_relative_gain",
    DIFFERENCE: "mean_difference",
    RATIO: "ratio_of_means",
    SHUFFLED_GAIN: "shuffled_relative_gain",
    SHUFFLED_RATIO: "shuffled_ratio_of_means",
}
"""Each effect's name in `summarise_scores`."""
REFERENCES = {SHARE: "twin_share_positive", GAIN: "twin_relative_gain"}
SUFFIXES = {"paper": "", "none": "_prior_none", "signed": "_signed"}
"""Of the columns of each source of labels: the paper's model by label prior, and the signed one."""

Loader = Callable[[str], tuple[AnalysedPrint, Mapping[str, Separation]]]
"""From a key, the print and its separation by each source of labels."""


def pairs_by_kind(
    twins: Sequence[Sequence[str]], ranked: Iterable[Pair], fingers: Fingers, most: int, seed: int
) -> dict[str, list[Pair]]:
    """Up to `most` pairs of each kind, with no finger twice in a kind."""
    return {
        TWINS: [(a, b) for a, b in twins[:most]],
        CROSSED: pairings.crossed(twins[:most]),
        LOOK_ALIKES: pairings.without_repeats(ranked, fingers)[:most],
        UNRELATED: pairings.unrelated_pairs(fingers, seed)[:most],
        SAME: pairings.without_repeats(pairings.genuine_pairs(fingers, seed), fingers)[:most],
    }


def pair_effects(
    pairs: Mapping[str, list[Pair]], load: Loader, draws: int, seed: int, **matching: str
) -> pd.DataFrame:
    """`summarise_scores` for each pair and label prior, or in `left_out` why there is none."""
    rows = []
    for kind, members in pairs.items():
        for keys in members:
            (a, found_a), (b, found_b) = map(load, keys)
            for prior in SUFFIXES:
                row = {"kind": kind, "a": a.name, "b": b.name, "label_prior": prior}
                rng = stream(seed, "twin study", prior, *keys)
                first, second = (a, found_a[prior]), (b, found_b[prior])
                try:
                    scores = twin_scores(first, second, rng, draws, **matching)
                except InputError as error:
                    rows.append(row | dict.fromkeys(MEASURES.values()) | {"left_out": str(error)})
                else:
                    rows.append(row | summarise_scores(scores) | {"left_out": ""})
    return pd.DataFrame(rows)


def compare_kinds(effects: pd.DataFrame, published: Mapping[str, float]) -> pd.DataFrame:
    """Each effect's mean over the pairs of each kind, and the contrasts, with 95% intervals."""
    rows: list[dict[str, object]] = []
    for measure, column in MEASURES.items():
        values = {
            (kind, prior): effects.loc[
                (effects["kind"] == kind) & (effects["label_prior"] == prior), column
            ]
            .dropna()
            .to_numpy(float)
            for kind in KINDS
            for prior in SUFFIXES
        }
        for kinds in [*((kind,) for kind in KINDS), *CONTRASTS]:
            counts = [len(values[kind, "paper"]) for kind in kinds]
            if len(kinds) == 2 and not all(counts):
                continue
            row = {"measure": measure, "kind": " minus ".join(kinds), "pairs": sum(counts)}
            for prior, suffix in SUFFIXES.items():
                found = _estimate(measure, *(values[kind, prior] for kind in kinds))
                row |= {name + suffix: value for name, value in found._asdict().items()}
            rows.append(row | {"note": _note(effects, *kinds) if len(kinds) == 1 else ""})
        if measure in REFERENCES:
            value = published[REFERENCES[measure]]
            rows.append({"measure": measure, "kind": PUBLISHED, "pairs": 1, "value": value})
    return pd.DataFrame(rows).fillna({"note": ""})


def basis_of_kind(kind: str, twins: str, cohort: str) -> str:
    """What a kind or a contrast rests on, given the sentences for the twins and the cohort."""
    if kind == PUBLISHED:
        return "The reference is the paper's published value for its one pair of real twins."
    if kind.startswith((TWINS, CROSSED)):
        return f"Synthetic twins and unrelated synthetic pairs: {twins}"
    return f"The other kinds are drawn from: {cohort}"


def welch_difference(first: Array, second: Array) -> Estimate:
    """The difference of two means, with Welch's interval."""
    sizes = np.array([len(first), len(second)])
    if sizes.min() == 0:
        return Estimate(np.nan)
    difference = float(first.mean() - second.mean())
    if sizes.min() == 1:
        return Estimate(difference)
    variances = np.array([first.var(ddof=1), second.var(ddof=1)]) / sizes
    if not variances.any():
        return around(difference, 0)
    freedom = variances.sum() ** 2 / (variances**2 / (sizes - 1)).sum()
    return around(difference, special.stdtrit(freedom, (1 + LEVEL) / 2) * variances.sum() ** 0.5)


def _estimate(measure: str, first: Array, second: Array | None = None) -> Estimate:
    found = mean_estimate(first) if second is None else welch_difference(first, second)
    if measure != SHARE:
        return found
    return Estimate(*np.clip(found, 0 if second is None else -1, 1).tolist())


def _note(effects: pd.DataFrame, kind: str) -> str:
    reasons = effects.loc[(effects["kind"] == kind) & (effects["label_prior"] == "paper")]
    if reasons.empty:
        return f"Skipped: {pairings.NO_SECOND_IMPRESSION if kind == SAME else pairings.ONE_FINGER}"
    left_out = [reason for reason in reasons["left_out"] if reason]
    return f"{len(left_out)} left out. The first: {left_out[0]}" if left_out else ""


def twin_tables(
    prints: pd.DataFrame,
    ranking: pd.DataFrame,
    published: pd.DataFrame,
    analysed: Prints,
    paper: Mapping[str, Separation],
    none: Mapping[str, Separation],
    signed: Mapping[str, Separation],
    twins: list[list[str]],
    pairs: int,
    draws: int,
    matching: dict[str, str],
    seed: int,
) -> Tables:
    """The deletion test on twins, look-alikes, unrelated fingers and repeated impressions."""

    def load(key: str) -> tuple[AnalysedPrint, Mapping[str, Separation]]:
        return analysed[key], {"paper": paper[key], "none": none[key], "signed": signed[key]}

    ranked = zip(ranking["a"], ranking["b"], strict=True)
    kinds = pairs_by_kind(twins, ranked, fingers_by_key(prints), pairs, seed)
    effects = pair_effects(kinds, load, draws, seed, **matching)
    headline = compare_kinds(effects, published.set_index("quantity")["paper"])
    bases = describe(analysed[key] for pair in twins for key in pair), basis_of(prints)
    for table in (effects, headline):
        table["basis"] = [basis_of_kind(kind, *bases) for kind in table["kind"]]
    return {"effects": effects, "headline": headline}
