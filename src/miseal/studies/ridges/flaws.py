"""Is it the finger that matches, and not the sensor? Different fingers are given the same flaws."""

from collections.abc import Callable
from itertools import compress, product

import numpy as np
import pandas as pd

from miseal.base.records import AnalysedPrint, Array
from miseal.base.seeds import stream
from miseal.matching.ratio.batches import join_batches
from miseal.pipeline.weighing.answer import weigh_sides
from miseal.pipeline.weighing.encoding import encode_side
from miseal.pipeline.weighing.scoring import Search
from miseal.pipeline.weighing.sentences import SAME_GREYS, SAME_PLACE
from miseal.reading.side import Side
from miseal.studies.evaluation import degradations
from miseal.studies.evaluation.specimens import analyse_part
from miseal.studies.ridges.trial import JOINT, SYSTEMS, WHOLE, scores_by_system
from miseal.studies.tables import Prints
from miseal.studies.weight.entrants import references_of

FINGERS, SQUARE = 40, 120
"""So many fingers take part. A square of this side, in the middle of each, is a probe too."""
MISLEADING = 2.0
"""A log10 ratio."""


def flaw_table(prints: pd.DataFrame, analysed: Prints, seed: int) -> pd.DataFrame | str:
    """For each flaw, kind of probe and system: how high the non-mated pairs score.

    All images are cut to one size, and have the flaw in the very same place. The first finger takes
    no part, but leaves the ghost.
    """
    references = references_of(prints)
    wholes = [analysed[key] for key in references.loc[references["usable"], "key"][: FINGERS + 1]]
    if len(wholes) < 3:
        return "It needs three held-out fingers."
    shape = np.quantile([one.pixels.shape for one in wholes], 0.25, axis=0).astype(int)
    ghost, *images = (_middle(one.pixels, shape) for one in wholes)
    flaws: dict[str, Callable[[Array], Array]] = {
        "none": lambda pixels: pixels,
        "dirt": lambda pixels: degradations.add_dirt(pixels, stream(seed, "dirt")),
        "ghost print": lambda pixels: degradations.add_ghost(pixels, ghost),
        "card lines": lambda pixels: degradations.add_card_lines(pixels, stream(seed, "lines")),
        "JPEG blocks": degradations.add_jpeg_blocks,
    }
    rows, is_other = [], ~np.eye(len(images), dtype=bool).ravel()
    for flaw, add in flaws.items():
        flawed = [add(image) for image in images]
        probes = {WHOLE: list(map(_analysed, flawed, wholes[1:]))}
        squares = (_middle(image, np.array([SQUARE, SQUARE])) for image in flawed)
        probes["squares"] = list(map(_analysed, squares, wholes[1:]))
        batch = join_batches([encode_side(side).batch for side in probes[WHOLE]])
        for kind, own in probes.items():
            tables = [scores_by_system(encode_side(probe).batch, batch) for probe in own]
            table = pd.concat(tables)[is_other]
            pairs = list(compress(product(own, probes[WHOLE]), is_other))
            for system in SYSTEMS:
                summary = _summary(table[system, "score"], pairs, Search(ridges=system == JOINT))
                rows.append({"flaw": flaw, "probes": kind, "system": system, **summary})
    return pd.DataFrame(rows).assign(basis=prints["basis"].iloc[0])


def _middle(pixels: Array, shape: Array) -> Array:
    """The middle of an image, on white where that is too small."""
    padded = np.pad(pixels, shape.max(), constant_values=1)
    top, left = (padded.shape - shape) // 2
    return padded[top : top + shape[0], left : left + shape[1]]


def _analysed(pixels: Array, whole: AnalysedPrint) -> Side:
    return analyse_part(whole.name, pixels, whole)


def _summary(scores: pd.Series, pairs: list[tuple[Side, Side]], search: Search) -> dict[str, float]:
    """`warned` counts those above 100 of which `weigh` says that they may share a sensor's mark."""
    misleading = list(compress(pairs, scores > MISLEADING))
    warnings = (weigh_sides(*pair, search).summary["warnings"] for pair in misleading)
    return {
        "pairs": len(scores),
        "median": scores.median(),
        "percentile_99": scores.quantile(0.99),
        "highest": scores.max(),
        "above_100": len(misleading),
        "warned": sum(SAME_GREYS in said or SAME_PLACE in said for said in warnings),
    }
