"""What the commands say on standard error."""

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager


def tell(notes: Iterable[str] = (), warnings: Iterable[str] = (), about: str = "") -> None:
    """Report what was settled from evidence, and what needs attention."""
    prefix = f"{about}: " if about else ""
    for kind, sentences in (("Note", notes), ("Warning", warnings)):
        for sentence in sentences:
            print(f"{kind}: {prefix}{sentence}", file=sys.stderr)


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
