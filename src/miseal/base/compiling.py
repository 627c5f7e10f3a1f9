"""A notice that code is being compiled. Asking for it does not import numba."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

_waiting: list[Callable[[], object]] = []


@contextmanager
def when_compiling(notify: Callable[[], object]) -> Iterator[None]:
    """Call `notify` once, just before the first function that is not in the cache is compiled."""
    _waiting.append(notify)
    try:
        yield
    finally:
        if notify in _waiting:
            _waiting.remove(notify)


def announce() -> None:
    while _waiting:
        _waiting.pop()()
