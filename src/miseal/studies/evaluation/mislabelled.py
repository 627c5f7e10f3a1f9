"""Comparisons whose score contradicts their label. They are listed, and never dropped."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from miseal.base.records import Array
from miseal.studies.evaluation.identities import Identity

COLUMNS = ["suspect", "labelled", "resembles", "reason", "probe", "reference", "same_finger"]
COLUMNS += ["score", "log10_lr"]
OTHER_FINGER = "matches a print of another finger"
NOT_ITS_OWN = "matches no other print of its finger"
FEW_WRONG, MIN_WAY_TO_MATES = 4, 0.2
RARITY = 100
"""A match is a score that non-mates would reach by chance in one evaluation of so many."""
TAIL_STRETCH = 2.0
"""Far out, a tenfold rarer score lies up to this much farther than it does between 90 and 99%."""


def match_threshold(comparisons: pd.DataFrame, n_non_mated: int) -> float:
    """The score above which a pair of whole prints is taken to be of one finger.

    The non-mates' tail is continued from their 90th and 99th percentiles, which a few wrong labels
    do not move; in a small sample, from a lower one than the 99th. The mates' median
    is a match in any case, unless non-mates reach it too.
    """
    mates, others = _scores_by_truth(comparisons)
    # Pairs without evidence all score 0, which would pass for the non-mates' tail.
    others = others[others != 0] if others.any() else others
    high, higher = np.quantile(others, [0.9, np.clip(1 - FEW_WRONG / len(others), 0.95, 0.99)])
    decades = np.log10(n_non_mated) + np.log10(RARITY / 100)
    threshold = higher + TAIL_STRETCH * (higher - high) * decades if higher > high else np.inf
    # A few non-mates that happen to score alike must not make a match of the next one.
    threshold = max(threshold, high + MIN_WAY_TO_MATES * (np.median(mates) - high))
    return float(min(threshold, np.median(mates)) if np.median(mates) > high else threshold)


def best_own_scores(comparisons: pd.DataFrame) -> pd.Series:
    """Each print's best score with another of its finger, lowest first, if it has any evidence."""
    mated = comparisons[comparisons["same_finger"] & comparisons["evidence"]]
    both = mated.melt("score", ["probe", "reference"], value_name="name")
    return both.groupby("name")["score"].max().sort_values(kind="stable")


def list_mislabelled(
    comparisons: pd.DataFrame,
    further: pd.DataFrame,
    owners: Mapping[str, Identity],
    threshold: float,
) -> pd.DataFrame:
    """A row for each doubtful comparison of whole prints, with the `suspect` print to look at.

    `further` holds comparisons beyond the sample. Of two prints that match across fingers, the
    suspect is the one that agrees less with its own; if both agree, the one with more such matches.
    """
    own, usual = best_own_scores(comparisons), np.quantile(_scores_by_truth(comparisons)[1], 0.9)
    every = pd.concat([comparisons, further], ignore_index=True).drop_duplicates(
        ["probe", "reference"]
    )
    every = every[every["evidence"]]
    # A print with no other impression has nothing that speaks for its label.
    ours, theirs = (every[side].map(own).fillna(-np.inf) for side in ("probe", "reference"))
    is_across = ~every["same_finger"] & (every["score"] > threshold)
    matches = every.loc[is_across, ["probe", "reference"]].stack().value_counts()
    n_ours, n_theirs = (every[side].map(matches).fillna(0) for side in ("probe", "reference"))
    is_undecided = (np.minimum(ours, theirs) > threshold) & (n_ours != n_theirs)
    is_probe = (n_ours > n_theirs).where(is_undecided, ours <= theirs)
    suspect = every["probe"].where(is_probe, every["reference"])
    other = every["reference"].where(is_probe, every["probe"])
    fingers = {name: one.finger for name, one in owners.items()}
    every = every.assign(
        suspect=suspect, labelled=suspect.map(fingers), resembles=other.map(fingers)
    )

    across = every[is_across]
    is_stray = every["same_finger"] & (np.minimum(ours, theirs) <= usual)
    strays = every[is_stray & ~suspect.isin(across["suspect"])]
    listed = [
        across.sort_values(["suspect", "score"], ascending=[True, False]).assign(
            reason=OTHER_FINGER
        ),
        strays.sort_values(["suspect", "score"]).assign(reason=NOT_ITS_OWN, resembles=""),
    ]
    return pd.concat(listed, ignore_index=True)[COLUMNS]


def _scores_by_truth(comparisons: pd.DataFrame) -> tuple[Array, Array]:
    score, same = comparisons["score"].to_numpy(), comparisons["same_finger"].to_numpy()
    return score[same], score[~same]
