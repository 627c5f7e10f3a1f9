"""`miseal fields`."""

from pathlib import Path
from typing import Any

import click

from miseal.cli import options
from miseal.cli.terminal import tell


@click.command()
@click.argument("image", type=options.PATH)
@options.out_folder
@options.region
@options.image
@options.intensity
def fields(image: Path, out: Path, roi: Path | None, **settings: Any) -> None:
    """Estimate a print's orientation, frequency and intensity; write DIR/fields.npz."""
    from miseal.api import analyse
    from miseal.store.fields import write_fields

    analysed = analyse(image, roi=roi, **settings)
    write_fields(out / "fields.npz", analysed.fields)
    tell(analysed.notes, analysed.warnings)
    click.echo(f"Wrote {out / 'fields.npz'}")
