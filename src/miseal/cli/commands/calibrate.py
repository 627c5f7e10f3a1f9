"""`python -m miseal.cli.commands.calibrate`: fit the ratio's calibration to public prints."""

from collections import defaultdict
from dataclasses import asdict, replace
from pathlib import Path

import click

from miseal.base.defaults import DEFAULT_SEED
from miseal.base.errors import MisealError
from miseal.cli.commands.priors import COHORT, read_odd_people
from miseal.cli.terminal import counting
from miseal.pipeline.weighing.scoring import CALIBRATION
from miseal.store.documents import write_document
from miseal.studies.weight.calibration_fit import Impression, fit_calibration

BASIS = "{} real fingers of the {} odd-numbered people of " + COHORT + ", with extracted minutiae."


@click.command()
@click.option("--mirror", help="A folder or address that holds the cohort's files.")
@click.option(
    "--out", type=click.Path(path_type=Path), default=CALIBRATION, help="By default, in place."
)
def calibrate(mirror: str | None, out: Path) -> None:
    """Calibrate the likelihood ratio on public prints. The even-numbered people stay unseen."""
    impressions = defaultdict[str | None, list[Impression]](list)

    try:
        people = read_odd_people(
            mirror, lambda one, analysed: impressions[one.finger].append(Impression.of(analysed))
        )
    except MisealError as error:
        raise click.ClickException(str(error)) from None
    fingers = [(both[0], both[1]) for both in impressions.values() if len(both) > 1]
    with counting("Weighing", 2 * len(fingers)) as advance:
        found = fit_calibration(fingers, DEFAULT_SEED, advance)
    found = replace(found, basis=BASIS.format(len(fingers), len(people)), people=people)
    write_document(out, asdict(found))
    click.echo(f"Wrote {out}")


if __name__ == "__main__":
    calibrate()
