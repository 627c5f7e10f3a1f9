"""`python -m miseal.cli.priors`: fit the signed model's priors, as a new extractor needs."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path

import click

from miseal.base.defaults import DEFAULT_SEED
from miseal.base.errors import InputError, MisealError
from miseal.base.records import AnalysedPrint
from miseal.cohorts.fetch import cohort_prints
from miseal.cohorts.member import Member
from miseal.pipeline.analysis import analyse_files
from miseal.pipeline.fitted_people import FittedPeople, record_people
from miseal.pipeline.signed.fitted import FILE, IMAGE, TEMPLATE, Fitted, write_fitted
from miseal.pipeline.signed.labelling import evidence_of
from miseal.reading.intake import Intake
from miseal.studies.signed.chance_trials import Subject, chance_trials, subject
from miseal.studies.signed.prior_fit import fit_settings

COHORT = "nist-minex-all"
BASIS = "{} real prints with extracted minutiae, of the {} odd-numbered people of " + COHORT + "."


def read_odd_people(
    mirror: str | None, keep: Callable[[Member, AnalysedPrint], object]
) -> FittedPeople:
    """Give `keep` each print that may be fitted to. The even-numbered people stay unseen."""

    def readable() -> Iterator[tuple[str, AnalysedPrint]]:
        for one in cohort_prints(COHORT, mirror):
            if int(str(one.person)) % 2 == 0:
                continue
            intake = Intake(dpi=one.dpi, size=one.size)
            try:
                analysed = analyse_files(one.name, one.image, None, None, intake, intensity=False)
            except InputError as error:
                click.echo(f"Left out: {error}")
                continue
            keep(one, analysed)
            yield f"{COHORT}/{one.person}", analysed

    return record_people(readable())


def training_prints(
    mirror: str | None, people: FittedPeople | None = None
) -> list[dict[str, Subject]]:
    """For each impression, one print of every finger; `people` is filled with their record."""
    rounds, taken = defaultdict[int, dict[str, Subject]](dict), Counter[str]()

    def keep(one: Member, analysed: AnalysedPrint) -> None:
        if found := subject(analysed):
            rounds[taken[str(one.finger)]][one.name] = found
            taken[str(one.finger)] += 1

    ({} if people is None else people).update(read_odd_people(mirror, keep))
    return list(rounds.values())


@click.command()
@click.option("--mirror", help="A folder or address that holds the cohort's files.")
@click.option("--out", type=click.Path(path_type=Path), default=FILE, help="By default, in place.")
def priors(mirror: str | None, out: Path) -> None:
    """Fit the signed model's priors and the weights of p_chance to public prints."""
    people: FittedPeople = {}
    try:
        rounds = training_prints(mirror, people)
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
        BASIS.format(len(subjects), len(people)),
        people,
    )
    write_fitted(out, found, search={source: record for source, (_, record) in fits.items()})
    click.echo(f"Wrote {out}")


if __name__ == "__main__":
    priors()
