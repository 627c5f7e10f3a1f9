"""What the commands say on standard error."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

from miseal.base.compiling import when_compiling
from miseal.cohorts.member import listed as listed

COMPILING = "Compiling for this machine. That can take a few minutes, but only the first time."
LINES_OF_PROGRESS = 10


def tell(notes: Iterable[str] = (), warnings: Iterable[str] = (), about: str = "") -> None:
    """Report what needs attention, and then what was settled from evidence."""
    prefix = f"{about}: " if about else ""
    for kind, sentences in (("Warning", warnings), ("Note", notes)):
        for sentence in sentences:
            print(f"{kind}: {prefix}{sentence}", file=sys.stderr)


@contextmanager
def announcing_compilation() -> Iterator[None]:
    """Say so once, whichever of the command's processes compiles first and takes the token."""
    token, source = os.pipe()
    os.write(source, b"1")
    os.close(source)

    def announce() -> None:
        if os.read(token, 1):
            tell([COMPILING])

    try:
        with when_compiling(announce):
            yield
    finally:
        os.close(token)


@contextmanager
def counting(label: str, total: int) -> Iterator[Callable[[], None]]:
    """A function to call after each file. Off a terminal, each tenth of them gets a line."""
    if total == 1:
        yield lambda: None
        return
    done = 0

    def advance() -> None:
        nonlocal done
        done += 1
        update(done, total)
        if not sys.stderr.isatty() and done * LINES_OF_PROGRESS % total < LINES_OF_PROGRESS:
            print(f"{label}: {done} of {total} files", file=sys.stderr)

    with progress_bar(label) as update:
        update(0, total)
        yield advance


@contextmanager
def tallying(label: str) -> Iterator[Callable[[int, int], None]]:
    """`progress_bar`, which off a terminal gives a line to each tenth of the work."""
    shown = 0

    def advance(done: int, total: int) -> None:
        nonlocal shown
        update(done, total)
        if not sys.stderr.isatty() and (tenths := done * LINES_OF_PROGRESS // total) > shown:
            print(f"{label}: {done:,} of {total:,}", file=sys.stderr)
            shown = tenths

    with progress_bar(label) as update:
        yield advance


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[int, int], None]]:
    """A function of the work done and the work in all, which draws a bar on a terminal only."""
    if not sys.stderr.isatty():
        yield lambda done, total: None
        return

    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task(label, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
