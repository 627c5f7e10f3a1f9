"""The likelihood ratio's model, and what is worked out of a probe once for all references."""

import math
from typing import NamedTuple

import numpy as np

from miseal.base.records import Array
from miseal.matching.ratio.anchors import Neighbourhoods, neighbourhoods
from miseal.matching.ratio.batches import FULL, PrintBatch

LEAST_NODES = 16


class RatioModel(NamedTuple):
    """Lengths are pixels at 500 dpi, and angles radians.

    The values are near those that best explain the mates among nist-minex-all's odd-numbered
    people, and wider where marks made by people need it.
    """

    shares: tuple[float, float, float] = (0.58, 0.37, 0.05)
    jitters: tuple[float, float, float] = (1.3, 3.6, 5.0)
    wobbles: tuple[float, float, float] = (0.032, 0.07, 0.2)
    kinships: tuple[float, float, float] = (0.8, 0.0, 0.0)
    """A pair is close, loose or rough. For each: how common it is, the spread of its displacement
    and of its turn, and the correlation of its two types."""
    share_memory: float = 4.0
    loss_memory: float = 8.0
    """How many minutiae it takes to outweigh the usual shares, and the usual rate of losses."""
    warp: tuple[float, float, float, float] = (2.0, 3.2, 2.8, 0.9)
    """The spread of the anchor's displacement, and 100 pixels from it that of turn and stretch, of
    shear and of each quadratic term."""
    along_ridges: float = 0.87
    """How closely a minutia without a partner follows the reference's ridges, from 0 to 1."""
    completeness: tuple[float, float] = (0.94, 0.65)
    completeness_shares: tuple[float, float, float] = (0.75, 0.2, 0.05)
    """A probe shows this share of the minutiae where it is clear, or is a mere selection."""
    coherence: tuple[float, float, float] = (200.0, 0.001, 3.3)
    """Of the orientation on any finger: its correlation length, nugget and vagueness."""
    mirror_share: float = 0.1
    anchors: int = 12
    """How many are grown. The rest of the sum is left out."""


class Probe(NamedTuple):
    """A chart, ready to be laid on others."""

    minutiae: Array
    cells: Array
    frames: Array
    neighbourhoods: Neighbourhoods
    outwards: Array
    """`[anchor]`: the minutiae in order of their distance from it."""
    usual: Array
    """The density of each minutia's orientation given those before it, over an even density."""
    nodes: Array
    node_area: float
    """Places spread evenly over the clear area, and the area that each stands for."""
    mirror_share: float
    max_turn: float


def prepared(one: PrintBatch, model: RatioModel, max_turn: float = math.pi) -> Probe:
    places, directions = one.minutiae["place"], one.minutiae["direction"]
    frame, clear = one.frames[0], np.cumsum(one.cells[:, 2] / FULL)
    count = max(LEAST_NODES, len(places))
    cells = np.searchsorted(clear, (np.arange(count) + 0.5) / count * clear[-1])
    row, column = np.divmod(cells, frame["columns"])
    return Probe(
        one.minutiae,
        one.cells,
        one.frames,
        neighbourhoods(places, directions, model.mirror_share > 0),
        abs(places[:, None] - places).argsort(axis=1, kind="stable"),
        usual_orientations(places, directions, model),
        frame["origin"] + frame["step"] * (column + 1j * row),
        float(clear[-1] * frame["step"] ** 2 / count),
        float(model.mirror_share),
        float(max_turn),
    )


def usual_orientations(places: Array, directions: Array, model: RatioModel) -> Array:
    """Neighbours are parallel on every finger, so their lying along the reference's ridges is worth
    less than it seems. Kriging foretells each from those before it, as a wrapped Cauchy law."""
    length, nugget, vagueness = model.coherence
    doubled = directions.astype(complex) ** 2
    gaps = abs(places[:, None] - places).astype(float) / length
    root = np.linalg.cholesky((1 + gaps) * np.exp(-gaps) + nugget * np.eye(len(places)))
    foretold = doubled - root.diagonal() * np.linalg.solve(root, doubled)
    foretold /= abs(foretold) + vagueness * root.diagonal()
    return (1 - abs(foretold) ** 2) / abs(doubled - foretold) ** 2
