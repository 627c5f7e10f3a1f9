"""Arguments of a wrong type get a message where they are given, not a failure further down."""

import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np

from miseal.base.errors import InputError, shown
from miseal.reading.intake import is_path
from miseal.store.saving import as_path


def require_data(**sources: Any) -> None:
    """Each is a path or could be an array. Its reader checks the rest."""
    for name, source in sources.items():
        if is_path(source):
            as_path(source)
        elif isinstance(source, list | tuple):
            try:
                np.shape(source)
            except ValueError:
                raise InputError(f"{name} has rows of different lengths. Give an array.") from None


def warn_ignored(names: Sequence[str], reason: str) -> None:
    """To be called from a public function, at whose caller the warning then points."""
    if names:
        verb = "is" if len(names) == 1 else "are"
        warnings.warn(f"{', '.join(names)} {verb} ignored, since {reason}.", stacklevel=3)


def require_function(name: str, value: Any) -> None:
    if value is not None and not callable(value):
        raise InputError(f"{name} is {shown(value)}. Give a function, or None.")
