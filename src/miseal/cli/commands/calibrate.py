"""`python -m miseal.cli.commands.calibrate`: fit the ratio's calibration to public prints."""

from pathlib import Path

import click

from miseal.base.errors import MisealError
from miseal.pipeline.weighing.scoring import CALIBRATION
from miseal.studies.weight.fitting import Cohorts, fit_shipped_calibration


@click.command()
@click.option("--mirror", help="A folder or address that holds the cohort's files.")
@click.option(
    "--out", type=click.Path(path_type=Path), default=CALIBRATION, help="By default, in place."
)
def calibrate(mirror: str | None, out: Path) -> None:
    """Calibrate the likelihood ratio on public prints. The even-numbered people stay unseen."""
    try:
        fit_shipped_calibration(Cohorts(mirror, tell=click.echo), out)
    except MisealError as error:
        raise click.ClickException(str(error)) from None
    click.echo(f"Wrote {out}")


if __name__ == "__main__":
    calibrate()
