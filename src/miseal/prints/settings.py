"""What a user may choose about the analysis of a print."""

from dataclasses import dataclass, field

from miseal.base.settings import SETTINGS, check_fields, default

ESTIMATORS = tuple(str(SETTINGS["estimator"].kind).split("|"))


@dataclass(frozen=True)
class IntensitySettings:
    """How the two divergence terms are smoothed into mu."""

    kernel: str = default("kernel")
    smoothing: float = default("smoothing")
    estimator: str = default("estimator")

    def __post_init__(self) -> None:
        check_fields(self)


@dataclass(frozen=True)
class PrintSettings:
    """How an image is read as a print."""

    polarity: str = default("polarity")
    """`auto` takes the ridges to be unlike the background."""
    binarised: str = default("binarised")
    """With `yes` clear ridges are smoothed less; `auto` looks for two grey levels."""
    intensity: IntensitySettings = field(default_factory=IntensitySettings)
    extractor: str = default("extractor")

    def __post_init__(self) -> None:
        check_fields(self)
