"""The ridges' raw log ratio for one alignment: a weighted sum of its `FEATURES`.

The nodes' errors are far from independent, so a sum over nodes with the weights w is tempered: it
is divided by sqrt(10 + sum of w). docs/ridges.md has the whole model.
"""

import numpy as np

from miseal.base.records import Array, Mask
from miseal.matching.ratio.ridges.agreement import N_TERMS, TERMS
from miseal.matching.ratio.ridges.nodes import fast

FEATURES = (*TERMS, "area", "warp", "mirrored", "base_size", "constant")
"""The tempered sums of the nodes' terms, and of 1 unless both prints are plain; the root of the
warp's cost; 1 for a mirror image; the log of the base's nodes over the usual number; and 1."""
AREA, WARP, MIRRORED, BASE_SIZE, CONSTANT, N_FEATURES = range(N_TERMS, len(FEATURES) + 1)
SPARE_NODES, USUAL_NODES = 10.0, 2000
PRIOR_ODDS = 1 / 100
"""The fit is most exact for ratios near the inverse, where close non-matches lie."""
PENALTY = 0.02
"""On each weight's square. It only keeps a fit to few comparisons finite."""


@fast
def finish_features(features: Array, weight: float, are_plain: bool, base_nodes: int) -> None:
    """Temper the sums of the terms, and fill in what does not depend on the warp."""
    tempering = 1 / np.sqrt(SPARE_NODES + weight)
    for term in range(N_TERMS):
        features[term] *= tempering
    features[AREA] = 0 if are_plain else weight * tempering
    features[BASE_SIZE], features[CONSTANT] = np.log(base_nodes / USUAL_NODES), 1


def fit_feature_weights(features: Array, same: Mask, weights: Array) -> Array:
    """Logistic regression on the best alignments of known mates and non-mates.

    Each comparison stands for `weights` pairs.
    """
    from scipy.optimize import minimize
    from scipy.special import expit

    features, sign = features.astype(float), np.where(same, -1.0, 1.0)
    counts = weights / np.where(same, weights[same].sum(), PRIOR_ODDS * weights[~same].sum())
    counts *= same.sum()

    def loss(values: Array) -> tuple[float, Array]:
        wrong = sign * (features @ values + np.log(PRIOR_ODDS))
        slope = (counts * sign * expit(wrong)) @ features + 2 * PENALTY * values
        return counts @ np.logaddexp(0, wrong) + PENALTY * values @ values, slope

    return minimize(loss, np.zeros(N_FEATURES), jac=True, method="BFGS").x.round(3)
