"""Where a low score of the Minutia Cylinder-Code does not mean another finger."""

from collections.abc import Mapping, Sequence

import numpy as np

from miseal.matching.mcc.parameters import DEFAULT_METHOD, DEFAULT_PARAMETERS, parameter_set
from miseal.pipeline.mcc_scores import Minutiae, cylinders_of, score_pairs

HIGH, RISE = 0.22, 1.5
"""With the default settings, strangers score about 0.12 and seldom reach the first."""
MOST_PAIRS = 5000
"""Trying the other ways takes three times as long as the scores did."""
OTHER_WAYS = {"turned round": (-1, -1), "mirrored": (-1, 1), "mirrored and turned": (1, -1)}
_DEFAULTS = parameter_set(DEFAULT_PARAMETERS, None), DEFAULT_METHOD


def too_small(name: str, found: Minutiae) -> list[str]:
    if len(cylinders_of(name, found.table, found.dpi, _DEFAULTS[0])) >= _DEFAULTS[0].min_pairs:
        return []
    return [
        f"With {len(found.table)} minutiae, it is too small to compare in this way, and a low "
        "score says nothing. miseal weigh needs only 3."
    ]


def high_another_way(prints: Mapping[str, Minutiae], pairs: Sequence[tuple[str, str]]) -> list[str]:
    """A warning for each pair whose low score would be high after a turn or a mirroring."""
    if len(pairs) > MOST_PAIRS:
        return []
    scores = zip(pairs, score_pairs(prints, pairs, *_DEFAULTS), strict=True)
    low = {pair: score for pair, score in scores if score < HIGH}
    others = []
    for signs in OTHER_WAYS.values():
        # No file's name holds a null.
        flipped = {f"{name}\0": _flipped(found, *signs) for name, found in prints.items()}
        others.append(
            score_pairs({**prints, **flipped}, [(a, f"{b}\0") for a, b in low], *_DEFAULTS)
        )
    return [
        f"{a} and {b} would score {best.max():.2f} and not {score:.2f} with one of them "
        f"{list(OTHER_WAYS)[best.argmax()]}. miseal weigh tries every turn and the mirror image."
        for ((a, b), score), best in zip(low.items(), np.transpose(others), strict=True)
        if best.max() >= max(HIGH, RISE * score)
    ]


def _flipped(found: Minutiae, across: int, down: int) -> Minutiae:
    x, y, angle = found.table[["x", "y", "angle"]].to_numpy(float).T
    angle = np.arctan2(down * np.sin(angle), across * np.cos(angle))
    return found._replace(table=found.table.assign(x=across * x, y=down * y, angle=angle))
