"""`match`."""

import warnings
from typing import Any

from miseal.api.arguments import require_data
from miseal.api.prints import Print
from miseal.base.defaults import given
from miseal.base.errors import InputError, shown
from miseal.matching.mcc.parameters import (
    DEFAULT_METHOD,
    DEFAULT_PARAMETERS,
    CylinderParameters,
    parameter_set,
)
from miseal.pipeline.mcc_scores import score_pairs, size_warnings, turn_warnings
from miseal.pipeline.sides import read_side
from miseal.reading.intake import Intake, Source, is_path
from miseal.reading.side import Side


def match(
    a: Print | Source,
    b: Print | Source,
    *,
    parameters: str = DEFAULT_PARAMETERS,
    cells: str | None = None,
    method: str = DEFAULT_METHOD,
    **settings: Any,
) -> float:
    """Score the likeness of two prints with the Minutia Cylinder-Code (MCC).

    MCC is the matcher of the paper's twin experiment. Its score is no probability: for the weight
    of the evidence, use `weigh`.

    Parameters
    ----------
    a, b : Print, str, path, DataFrame or array
        Each is an analysed print, an image, a template's file, or minutiae as `analyse` takes
        them. Minutiae without a direction are left out.
    parameters : str, optional
        The name of a published set of MCC's parameters, as ``miseal match --help`` lists them.
    cells : str, optional
        Whether the cells that describe a minutia's neighbours hold real numbers ("real") or bits
        ("bit"). By default, `parameters` decides.
    method : str, optional
        How the similarities of single minutiae are combined into one score.
    **settings
        How to read both prints, as for `analyse`: ``dpi``, ``view`` and so on.

    Returns
    -------
    float
        The score, from 0 to 1. With the defaults, different fingers score about 0.12.

    Raises
    ------
    InputError
        If either print cannot be read or its minutiae have no directions, or a name or setting is
        unknown.

    Warns
    -----
    UserWarning
        If a low score may mislead, because one of the prints is too small, turned round or
        mirrored.

    Examples
    --------
    >>> import miseal
    >>> miseal.match("print.png", "mate.png") > 2 * miseal.match("print.png", "other.png")
    True
    """
    for name, value in given(parameters=parameters, cells=cells, method=method).items():
        if not isinstance(value, str | CylinderParameters):
            raise InputError(f"{name} is {shown(value)}. Give its name, as for miseal match.")
    intake, chosen = Intake.of(**settings), parameter_set(parameters, cells)

    prints: dict[str, Side] = {}
    for source, name in ((a, "a"), (b, "b")):
        if isinstance(source, Print):
            name, side = source.name, Side.of_print(source._analysed)
        else:
            require_data(**{name: source})
            side = read_side("", source, intake)
            name = str(source) if is_path(source) else name
        prints[f"{name} (the second)" if name in prints else name] = side
    first, second = prints
    small = [f"{name}: {text}" for name, one in prints.items() for text in size_warnings(name, one)]
    for text in small or turn_warnings(prints, [(first, second)]):
        warnings.warn(text, stacklevel=2)
    return score_pairs(prints, [(first, second)], chosen, method)[0]
