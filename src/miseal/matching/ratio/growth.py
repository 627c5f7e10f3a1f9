"""One alignment of two prints, grown outwards from a pair of minutiae, the anchor.

The smaller print's minutiae are taken in order of their distance from the anchor. The warp learnt
from the pairs so far says where each should lie on the larger print, and it gives the factor

    [(1 - p) a + p sum over j of f(j) / lambda(j)] / u.

p is the probability that the larger print shows it, which is 0 where that print is not clear.
a is the density of its orientation around the larger print's ridges, and u its density on any
finger. j runs over the larger print's minutiae that have no partner yet; f(j) is the density of a
true partner at j, and lambda(j) the intensity of another finger's minutiae there.

Among non-mates each factor has the mean 1, and so has their product. But the share s of non-mates
have the same flow here, as twins do. So the product is divided by `1 - s + s (product of a / u)`,
and the flow alone can give no more than 1 / s.
"""

import math
from typing import NamedTuple

import numpy as np

from miseal.base.jit import compiled
from miseal.base.records import Array
from miseal.matching.ratio.batches import look_up
from miseal.matching.ratio.model import RatioModel, Skin
from miseal.matching.ratio.plane import flip, squared_length
from miseal.matching.ratio.warp import SHIFT_SD, Warp, learn, new_warp, predict

PLACE_GATE, TURN_GATE = 12.0, 0.6
"""Squares of displacements, in variances, and of turns, beyond which a pair is not considered."""
MAX_DETECTION, MAX_DETECTION_BOOST = 0.985, 1.05
"""However many minutiae have had partners, the next may still be lost."""
HOPELESS = 1e-5
"""An alignment is given up when its product has fallen so far below its peak."""
_inlined = compiled(fastmath=True, error_model="numpy", inline="always")


class Growth(NamedTuple):
    """The state of an alignment."""

    warp: Warp
    class_counts: Array
    """The close, loose and rough pairs so far, with the model's memory of the usual shares."""
    partners: Array
    factors: Array
    """For each of the smaller print's minutiae: its partner or -1, and its factor."""
    has_partner: Array
    absence_factors: Array
    """For each of the larger print's: whether it has a partner, and otherwise its factor."""


@compiled()
def new_growth(n_smaller: int, n_larger: int) -> Growth:
    return Growth(
        new_warp(n_smaller), np.zeros(3), np.zeros(n_smaller, np.int64), np.zeros(n_smaller),
        np.zeros(n_larger, np.bool_), np.zeros(n_larger),
    )  # fmt: skip


@compiled(fastmath=True, error_model="numpy")
def grow(
    smaller: Array, order: Array, mirrored: bool, larger: Array, cells: Array, frame: np.void,
    target: int, model: RatioModel, skin: Skin, state: Growth, n_settled: int,
) -> tuple[float, float, int]:  # fmt: skip
    """Lay the smaller print's minutia `order[0]` on the larger one's `target`, and go on in order.

    Returns the log of the factors' product (-inf if it was given up), the highest value that it
    had on the way, and the number of pairs that the warp has learnt.

    If `n_settled` is that number from an earlier call, nothing more is learnt: all minutiae, the
    anchor too, are judged alike by the final warp, which is how the result is explained.
    """
    warp, class_counts, partners, factors, has_partner, _ = state
    anchor, end = smaller[order[0]], complex(larger[target]["place"])
    spin = larger[target]["direction"] * flip(anchor["direction"], mirrored).conjugate()
    has_partner[: len(larger)], partners[: len(smaller)], n_pairs = False, -1, n_settled
    if not n_settled:
        partners[order[0]], has_partner[target], noise = target, True, 0.0
        for c in range(3):
            class_counts[c] = model.share_memory * model.pair_shares[c]
            noise += model.pair_shares[c] * model.position_sd[c] ** 2
        n_pairs = learn(warp, 0, 0j, 0j, SHIFT_SD**2 + skin.bend_sd**2 + noise)
    total = peak = -math.log(anchor["orientation_density"])
    same_flow = model.same_flow_share
    n_matched = n_expected = model.loss_memory
    for i in order[0 if n_settled else 1 :]:
        minutia, factors[i] = smaller[i], 1.0
        z = spin * flip(minutia["place"] - anchor["place"], mirrored)
        direction = spin * flip(minutia["direction"], mirrored)
        shift, variance, slope, turn_variance = predict(warp, n_pairs, skin, z, direction)
        place, direction = end + z + shift, direction + slope
        doubled, clarity, _ = look_up(cells, frame, place)
        trust = min(math.sqrt(squared_length(doubled)), 1.0)
        if clarity + trust == 0:
            continue
        direction /= math.sqrt(squared_length(direction))
        # A print that has lost more minutiae than is usual will go on losing them.
        usual = clarity * minutia["detection_probability"]
        detection = min(usual * min(n_matched / n_expected, MAX_DETECTION_BOOST), MAX_DETECTION)
        n_expected += usual
        # Doubt about the local turn blurs the ridges' direction; 2 is for the doubled angle.
        ridges = model.along_ridges * doubled / (1 + 2 * turn_variance)
        along = (1 - squared_length(ridges)) / squared_length(direction * direction - ridges)
        along = trust * along + (1 - trust) * minutia["orientation_density"]
        unpaired = (1 - detection) * along

        factor, best, close, loose, rough = unpaired, unpaired, 0.0, 0.0, 0.0
        gate = PLACE_GATE * (model.position_sd[2] ** 2 + variance)
        for j in range(len(larger)):
            miss = squared_length(larger[j]["place"] - place)
            if miss > gate or has_partner[j]:
                continue
            turn = squared_length(larger[j]["direction"] - direction)
            if turn > TURN_GATE:
                continue
            types = 1 + model.type_correlation * minutia["kind"] * larger[j]["kind"]
            a = class_counts[0] * _density(model, 0, miss, variance, turn, turn_variance) * types
            b = class_counts[1] * _density(model, 1, miss, variance, turn, turn_variance)
            c = class_counts[2] * _density(model, 2, miss, variance, turn, turn_variance)
            density = (a + b + c) / (class_counts[0] + class_counts[1] + class_counts[2])
            # A true partner is more often a sure minutia than a doubtful one.
            density *= larger[j]["detection_probability"] / frame["mean_detection"]
            paired = detection * density / larger[j]["nonmate_intensity"]
            factor += paired
            if paired > best:
                best, partners[i], close, loose, rough = paired, j, a, b, c
        factors[i] = factor / minutia["orientation_density"]
        # `same_flow` is the probability of the same flow, given the minutiae so far.
        if_same_flow = same_flow * along / minutia["orientation_density"]
        total += math.log(factors[i] / (1 - same_flow + if_same_flow))
        same_flow = if_same_flow / (1 - same_flow + if_same_flow)
        peak = max(peak, total)
        if partners[i] >= 0:
            has_partner[partners[i]], n_matched = True, n_matched + 1
        if n_settled:
            continue
        if total < peak + math.log(HOPELESS):
            return -np.inf, peak, n_pairs
        if partners[i] >= 0:
            precision = 0.0
            for k, fit in enumerate((close, loose, rough)):
                class_counts[k] += fit / (close + loose + rough)
                precision += fit / (close + loose + rough) / (model.position_sd[k] ** 2 + variance)
            # A pair that may well be false moves the warp less.
            precision *= best / factor
            n_pairs = learn(warp, n_pairs, z, larger[partners[i]]["place"] - place, 1 / precision)
    return total, peak, n_pairs


@_inlined
def _density(
    model: RatioModel, k: int, miss: float, variance: float, turn: float, turn_variance: float
) -> float:
    """Of a pair of class k with these squared differences: normal in place and in direction.

    The direction's density is relative to a uniform one over half a circle.
    """
    variance += model.position_sd[k] ** 2
    turn_variance += model.angle_sd[k] ** 2
    height = 1 / (2 * variance * math.sqrt(2 * math.pi * turn_variance))
    return height * math.exp(-(miss / variance + turn / turn_variance) / 2)
