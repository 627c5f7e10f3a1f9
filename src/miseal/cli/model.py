"""The options of the model and its sampler, which `separate` and `view` share."""

from typing import Any

from miseal.base.defaults import given
from miseal.base.settings import PRIORS

NAMES = ("label_prior", "radii", "lambda_0", "sampler", "iterations", "proposal", "seed")
UNCALIBRATED = "The label prior paper finds too few random points; --label-prior none does not."


def take_model(settings: dict[str, Any]) -> dict[str, Any]:
    """Remove these options from a command's settings, and give those that were typed."""
    return given(**{name: settings.pop(name) for name in NAMES})


def check_radii(typed: dict[str, Any]) -> None:
    """Refuse wrong ones before any print is read."""
    from miseal.pipeline.paper.print_model import Radii

    Radii.of(typed.get("radii"))


def keywords(typed: dict[str, Any]) -> dict[str, Any]:
    """The arguments of `separate`."""
    from miseal.process.strauss.model import Priors

    priors = {name: value for name, value in typed.items() if name in PRIORS}
    return {"priors": Priors(**priors)} | {k: v for k, v in typed.items() if k not in PRIORS}


def advice(summary: dict[str, Any], typed: dict[str, Any]) -> list[str]:
    """For whoever has not chosen a label prior."""
    unaware = summary.get("label_prior") == "paper" and "label_prior" not in typed
    return [UNCALIBRATED] if unaware else []
