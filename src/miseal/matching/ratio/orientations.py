"""How well a minutia's orientation can be predicted on any finger, from the minutiae around it.

Neighbouring ridges are parallel on every finger. So a second minutia that lies along the other
print's ridges is worth less than the first, and the ratio must divide by this density.
"""

import numpy as np

from miseal.base.records import Array


def orientation_densities(places: Array, directions: Array, coherence: tuple[float, ...]) -> Array:
    """The density of each minutia's orientation given those before it, over a uniform density.

    With `coherence = (length, nugget, vagueness)`, the doubled directions d are kriged under the
    covariance `(1 + r / length) exp(-r / length)` plus the nugget. A prediction p with standard
    deviation s is shrunk to `m = p / (|p| + vagueness s)`, and gives the wrapped Cauchy density
    `(1 - |m|^2) / |d - m|^2`.
    """
    length, nugget, vagueness = coherence
    doubled = directions.astype(complex) ** 2
    gaps = abs(places[:, None] - places).astype(float) / length
    root = np.linalg.cholesky((1 + gaps) * np.exp(-gaps) + nugget * np.eye(len(places)))
    predicted = doubled - root.diagonal() * np.linalg.solve(root, doubled)
    predicted /= abs(predicted) + vagueness * root.diagonal()
    return (1 - abs(predicted) ** 2) / abs(doubled - predicted) ** 2
