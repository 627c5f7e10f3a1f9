"""`miseal minutiae`."""

from pathlib import Path
from typing import Any

import click

from miseal.cli import options


@click.command()
@click.argument("files", nargs=-1, required=True, type=options.PATH)
@options.out_folder
@options.image
@options.template
def minutiae(files: tuple[Path, ...], out: Path, **settings: Any) -> None:
    """Extract minutiae from images, or convert templates; write DIR/<stem>.csv."""
    from miseal.base.atomic import staged_folder
    from miseal.cli.sources import minutiae_of
    from miseal.io.minutiae import write_minutiae
    from miseal.pipeline.reading import Intake

    options.require_distinct_stems(files)
    options.protect_inputs(files, [out / f"{file.stem}.csv" for file in files])
    with staged_folder(out) as stage:
        for file, table, _ in minutiae_of(files, Intake(**settings)):
            write_minutiae(stage / f"{file.stem}.csv", table)
    click.echo(f"Wrote {len(files)} table(s) of minutiae to {out}")
