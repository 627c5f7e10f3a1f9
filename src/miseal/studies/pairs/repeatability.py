"""Is being random a property of the finger? Labels of the same minutiae in two impressions."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from miseal.base.records import REFERENCE_DPI, AnalysedPrint, Array
from miseal.matching.correspondence import correspond, warp
from miseal.matching.mcc.cylinders import Template, build_cylinders
from miseal.matching.mcc.parameters import DEFAULT_PARAMETERS
from miseal.matching.pairing import pair_up
from miseal.reading.resolution import resolve_pair_dpi
from miseal.reading.side import Side

PRIORS = ("none", "paper")
"""The primary label prior comes first: under the paper's, few minutiae are likely random."""
DIVIDING = (*PRIORS, "signed")
"""The sources whose probability divides minutiae into random ones and others."""
CALLED_RANDOM_BELOW = 0.5
BINS = 10
"""Of equal width, for p_necessary under the primary prior."""
DECOY_SHIFTS = 36.0 * np.array([[1, 0, 0], [-1, 0, 0], [0, 1, 0], [0, -1, 0]])
"""A print misplaced by three times the pairing distance shows what is found again by chance."""

Sums = dict[str, Array]
"""Named totals, which add up over pairs of prints."""


@dataclass(frozen=True, eq=False)
class Impression:
    """A print's minutiae that have a direction, with what is known of each."""

    name: str
    template: Template
    values: dict[str, Array]
    """The probability by source of labels, and mu at 500 dpi under "mu"; NaN outside the window."""
    mu: Array
    """The map, in the image's pixels."""
    scale: float
    side: Side | None = None

    def at(self, dpi: float) -> "Impression":
        """As it is if the print has that resolution."""
        if (factor := self.scale / (scale := dpi / REFERENCE_DPI)) == 1:
            return self
        rows = self.template.minutiae * [factor, factor, 1]
        values = self.values | {"mu": self.values["mu"] / factor**2}
        template = build_cylinders(rows, self.template.parameters)
        return replace(self, template=template, values=values, scale=scale)

    def covers(self, rows: Array) -> Array:
        """Whether each position at 500 dpi is in the window."""
        return np.isfinite(_looked_up(self.mu, rows * self.scale))


def impression(
    analysed: AnalysedPrint,
    p_necessary: Mapping[str, Array],
    parameters: str = DEFAULT_PARAMETERS,
) -> Impression:
    """`p_necessary` holds, by source of labels, one value for each of the print's minutiae."""
    rows, fields = analysed.template, analysed.fields
    directed = np.isfinite(rows[:, 2])
    values = {source: np.asarray(p, float)[directed] for source, p in p_necessary.items()}
    values["mu"] = _looked_up(fields.intensity, rows[directed] * fields.scale) * fields.scale**2
    template = build_cylinders(rows[directed], parameters)
    side = Side.of_print(analysed).without_image()
    return Impression(analysed.name, template, values, fields.intensity, fields.scale, side)


def compare_impressions(
    pairs: Iterable[tuple[str, str]], fingers: Mapping[str, str], load: Callable[[str], Impression]
) -> tuple[pd.DataFrame, list[Sums]]:
    """One row per pair of prints, and the totals of each finger that has an aligned pair.

    Pairs of different fingers are a control on the alignment, and add to no total.
    """
    rows, totals = [], dict[str, Sums]()
    for keys in pairs:
        (a, b), finger = map(load, keys), fingers[keys[0]]
        if a.side and b.side:
            a, b = map(Impression.at, (a, b), resolve_pair_dpi(a.side, b.side))
        found = correspond(a.template, b.template)
        same = finger == fingers[keys[1]]
        row = {"a": a.name, "b": b.name, "finger": finger, "same_finger": same}
        rows.append(
            row | {"aligned": found.aligned, "paired": len(found.a), "support": found.support}
        )
        if not (same and found.aligned):
            continue
        sums = totals.setdefault(finger, {})
        for side in (_sums(a, b, found.a, found.b), _sums(b, a, found.b, found.a)):
            sums |= {name: sums.get(name, 0) + value for name, value in side.items()}
    return pd.DataFrame(rows), list(totals.values())


def _sums(own: Impression, other: Impression, rows: Array, partners: Array) -> Sums:
    """What one print's minutiae contribute, when looked for in the other."""
    targets = other.template.minutiae
    moved = warp(own.template.minutiae, targets, rows, partners)
    labelled, labelled_there = (np.isfinite(one.values[PRIORS[0]]) for one in (own, other))
    sums = _found_again(own, other, moved, rows, labelled)

    both = labelled[rows] & labelled_there[partners]
    rows, partners = rows[both], partners[both]
    gaps = np.linalg.norm(moved[rows, None, :2] - targets[:, :2], axis=2)
    gaps[:, ~labelled_there] = gaps[np.arange(len(rows)), partners] = np.inf
    neighbours, has_neighbour = gaps.argmin(axis=1), np.isfinite(gaps.min(axis=1))
    for name, values in own.values.items():
        x, there = values[rows], other.values[name]
        y = there[partners]
        sums[f"same {name}"] = _moments(x, y, x @ y)
        # The mean product over all ways to shuffle the partners within this pair of prints.
        sums[f"shuffled {name}"] = _moments(x, y, x.sum() * y.sum() / max(len(x), 1))
        x, y = x[has_neighbour], there[neighbours[has_neighbour]]
        sums[f"neighbour {name}"] = _moments(x, y, x @ y)
    joint = np.zeros((BINS, BINS))
    np.add.at(joint, (_bin(own, rows), _bin(other, partners)), 1)
    return sums | {"joint": joint}


def _found_again(
    own: Impression, other: Impression, moved: Array, rows: Array, labelled: Array
) -> Sums:
    """`[found, looked for]` of each group, among minutiae in both windows."""
    sought = np.flatnonzero(labelled & other.covers(moved))
    outcomes = np.array([np.isin(sought, rows), np.ones(len(sought))])
    called_random = own.values[PRIORS[0]][sought] < CALLED_RANDOM_BELOW
    groups: Sums = {"called random": called_random, "called necessary": ~called_random}
    for prior in own.values.keys() & DIVIDING:
        p = own.values[prior][sought]
        groups |= {f"random {prior}": 1 - p, f"necessary {prior}": p}
    groups["by bin"] = np.eye(BINS)[_bin(own, sought)]
    chance = np.zeros(2)
    for decoys in moved + DECOY_SHIFTS[:, None]:
        inside = labelled & other.covers(decoys)
        chance += inside[pair_up(decoys, other.template.minutiae)[0]].sum(), inside.sum()
    return {name: outcomes @ weights for name, weights in groups.items()} | {"chance": chance}


def _moments(x: Array, y: Array, products: ArrayLike) -> Array:
    return np.array([len(x), x.sum(), y.sum(), x @ x, y @ y, products])


def _bin(one: Impression, rows: Array) -> Array:
    return np.minimum(one.values[PRIORS[0]][rows] * BINS, BINS - 1).astype(int)


def _looked_up(image: Array, rows: Array) -> Array:
    """The pixel under each `(x, y, ...)`; NaN off the image."""
    column, row = np.floor(rows[:, :2] + 0.5).astype(int).T
    inside = (row >= 0) & (row < image.shape[0]) & (column >= 0) & (column < image.shape[1])
    return np.where(inside, image[row * inside, column * inside], np.nan)
