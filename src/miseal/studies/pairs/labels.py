"""Where the studies of pairs take their labels from."""

from typing import NamedTuple

from miseal.base.records import Array, Mask
from miseal.process.posterior import Separation


class Source(NamedTuple):
    """A probability that is high for a minutia which the flow explains."""

    answer: str
    """The posterior that holds it: the paper's under a label prior, or the signed model's."""
    column: str
    most: float = 1.0
    """About its largest value."""


SOURCES = {
    "none": Source("none", "p_necessary"),
    "paper": Source("paper", "p_necessary"),
    "signed": Source("signed", "p_forced"),
    "chance": Source("signed", "p_chance", 0.5),
}
SOURCE_NAMES = {
    "none": "p_necessary, prior none",
    "paper": "p_necessary, prior paper",
    "signed": "p_forced",
    "chance": "p_chance",
}


def label_draws(separation: Separation) -> tuple[Mask, Array]:
    """Which minutiae have labels, and `[draw, minutia]` for those: true if necessary or forced.

    They are the paper's model's, unless the separation has the signed model's alone.
    """
    posterior = separation.posterior
    if not posterior.labels.size and (signed := separation.signed) is not None:
        return signed.used, signed.forced.reshape(-1, signed.used.sum())
    labels = posterior.labels[..., posterior.used]
    return posterior.used, labels.reshape(-1, labels.shape[-1]) if labels.size else labels
