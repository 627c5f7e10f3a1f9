"""`p_chance`: whether another finger with this flow would have a minutia here, pointing this way.

That finger's minutiae follow the signed model too. It shares the orientation, but only some of what
this print's own minutiae say of the latent flow, and like all fingers it has finer ridges towards
its tip and its cores and deltas. The weights of these parts are fitted to pairs of real fingers.
"""

import numpy as np

from miseal.base.records import USUAL_DENSITY, Array
from miseal.matching.pairing import Tolerance
from miseal.prints.fields.flow import Flow
from miseal.process.signed.model import Sites

SAME_MINUTIA = Tolerance(15.0)
"""What counts as the same place, in pixels at 500 dpi, and the same direction."""
NEAR, FAR, NEIGHBOURS, BENDS, ARCH, FINGERTIP = 2.0, 5.0, 3.0, 4.0, 8.0, 40.0
"""The widths over which the parts are averaged, in ridge spacings."""
FAINT_CURVE = 0.002
"""A mean curvature much below this does not show where the finger's joint is."""
PARTS = (
    "posterior",
    "expected",
    "neighbours",
    "joint",
    "near",
    "far",
    "bends",
    "curvature",
    "arch",
)
WEIGHTS = (*PARTS, "log_random", "log_spread", "density")
RAMP = 1.6
"""`softplus(RAMP x) / RAMP` is close to the mean of `max(x + noise, 0)` for normal noise."""


def flow_parts(flow: Flow, places: Array, points: Sites, posterior: Array) -> Array:
    """`[minutia, part]`: each of `PARTS` along the minutia's direction."""
    directions = points.directions
    grids = (
        flow.divergence(NEAR),
        flow.divergence(FAR),
        flow.towards_bends(BENDS),
        flow.curvature(FAR),
        flow.curvature(ARCH),
    )
    weights = np.exp(-0.5 * (abs(places[:, None] - places) / (NEIGHBOURS * flow.spacing)) ** 2)
    neighbours = (weights @ directions - directions) / (2 * np.pi * NEIGHBOURS**2)
    curve = flow.at(flow.curvature(FINGERTIP), places)
    joint = USUAL_DENSITY * curve / (abs(curve) + FAINT_CURVE)
    parts = [
        posterior,
        points.expected,
        neighbours,
        joint,
        *(flow.at(grid, places) for grid in grids),
    ]
    return np.column_stack([(part * directions.conj()).real / USUAL_DENSITY for part in parts])


def p_chance(features: Array, weights: dict[str, float]) -> Array:
    """From the expected number of the other finger's random and forced minutiae that would do.

    A row of `features` is a minutia's `flow_parts`, then the log of its print's relative density.
    """
    drive, spread = (
        features[:, :-1] @ [weights[part] for part in PARTS],
        np.exp(weights["log_spread"]),
    )
    forced = spread * np.logaddexp(0, RAMP * drive / spread) / RAMP
    crowding = np.exp(weights["density"] * features[:, -1])
    return -np.expm1(-crowding * (np.exp(weights["log_random"]) + forced))
