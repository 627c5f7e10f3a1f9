"""The options of the model and its sampler, which `separate` and `view` share."""

from typing import Any

from miseal.base.defaults import given
from miseal.base.settings import PRIORS
from miseal.cli.terminal import tell

NAMES = ("label_prior", "radii", "lambda_0", "sampler", "iterations", "proposal", "seed")
UNCALIBRATED = (
    "The paper's prior on the labels finds too few random points. For calibrated probabilities, "
    "add --label-prior none."
)


def take_model(settings: dict[str, Any]) -> dict[str, Any]:
    """Remove these options from a command's settings, and give those that were typed."""
    typed = given(**{name: settings.pop(name) for name in NAMES})
    if typed.get("sampler") != "auxiliary" and typed.pop("proposal", None):
        tell(warnings=["--proposal is ignored, since it applies only to --sampler auxiliary."])
    return typed


def check_radii(typed: dict[str, Any]) -> None:
    """Refuse wrong ones before any print is read."""
    from miseal.pipeline.paper.print_model import Radii

    Radii.of(typed.get("radii"))


def keywords(typed: dict[str, Any]) -> dict[str, Any]:
    """The arguments of `separate`."""
    from miseal.process.strauss.model import Priors

    priors = {name: value for name, value in typed.items() if name in PRIORS}
    return {"priors": Priors(**priors)} | {k: v for k, v in typed.items() if k not in PRIORS}


def notes(summary: dict[str, Any], typed: dict[str, Any]) -> list[str]:
    """The result's notes, and advice for whoever has not chosen a label prior."""
    unaware = summary.get("label_prior") == "paper" and "label_prior" not in typed
    return [*summary.get("notes", ()), *[UNCALIBRATED] * unaware]
