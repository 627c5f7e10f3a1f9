"""A ratio's place among those of known mates and strangers, laid out in hundredths of a width."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from miseal.base.records import Array
from miseal.viewer.assembly import signed

MOST_TICKS = 9


class Group(NamedTuple):
    name: str
    outline: str
    """The points of a polygon as high as the share that goes as far as each ratio."""
    share: str


class Ruler(NamedTuple):
    needle: float
    low: float
    high: float
    ticks: list[tuple[str, float]]
    groups: list[Group]
    bound: str
    is_low: bool
    """Whether the ratio speaks against. Shares are then of lower ratios, and else of higher."""


def ruler_of(summary: Mapping[str, Any]) -> Ruler:
    value, (low, high), known = summary["log10_lr"], summary["bounds"], summary["known"]
    levels = np.array(known["levels"], dtype=float)
    groups = {name: np.array(known[name], dtype=float) for name in ("mates", "strangers")}
    start, end = low - 0.1 * (high - low), high + 0.1 * (high - low)

    is_low = value < 0

    if is_low:
        # The larger share is drawn first, so that it hides nothing.
        groups = dict(reversed(groups.items()))

    def at(ratio: Any) -> Any:
        return np.round(100 * (np.clip(ratio, start, end) - start) / (end - start), 2)

    def outline(quantiles: Array) -> str:
        x = at(quantiles)
        if is_low:
            points = [(x[0], 1), *zip(x, 1 - levels, strict=True), (at(high), 0), (at(high), 1)]
        else:
            points = [(at(low), 1), (at(low), 0), *zip(x, levels, strict=True), (x[-1], 1)]
        return " ".join(f"{x:g},{y:.3f}" for x, y in points)

    def share(quantiles: Array) -> str:
        if is_low:
            return reaching(-value, 1 - levels[::-1], -quantiles[::-1])
        return reaching(value, levels, quantiles)

    step = math.ceil((end - start) / MOST_TICKS)
    ticks = range(step * math.ceil(start / step), math.floor(end) + 1, step)
    which = "upper" if value > (low + high) / 2 else "lower"
    state = f", and this one is at the {which} bound" * summary["bounded"]
    return Ruler(
        at(value),
        at(low),
        at(high),
        [(signed(tick, 0), at(tick)) for tick in ticks],
        [Group(name, outline(one), share(one)) for name, one in groups.items()],
        f"Ratios are bounded between {signed(low, 1)} and {signed(high, 1)}{state}.",
        is_low,
    )


def reaching(value: float, levels: Array, quantiles: Array) -> str:
    """The share with at least this value, as closely as the quantiles tell."""
    most = 100 * (1 - levels[quantiles < value].max(initial=0))
    least = 100 * (1 - levels[quantiles >= value].min(initial=1))
    if most == 0 or least == 100:
        return "all" if least else "none"
    if least == 0:
        return f"under {most:.4g}%"
    return f"over {least:.4g}%" if most == 100 else f"{least:.4g} to {most:.4g}%"
