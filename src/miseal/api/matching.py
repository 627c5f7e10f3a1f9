"""`match`."""

from typing import Any

from miseal.api.prints import Print
from miseal.matching.cylinders import Template
from miseal.matching.parameters import DEFAULT_METHOD, DEFAULT_PARAMETERS, parameter_set
from miseal.matching.scores import match_score
from miseal.pipeline.reading import Intake, Source, is_path
from miseal.pipeline.templates import cylinders_of, minutiae_in


def match(
    a: Print | Source,
    b: Print | Source,
    *,
    parameters: str = DEFAULT_PARAMETERS,
    cells: str | None = None,
    method: str = DEFAULT_METHOD,
    **settings: Any,
) -> float:
    """The Minutia Cylinder-Code's score of two prints, from 0 to 1.

    Each is a `Print`, an image, a template's file, or minutiae as `analyse` takes them, which
    are at 500 dpi unless `dpi` is set. Minutiae without a direction are left out. The keywords
    are the flags of `miseal match`.
    """
    intake, chosen = Intake.of(**settings), parameter_set(parameters, cells)

    def cylinders(source: Print | Source, name: str) -> Template:
        if isinstance(source, Print):
            return cylinders_of(source.name, source.minutiae, source.fields.dpi, chosen)
        found = minutiae_in(source, intake, shift_matters=False)
        return cylinders_of(
            str(source) if is_path(source) else name, found.table, found.dpi, chosen
        )

    return float(match_score(cylinders(a, "a"), cylinders(b, "b"), method))
