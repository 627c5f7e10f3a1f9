"""Which specimens are compared, and the ratio of each such pair.

A table of comparisons has a row for each pair. `probe` and `reference` are the specimens' names,
`same_finger` is the truth, `probe_person` and `reference_person` are the units of the intervals,
and `weight` is the number of pairs that the row stands for, where pairs were sampled.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context

import numpy as np
import pandas as pd

from miseal.base.records import Array
from miseal.matching.ratio.batches import PrintBatch, join_batches
from miseal.matching.ratio.calibration import Calibration
from miseal.pipeline.weighing.scoring import Search, calibrate, raw_log_ratios
from miseal.studies.evaluation.identities import Identity
from miseal.studies.evaluation.specimens import Specimen

Progress = Callable[[int, int], None]
"""Takes the number of comparisons done, and the number in all."""


def count_non_mated(identities: Iterable[Identity]) -> int:
    """The unordered pairs of prints of different fingers."""
    impressions = pd.Series([one.finger for one in identities]).value_counts().to_numpy()
    return int(impressions.sum() ** 2 - (impressions**2).sum()) // 2


def choose_pairs(
    probes: Sequence[Specimen],
    references: Sequence[Specimen],
    identities: Mapping[str, Identity],
    share: float,
    rng: np.random.Generator,
) -> pd.DataFrame:
    """Every mated pair, and each non-mated pair with the probability `share`.

    Nothing is compared with the print that it was taken from. If `references` is `probes`, each
    pair is taken in one order only. `identities` are by the name of the print.
    """
    sources = pd.Index(list(identities))
    fingers = pd.factorize(np.array([one.finger for one in identities.values()], object))[0]
    theirs = sources.get_indexer([one.source for one in references])
    first, second = [], []
    for number, ours in enumerate(sources.get_indexer([one.source for one in probes])):
        is_chosen = (fingers[theirs] == fingers[ours]) | (rng.random(len(theirs)) < share)
        is_chosen &= theirs != ours
        if references is probes:
            is_chosen[:number] = False
        second.append(np.flatnonzero(is_chosen))
        first.append(np.full(len(second[-1]), number))
    probe_names, reference_names = (
        np.array([one.name for one in specimens], object)[np.concatenate(numbers)]
        for specimens, numbers in ((probes, first), (references, second))
    )
    owners = {one.name: identities[one.source] for one in (*probes, *references)}
    pairs = label_pairs(probe_names, reference_names, owners)
    return pairs.assign(weight=np.where(pairs["same_finger"], 1.0, 1 / min(share, 1)))


def label_pairs(probes: Array, references: Array, owners: Mapping[str, Identity]) -> pd.DataFrame:
    """A table of comparisons from the two sides' names, by which `owners` knows them."""
    known = pd.DataFrame(list(owners.values()), list(owners))
    ours, theirs = (known.loc[names].reset_index(drop=True) for names in (probes, references))
    return pd.DataFrame(
        {
            "probe": probes,
            "reference": references,
            "same_finger": ours["finger"] == theirs["finger"],
            "probe_person": ours["person"],
            "reference_person": theirs["person"],
            "weight": 1.0,
        }
    )


def weigh_pairs(
    pairs: pd.DataFrame,
    specimens: Iterable[Specimen],
    calibration: Calibration | None = None,
    search: Search | None = None,
    jobs: int = 1,
    progress: Progress = lambda done, total: None,
) -> pd.DataFrame:
    """The table with each pair's `score`, `log10_lr`, and whether there was any `evidence`."""

    def weigh(probe: PrintBatch, references: PrintBatch) -> Array:
        records = raw_log_ratios(probe, references, search)
        table = calibrate(records, calibration)
        return table[["score", "log10_lr", "evidence"]].to_records(index=False)

    records = for_each_probe(weigh, pairs, specimens, jobs, progress)
    return pairs.assign(**{name: records[name] for name in records.dtype.names or ()})


def for_each_probe(
    compare: Callable[[PrintBatch, PrintBatch], Array],
    pairs: pd.DataFrame,
    specimens: Iterable[Specimen],
    jobs: int = 1,
    progress: Progress = lambda done, total: None,
) -> Array:
    """`compare(probe, its references)` on `jobs` threads, joined in the order of the table."""
    batches = {one.name: one.batch for one in specimens}
    references, groups = pairs["reference"].to_numpy(object), pairs.groupby("probe").indices
    context = copy_context()

    def compare_probe(name: object) -> Array:
        theirs = join_batches([batches[other] for other in references[groups[name]]])
        # A thread starts without the caller's context, which says what fits are in force.
        return context.copy().run(compare, batches[str(name)], theirs)

    parts, done, pool = [], 0, ThreadPoolExecutor(jobs)
    try:
        for part in pool.map(compare_probe, groups):
            parts.append(part)
            progress(done := done + len(part), len(pairs))
    finally:
        pool.shutdown(cancel_futures=True)
    return np.concatenate(parts)[np.concatenate(list(groups.values())).argsort()]
