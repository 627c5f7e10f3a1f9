"""What a sampler returns."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from miseal.records import Array, Mask

Progress = Callable[[int, int], None]
"""Called now and then with the work done and the work in all."""


@dataclass(frozen=True, eq=False)
class Posterior:
    """Joint draws of the parameters, each of shape (chain, draw), and of the labels."""

    beta: Array
    gamma: Array
    lambda_: Array
    labels: Mask
    """(chain, draw, point), in input order: True if necessary, False if random or not used."""
    used: Mask
    """Whether each input point took part."""
    notes: tuple[str, ...]
    """For each input point: empty, or why it was left out or is special."""
    p_necessary: Array
    """The posterior probability that each input point is necessary; NaN where not used."""
    acceptance: dict[str, float]
    details: dict[str, Any]
    """Facts of the run that are particular to the sampler, fit for JSON."""
    warnings: tuple[str, ...] = ()

    @property
    def n_random(self) -> Array:
        """The number of random points in each draw."""
        return self.used.sum() - self.labels.sum(axis=-1)
