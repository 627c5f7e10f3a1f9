"""`snakemake --logger miseal`, which ./run uses on a terminal. It is found by this name.

Every start of Snakemake imports this, for any workflow, so it loads nothing until it is chosen.
It is also the only code of ours that runs before Snakemake makes its cache.
"""

import os
import re
import sys
from contextlib import suppress
from logging import LogRecord
from pathlib import Path

from snakemake_interface_logger_plugins.base import LogHandlerBase


class LogHandler(LogHandlerBase):
    writes_to_stream, writes_to_file = True, False
    has_filter, has_formatter, needs_rulegraph = True, True, False

    def __post_init__(self) -> None:
        from miseal.workflow.terminal.narrator import Narrator

        self._narrator = Narrator()

    def emit(self, record: LogRecord) -> None:
        self._narrator.hear(record)

    def close(self) -> None:
        self._narrator.end()
        super().close()


def _unwritable_cache() -> Path | None:
    """Snakemake's folder among the user's caches, if it can be neither made nor written."""
    from platformdirs import user_cache_path

    cache = user_cache_path("snakemake")
    nearest = next(filter(os.path.exists, (cache, *cache.parents)), cache)
    return None if nearest.is_dir() and os.access(nearest, os.W_OK) else cache


def _is_our_workflow(words: list[str]) -> bool:
    """Whether the user's command line is about to read a Snakefile that uses miseal."""
    if {"--help", "-h", "--version", "-v", "--target-jobs"} & set(words):
        return False
    named = re.search(r"\0(?:-s\0?|--snakefile[\0=])([^\0]+)", "\0".join(["", *words]))
    for file in [named[1]] if named else ["Snakefile", "workflow/Snakefile"]:
        with suppress(OSError):
            return b"miseal" in Path(file).read_bytes()
    return False


def _explain_an_unwritable_home() -> None:
    """Snakemake would end in a traceback, before it reads the Snakefile."""
    with suppress(ImportError):
        cache = "snakemake.cli" in sys.modules and _unwritable_cache()
        if cache and _is_our_workflow(sys.argv[1:]):
            sys.exit(
                f"Error: Snakemake cannot write its cache {cache}. "
                "Choose another place, as in: export XDG_CACHE_HOME=$PWD/.cache"
            )


_explain_an_unwritable_home()
