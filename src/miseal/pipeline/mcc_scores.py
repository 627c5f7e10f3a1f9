"""Scores of the Minutia Cylinder-Code for pairs of sides, and warnings where they may mislead."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np
import pandas as pd

from miseal.base.errors import InputError
from miseal.base.records import REFERENCE_DPI
from miseal.matching.mcc.cylinders import Template, build_cylinders
from miseal.matching.mcc.parameters import (
    DEFAULT_METHOD,
    DEFAULT_PARAMETERS,
    CylinderParameters,
    parameter_set,
)
from miseal.matching.mcc.scores import match_score
from miseal.reading.resolution import resolve_pair_dpi
from miseal.reading.side import Side

HIGH, RISE = 0.22, 1.5
"""With the default settings, strangers score about 0.12 and seldom reach the first."""
MAX_PAIRS = 5000
"""Trying the other ways takes three times as long as the scores did."""
OTHER_WAYS = {"turned round": (-1, -1), "mirrored": (-1, 1), "mirrored and turned": (1, -1)}
_DEFAULTS = parameter_set(DEFAULT_PARAMETERS, None), DEFAULT_METHOD


def score_pairs(
    prints: Mapping[str, Side],
    pairs: Iterable[tuple[str, str]],
    parameters: CylinderParameters,
    method: str,
) -> list[float]:
    """The score of each pair of names, at the resolutions on which the two agree."""

    @lru_cache(maxsize=2 * len(prints))
    def cylinders(name: str, dpi: float) -> Template:
        return cylinders_of(name, prints[name].minutiae, dpi, parameters)

    def score(a: str, b: str) -> float:
        dpi_a, dpi_b = resolve_pair_dpi(prints[a], prints[b])
        return float(match_score(cylinders(a, dpi_a), cylinders(b, dpi_b), method))

    return [score(a, b) for a, b in pairs]


def cylinders_of(
    name: str, table: pd.DataFrame, dpi: float, parameters: CylinderParameters
) -> Template:
    """The cylinders of the minutiae that have a direction; `name` is for messages."""
    directed = table[["x", "y", "angle"]].dropna()
    if directed.empty and len(table):
        raise InputError(f"{name}: the minutiae have no angles, which matching needs.")
    rows = directed.to_numpy(dtype=float) * [REFERENCE_DPI / dpi, REFERENCE_DPI / dpi, 1]
    try:
        return build_cylinders(rows, parameters)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def size_warnings(name: str, side: Side) -> list[str]:
    if len(cylinders_of(name, side.minutiae, side.dpi, _DEFAULTS[0])) >= _DEFAULTS[0].min_pairs:
        return []
    return [
        f"With {len(side.minutiae)} minutiae, this print is too small for the matcher MCC, and a "
        "low score says nothing. Try miseal weigh, which needs only 3 minutiae."
    ]


def turn_warnings(prints: Mapping[str, Side], pairs: Sequence[tuple[str, str]]) -> list[str]:
    """A warning for each pair whose low score would be high after a turn or a mirroring."""
    if len(pairs) > MAX_PAIRS:
        return []
    scores = zip(pairs, score_pairs(prints, pairs, *_DEFAULTS), strict=True)
    low = {pair: score for pair, score in scores if score < HIGH}
    others = []
    for signs in OTHER_WAYS.values():
        # No file's name holds a null.
        flipped = {f"{name}\0": _flipped(side, *signs) for name, side in prints.items()}
        others.append(
            score_pairs({**prints, **flipped}, [(a, f"{b}\0") for a, b in low], *_DEFAULTS)
        )
    return [
        f"{a} and {b} would score {best.max():.2f} and not {score:.2f} with one of them "
        f"{list(OTHER_WAYS)[best.argmax()]}. miseal weigh tries every turn and the mirror image."
        for ((a, b), score), best in zip(low.items(), np.transpose(others), strict=True)
        if best.max() >= max(HIGH, RISE * score)
    ]


def _flipped(side: Side, across: int, down: int) -> Side:
    x, y, angle = side.minutiae[["x", "y", "angle"]].to_numpy(float).T
    angle = np.arctan2(down * np.sin(angle), across * np.cos(angle))
    return replace(side, minutiae=side.minutiae.assign(x=across * x, y=down * y, angle=angle))
