"""Probes against several impressions of a finger at once: to fit their pooling, and to test it."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from miseal.base.seeds import stream
from miseal.matching.ratio.calibration import Calibration
from miseal.matching.ratio.pooling import Impressions, fit_pooling, summarise_impressions
from miseal.pipeline.weighing.scoring import Search
from miseal.studies.evaluation.comparisons import label_pairs
from miseal.studies.evaluation.identities import Identity
from miseal.studies.evaluation.specimens import WHOLE, Specimen

MIN_FINGERS = 20
"""With three impressions each, since a probe's own is left out."""
MAX_PROBES, OTHER_FINGERS, MAX_IMPRESSIONS = 1500, 20, 5
PRIOR_ODDS = 1 / 10
"""On a mate. The fit is most exact for ratios near the inverse."""


def choose_sets(
    probes: Sequence[Specimen],
    wholes: Sequence[Specimen],
    identities: Mapping[str, Identity],
    rng: np.random.Generator,
    sizes: Sequence[int] = range(2, MAX_IMPRESSIONS + 1),
    n_others: int = OTHER_FINGERS,
) -> pd.DataFrame:
    """A table of comparisons, in which the rows of one `set` have one probe and one finger.

    Each probe meets a random one of the `sizes` of impressions of its own finger, and as many of
    each of `n_others` other fingers. They come in random order.
    """
    by_finger = defaultdict[str, list[str]](list)
    for one in wholes:
        by_finger[identities[one.name].finger].append(one.name)
    sets = []
    for probe in probes:
        finger = identities[probe.source].finger
        own = [name for name in by_finger[finger] if name != probe.source]
        if not (possible := [size for size in sizes if size <= len(own)]):
            continue
        size = rng.choice(possible)
        others = [names for key, names in by_finger.items() if key != finger and len(names) >= size]
        for names in (own, *(others[k] for k in rng.permutation(len(others))[:n_others])):
            sets.append([(probe.name, names[k]) for k in rng.permutation(len(names))[:size]])
    pairs = np.array([pair for own in sets for pair in own], object).reshape(-1, 2)
    owners = {one.name: identities[one.source] for one in (*probes, *wholes)}
    numbers = np.repeat(np.arange(len(sets)), [len(own) for own in sets])
    return label_pairs(pairs[:, 0], pairs[:, 1], owners).assign(set=numbers)


def summarise_sets(table: pd.DataFrame) -> tuple[pd.DataFrame, Impressions]:
    """From a weighed table of `choose_sets`: each set's first row, and what pooling takes of it."""
    columns = (table[name].to_numpy() for name in ("score", "evidence", "set"))
    return table.drop_duplicates("set"), summarise_impressions(*columns)


def fit_poolings(
    calibration: Calibration,
    specimens: Sequence[Specimen],
    identities: Mapping[str, Identity],
    weigh: Callable[[pd.DataFrame, Search], pd.DataFrame],
    seed: int,
) -> Calibration | None:
    """The calibration with a pooling for the minutiae alone and, given images, one with the ridges.

    The whole prints are the references, and all specimens may be probes. `weigh` adds this
    calibration's scores to a table. None if too few fingers have three impressions.
    """

    def fit(usable: list[Specimen], ridges: bool) -> list[float] | None:
        wholes, rng = [one for one in usable if one.kind == WHOLE], stream(seed, "pooling")
        impressions = Counter(identities[one.name].finger for one in wholes)
        if sum(count >= 3 for count in impressions.values()) < MIN_FINGERS:
            return None
        probes = [usable[k] for k in np.sort(rng.permutation(len(usable))[:MAX_PROBES])]
        table = weigh(choose_sets(probes, wholes, identities, rng), Search(ridges=ridges))
        sets, summary = summarise_sets(table)
        same = sets["same_finger"].to_numpy()
        weights = np.where(same, PRIOR_ODDS / same.sum(), 1 / (~same).sum())
        return list(fit_pooling(summary, same, weights))

    alone = fit([one for one in specimens if len(one.minutiae)], ridges=False)
    if alone is None:
        return None
    joint = calibration.for_ratio(True)
    if with_ridges := fit([one for one in specimens if len(one.batch.ridges)], ridges=True):
        joint = replace(joint, pooling=with_ridges)
    return replace(calibration, pooling=alone, ridges=joint)
