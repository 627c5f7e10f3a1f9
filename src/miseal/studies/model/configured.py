"""The model that a study takes from a print, to fit its minutiae or to simulate on its mu."""

from collections.abc import Mapping
from typing import Any

from miseal.base.provenance import describe
from miseal.base.records import AnalysedPrint
from miseal.pipeline.paper.print_model import Radii, print_model, print_priors
from miseal.process.strauss.model import Model, Priors

Settings = Mapping[str, Any]


def model_and_priors(
    analysed: AnalysedPrint, radii: Settings, priors: Settings
) -> tuple[Model, Priors]:
    """From the configured settings of `Radii` and `Priors`, in the print's own pixels."""
    fields = analysed.fields
    return print_model(fields, Radii(**radii)), print_priors(fields, Priors(**priors))


def simulated_basis(analysed: AnalysedPrint) -> str:
    """What a result on simulated patterns rests on."""
    return f"Simulated patterns, on the intensity of {describe([analysed])}"
