"""The skin's displacement between two impressions, learnt pair by pair.

After a rigid motion, the displacement's x and y are independent Gaussian processes with

    k(z, w) = SHIFT_SD^2 + stretch_sd^2 <z, w> + bend_sd^2 / (1 + |z - w|^2 / bend_length^2).

The terms are a shift, a uniform stretch, shear or turn, and a smooth bending such as a twist. Each
pair of minutiae adds a row to the Cholesky factor L of the pairs' covariance. For a new place, with
`v = L^-1 k(pairs, z)` and `e = L^-1 displacements`, the mean is `v . e` and the variance is
`k(z, z) - v . v`. The same with k's derivative gives the change of a direction.
"""

import math
from typing import NamedTuple

import numpy as np

from miseal.base.jit import compiled
from miseal.base.records import Array
from miseal.matching.ratio.model import Skin
from miseal.matching.ratio.plane import dot, squared_length

SHIFT_SD = 300.0
"""So wide that the first pair alone decides the shift."""
MAX_PAIRS = 200
"""Later pairs still count, but no longer change the warp, whose cost grows as their cube."""


class Warp(NamedTuple):
    """Room for the pairs that a warp has learnt. Its user keeps their number."""

    places: Array
    whitened: Array
    """e"""
    cholesky: Array
    """L, with the inverse of its diagonal on the diagonal."""
    solved: Array
    """v for the place last predicted, and in a second row for its direction."""


@compiled()
def new_warp(n_minutiae: int) -> Warp:
    size = min(n_minutiae, MAX_PAIRS)
    places = np.zeros(size, np.complex128)
    return Warp(places, places.copy(), np.zeros((size, size)), np.zeros((2, size)))


@compiled(fastmath=True, error_model="numpy", inline="always")
def predict(
    warp: Warp, n_pairs: int, skin: Skin, place: complex, direction: complex
) -> tuple[complex, float, complex, float]:
    """The displacement at a place and its variance; then those of its slope in a direction."""
    places, whitened, cholesky, solved = warp
    stretch, bend, tightness = skin.stretch_sd**2, skin.bend_sd**2, 1 / skin.bend_length**2
    shift, variance = 0j, SHIFT_SD**2 + stretch * squared_length(place) + bend
    slope, slope_variance = 0j, stretch + 2 * bend * tightness
    for s in range(n_pairs):
        gap = place - places[s]
        near = 1 / (1 + squared_length(gap) * tightness)
        value = SHIFT_SD**2 + stretch * dot(place, places[s]) + bend * near
        change = stretch * dot(direction, places[s])
        change -= 2 * bend * tightness * near * near * dot(direction, gap)
        for t in range(s):
            value -= cholesky[s, t] * solved[0, t]
            change -= cholesky[s, t] * solved[1, t]
        value, change = value * cholesky[s, s], change * cholesky[s, s]
        solved[0, s], solved[1, s] = value, change
        shift, variance = shift + value * whitened[s], variance - value * value
        slope, slope_variance = slope + change * whitened[s], slope_variance - change * change
    return shift, max(variance, 0.0), slope, max(slope_variance, 0.0)


@compiled(fastmath=True, error_model="numpy", inline="always")
def learn(warp: Warp, n_pairs: int, place: complex, miss: complex, variance: float) -> int:
    """Add a pair at the place last predicted, and return the new number of pairs.

    `miss` is by how much the prediction missed, and `variance` its variance plus the pair's own.
    """
    if n_pairs == len(warp.places):
        return n_pairs
    inverse_sd = 1 / math.sqrt(variance)
    for t in range(n_pairs):
        warp.cholesky[n_pairs, t] = warp.solved[0, t]
    warp.cholesky[n_pairs, n_pairs] = inverse_sd
    warp.places[n_pairs], warp.whitened[n_pairs] = place, miss * inverse_sd
    return n_pairs + 1


def warp_places(places: Array, starts: Array, ends: Array, skin: Skin, noise_sd: float) -> Array:
    """Where the places come to lie, given pairs that the skin moved from `starts` to `ends`.

    This is the same Gaussian process, for all pairs at once and after the rigid motion.
    """
    known = starts - starts.mean()

    def covariance(z: Array) -> Array:
        near = 1 / (1 + abs(z[..., None] - known) ** 2 / skin.bend_length**2)
        stretch = (z[..., None] * known.conj()).real
        return SHIFT_SD**2 + skin.stretch_sd**2 * stretch + skin.bend_sd**2 * near

    among = covariance(known) + noise_sd**2 * np.eye(len(known))
    return places + covariance(places - starts.mean()) @ np.linalg.solve(among, ends - starts)
