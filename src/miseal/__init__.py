"""Separate the necessary minutiae of a fingerprint from the characteristic ones.

The names in `__all__` are the public API; the modules below this package are internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from miseal.api import Result, separate
    from miseal.errors import InputError, MisealError, MissingDependencyError
    from miseal.process.model import Priors

__version__ = "0.1.0"
__all__ = ["InputError", "MisealError", "MissingDependencyError", "Priors", "Result", "separate"]

# Loaded on first use, so that `miseal --help` does not wait for numba and pandas.
_HOMES = {
    "InputError": "miseal.errors",
    "MisealError": "miseal.errors",
    "MissingDependencyError": "miseal.errors",
    "Priors": "miseal.process.model",
    "Result": "miseal.api",
    "separate": "miseal.api",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'miseal' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
