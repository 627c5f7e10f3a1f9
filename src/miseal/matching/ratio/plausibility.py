"""Lists of minutiae that no finger could have, of which the ratio's two hypotheses say nothing.

The limits are set by judgement, so that about one real piece in a thousand falls outside.
"""

import numpy as np

from miseal.base.records import Array

REASONS = (
    "",
    "its minutiae point in directions that no flow of ridges could join",
    "its minutiae are spaced too regularly, as on a grid",
    "its minutiae all point in exactly one direction",
)
"""By the number that `impossibility` gives."""
INCOHERENT = -8.0
"""The log likelihood ratio of the directions being a finger's, against being random."""
MIN_FOR_REGULARITY, REGULAR, PARALLEL = 9, 0.1, 0.9999
"""From so many minutiae on: the least relative spread of the distances to the nearest neighbour,
and the greatest length of the mean direction."""


def impossibility(places: Array, directions: Array, coherence: float) -> int:
    """The place in `REASONS` of why no finger could have these minutiae; 0 if one could.

    `coherence` is the sum of the logs of their `orientation_densities`.
    """
    if coherence < INCOHERENT:
        return 1
    if len(places) < MIN_FOR_REGULARITY:
        return 0
    nearest = np.sort(abs(places[:, None] - places), axis=1)[:, 1]
    if nearest.std() < REGULAR * nearest.mean():
        return 2
    return 3 * bool(abs(directions.mean()) > PARALLEL)
