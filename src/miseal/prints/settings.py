"""What a user may choose about the analysis of a print."""

import math
from dataclasses import dataclass, field
from numbers import Real

from miseal.base.errors import InputError
from miseal.base.records import DEFAULT_EXTRACTOR

KERNELS = ("flat", "gaussian")
ESTIMATORS = ("local", "leave_out")
POLARITIES = ("auto", "dark", "light")
BINARISED = ("auto", "yes", "no")
EXTRACTORS = ("phase", "leader")
SMOOTHING_RANGE = (1.0, 200.0)


def _require_choice(name: str, value: object, choices: tuple[str, ...]) -> None:
    if value not in choices:
        raise InputError(f"{name} is {value!r}: choose one of {', '.join(map(repr, choices))}.")


@dataclass(frozen=True)
class IntensitySettings:
    """How the two divergence terms are smoothed into mu."""

    kernel: str = "flat"
    """A `flat` square, or `gaussian`."""
    smoothing: float = 17.5
    """The kernel's standard deviation along an axis, in pixels at 500 dpi.

    The default makes the flat kernel 61 pixels wide, like the authors'.
    """
    estimator: str = "local"
    """`local` is the paper's; `leave_out` does not see the point or patch being judged."""

    def __post_init__(self) -> None:
        _require_choice("kernel", self.kernel, KERNELS)
        _require_choice("estimator", self.estimator, ESTIMATORS)
        low, high = SMOOTHING_RANGE
        smoothing = float(self.smoothing) if isinstance(self.smoothing, Real) else math.nan
        if not low <= smoothing <= high:
            raise InputError(
                f"smoothing is {self.smoothing!r}: give {low:g} to {high:g} pixels at 500 dpi."
            )


@dataclass(frozen=True)
class PrintSettings:
    """How an image is read as a print."""

    polarity: str = "auto"
    """Whether ridges are `dark` or `light`; `auto` takes them to be unlike the background."""
    binarised: str = "auto"
    """With `yes` clear ridges are smoothed less; `auto` looks for two grey levels."""
    intensity: IntensitySettings = field(default_factory=IntensitySettings)
    extractor: str = DEFAULT_EXTRACTOR
    """What finds the minutiae: the ridge wave's `phase`, or the neural network `leader`."""

    def __post_init__(self) -> None:
        _require_choice("polarity", self.polarity, POLARITIES)
        _require_choice("binarised", self.binarised, BINARISED)
        _require_choice("extractor", self.extractor, EXTRACTORS)
