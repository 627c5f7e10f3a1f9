"""Would an uneven rate of random minutiae foretell other people's prints better?"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize_scalar

from miseal.base.records import Array
from miseal.pipeline.signed.chance import FAINT_CURVE, FINGERTIP
from miseal.prints.fields.flow import Flow
from miseal.process.signed.chain import sample_signed
from miseal.process.signed.model import SignedDraws, SignedPattern, SignedPriors

TRAITS = ("at cores and deltas", "towards the tip")
"""The log of the rate rises with one of these: nearness from 0 to 1, or tens of ridges."""
DRAWS = 60


def traits(flow: Flow, pattern: SignedPattern) -> tuple[Array, Array]:
    """`[trait, site]` at the points and at the nodes. Turning the print changes neither."""
    nodes = pattern.nodes.places
    middle = np.average(nodes, weights=pattern.areas)
    curves = flow.at(flow.curvature(FINGERTIP), nodes * flow.spacing)
    curve = np.average(curves, weights=pattern.areas)
    tip = -curve / (abs(curve) + FAINT_CURVE)

    def at(places: Array) -> Array:
        # Squared, so that the slight bend around any minutia does not foretell that minutia.
        bend = flow.at(flow.bend, places * flow.spacing) ** 2
        return np.array([bend, ((places - middle) * np.conj(tip)).real / 10])

    return at(pattern.points.places), at(nodes)


class EvenFit(NamedTuple):
    """A pattern under the even model. Its seed serves every run, so that their noise cancels."""

    pattern: SignedPattern
    priors: SignedPriors
    seed: int
    traits: tuple[Array, Array]
    random: Array
    score: float

    def log_unevenness(self, trait: int, slope: float) -> Array:
        """Of the random minutiae's rate at each point, over its mean in the window."""
        at_points, at_nodes = (slope * values[trait] for values in self.traits)
        return at_points - np.log(np.average(np.exp(at_nodes), weights=self.pattern.areas))

    def gain(self, trait: int, slope: float) -> float:
        """In log pseudo-likelihood, over the even model."""
        rng, uneven = np.random.default_rng(self.seed), np.exp(self.log_unevenness(trait, slope))
        return sample_signed(self.pattern, self.priors, rng, DRAWS, uneven).score - self.score


def fit_even(
    flow: Flow, pattern: SignedPattern, priors: SignedPriors, seed: int
) -> tuple[EvenFit, SignedDraws]:
    draws = sample_signed(pattern, priors, np.random.default_rng(seed), DRAWS)
    random = 1 - draws.p_forced
    return EvenFit(pattern, priors, seed, traits(flow, pattern), random, draws.score), draws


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
    """The most probable one under a standard normal prior, given the random minutiae's places."""

    def loss(slope: float) -> float:
        return slope**2 / 2 - sum(one.random @ one.log_unevenness(trait, slope) for one in fits)

    return float(minimize_scalar(loss, bounds=(-10, 10)).x)
