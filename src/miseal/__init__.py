"""Separate the necessary minutiae of a fingerprint from the characteristic ones.

The names in `__all__` are the public API; the modules below this package are internal.
"""

import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

from miseal.base.errors import InputError, MisealError, MissingDependencyError
from miseal.base.moves import MovedModules

if TYPE_CHECKING:
    from miseal.api import (
        Calibration,
        Evaluation,
        Print,
        Priors,
        Result,
        Weight,
        analyse,
        calibrate,
        evaluate,
        load,
        match,
        search,
        separate,
        weigh,
    )

__version__ = "0.1.0"
__all__ = [
    "Calibration",
    "Evaluation",
    "InputError",
    "MisealError",
    "MissingDependencyError",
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

# First, or the modules of a package that moved would be loaded twice.
sys.meta_path.insert(0, MovedModules())


def __getattr__(name: str) -> Any:
    """Loaded on first use, so that `miseal --help` does not wait for numba and pandas."""
    if name not in __all__:
        raise AttributeError(f"module 'miseal' has no attribute {name!r}")
    return getattr(import_module("miseal.api"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
