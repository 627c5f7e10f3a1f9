"""The family of smooth functions from which log Z(beta, gamma) is fitted.

A member is a mean-field approximation of log Z times a polynomial that is 1 at beta = 0. The
approximation carries the growth, and is exact in value and slope at beta = 0, which fixes the
constant of integration.
"""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial import chebyshev

from miseal.base.records import Array


def lobatto(count: int) -> Array:
    """Nodes on [-1, 1], closer together at the ends, where a polynomial is least held."""
    return -np.cos(np.linspace(0, np.pi, count))


@dataclass(frozen=True)
class Axes:
    """Coordinates in which log Z is nearly polynomial."""

    mass: float
    p_hard_core: float
    """The chance that two points drawn from mu are within h."""
    p_close: float
    """The chance that they are within R."""
    margin: float
    """log Z bends within about this much of gamma = 0 and of gamma = 1."""

    def crowding(self, beta: Array) -> Array:
        """Linear in beta while points seldom meet, and logarithmic from there on."""
        return np.log1p(4 * self.mass * self.p_close * beta)

    def beta_at(self, crowding: Array) -> Array:
        return np.expm1(crowding) / (4 * self.mass * self.p_close)

    def softness(self, gamma: Array) -> Array:
        """-1 at gamma = 0 and 1 at gamma = 1."""
        odds = (gamma + self.margin) / (1 - gamma + self.margin)
        return np.log(odds) / np.log1p(1 / self.margin)

    def gamma_at(self, softness: Array) -> Array:
        odds = np.exp(softness * np.log1p(1 / self.margin))
        return np.clip((odds * (1 + self.margin) - self.margin) / (1 + odds), 0, 1)

    def mean_field(self, beta: Array, gamma: Array) -> Array:
        exclusion = self.p_hard_core + (1 - gamma) * (self.p_close - self.p_hard_core)
        activity = beta * self.mass
        load = activity * exclusion
        load = np.where(load == 0, np.finfo(float).eps, load)
        return activity * np.log1p(load) / load


@dataclass(frozen=True, eq=False)
class Surface:
    """Functions on 0 <= gamma <= 1 and 0 <= beta <= ceiling(gamma)."""

    axes: Axes
    rim: Array
    """The log of the ceiling's crowding, as a Chebyshev series in softness."""
    degree: int

    @classmethod
    def over(cls, axes: Axes, gammas: Array, betas: Array, degree: int) -> "Surface":
        """The surface with a smooth ceiling that is at least `betas` at `gammas`."""
        softness, heights = axes.softness(gammas), np.log(axes.crowding(betas))
        rim = chebyshev.chebfit(softness, heights, 3)
        rim[0] += (heights - chebyshev.chebval(softness, rim)).max()
        return cls(axes, rim, degree)

    @property
    def _terms(self) -> Array:
        """Which products of two Chebyshev polynomials are used."""
        return np.add.outer(np.arange(self.degree + 1), np.arange(self.degree + 1)) <= self.degree

    def _top(self, gamma: Array) -> Array:
        return np.exp(chebyshev.chebval(self.axes.softness(gamma), self.rim))

    def ceiling(self, gamma: Array) -> Array:
        return self.axes.beta_at(self._top(gamma))

    def lattice(self) -> tuple[Array, Array]:
        """Nodes enough to determine a member several times over: beta (row, node), gamma (row,)."""
        gammas = self.axes.gamma_at(lobatto(self.degree + 4))
        heights = (lobatto(self.degree + 2)[1:] + 1) / 2
        return self.axes.beta_at(np.outer(self._top(gammas), heights)), gammas

    def _coordinates(self, beta: Array, gamma: Array) -> tuple[Array, Array]:
        return 2 * self.axes.crowding(beta) / self._top(gamma) - 1, self.axes.softness(gamma)

    def basis(self, beta: Array, gamma: Array) -> Array:
        """What each coefficient adds to the mean field, as an array (point, term)."""
        x, y = self._coordinates(beta, gamma)
        products = chebyshev.chebvander2d(x, y, [self.degree] * 2)[:, self._terms.ravel()]
        return products * ((x + 1) * self.axes.mean_field(beta, gamma))[:, None]

    def value(self, coefficients: Array, beta: Array, gamma: Array) -> Array:
        """The mean field plus `basis @ coefficients`, for arrays that broadcast."""
        x, y = self._coordinates(beta, gamma)
        square = np.zeros(self._terms.shape)
        square[self._terms] = coefficients
        polynomial = chebyshev.chebval(x, chebyshev.chebval(y, square.T), tensor=False)
        return (1 + (x + 1) * polynomial) * self.axes.mean_field(beta, gamma)
