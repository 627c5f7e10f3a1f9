"""Which prints the studies of pairs compare. No choice here looks at minutiae or their labels."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations

import numpy as np
import pandas as pd

from miseal.base.seeds import derive_seed, stream
from miseal.matching.alignment import Descriptor, descriptor
from miseal.studies.pairs.lookalikes import EXHAUSTIVE_UP_TO, NEIGHBOURS, look_alike_pairs
from miseal.studies.roster import fingers_by_key
from miseal.studies.tables import Prints

Pair = tuple[str, str]
Fingers = Mapping[str, str]
"""Each print's finger, by the print's key."""

MOST_IMPRESSIONS = 8
"""Of one finger. Its pairs grow with the square, and add little to what is known of fingers."""
MOST_IMPOSTORS = 10_000
LOOK_ALIKES_A_PRINT = 3

NO_SECOND_IMPRESSION = (
    "no finger has two usable impressions. Name prints <finger>_<impression>, or give the "
    "sample sheet a finger column."
)
ONE_FINGER = "the usable prints are all of one finger."


def impressions(fingers: Fingers, seed: int) -> dict[str, list[str]]:
    """The keys of each finger; fingers and keys are in a seeded order."""
    grouped = defaultdict(list)
    for key in _shuffled(fingers, seed):
        grouped[fingers[key]].append(key)
    return {finger: grouped[finger][:MOST_IMPRESSIONS] for finger in _shuffled(grouped, seed)}


def genuine_pairs(fingers: Fingers, seed: int) -> list[Pair]:
    """Pairs of impressions of one finger, finger by finger."""
    return [pair for keys in impressions(fingers, seed).values() for pair in combinations(keys, 2)]


def impostor_pairs(fingers: Fingers, seed: int, most: int = MOST_IMPOSTORS) -> list[Pair]:
    """All pairs of prints of different fingers, or a uniform sample of `most` of them."""
    keys = sorted(fingers, key=lambda key: (fingers[key], key))
    finger = np.unique([fingers[key] for key in keys], return_inverse=True)[1]
    # A print is paired with all before its finger's first, which numbers the pairs unlisted.
    partners = np.searchsorted(finger, finger)
    ends, total = np.cumsum(partners), int(partners.sum())
    chosen = np.sort(stream(seed, "impostors").choice(total, min(most, total), replace=False))
    later = np.searchsorted(ends, chosen, side="right")
    return [(keys[i], keys[j]) for i, j in zip(ends[later] - 1 - chosen, later, strict=True)]


def look_alike_ranking(descriptors: Mapping[str, Descriptor], fingers: Fingers) -> pd.DataFrame:
    """As many of the best pairs of different fingers as one search finds, best first."""
    count = len(descriptors)
    partners = count if count <= EXHAUSTIVE_UP_TO else NEIGHBOURS
    return look_alike_pairs(descriptors, fingers, count * partners // 2)


def look_alike_impostors(ranked: Iterable[Pair]) -> list[Pair]:
    """The pairs that are among the `LOOK_ALIKES_A_PRINT` best of either print."""
    seen: dict[str, int] = defaultdict(int)
    chosen = []
    for a, b in ranked:
        if min(seen[a], seen[b]) < LOOK_ALIKES_A_PRINT:
            chosen.append((a, b))
        seen[a] += 1
        seen[b] += 1
    return chosen


def unrelated_pairs(fingers: Fingers, seed: int) -> list[Pair]:
    """Fingers paired at random, each once and by one impression."""
    keys = [keys[0] for keys in impressions(fingers, seed).values()]
    return list(zip(keys[::2], keys[1::2], strict=False))


def crossed(twins: Sequence[Sequence[str]]) -> list[Pair]:
    """The same prints as the twins', each with a print of the next pair."""
    return [(twins[i - 1][0], twins[i][1]) for i in range(len(twins)) if len(twins) > 1]


def without_repeats(pairs: Iterable[Pair], fingers: Fingers) -> list[Pair]:
    """The pairs that use no finger of an earlier one that was kept."""
    used: set[str] = set()
    kept = []
    for a, b in pairs:
        if used.isdisjoint((fingers[a], fingers[b])):
            used |= {fingers[a], fingers[b]}
            kept.append((a, b))
    return kept


def _shuffled(names: Iterable[str], seed: int) -> list[str]:
    """An order in which a new name leaves the others as they were."""
    return sorted(names, key=lambda name: derive_seed(seed, "order", name))


def ranking_table(prints: pd.DataFrame, analysed: Prints) -> pd.DataFrame:
    fields = {key: descriptor(one.fields) for key, one in analysed.items()}
    return look_alike_ranking(fields, fingers_by_key(prints))
