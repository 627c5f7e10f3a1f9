"""Relaxation: a pair of minutiae keeps its similarity as far as the other pairs agree with it."""

import math

import numpy as np

from miseal.base.jit import compiled
from miseal.base.records import Array
from miseal.matching.mcc.parameters import CylinderParameters, Sigmoid

NEGLIGIBLE = 1e-12
"""A compatibility below this is taken as 0, which spares most pairs the radial angle."""

SHORTEST_SEGMENT = 1e-6
"""Two minutiae closer than this have no radial angle, and so cannot disagree in it."""


def relax(a: Array, b: Array, similarities: Array, parameters: CylinderParameters) -> Array:
    """The relaxed similarities of the pairs of minutiae `(a[t], b[t])`, rows `(x, y, angle)`.

    Pairs of similarity 0 are arbitrary, so they count in the mean but never gain or lend support.
    """
    p = parameters
    rho = _compatibilities(
        a,
        b,
        similarities > 0,
        p.relative_distance,
        p.distance_sigmoid,
        p.direction_sigmoid,
        p.radial_sigmoid,
    )
    return _iterate(rho, similarities, float(p.relaxation_weight), p.relaxation_steps)


@compiled(error_model="numpy")
def _iterate(rho: Array, values: Array, weight: float, steps: int) -> Array:
    others = max(len(values) - 1, 1)
    for _ in range(steps):
        relaxed = np.empty_like(values)
        for t in range(len(values)):
            support = 0.0
            for k in range(len(values)):
                support += rho[t, k] * values[k]
            relaxed[t] = weight * values[t] + (1 - weight) * support / others
        values = relaxed
    return values


@compiled(error_model="numpy")
def _compatibilities(
    a: Array,
    b: Array,
    live: Array,
    relative: bool,
    distance: Sigmoid,
    direction: Sigmoid,
    radial: Sigmoid,
) -> Array:
    """rho(t, k): agreement of the prints in distance, direction difference and radial angle."""
    rho = np.zeros((len(a), len(a)))
    for t in range(len(a)):
        for k in range(t):
            if not (live[t] and live[k]):
                continue
            ax, ay = a[k, 0] - a[t, 0], a[k, 1] - a[t, 1]
            bx, by = b[k, 0] - b[t, 0], b[k, 1] - b[t, 1]
            length_a, length_b = math.sqrt(ax * ax + ay * ay), math.sqrt(bx * bx + by * by)
            stretch = abs(length_a - length_b)
            if relative:
                stretch /= max(length_a + length_b, SHORTEST_SEGMENT)
            turn_t, turn_k = a[t, 2] - b[t, 2], a[k, 2] - b[k, 2]
            mutual = _sigmoid(stretch, distance) * _sigmoid(_gap(turn_t, turn_k), direction)
            if mutual < NEGLIGIBLE:
                continue
            if min(length_a, length_b) < SHORTEST_SEGMENT:
                rho[t, k] = rho[k, t] = mutual * _sigmoid(0.0, radial)
                continue
            # The radial angles differ by the minutia's turn less that of the joining segment.
            segment_turn = math.atan2(ax * by - ay * bx, ax * bx + ay * by)
            rho[t, k] = mutual * _sigmoid(_gap(turn_t, segment_turn), radial)
            rho[k, t] = mutual * _sigmoid(_gap(turn_k, segment_turn), radial)
    return rho


@compiled(error_model="numpy")
def _gap(first: float, second: float) -> float:
    turn = first - second
    return abs(turn - 2 * math.pi * np.rint(turn / (2 * math.pi)))


@compiled(error_model="numpy")
def _sigmoid(value: float, shape: Sigmoid) -> float:
    return 1 / (1 + math.exp(-shape[1] * (value - shape[0])))
