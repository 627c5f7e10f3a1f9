"""Compilation by numba, cached on disk wherever that is possible."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(**options: Any) -> Callable[[Function], Function]:
    """`numba.njit` with a disk cache; `options` go to numba."""

    def decorate(function: Function) -> Function:
        try:
            return cast(Function, numba.njit(cache=True, **options)(function))
        except RuntimeError:
            # numba refuses to decorate at all when it finds no writable cache folder.
            return cast(Function, numba.njit(**options)(function))

    return decorate
