"""`python -m miseal.cli.priors`: fit the signed model's priors, as a new extractor needs."""

from collections import defaultdict
from pathlib import Path

import click

from miseal.base.defaults import DEFAULT_SEED
from miseal.base.errors import MisealError
from miseal.cohorts.fetch import cohort_prints
from miseal.pipeline.reading.analysing import Intake, analyse_files
from miseal.pipeline.signed.fitted import FILE, IMAGE, TEMPLATE, Fitted, write_fitted
from miseal.pipeline.signed.labelling import evidence_of
from miseal.studies.signed.chance_trials import Subject, chance_trials, subject
from miseal.studies.signed.people import people_of
from miseal.studies.signed.prior_fit import fit_settings

IMPRESSIONS = 2
BASIS = (
    "{} real prints with extracted minutiae: the first two impressions of the fingers of "
    "nist-minex's odd-numbered people, and of fvc2002-db1b."
)


def training_prints(mirror: str | None) -> list[dict[str, Subject]]:
    """For each impression, one print of every finger. The even-numbered people stay unseen."""
    rounds: list[dict[str, Subject]] = [{} for _ in range(IMPRESSIONS)]
    for cohort in ("nist-minex", "fvc2002-db1b"):
        prints, taken = cohort_prints(cohort, mirror), defaultdict[str | None, int](int)
        people = people_of({one.name: str(one.finger) for one in prints})
        for one in prints:
            if taken[one.finger] == IMPRESSIONS or (
                cohort == "nist-minex" and int(people[one.name]) % 2 == 0
            ):
                continue
            analysed = analyse_files(
                one.name, one.image, None, None, Intake(dpi=one.dpi, size=one.size)
            )
            if found := subject(analysed):
                rounds[taken[one.finger]][f"{cohort}/{one.name}"] = found
            taken[one.finger] += 1
    return rounds


@click.command()
@click.option("--mirror", help="A folder or address that holds the cohorts' files.")
@click.option("--out", type=click.Path(path_type=Path), default=FILE, help="By default, in place.")
def priors(mirror: str | None, out: Path) -> None:
    """Fit the signed model's priors and the weights of p_chance to public prints."""
    try:
        rounds = training_prints(mirror)
    except MisealError as error:
        raise click.ClickException(str(error)) from None
    trials = [chance_trials(subjects) for subjects in rounds]
    subjects = {key: one for subjects in rounds for key, one in subjects.items()}
    evidence = {
        IMAGE: {key: one.evidence for key, one in subjects.items()},
        TEMPLATE: {key: evidence_of(one.rows, None, True, 500) for key, one in subjects.items()},
    }
    fits = {
        source: fit_settings(of, trials, DEFAULT_SEED, click.echo)
        for source, of in evidence.items()
    }
    found = Fitted(
        {source: settings for source, (settings, _) in fits.items()},
        BASIS.format(len(subjects)),
        {one.digest: key for key, one in subjects.items()},
    )
    write_fitted(out, found, search={source: record for source, (_, record) in fits.items()})
    click.echo(f"Wrote {out}")


if __name__ == "__main__":
    priors()
