"""A cheap first pass over a large gallery, after which only the best are compared in full.

The first pass is the same ratio from far fewer alignments. The numbers here are set by judgement,
and `benchmarks/searching.py` counts the mates that they lose.
"""

import math

import numpy as np

from miseal.base.records import Array
from miseal.matching.ratio.batches import PrintBatch
from miseal.matching.ratio.ridges.search import Effort
from miseal.pipeline.weighing.parameters import load_model
from miseal.pipeline.weighing.scoring import Search, calibrate, raw_log_ratios

SHARE, FEWEST, FOR_EACH_WANTED = 0.05, 300, 10
"""The shortlist holds this share of the candidates, but at least so many, and so many for each
that is to be listed."""
WORTH_FROM = 3
"""Among fewer candidates than this many shortlists, the first pass would save little."""

QUICK_EFFORTS = Effort(6, 24, 24, (16, 6, 2, 1, 1, 1)), Effort(3, 8, 0, (3, 1, 1, 1, 1, 1))


def quick_scores(probe: PrintBatch, batch: PrintBatch, search: Search, jobs: int | None) -> Array:
    model = load_model()._replace(gentle_anchors=(4, 4), strong_anchors=(1, 1), swap_below=0.5)
    records = raw_log_ratios(probe, batch, search, jobs, model, QUICK_EFFORTS)
    return calibrate(records)["score"].to_numpy()


def shortlisted_prints(
    probe: PrintBatch,
    batch: PrintBatch,
    candidates: Array,
    n_wanted: int,
    search: Search,
    jobs: int | None,
) -> Array | None:
    """The places in the batch of all prints of the best candidates; None if all are to be compared.

    `candidates` numbers each print's candidate from 0. A candidate ranks by its best print.
    """
    n_candidates = candidates.max() + 1
    length = max(math.ceil(SHARE * n_candidates), FEWEST, FOR_EACH_WANTED * n_wanted)
    if n_candidates < WORTH_FROM * length:
        return None
    best = np.full(n_candidates, -np.inf)
    np.maximum.at(best, candidates, quick_scores(probe, batch, search, jobs))
    return np.flatnonzero(np.isin(candidates, np.argsort(-best, kind="stable")[:length]))
