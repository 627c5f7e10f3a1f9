"""`python -m miseal.cli.commands.calibrate`: fit the ratio's calibration to public prints."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import asdict, replace
from pathlib import Path

import click

from miseal.base.defaults import DEFAULT_SEED
from miseal.base.errors import InputError, MisealError
from miseal.base.records import AnalysedPrint
from miseal.cli.sources import intake_of
from miseal.cli.terminal import counting
from miseal.cohorts.fetch import cohort_prints
from miseal.pipeline.fitted_people import record_people
from miseal.pipeline.reading.analysing import analyse_files
from miseal.pipeline.weighing.scoring import CALIBRATION
from miseal.store.documents import write_document
from miseal.studies.weight.calibration_fit import Impression, fit_calibration

COHORT = "nist-minex-all"
BASIS = "{} real fingers of the {} odd-numbered people of " + COHORT + ", with extracted minutiae."


@click.command()
@click.option("--mirror", help="A folder or address that holds the cohort's files.")
@click.option(
    "--out", type=click.Path(path_type=Path), default=CALIBRATION, help="By default, in place."
)
def calibrate(mirror: str | None, out: Path) -> None:
    """Calibrate the likelihood ratio on public prints. The even-numbered people stay unseen."""
    impressions = defaultdict[str | None, list[Impression]](list)

    def readable() -> Iterator[tuple[str, AnalysedPrint]]:
        for one in cohort_prints(COHORT, mirror):
            if int(str(one.person)) % 2 == 0:
                continue
            try:
                analysed = analyse_files(one.name, one.image, None, None, intake_of(one, {}), False)
            except InputError as error:
                click.echo(f"Left out: {error}")
                continue
            impressions[one.finger].append(Impression.of(analysed))
            yield f"{COHORT}/{one.person}", analysed

    try:
        people = record_people(readable())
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
