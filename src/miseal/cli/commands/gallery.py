"""`miseal gallery`."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import click

from miseal.base.errors import InputError
from miseal.cli import batch, options
from miseal.cli.help import GroupedCommand
from miseal.cli.inputs import Inputs, gather
from miseal.cli.terminal import listed, tell
from miseal.cohorts.member import Member

EXAMPLES = """
miseal gallery scans --out gallery
miseal gallery cards --print all --out gallery
"""


@click.command(cls=GroupedCommand, epilog=EXAMPLES)
@options.files()
@options.option(
    options.FILES, "--out", "GALLERY", "The gallery's folder.", type=options.PATH, required=True
)
@options.force
@options.jobs
@options.image
@options.marks
@options.region
@options.template
def gallery(
    files: tuple[Path, ...],
    out: Path,
    force: bool,
    jobs: int | None,
    roi: Path | None,
    minutiae: Path | None,
    **settings: Any,
) -> None:
    """Analyse references once, for miseal search.

    Adds what is new or changed to GALLERY, print by print. Those that cannot be used are named.
    """
    inputs = gather(files, settings, templates=True, roi=roi, minutiae=minutiae)
    added, total = fill(out, inputs, settings, jobs, force)
    click.echo(f"Added {added} print(s) to {out}, which holds {total}")


def fill(
    folder: Path, inputs: Inputs, settings: dict[str, Any], jobs: int | None, force: bool = False
) -> tuple[int, int]:
    """How many prints were added, and how many there are now."""
    from miseal.api.galleries import source_of
    from miseal.store import gallery as stored

    known = stored.sources(folder) if stored.is_gallery(folder) else {}
    sources = {member.name: source_of(member, settings) for member in inputs.members}
    kept, taken = {}, []
    for name in sources.keys() & known.keys():
        if known[name]["digest"] == sources[name]["digest"]:
            kept[name] = [batch.Outcome(name)]
        elif known[name]["image"] != sources[name]["image"] and not force:
            kept[name] = [batch.Outcome(name)]
            taken.append(name)
    if taken:
        text = f"Not added, as other prints in {folder} have these names: {listed(sorted(taken))}."
        tell(warnings=[f"{text} Rename the files, or add --force to replace those."])
    added = 0
    with stored.adding(folder) as add:

        def land(member: Member, outcomes: list[batch.Outcome]) -> None:
            nonlocal added
            try:
                added += add(sources[member.name], [one.value for one in batch.usable(outcomes)])
            except stored.NameTakenError as error:
                tell(warnings=[f"Skipped {member.name}: {error}"])

        work, several = partial(_entries, settings), inputs.several or bool(known)
        batch.run(work, replace(inputs, several=several), "Analysing", jobs, "skip", kept, land)
    return added, stored.count(folder)


def _entries(
    settings: dict[str, Any], member: Member, refuse: batch.Refuse
) -> Iterator[batch.Outcome]:
    from miseal.api.galleries import sides_of
    from miseal.pipeline.weighing.ranking import entry_of

    for side in sides_of(member, settings, refuse):
        try:
            yield batch.Outcome(side.name, side.notes, side.warnings, entry_of(side))
        except InputError as error:
            refuse(side.name, error)
