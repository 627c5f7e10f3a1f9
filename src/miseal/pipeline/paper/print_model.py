"""The paper's model for one print: from its fields and minutiae to a point process problem."""

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from miseal.base.errors import InputError, shown
from miseal.base.provenance import describe
from miseal.base.records import AnalysedPrint, Fields
from miseal.base.settings import check_fields, default
from miseal.pipeline.paper.sampling import Sampling, separate_pattern
from miseal.process.posterior import Progress, Separation
from miseal.process.strauss.model import Model, Priors


@dataclass(frozen=True)
class Radii:
    """How a print's hard core distance h and interaction distance R are chosen (section 4)."""

    hard_core: float | None = None
    """In pixels at 500 dpi; None takes the print's average inter-ridge distance."""
    interaction_ratio: float = default("interaction_ratio")
    """R / h."""

    def __post_init__(self) -> None:
        check_fields(self)

    @classmethod
    def of(cls, radii: Any) -> "Radii":
        """From a user's pair (h, R), or None."""
        if radii is None:
            return cls()
        with suppress(TypeError, ValueError, ZeroDivisionError):
            hard_core, reach = radii
            return cls(hard_core, reach / hard_core)
        raise InputError(f"radii is {shown(radii)}. Give a pair H R with 0 < H < R.")


def print_model(fields: Fields, radii: Radii) -> Model:
    """The Strauss process with hard core whose trend is the print's mu (equation 6)."""
    hard_core = fields.ridge_spacing if radii.hard_core is None else radii.hard_core * fields.scale
    return Model(fields.intensity, hard_core, radii.interaction_ratio * hard_core)


def print_priors(fields: Fields, priors: Priors) -> Priors:
    """Priors stated at 500 dpi, in the print's own pixels."""
    return replace(priors, lambda_0=priors.lambda_0 / fields.scale**2)


def separate_print(
    analysed: AnalysedPrint,
    radii: Radii,
    priors: Priors,
    sampling: Sampling,
    seed: int,
    progress: Progress | None = None,
) -> Separation:
    """MiSeal on a print's minutiae."""
    fields = analysed.fields
    model, priors = print_model(fields, radii), print_priors(fields, priors)
    found = separate_pattern(analysed.minutiae, model, priors, sampling, seed, progress)
    return about_print(found, analysed)


def about_print(found: Separation, analysed: AnalysedPrint, *warnings: str) -> Separation:
    """The outcome, with what is known of the print in its summary."""
    return found.annotated(
        name=analysed.name,
        basis=describe([analysed]),
        dpi=analysed.fields.dpi,
        extractor=None if analysed.marked else analysed.extractor,
        notes=list(analysed.notes),
        warnings=[*analysed.warnings, *warnings, *found.summary["warnings"]],
    )
