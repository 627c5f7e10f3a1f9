"""One piece of work for each input file: on all cores, in the files' order, past bad prints."""

import sys
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from miseal.base.errors import InputError
from miseal.cli.inputs import Inputs
from miseal.cli.processes import cores, workers
from miseal.cli.terminal import counting, listed, tell
from miseal.cohorts.member import Member


@dataclass(frozen=True)
class Outcome:
    """What became of one print."""

    name: str
    notes: Sequence[str] = ()
    warnings: Sequence[str] = ()
    value: Any = None
    reason: str = ""
    """Why the print could not be used, if so."""


Refuse = Callable[[str, InputError], None]
"""Takes the name of a print that cannot be used, while the rest of its file goes on."""
Work = Callable[[Member, Refuse], Iterable[Outcome]]


def run(
    work: Work, inputs: Inputs, label: str, jobs: int | None, on_unusable: str | None
) -> list[Outcome]:
    """The outcomes, of which at least one is of a usable print. `work` must be picklable."""
    members, skip = inputs.members, on_unusable == "skip"
    count = min(cores(jobs), len(members))
    outcomes: list[Outcome] = []
    if inputs.several and len(members) == 1:
        work = partial(_print_by_print, work, label)
    with workers(count if count > 1 else 0) as start:
        waiting = [start(partial(_attempt, work, member, skip)) for member in members]
        with counting(label, len(members)) as advance:
            for wait in waiting:
                for outcome in wait():
                    _report(outcome, skip, inputs.several)
                    outcomes.append(outcome)
                advance()
    _conclude(outcomes, inputs.several)
    return outcomes


def usable(outcomes: Iterable[Outcome]) -> list[Outcome]:
    return [outcome for outcome in outcomes if not outcome.reason]


def _print_by_print(work: Work, label: str, member: Member, refuse: Refuse) -> Iterable[Outcome]:
    """Progress within a single file, whose number of prints is not known beforehand."""
    for outcome in work(member, refuse):
        print(f"{label}: {outcome.name} done", file=sys.stderr)
        yield outcome


def _attempt(work: Work, member: Member, skip: bool) -> list[Outcome]:
    outcomes: list[Outcome] = []

    def refuse(name: str, error: InputError) -> None:
        outcomes.append(Outcome(name, reason=str(error)))

    try:
        for outcome in work(member, refuse):
            outcomes.append(outcome)
            if not skip and len(usable(outcomes)) < len(outcomes):
                break
    except InputError as error:
        # A full disk is no fault of the print.
        if "cannot be written" in str(error) and isinstance(error.__cause__, OSError):
            raise
        named = str(member.image) in str(error) or member.image.name in str(error)
        refuse(member.name, error if named else InputError(f"{member.image}: {error}"))
    return outcomes


def _report(outcome: Outcome, skip: bool, several: bool) -> None:
    if not outcome.reason:
        tell(() if several else outcome.notes, outcome.warnings, outcome.name if several else "")
    elif not several:
        raise InputError(outcome.reason)
    elif skip:
        tell(warnings=[f"Skipped {outcome.name}: {outcome.reason}"])
    else:
        raise InputError(f"{outcome.reason} To go on without it, add --on-unusable skip.")


def _conclude(outcomes: list[Outcome], several: bool) -> None:
    good = usable(outcomes)
    if not good:
        raise InputError(f"No print can be used. The first: {outcomes[0].reason}")
    for name, count in Counter(outcome.name for outcome in good).items():
        if count > 1:
            raise InputError(f"Two files give a print named {name!r}: rename one.")
    # Most notes are the same for all prints.
    owners = defaultdict(list)
    for outcome in good if several else ():
        for note in dict.fromkeys(outcome.notes):
            owners[note].append(outcome.name)
    for note, names in owners.items():
        about = "every print" if len(names) == len(good) > 1 else listed(names)
        tell([note], about="" if note.startswith(about) else about)
    if skipped := [outcome.name for outcome in outcomes if outcome.reason]:
        tell(warnings=[f"Skipped {len(skipped)} of {len(outcomes)} prints: {listed(skipped)}."])
