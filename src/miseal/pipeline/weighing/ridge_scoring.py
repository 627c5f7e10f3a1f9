"""The ridges' raw ratio of an encoded probe against a batch, starting from the minutiae's."""

import math
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from miseal.base.records import Array
from miseal.matching.ratio.batches import PrintBatch
from miseal.matching.ratio.comparison import TURN_ERROR
from miseal.matching.ratio.ridges.comparison import (
    RIDGE_RECORD,
    SEED,
    compare_ridges,
    new_workspace,
)
from miseal.matching.ratio.ridges.search import EFFORTS, Effort, Limits
from miseal.pipeline.weighing.parameters import load_ridge_weights

REFERENCES_A_TASK = 500
MINUTIAE_SHARE, LEAST_WORTH = 0.5, 0.01
"""In choosing among alignments, the minutiae's own earns this share of their raw log ratio."""
OVERRIDING_WORTH = 1000.0
"""With this, no other alignment can win."""


class RidgeComparer(NamedTuple):
    """`minutiae` has a record of `scoring.COMPARISON` for each print of the batch."""

    probe: PrintBatch
    batch: PrintBatch
    minutiae: Array
    max_turn: float
    """In degrees."""
    mirror: bool
    efforts: tuple[Effort, Effort] = EFFORTS

    def compare(self, wanted: Array, jobs: int) -> Array:
        """A `RIDGE_RECORD` for each print, whose `weight` is 0 where the ridges have no say."""
        records, seeds, tasks = np.zeros(self.batch.size, RIDGE_RECORD), self._seeds(), []
        wanted = wanted & self.batch.has_ridges & self.probe.has_ridges
        for scale in np.unique(self.minutiae["scale"][wanted]):
            chosen = np.flatnonzero(wanted & (self.minutiae["scale"] == scale))
            tasks += np.array_split(chosen, math.ceil(len(chosen) / REFERENCES_A_TASK))
        with ThreadPoolExecutor(jobs) as pool:
            weights = load_ridge_weights()
            each = pool.map if jobs > 1 else map
            list(each(lambda chosen: len(self._fill(records, seeds, chosen, weights)), tasks))
        # The minutiae's alignment may lie where no ridges can be read. Then theirs is the answer.
        is_outweighed = ~records["on_seed"] & (seeds["worth"] > records["log_ratio"].clip(1))
        records["weight"][is_outweighed] = 0
        # A narrower search earns a higher ratio.
        records["log_ratio"] += math.log(max(math.pi / self._turn_limit, 1.0))
        spin, limit = records["move"]["spin"], math.radians(self.max_turn)
        records["move"]["spin"] = abs(spin) * np.exp(1j * np.angle(spin).clip(-limit, limit))
        return records

    def covered_nodes(self, as_minutiae: bool) -> Array:
        """For a batch of one: a record of `COVERED` for each node of the laid print.

        `as_minutiae` asks for the minutiae's alignment, also where the ridges prefer another.
        There are no nodes if that one lays no readable ridges on each other.
        """
        records, seeds = np.zeros(1, RIDGE_RECORD), self._seeds()
        if as_minutiae and not self.minutiae["ridges"]["on_seed"][0]:
            seeds["worth"] = OVERRIDING_WORTH
        nodes = self._fill(records, seeds, np.array([0]), load_ridge_weights())
        return nodes[:0] if as_minutiae and not records["on_seed"][0] else nodes

    @property
    def _turn_limit(self) -> float:
        return math.radians(self.max_turn) + TURN_ERROR

    def _seeds(self) -> Array:
        seeds, raw = np.zeros(self.batch.size, SEED), self.minutiae["log_ratio"]
        for name in ("start", "end", "spin", "mirrored"):
            seeds["move"][name] = self.minutiae[name]
        seeds["worth"] = np.nan_to_num((MINUTIAE_SHARE * raw).clip(LEAST_WORTH))
        return seeds

    def _fill(self, records: Array, seeds: Array, chosen: Array, weights: Array) -> Array:
        scale, space = float(self.minutiae["scale"][chosen[0]]), new_workspace()
        limits = Limits(scale, self._turn_limit, bool(self.mirror))
        count = compare_ridges(
            self.probe.ridges, self.batch.ridges, self.batch.starts, chosen, seeds, limits,
            self.efforts, weights, space, records,
        )  # fmt: skip
        return space.covered[:count]
