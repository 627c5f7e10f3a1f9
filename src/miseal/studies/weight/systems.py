"""The systems that score a probe against every reference: our ratio, its variants, and two others.

All of them read minutiae alone. Probes are left upright, since a turn makes no difference to any of
them (to MCC, up to 135 degrees).
"""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from miseal.base.records import Array
from miseal.matching.mcc.cylinders import Template, build_cylinders
from miseal.matching.mcc.parameters import DEFAULT_METHOD, DEFAULT_PARAMETERS
from miseal.matching.mcc.scores import match_score
from miseal.matching.ratio.batches import DENSITY, FULL, INTENSITY_UNIT, PrintBatch, join_batches
from miseal.pipeline.weighing.scoring import Search, calibrate, raw_log_ratios
from miseal.studies.evaluation.specimens import Specimen, bare_template
from miseal.studies.weight.bozorth import bozorth_template, has_bozorth

RATIO, MCC, BOZORTH = "ratio", "MCC", "Bozorth3"
UNIFORM, BARE = "ratio, uniform null", "ratio, references as templates"
HALVES, NARROW = "ratio, upper halves", "ratio, narrow search"
SYSTEMS = (MCC, BOZORTH, UNIFORM, BARE, RATIO, HALVES, NARROW)
SEARCH, NARROW_SEARCH = Search(ridges=False), Search(max_turn=30, mirror=False, ridges=False)


def with_uniform_null(batch: PrintBatch) -> PrintBatch:
    """The ablation: a non-mate's minutiae lie anywhere, and point either way along the ridges.

    The calibration then knows nothing of the flow either.
    """
    minutiae, cells, frames = batch.minutiae.copy(), batch.cells.copy(), batch.frames.copy()
    minutiae["nonmate_intensity"], frames["forcing"] = DENSITY / 2, 0
    cells[:, 3] = np.rint(cells[:, 2] / FULL * DENSITY / INTENSITY_UNIT)
    return batch._replace(minutiae=minutiae, cells=cells, frames=frames)


class References:
    """The references as each system needs them. `halves` are their upper halves."""

    def __init__(
        self,
        wholes: Iterable[Specimen],
        halves: Iterable[Specimen] = (),
        parameters: str = DEFAULT_PARAMETERS,
        method: str = DEFAULT_METHOD,
    ) -> None:
        self._wholes, self._halves = list(wholes), list(halves)
        self._parameters, self._method = parameters, method
        self.batch = join_batches([one.batch for one in self._wholes])
        self.systems = [name for name in SYSTEMS if name != BOZORTH or has_bozorth()]

    def scores(self, probe: Specimen, systems: Sequence[str]) -> dict[str, Array]:
        """Each system's score for every reference; NaN for the systems that are not asked for."""
        unscored = np.full(self.batch.size, np.nan)
        return {
            name: np.asarray(self._score(probe, name), float) if name in systems else unscored
            for name in self.systems
        }

    def _score(self, probe: Specimen, system: str) -> Sequence[float]:
        if system == MCC:
            own = build_cylinders(_directed(probe), self._parameters)
            return [match_score(own, other, self._method) for other in self._cylinders]
        if system == BOZORTH:
            template = bozorth_template(_directed(probe))
            return [template.compare(other) for other in self._bozorth]
        encoded = with_uniform_null(probe.batch) if system == UNIFORM else probe.batch
        search = NARROW_SEARCH if system == NARROW else SEARCH
        return calibrate(raw_log_ratios(encoded, self._batch_for(system), search))["score"].tolist()

    def _batch_for(self, system: str) -> PrintBatch:
        if system == UNIFORM:
            return self._uniform
        if system == BARE:
            return self._templates
        return self._upper_halves if system == HALVES else self.batch

    @cached_property
    def _uniform(self) -> PrintBatch:
        return with_uniform_null(self.batch)

    @cached_property
    def _templates(self) -> PrintBatch:
        return join_batches([bare_template(one).batch for one in self._wholes])

    @cached_property
    def _upper_halves(self) -> PrintBatch:
        return join_batches([one.batch for one in self._halves])

    @cached_property
    def _cylinders(self) -> list[Template]:
        return [build_cylinders(_directed(one), self._parameters) for one in self._wholes]

    @cached_property
    def _bozorth(self) -> list[Any]:
        return [bozorth_template(_directed(one)) for one in self._wholes]


def _directed(specimen: Specimen) -> Array:
    return specimen.rows[np.isfinite(specimen.rows[:, 2])]
