"""What a weighing shows of the ridges: their rows of `pairs.csv`, warp and agreement."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from miseal.base.records import REFERENCE_DPI, Array
from miseal.matching.ratio.ridges.model import FEATURES
from miseal.matching.ratio.ridges.nodes import SIDE, STEP, corner_of
from miseal.pipeline.weighing.parameters import load_ridge_weights
from miseal.pipeline.weighing.ridge_scoring import RidgeComparer

TERMS = {
    "the ridges that both prints show, with their bends, ends and forks": (
        "fine_detail",
        "detail",
        "area",
    ),
    "where the ridges fall out of step, and the warp that they need": (
        "incoherence",
        "clear_incoherence",
        "flow_misfit",
        "warp",
    ),
}
GIVEN = (
    "the allowance for evidence already counted from the flow and the minutiae, the allowance for "
    "trying many alignments of the ridges, and the calibration of the ridges' score"
)
SHOWN_WEIGHT, GUIDING_COHERENCE, MAX_GUIDES = 0.3, 0.8, 160


class AlignedNodes(NamedTuple):
    """The nodes that both prints show. Places are `x + iy`, in each side's own pixels."""

    on_probe: Array
    on_reference: Array
    coherence: Array
    agreement: Array
    cell: float
    """Their distance on the reference."""

    def guides(self) -> tuple[Array, Array]:
        """The two places of some nodes that are in step, or else of any, for a warp to follow."""
        chosen = np.flatnonzero(self.coherence >= min(GUIDING_COHERENCE, np.median(self.coherence)))
        chosen = chosen[:: 1 + len(chosen) // MAX_GUIDES]
        return self.on_probe[chosen], self.on_reference[chosen]

    def agreement_map(self) -> dict[str, Any]:
        """Rows of the reference's x and y, and from 1 for ridge on ridge to -1 for on valley."""
        places = self.on_reference.round(1)
        cells = np.column_stack([places.real, places.imag, self.agreement.astype(float).round(2)])
        return {"cell": self.cell, "cells": cells.tolist()}


def aligned_nodes(
    comparer: RidgeComparer, dpis: tuple[float, float], as_minutiae: bool
) -> AlignedNodes | None:
    """For one reference, whose record holds the ridges' result. The probe's dpi comes first."""
    nodes = comparer.covered_nodes(as_minutiae)
    if not nodes["weight"].any():
        return None
    nodes = nodes[nodes["weight"] >= min(SHOWN_WEIGHT, nodes["weight"].max())]
    rows, columns = np.divmod(nodes["cell"], SIDE)
    places = [columns + 1j * rows, nodes["place"].astype(complex)]
    if not comparer.minutiae["ridges"]["probe_is_laid"][0]:
        places.reverse()
    on_probe, on_reference = (
        (corner_of(one.ridges) + STEP * own) * dpi / REFERENCE_DPI
        for one, own, dpi in zip((comparer.probe, comparer.batch), places, dpis, strict=True)
    )
    cell = STEP * dpis[1] / REFERENCE_DPI
    return AlignedNodes(on_probe, on_reference, nodes["coherence"], nodes["agreement"], cell)


def ridge_terms(record: np.void, row: Mapping[Any, Any]) -> list[tuple[str, float, str]]:
    """Rows that add up to the score less the minutiae's own: the ratio given the minutiae."""
    parts = dict(zip(FEATURES, record["features"] * load_ridge_weights(), strict=True))
    amounts = {
        note: row["ridge_slope"] * sum(parts[name] for name in names)
        for note, names in TERMS.items()
    }
    amounts[GIVEN] = row["score"] - row["minutiae_score"] - sum(amounts.values())
    return [("ridges", float(amount), note) for note, amount in amounts.items()]
