"""What every workflow script needs: a log, plain errors, and its prints' folders by key."""

import os
import sys
import traceback
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

from miseal.base.errors import MisealError
from miseal.base.start_up import spare_the_collector
from miseal.store.ownership import remember

if TYPE_CHECKING:
    from pandas import DataFrame

STREAMS = (1, 2)


@contextmanager
def logged(snakemake: Any) -> Iterator[Callable[[str], None]]:
    """Send all output, R's too, to the job's log.

    What is given to the function that this yields, and any failure, is also said on the terminal.
    """
    spare_the_collector()
    terminal = os.dup(STREAMS[1])

    def tell(message: str) -> None:
        for stream in (terminal, STREAMS[1]):
            with suppress(OSError):
                os.write(stream, f"{message}\n".encode(errors="backslashreplace"))

    try:
        _note_tables(snakemake.output, "")
        with Path(snakemake.log[0]).open("wb") as log:
            for stream in STREAMS:
                os.dup2(log.fileno(), stream)
        yield tell
        _note_tables(snakemake.output)
    except Exception as error:
        expected = isinstance(error, MisealError | OSError)
        tell(f"Error: {error}" if expected else traceback.format_exc())
        sys.exit(1)
    finally:
        os.close(terminal)


def _note_tables(outputs: Iterable[str], content: str | None = None) -> None:
    """A user may correct these, and a later run must then leave them alone."""
    for output in map(Path, outputs):
        table = output if output.suffix == ".csv" else output / "minutiae.csv"
        if output.suffix == ".csv" or output.parent.name in ("analysis", "minutiae"):
            remember(table, content)


def print_folders(files: Iterable[str]) -> dict[str, Path]:
    """By key, the folders that are, or that hold, the given per-print files."""
    folders = (path if path.is_dir() else path.parent for path in map(Path, files))
    return {folder.name: folder for folder in folders}


def print_folder(files: str | Iterable[str]) -> Path:
    """`print_folders` for one print."""
    (folder,) = print_folders([files] if isinstance(files, str) else files).values()
    return folder


def basis_of(table: "DataFrame") -> str:
    """The sentence in which a result table says what it rests on."""
    return str(table["basis"].iloc[0]) if len(table) else ""
