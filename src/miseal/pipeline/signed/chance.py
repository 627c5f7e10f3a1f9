"""Where another finger with this flow has its minutiae: the model behind `p_chance` and the ratio.

That finger's minutiae follow the signed model too: some are random, and the others are forced by
the flow. It shares the orientation, but not all of this print's detail, and like all fingers it has
finer ridges towards its tip and its cores and deltas. So the force on it is a weighted sum of
several measures of the flow, its `PARTS`. The weights are fitted to pairs of real fingers.
"""

import numpy as np

from miseal.base.records import USUAL_DENSITY, Array
from miseal.matching.pairing import Tolerance
from miseal.prints.fields.flow import Flow

SAME_MINUTIA = Tolerance(15.0)
"""What counts as the same place, in pixels at 500 dpi, and the same direction."""
NEAR, FAR, NEIGHBOURS, BENDS, ARCH, FINGERTIP = 2.0, 5.0, 3.0, 4.0, 8.0, 40.0
"""The widths over which the parts are averaged, in ridge spacings."""
FAINT_CURVE = 0.002
"""A mean curvature much below this does not show where the finger's joint is."""
PARTS = ("expected", "neighbours", "joint", "near", "far", "bends", "curvature", "arch")
WEIGHTS = (*PARTS, "log_random", "log_spread", "bend", "density")
RAMP = 1.6
"""`softplus(RAMP x) / RAMP` is close to the mean of `max(x + noise, 0)` for normal noise."""


def flow_parts(flow: Flow, expected: Array, minutiae: Array, places: Array) -> Array:
    """`[place, part]`: each of `PARTS` as a vector, over the usual density of minutiae.

    `expected` is the signed model's expected flow on the grid, and `minutiae` are the print's own
    rows `(x, y, angle)`. A minutia does not count as its own neighbour.
    """
    gaps = abs(places[:, None] - (minutiae[:, 0] + 1j * minutiae[:, 1])) / flow.spacing
    weights = np.exp(-0.5 * (gaps / NEIGHBOURS) ** 2) * (gaps > 0) / (2 * np.pi * NEIGHBOURS**2)
    curve = flow.at(flow.curvature(FINGERTIP), places)
    grids = (
        flow.divergence(NEAR),
        flow.divergence(FAR),
        flow.towards_bends(BENDS),
        flow.curvature(FAR),
        flow.curvature(ARCH),
    )
    parts = [
        flow.at(expected, places),
        weights @ np.exp(-1j * minutiae[:, 2]),
        USUAL_DENSITY * curve / (abs(curve) + FAINT_CURVE),
        *(flow.at(grid, places) for grid in grids),
    ]
    return np.column_stack(parts) / USUAL_DENSITY


def expected_matches(features: Array, weights: dict[str, float]) -> Array:
    """How many of the other finger's minutiae are expected within `SAME_MINUTIA` of a minutia:

        exp(density c) (exp(log_random + bend b) + ramp(sum of weight times part)).

    A row of `features` holds the `PARTS` along the minutia's direction; then b, the root of how
    sharply the ridges bend there; then c, the log of the print's density over the usual one.
    """
    force = features[:, :-2] @ [weights[part] for part in PARTS]
    spread = np.exp(weights["log_spread"])
    forced = spread * np.logaddexp(0, RAMP * force / spread) / RAMP
    random = np.exp(weights["log_random"] + weights["bend"] * features[:, -2])
    return np.exp(weights["density"] * features[:, -1]) * (random + forced)


def p_chance(features: Array, weights: dict[str, float]) -> Array:
    """The probability that there is at least one of the `expected_matches`."""
    return -np.expm1(-expected_matches(features, weights))
