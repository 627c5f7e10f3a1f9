"""From the raw ratio R to one that known mates and non-mates bear out:

    ratio = w + (1 - w) exp(slope log R + offset).

R assumes that the two prints share some clear skin. w is the probability that two impressions of
one finger with these clear areas do not, in which case they look like different fingers. So the
ratio is never below w. The slope, the offset and the log odds of w are linear in `regressors`.
"""

from dataclasses import dataclass, field
from typing import ClassVar, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_expit

from miseal.base.records import Array
from miseal.matching.ratio.pooling import Pooling

SIZES = (3, 4, 5, 6, 8, 10, 12, 20, 40)
LEVELS = (0.001, 0.01, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.99, 0.999, 0.9999)
"""Known scores are kept as these quantiles, for each of these numbers of minutiae."""
MIN_SLOPE, MAX_SIZE = 0.1, 16
"""From this many minutiae on, mates and non-mates lie too far apart to tell more of the line."""
SHIPPED = "shipped"
WHOLE_AREA, WHOLE_COUNT, WHOLE_DEPTH = 70_000, 40, 100
"""The clear area, the number of minutiae and the centre's depth of a good plain impression. More
than these makes no difference."""


class Regressors(NamedTuple):
    """Each is `[pair, regressor]`, beginning with a constant."""

    slope: Array
    offset: Array
    no_overlap: Array


def regressors(traits: Array) -> Regressors:
    """From records of `traits.TRAITS`. The last two of the offset's are crowding and forcing."""
    one, size = np.ones(len(traits)), np.log(traits["n_smaller"].clip(SIZES[0], MAX_SIZE) / 8)
    is_template, coherence = traits["larger_is_template"], traits["coherence"].clip(-3, 15) / 10
    crowding, forcing = traits["crowding"].clip(-1, 2.2), traits["forcing"].clip(-4, 14) / 5
    less, more = (np.minimum(traits[name] / WHOLE_AREA, 1) for name in ("min_area", "max_area"))
    count = np.minimum(traits["n_larger"] / WHOLE_COUNT, 1)
    shallower, deeper = (
        np.minimum(traits[f"{end}_centre_depth"] / WHOLE_DEPTH, 1) for end in ("min", "max")
    )
    # An overlap becomes sure only as the larger print nears a whole one, or as both show their
    # centres. Hence the corners, and the products with `fullness`.
    fullness = (count - 0.4).clip(0)
    corners = (count - 0.5).clip(0), (more - 0.6).clip(0), (shallower - 0.5).clip(0)
    cover = more, count, *corners, deeper * fullness, less * fullness, size * fullness
    return Regressors(
        np.column_stack([one, size]),
        np.column_stack([one, size, size**2, is_template, coherence, crowding, forcing]),
        np.column_stack([one, *cover, is_template]),
    )


class Terms(NamedTuple):
    """Of the formula above, for each pair. Logs are natural."""

    slope: Array
    offset: Array
    no_overlap_log_odds: Array

    def log_ratio(self, raw_log_ratio: Array) -> Array:
        overlapping = log_expit(-self.no_overlap_log_odds) + self.slope * raw_log_ratio
        return np.logaddexp(log_expit(self.no_overlap_log_odds), overlapping + self.offset)


@dataclass(frozen=True)
class Calibration:
    slope: list[float]
    offset: list[float]
    no_overlap: list[float]
    """The weights of the `regressors`."""
    bounds: list[float]
    mates: list[list[float]]
    strangers: list[list[float]]
    """Known scores as `[size, level]`. These and the bounds are log10 ratios."""
    basis: str
    people: dict[str, str]
    """What recognises the images of those it was fitted to: see `pipeline.fitted_people`."""
    files: dict[str, str] = field(default_factory=dict)
    """The same for any file: the start of its checksum, and whose it is."""
    pooling: list[float] = field(default_factory=lambda: list(Pooling()))
    """How several impressions of a finger give one score."""
    source: dict[str, str | None] = field(default_factory=lambda: {"name": SHIPPED, "sha256": None})
    """Its file, as results name it. This is not stored."""
    ridges: "Calibration | None" = None
    """The calibration of the ratio that weighs the ridges too."""

    CAUTION: ClassVar[float] = 0.45
    """Added to the fitted log odds of no overlap. A false exclusion is the worse error, and the
    clear areas tell only roughly where on the finger two prints lie. Set by judgement: with it, the
    mean of 1 / ratio among mates stays near 1 for pieces against half a print too."""

    regressors = staticmethod(regressors)

    @staticmethod
    def raw(records: Array) -> Array:
        return records["log_ratio"]

    @staticmethod
    def sizes(records: Array) -> Array:
        """By which known scores are kept."""
        return records["n_smaller"]

    def for_ratio(self, with_ridges: bool) -> "Calibration":
        return self.ridges if with_ridges and self.ridges else self

    def terms(self, traits: Array) -> Terms:
        of = self.regressors(traits)
        slope = np.maximum(of.slope @ self.slope, MIN_SLOPE)
        return Terms(slope, of.offset @ self.offset, of.no_overlap @ self.no_overlap)

    def bounded(self, scores: ArrayLike) -> Array:
        return np.clip(np.asarray(scores), self.bounds[0], self.bounds[1])

    def known(self, size: int) -> tuple[Array, Array]:
        """The quantiles of mates' and of non-mates' scores."""
        mates, strangers = (
            np.array([np.interp(size, SIZES, column) for column in np.transpose(table)])
            for table in (self.mates, self.strangers)
        )
        return mates, strangers

    def stranger_rate(self, size: int, scores: Array) -> Array:
        """The share of non-mates who score as high, and never less than the least one known."""
        return 10 ** np.interp(scores, self.known(size)[1], np.log10(1 - np.array(LEVELS)), left=0)
