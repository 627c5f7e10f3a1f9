"""Would an uneven rate of random minutiae predict other people's prints better?"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize_scalar

from miseal.base.records import Array
from miseal.pipeline.signed.chance import FAINT_CURVE, FINGERTIP
from miseal.prints.fields.flow import Flow
from miseal.process.signed.model import SignedPattern

TRAITS = ("at cores and deltas", "towards the tip")
"""The log of the rate rises with one of these: nearness from 0 to 1, or tens of ridges."""


def traits(flow: Flow, pattern: SignedPattern) -> tuple[Array, Array]:
    """`[trait, site]` at the points and at the nodes. Turning the print changes neither."""
    nodes = pattern.nodes.places
    middle = np.average(nodes, weights=pattern.areas)
    curves = flow.at(flow.curvature(FINGERTIP), nodes * flow.spacing)
    curve = np.average(curves, weights=pattern.areas)
    tip = -curve / (abs(curve) + FAINT_CURVE)

    def at(places: Array) -> Array:
        # Squared, so that the slight bend around any minutia does not predict that minutia.
        bend = flow.at(flow.bend, places * flow.spacing) ** 2
        return np.array([bend, ((places - middle) * np.conj(tip)).real / 10])

    return at(pattern.points.places), at(nodes)


class EvenFit(NamedTuple):
    """A pattern's `traits`, its nodes' areas, and its labels under the even model."""

    at_points: Array
    at_nodes: Array
    areas: Array
    p_forced: Array

    def gain(self, trait: int, slope: float) -> float:
        """In log pseudo-likelihood, with the flow and the mean rate as the other points tell them.

        A factor r on the random rate at a point multiplies its intensity by `p + (1 - p) r`.
        """
        mean = np.average(np.exp(slope * self.at_nodes[trait]), weights=self.areas)
        factors = np.exp(slope * self.at_points[trait]) / mean
        return float(np.log(self.p_forced + (1 - self.p_forced) * factors).sum())


def held_out_gains(
    fits: Mapping[str, EvenFit], people: Mapping[str, str], trait: int
) -> dict[str, float]:
    """Each print's gain under the slope that is fitted to the other half of the people."""
    half = {person: n % 2 for n, person in enumerate(sorted({people[key] for key in fits}))}
    if len(half) < 2:
        return dict.fromkeys(fits, np.nan)
    slopes = [
        _slope([one for key, one in fits.items() if half[people[key]] != judged], trait)
        for judged in (0, 1)
    ]
    return {key: one.gain(trait, slopes[half[people[key]]]) for key, one in fits.items()}


def _slope(fits: Sequence[EvenFit], trait: int) -> float:
    """The one that gains most, under a standard normal prior."""

    def loss(slope: float) -> float:
        return slope**2 / 2 - sum(one.gain(trait, slope) for one in fits)

    return float(minimize_scalar(loss, bounds=(-10, 10)).x)
