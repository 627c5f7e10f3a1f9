"""Saving one result from a second core, which loads what that needs while the first computes."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from miseal.base.atomic import staged_folder
from miseal.cli.workers import cores, workers

if TYPE_CHECKING:
    from miseal.api import Result

_NEEDED = ("miseal.figures.overview", "matplotlib.backends.backend_agg", "h5netcdf")


@contextmanager
def saver(jobs: int | None) -> Iterator[Callable[["Result", Path], None]]:
    import_module("miseal.api")
    with workers(min(1, cores(jobs) - 1)) as start:
        start(_load)

        def save(result: "Result", folder: Path) -> None:
            # This process holds the stage, so that it can clear it if the worker is ended.
            with staged_folder(folder) as stage:
                start(partial(result.save, stage))()

        yield save


def _load() -> None:
    for module in _NEEDED:
        import_module(module)
