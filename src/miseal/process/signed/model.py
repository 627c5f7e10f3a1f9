"""The signed model: directed points, of which some are forced by a latent smooth flow v.

Points with direction u form a Poisson process of intensity `lambda / 2 + max(v . u, 0)`, where u
is either direction of the local orientation. The flow is `amplitude * (expected + roughness * g)`:
`expected` is known, and each component of g is a Gaussian field of variance 1.

Places, directions and flows are complex numbers, in any one unit of length.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from miseal.base.records import Array

LATTICE_STEP, KERNEL_REACH = 1.5, 2.5
"""In standard deviations of the bumps whose sum is g. Its variance is then even to about 3%."""


@dataclass(frozen=True)
class SignedPriors:
    """lambda and the amplitude are Gamma; g has the covariance `exp(-r^2 / 2 length^2)`."""

    lambda_mean: float
    lambda_shape: float
    amplitude_mean: float
    amplitude_shape: float
    roughness: float
    length: float


class Sites(NamedTuple):
    """Where the flow is looked at, in which unit direction, and what is expected of it there."""

    places: Array
    directions: Array
    expected: Array
    variations: Array
    """`[variation, site]`: known fields, each added with a standard normal weight."""


class SignedPattern(NamedTuple):
    """The points, and nodes with the area that each stands for in integrals over the window."""

    points: Sites
    nodes: Sites
    areas: Array


@dataclass(frozen=True, eq=False)
class SignedDraws:
    """Posterior draws as (chain, draw, ...), and what was averaged over more of them."""

    lambda_: Array
    amplitude: Array
    exposure: Array
    """The expected number of forced points at an amplitude of 1."""
    forced: Array
    """Each point's label."""
    p_forced: Array
    at_points: Array
    at_nodes: Array
    """The posterior mean of v."""
    score: float
    """The log pseudo-likelihood, which judges each point by all the others."""


def bump_centres(places: Array, length: float) -> Array:
    """A lattice that reaches beyond the places, row by row."""
    sigma = length / np.sqrt(2)
    step, reach = LATTICE_STEP * sigma, KERNEL_REACH * sigma
    middle = places.mean()
    half = np.ceil((abs(places - middle).max() + reach) / step)
    axis = step * np.arange(-half, half + 1)
    lattice = middle + (axis + 1j * axis[:, None]).ravel()
    return lattice[abs(lattice[:, None] - places).min(axis=1) < reach]


def bumps(centres: Array, places: Array, length: float) -> Array:
    """`[centre, place]`: with standard normal weights, these add up to a component of g."""
    squared = abs(centres[:, None] - places) ** 2 / (length**2 / 2)
    return (
        LATTICE_STEP / np.sqrt(np.pi) * np.exp(-squared / 2) * (squared < (KERNEL_REACH + 1) ** 2)
    )


def basis(centres: Array, sites: Sites, priors: SignedPriors) -> Array:
    """`[weight, site]`: what each standard normal weight adds to v, at an amplitude of 1."""
    heights = priors.roughness * bumps(centres, sites.places, priors.length)
    return np.concatenate([heights, 1j * heights, sites.variations])


def along(flows: Array, sites: Sites) -> Array:
    """The component in each site's direction."""
    return (flows * sites.directions.conj()).real
