"""The public names, which `miseal` offers as its own."""

from miseal.api.loading import load
from miseal.api.matching import match
from miseal.api.patterns import separate
from miseal.api.prints import Print, analyse
from miseal.api.result import Result
from miseal.process.strauss.model import Priors

__all__ = ["Print", "Priors", "Result", "analyse", "load", "match", "separate"]
