"""The trial: small probes cut from one impression, scored against another of every finger."""

import math
from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from miseal.base.records import AnalysedPrint, Array
from miseal.matching.correspondence import correspond, warp
from miseal.matching.mcc.cylinders import build_cylinders
from miseal.matching.mcc.hull import convex_hull, near_hull
from miseal.matching.mcc.parameters import DEFAULT_METHOD, DEFAULT_PARAMETERS
from miseal.matching.mcc.scores import match_score
from miseal.matching.pairing import places_of
from miseal.matching.ratio.batches import DENSITY, FULL, INTENSITY_UNIT, PrintBatch, join_batches
from miseal.pipeline.weighing.encoding import encode_side
from miseal.pipeline.weighing.scoring import calibrate, raw_log_ratios
from miseal.reading.side import Side
from miseal.studies.weight.bozorth import bozorth_template, has_bozorth

SIZES = tuple(range(5, 13))
LEAST_INSIDE = 0.8
RATIO, EVEN, MCC, BOZORTH = "ratio", "ratio, even null", "MCC", "Bozorth3"


def cut_probes(
    reference: Array, second: Array, rng: np.random.Generator, sizes: Sequence[int] = SIZES
) -> list[Array] | None:
    """For each size, a random minutia of `second` and its nearest neighbours, as row numbers.

    Both are rows `(x, y, angle)` at 500 dpi. Four fifths of a probe lie in the reference's hull; a
    size with no such probe is passed over. None if the two cannot be aligned.
    """
    found = correspond(*(build_cylinders(rows, DEFAULT_PARAMETERS) for rows in (second, reference)))
    if not found.aligned:
        return None
    moved, at = warp(second, reference, found.a, found.b), np.zeros(1)
    hull = convex_hull(reference[:, :2].copy())
    inside = near_hull(hull, 0.0, moved[:, :2].copy(), moved[:, 2].copy(), at, at)[:, 0]
    nearest = abs(places_of(second)[:, None] - places_of(second)).argsort(axis=1, kind="stable")
    probes = []
    for size in sizes:
        fitting = np.flatnonzero(inside[nearest[:, :size]].sum(axis=1) >= LEAST_INSIDE * size)
        if len(fitting) and size <= len(second):
            probes.append(nearest[rng.choice(fitting), :size])
    return probes


def turned(rows: Array, angle: float) -> Array:
    """Counter-clockwise on screen, about the origin."""
    places = places_of(rows) * np.exp(-1j * angle)
    return np.column_stack([places.real, places.imag, (rows[:, 2] + angle) % (2 * np.pi)])


def with_even_null(batch: PrintBatch) -> PrintBatch:
    """The ablation: a stranger's minutiae lie anywhere, and point either way along the ridges."""
    minutiae, cells = batch.minutiae.copy(), batch.cells.copy()
    minutiae["nonmate_intensity"], cells[:, 3] = (
        DENSITY / 2,
        np.rint(cells[:, 2] / FULL * DENSITY / INTENSITY_UNIT),
    )
    return batch._replace(minutiae=minutiae, cells=cells)


class Bench:
    """References as each system needs them, without their images."""

    def __init__(
        self,
        references: Iterable[AnalysedPrint],
        parameters: str = DEFAULT_PARAMETERS,
        method: str = DEFAULT_METHOD,
    ) -> None:
        made = [
            (encode_side(Side.of_print(one)).batch, _directed(one.template)) for one in references
        ]
        self.batch = join_batches([one for one, _ in made])
        self._even, self._parameters, self._method = with_even_null(self.batch), parameters, method
        self._cylinders = [build_cylinders(rows, parameters) for _, rows in made]
        self._bozorth = [bozorth_template(rows) for _, rows in made if has_bozorth()]
        self.systems = [RATIO, EVEN, MCC, *[BOZORTH] * has_bozorth()]

    def scores(
        self,
        probe: Array | AnalysedPrint,
        rng: np.random.Generator,
        systems: Sequence[str] | None = None,
    ) -> dict[str, Array]:
        """Each system's score for every reference, and with our ratio the bounded `log10_lr`.

        Rows at 500 dpi are turned at random for us and left upright for the peers. A fragment's
        image stays as it is. With the even null, the calibration knows nothing of the flow either.
        """
        if isinstance(probe, AnalysedPrint):
            rows, side = _directed(probe.template), Side.of_print(probe)
        else:
            rows, side = probe, Side.of_rows("probe", turned(probe, rng.uniform(0, 2 * math.pi)))
        ours, systems = encode_side(side).batch, systems or self.systems
        scores: dict[str, ArrayLike] = {}
        if RATIO in systems:
            table = _weights(ours, self.batch)
            scores |= {RATIO: table["score"], "log10_lr": table["log10_lr"]}
        if EVEN in systems:
            scores[EVEN] = _weights(with_even_null(ours), self._even)["score"]
        if MCC in systems:
            cylinders = build_cylinders(rows, self._parameters)
            scores[MCC] = [match_score(cylinders, one, self._method) for one in self._cylinders]
        if BOZORTH in systems:
            template = bozorth_template(rows)
            scores[BOZORTH] = [template.compare(one) for one in self._bozorth]
        return {name: np.asarray(values, dtype=float) for name, values in scores.items()}


def _weights(probe: PrintBatch, batch: PrintBatch) -> pd.DataFrame:
    return calibrate(raw_log_ratios(probe, batch))


def _directed(rows: Array) -> Array:
    return rows[np.isfinite(rows[:, 2])]
