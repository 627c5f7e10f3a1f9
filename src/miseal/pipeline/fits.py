"""Which files of fitted values are in force: those that ship, or those of a fit under way."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

_NEW_FITS: ContextVar[tuple[Path, ...]] = ContextVar("new_fits", default=())


@contextmanager
def using_fits(*files: Path) -> Iterator[None]:
    """Within this, and on this thread, each file stands in for the shipped one of its name.

    A later step of the target `fit` must build on the earlier steps' results.
    """
    token = _NEW_FITS.set(files)
    try:
        yield
    finally:
        _NEW_FITS.reset(token)


def file_in_force(shipped: Path) -> tuple[Path, int]:
    """With the time of its last change, by which a cache can tell that it was written again."""
    file = next((new for new in _NEW_FITS.get() if new.name == shipped.name), shipped)
    return file, file.stat().st_mtime_ns
