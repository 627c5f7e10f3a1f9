"""`miseal minutiae`."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import click

from miseal.base.atomic import staged_folder
from miseal.cli import batch, options
from miseal.cli.help import GroupedCommand
from miseal.cli.inputs import gather
from miseal.cli.sources import intake_of
from miseal.cohorts.member import Member, file_name

EXAMPLES = """
miseal minutiae scans --out tables --on-unusable skip
miseal minutiae card.an2 --print all --out tables
miseal minutiae finger.iso --view 2 --out tables
"""


@click.command(cls=GroupedCommand, epilog=EXAMPLES)
@options.files()
@options.out_folder
@options.batch
@options.image
@options.template
def minutiae(
    files: tuple[Path, ...], out: Path, on_unusable: str | None, jobs: int | None, **settings: Any
) -> None:
    """Extract minutiae from images, or convert templates.

    Writes a table DIR/<stem>.csv for each print.
    """
    inputs = gather(files, settings, templates=True)
    inputs.protect([out / f"{member.name}.csv" for member in inputs.members])
    with staged_folder(out) as stage:
        work = partial(_write, settings, stage)
        done = batch.usable(batch.run(work, inputs, "Reading", jobs, on_unusable))
        inputs.protect([out / f"{outcome.name}.csv" for outcome in done])
    click.echo(f"Wrote {len(done)} table(s) of minutiae to {out}")


def _write(
    settings: dict[str, Any], folder: Path, member: Member, refuse: batch.Refuse
) -> Iterator[batch.Outcome]:
    from miseal.io.minutiae import write_minutiae
    from miseal.pipeline.reading.templates import minutiae_by_print

    intake = intake_of(member, settings)
    for name, found in minutiae_by_print(member.name, member.image, member.roi, intake, refuse):
        write_minutiae(folder / f"{file_name(name)}.csv", found.table)
        yield batch.Outcome(name, found.notes, found.warnings)
