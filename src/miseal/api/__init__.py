"""The public names, which `miseal` offers as its own."""

from miseal.api.calibration import Calibration, calibrate
from miseal.api.evaluation import Evaluation, evaluate
from miseal.api.galleries import search
from miseal.api.loading import load
from miseal.api.matching import match
from miseal.api.patterns import separate
from miseal.api.prints import Print, analyse
from miseal.api.result import Result
from miseal.api.weighing import Weight, weigh
from miseal.process.strauss.model import Priors

__all__ = [
    "Calibration",
    "Evaluation",
    "Print",
    "Priors",
    "Result",
    "Weight",
    "analyse",
    "calibrate",
    "evaluate",
    "load",
    "match",
    "search",
    "separate",
    "weigh",
]
