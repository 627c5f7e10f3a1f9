"""`python -m miseal.cli.priors`: fit the signed model's priors, as a new extractor needs."""

from pathlib import Path

import click

from miseal.base.errors import MisealError
from miseal.pipeline.signed.fitted import FILE
from miseal.studies.weight.fitting import Cohorts, fit_signed_model


@click.command()
@click.option("--mirror", help="A folder or address that holds the cohort's files.")
@click.option("--out", type=click.Path(path_type=Path), default=FILE, help="By default, in place.")
def priors(mirror: str | None, out: Path) -> None:
    """Fit the signed model's priors and the weights of p_chance to public prints."""
    try:
        fit_signed_model(Cohorts(mirror, tell=click.echo), out)
    except MisealError as error:
        raise click.ClickException(str(error)) from None
    click.echo(f"Wrote {out}")


if __name__ == "__main__":
    priors()
