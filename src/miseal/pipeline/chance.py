"""`p_chance`: whether another finger with this flow would have a minutia here, pointing this way.

That finger's minutiae follow the signed model too. It shares the orientation, but only some of what
this print's own minutiae say of the latent flow, and like all fingers it has finer ridges towards
its tip and its cores and deltas. The weights of these parts are fitted to pairs of real fingers.
"""

import math

import numpy as np

from miseal.base.records import Array
from miseal.prints.flow import Flow

MAX_DISTANCE, MAX_TURN = 15.0, math.radians(30)
"""What counts as the same place, in pixels at 500 dpi, and the same direction."""
NEAR, FAR, BENDS, FINGERTIP = 2.0, 5.0, 4.0, 15.0
"""The widths over which the parts are averaged, in ridge spacings."""
PARTS = ("posterior", "near", "far", "bends", "curvature")
WEIGHTS = (*PARTS, "log_random", "log_spread", "density")
USUAL_DENSITY = 0.045
"""Minutiae a square ridge spacing."""
RAMP = 1.6
"""`softplus(RAMP x) / RAMP` is close to the mean of `max(x + noise, 0)` for normal noise."""


def chance_features(
    flow: Flow, places: Array, directions: Array, posterior: Array, density: float
) -> Array:
    """`[minutia, feature]`: each of `PARTS` along the minutia, then the print's log density."""
    grids = (
        flow.divergence(NEAR),
        flow.divergence(FAR),
        flow.towards_bends(BENDS),
        flow.curvature(FINGERTIP),
    )
    parts = [posterior, *(flow.at(grid, places) for grid in grids)]
    along = [(part * directions.conj()).real / USUAL_DENSITY for part in parts]
    return np.column_stack([*along, np.full(len(places), np.log(density / USUAL_DENSITY))])


def p_chance(features: Array, weights: dict[str, float]) -> Array:
    """From the expected number of the other finger's random and forced minutiae that would do."""
    drive, spread = (
        features[:, :-1] @ [weights[part] for part in PARTS],
        np.exp(weights["log_spread"]),
    )
    forced = spread * np.logaddexp(0, RAMP * drive / spread) / RAMP
    crowding = np.exp(weights["density"] * features[:, -1])
    return -np.expm1(-crowding * (np.exp(weights["log_random"]) + forced))
