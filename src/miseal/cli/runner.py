"""How `evaluate` and `calibrate` work at the terminal: on all cores, and with progress."""

from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager

import click
import pandas as pd

from miseal.api.known_prints import Runner, Task
from miseal.cli.processes import cores, workers
from miseal.cli.terminal import counting, tallying, tell
from miseal.studies.evaluation.comparisons import Progress
from miseal.studies.evaluation.evaluation_set import PreparedPrint


class TerminalRunner(Runner):
    def __init__(self, jobs: int | None) -> None:
        super().__init__()
        self.jobs = cores(jobs)

    def show(self, notes: Sequence[str], doubts: Sequence[str]) -> None:
        tell(notes, doubts)

    def run(self, tasks: Sequence[Task]) -> Iterator[list[PreparedPrint]]:
        with workers(self.jobs if self.jobs > 1 else 0) as start:
            waiting = [start(task) for task in tasks]
            with counting("Analysing", len(tasks)) as advance:
                for wait in waiting:
                    yield wait()
                    advance()

    def progress(self, label: str) -> AbstractContextManager[Progress]:
        return tallying(label)


def echo_table(table: pd.DataFrame) -> None:
    """A table of text, with its index, in columns that are aligned on the left."""
    rows = [["", *table.columns], *table.itertuples(name=None)]
    widths = [max(len(str(cell)) for cell in column) for column in zip(*rows, strict=True)]
    for row in rows:
        click.echo("  ".join(map(str.ljust, map(str, row), widths)).rstrip())
