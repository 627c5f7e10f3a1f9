"""The larger print's minutiae that the smaller one lacks, though it is clear there."""

import math

import numpy as np

from miseal.base.jit import compiled
from miseal.base.records import Array
from miseal.matching.ratio.batches import FULL, look_up
from miseal.matching.ratio.growth import Growth
from miseal.matching.ratio.model import RatioModel
from miseal.matching.ratio.plane import flip, squared_length

MIN_NODES = 16


@compiled(error_model="numpy")
def clear_nodes(cells: Array, frame: np.void, n_minutiae: int) -> Array:
    """Places spread evenly over a print's clear area, each standing for an equal part of it."""
    nodes, filled, passed = np.empty(max(MIN_NODES, n_minutiae), np.complex128), 0, 0.0
    part = frame["clear_area"] / frame["step"] ** 2 / len(nodes)
    for cell in range(len(cells)):
        passed += cells[cell, 2] / FULL
        while filled < len(nodes) and passed > (filled + 0.5) * part:
            row, column = divmod(cell, frame["columns"])
            nodes[filled], filled = (
                frame["origin"] + frame["step"] * (column + 1j * row),
                filled + 1,
            )
    return nodes[:filled]


@compiled(fastmath=True, error_model="numpy")
def log_absence_ratio(
    small_cells: Array, small_frame: np.void, nodes: Array, larger: Array, cells: Array,
    frame: np.void, spin: complex, shift: complex, mirrored: bool, model: RatioModel, state: Growth,
) -> float:  # fmt: skip
    """For the alignment `z -> spin flip(z) + shift` of the smaller print on the larger.

    If the smaller print lists the share c of its finger's minutiae, the ratio is

        exp(c E) times the product of (1 - c p) over the larger print's unpaired minutiae,

    where p is the probability that the smaller print would show that minutia, and E the sum of p
    that is expected of another finger. It is averaged over the model's values of c.
    """
    expected, back = 0.0, spin.conjugate() / squared_length(spin)
    for node in nodes:
        expected += look_up(cells, frame, shift + spin * flip(node, mirrored))[2]
    (most, some), shares = model.completeness, model.completeness_shares
    if_most = if_some = 0.0
    for j in range(len(larger)):
        place = flip((larger[j]["place"] - shift) * back, mirrored)
        shown = 0.0 if state.has_partner[j] else look_up(small_cells, small_frame, place)[1]
        shown *= larger[j]["detection_probability"]
        state.absence_factors[j] = 1 - most * shown
        if shown > 0:
            if_most += math.log(1 - most * shown)
            if_some += math.log(1 - some * shown)
    expected *= small_frame["clear_area"] / max(len(nodes), 1) * frame["mean_detection"]
    if_most, if_some = if_most + most * expected, if_some + some * expected
    top = max(if_most, if_some, 0.0)
    either = shares[0] * math.exp(if_most - top) + shares[1] * math.exp(if_some - top)
    return top + math.log(either + shares[2] * math.exp(-top))
