"""`miseal fields`."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import click

from miseal.cli import batch, options
from miseal.cli.help import GroupedCommand
from miseal.cli.inputs import gather
from miseal.cli.sources import prints_of
from miseal.cohorts.member import Member, file_name
from miseal.store.saving import Output

FIELDS = "fields.npz"
EXAMPLES = """
miseal fields scan.png --out result
miseal fields scans --roi masks --out results
"""


@click.command(cls=GroupedCommand, epilog=EXAMPLES)
@options.files()
@options.out_folder
@options.batch
@options.image
@options.region
@options.intensity
def fields(
    files: tuple[Path, ...],
    out: Path,
    force: bool,
    on_unusable: str | None,
    jobs: int | None,
    roi: Path | None,
    **settings: Any,
) -> None:
    """Map the flow of the ridges, and the minutiae that it calls for.

    The orientation is the direction of the ridges, the frequency how closely they lie, and the
    intensity how densely their flow calls for minutiae. All go into DIR/fields.npz, or for several
    prints into DIR/<name>/fields.npz.
    """
    inputs = gather(files, settings, templates=False, roi=roi)
    with Output(out, force, inputs.files) as output:
        work, ours = partial(_write, settings, inputs.several), (FIELDS, f"*/{FIELDS}")
        done = batch.usable(batch.write(work, inputs, "Analysing", jobs, on_unusable, output, ours))
    count = f"the fields of {len(done)} print(s) to {out}"
    click.echo(f"Wrote {count if inputs.several else out / FIELDS}")


def _write(
    settings: dict[str, Any], several: bool, folder: Path, member: Member, refuse: batch.Refuse
) -> Iterator[batch.Outcome]:
    from miseal.store.fields import write_fields

    for analysed in prints_of(member, settings, refuse):
        write_fields(
            (folder / file_name(analysed.name) if several else folder) / FIELDS, analysed.fields
        )
        yield batch.Outcome(analysed.name, analysed.notes, analysed.warnings)
