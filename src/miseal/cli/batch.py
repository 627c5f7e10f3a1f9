"""One piece of work for each input file: on all cores, in the files' order, past bad prints."""

import sys
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from miseal.base.errors import InputError
from miseal.cli.inputs import Inputs
from miseal.cli.processes import cores, workers
from miseal.cli.resuming import Finished
from miseal.cli.terminal import counting, listed, tell
from miseal.cohorts.member import Member
from miseal.store.saving import Output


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
Land = Callable[[Member, list[Outcome]], None]


def run(
    work: Work,
    inputs: Inputs,
    label: str,
    jobs: int | None,
    on_unusable: str | None,
    recalled: Mapping[str, list[Outcome]] | None = None,
    land: Land = lambda member, outcomes: None,
) -> list[Outcome]:
    """The outcomes, of which at least one is of a usable print. `work` must be picklable.

    The members `recalled` by name are not worked on; `land` is called as each other one ends.
    """
    members, skip, recalled = inputs.members, on_unusable == "skip", recalled or {}
    if inputs.several and len(members) == 1:
        work = partial(_print_by_print, work, label)
    outcomes: list[Outcome] = []
    count = min(cores(jobs), len(members) - len(recalled))
    with workers(count if count > 1 else 0) as start:
        waiting = [
            None if one.name in recalled else start(partial(_attempt, work, one, skip))
            for one in members
        ]
        with counting(label, len(members)) as advance:
            for member, wait in zip(members, waiting, strict=True):
                own = wait() if wait else recalled[member.name]
                for outcome in own:
                    _report(outcome, skip, inputs.several)
                outcomes += own
                if wait:
                    land(member, own)
                advance()
    _conclude(outcomes, inputs.several)
    return outcomes


def write(
    work: "partial[Any]",
    inputs: Inputs,
    label: str,
    jobs: int | None,
    on_unusable: str | None,
    output: Output,
    patterns: Sequence[str] = (),
    outdated: Sequence[str] = (),
) -> list[Outcome]:
    """`run` for a `work(stage, member, refuse)` whose files land as each print is finished.

    They stay if the batch is interrupted, and the same command goes on from them. Bad input takes
    them back. Files that match `patterns` and are from other runs are named in a warning and in
    `output.left_over`; the `outdated` ones are removed once a print lands.
    """
    finished, stages = Finished(output.folder, work), output.stage()
    earlier = {one.name: done for one in inputs.members if (done := finished.recall(one))}
    recalled = {name: outcomes for name, (outcomes, _) in earlier.items()}
    written = [file for _, files in earlier.values() for file in files]
    kept = sum(map(len, recalled.values()))
    if recalled:
        tell([f"Resuming: {kept} print(s) were finished when this command last ran."])

    def land(member: Member, outcomes: list[Outcome]) -> None:
        nonlocal kept
        if (good := usable(outcomes)) and len(good) == len(outcomes):
            finished.note(member, outcomes, stages / member.key)
        if good:
            written.extend(output.land(stages / member.key, outdated))
            kept += len(good)

    try:
        staged = partial(_staged, work, stages)
        outcomes = run(staged, inputs, label, jobs, on_unusable, recalled, land)
    except BaseException as error:
        if isinstance(error, InputError) and not _is_the_disks(error):
            output.undo()
        elif kept:
            tell([f"{kept} finished print(s) are kept in {output.folder}. Run again to go on."])
        raise
    finished.forget()
    name_others(output, patterns, written)
    return outcomes


def _staged(work: "partial[Any]", stages: Path, member: Member, refuse: Refuse) -> Any:
    (stage := stages / member.key).mkdir()
    return work(stage, member, refuse)


def name_others(output: Output, patterns: Sequence[str], written: list[Path]) -> None:
    """Warn of what other runs have left in the folder."""
    output.left_over = output.others(patterns, written)
    if names := listed(output.left_over):
        text = "also holds results of other runs, whose settings may differ"
        tell(warnings=[f"{output.folder} {text}: {names}."])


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
        if _is_the_disks(error):
            raise
        named = str(member.image) in str(error) or member.image.name in str(error)
        refuse(member.name, error if named else InputError(f"{member.image}: {error}"))
    return outcomes


def _is_the_disks(error: InputError) -> bool:
    """A full disk is no fault of the print."""
    return "cannot be written" in str(error) and isinstance(error.__cause__, OSError)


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
