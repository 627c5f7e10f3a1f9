"""Saving one result with a second core, which loads matplotlib while the first computes."""

import io
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from miseal.cli.processes import cores, workers

if TYPE_CHECKING:
    from miseal.api import Result

MOST_PIXELS_SENT = 4_000_000
"""A whole page is saved here, since sending it would double its memory."""


@contextmanager
def saver(jobs: int | None) -> Iterator[Callable[["Result", Path], None]]:
    """Fills a stage as `Result.save` does, with the overview drawn beside the other files."""
    import_module("miseal.api")
    from miseal.store.results import OVERVIEW, write_separation

    with workers(min(1, cores(jobs) - 1)) as start:
        start(_load)

        def save(result: "Result", stage: Path) -> None:
            if result._image is not None and result._image.size > MOST_PIXELS_SENT:
                return result.save(stage)
            drawn = start(partial(_draw, result, stage / OVERVIEW))
            write_separation(stage, result._separation)
            drawn()

        yield save


def _load() -> None:
    """The first figure of a process also waits for its fonts, so draw one for nothing."""
    import_module("miseal.figures.overview")
    from miseal.figures.style import skipped_figure

    skipped_figure("warming up", "").savefig(io.BytesIO(), format="png", dpi=20)


def _draw(result: "Result", path: Path) -> None:
    from miseal.io.figures import write_figure

    write_figure(result.plot(), path, quickly=True)
