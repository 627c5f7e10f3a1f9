"""Changing a gallery, and keeping account of what was added, replaced and removed."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

from miseal.base.errors import InputError
from miseal.cli import batch
from miseal.cli.inputs import Inputs
from miseal.cli.terminal import listed, tell
from miseal.cohorts import enrolment as enrolling
from miseal.cohorts.enrolment import Step
from miseal.cohorts.member import Member
from miseal.pipeline.weighing import galleries
from miseal.pipeline.weighing.parameters import MODEL_NAME
from miseal.pipeline.weighing.references import read_references
from miseal.reading.intake import Intake
from miseal.store import gallery as stored
from miseal.store.gallery_entries import Enrolment, Entry

ADDED, REPLACED, REMOVED = "Added", "Replaced", "Removed"
RENAMED, RELINKED = "Renamed", "Linked to their files' new place"
CONVERTED = "Converted from what an earlier release stored"


class _Held(NamedTuple):
    """What the gallery has from one file."""

    enrolment: Enrolment
    entries: list[Entry]
    """Without their arrays."""

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys(entry.name for entry in self.entries))

    @property
    def is_damaged(self) -> bool:
        return any(entry.is_damaged for entry in self.entries)

    @property
    def needs_its_file(self) -> bool:
        return self.is_damaged or any(e.is_converted or e.model != MODEL_NAME for e in self.entries)


class GalleryEditor(ExitStack):
    """`changes` lists the names of the references under what happened to them."""

    def __init__(self, folder: Path) -> None:
        super().__init__()
        self.folder, self.changes = folder, defaultdict[str, list[str]](list)
        self._held: dict[str, _Held] = {}
        if stored.is_gallery(folder) and stored.file_of(folder).exists():
            tell(warnings=stored.prepare_for_writing(folder))
            for entry in stored.read_entries(folder):
                self._hold(entry)
        self._writer = self.enter_context(stored.GalleryWriter(folder))

    @property
    def names(self) -> list[str]:
        return [name for held in self._held.values() for name in held.names]

    def add(
        self,
        inputs: Inputs | None,
        settings: Mapping[str, Any],
        jobs: int | None,
        force: bool = False,
    ) -> None:
        """Add what is new or changed, and read again what is damaged or of an earlier release."""
        known = {name: held.enrolment for name, held in self._held.items()}
        stale = {
            name
            for name, held in self._held.items()
            if held.needs_its_file or len(held.entries) < held.enrolment.n_entries
        }
        members = inputs.members if inputs else []
        steps = enrolling.plan_enrolment(members, settings, known, stale, force)
        steps += self._repairs(
            {step.old.name for step in steps if step.old and step.action != "clash"}
        )
        if clashes := sorted(step.new.name for step in steps if step.action == "clash"):
            text = (
                f"Not added, as other prints in {self.folder} have these names: {listed(clashes)}."
            )
            tell(warnings=[f"{text} Rename the files, or add --force to replace those."])
        for step in steps:
            if step.action == "relink":
                self._relink(step)
        try:
            self._read(steps, jobs, several=bool(known) or inputs is None or inputs.several)
        finally:
            self._convert_the_rest()

    def remove(self, names: Sequence[str]) -> None:
        """Each is the name of a reference, or of a file that gave several. All go, or none."""
        references, chosen = set(self.names), []
        for name in names:
            if name not in references and name not in self._held:
                raise InputError(
                    f"{self.folder} holds no print named {name!r}, so nothing was removed. "
                    "See its names with --list."
                )
            chosen += [name] if name in references else self._held[name].names
        self._remove(list(dict.fromkeys(chosen)))

    def prune(self, force: bool) -> None:
        """Remove the references whose file is gone."""
        if len(gone := self.missing()) == len(self.names) > 1 and not force:
            raise InputError(
                f"{self.folder}: the files of all its prints are gone, so nothing was removed. If "
                "they were moved, add them from their new place; to empty it, add --force."
            )
        self._remove(gone)

    def missing(self) -> list[str]:
        """The references whose file is no longer where it was."""
        held = (one for one in self._held.values() if one.enrolment.image)
        return [name for one in held if enrolling.is_missing(one.enrolment) for name in one.names]

    def damaged(self) -> list[str]:
        entries = (entry for held in self._held.values() for entry in held.entries)
        return list(dict.fromkeys(entry.name for entry in entries if entry.is_damaged))

    def _repairs(self, planned: set[str]) -> Iterator[Step]:
        """Only a damaged entry gives way to a file that has changed since."""
        for name, held in self._held.items():
            old = held.enrolment
            if name in planned or not held.needs_its_file or not enrolling.is_at_hand(old):
                continue
            if (new := enrolling.as_it_is_now(old)).digest == old.digest or held.is_damaged:
                yield Step("read", new, old)

    def _read(self, steps: list[Step], jobs: int | None, several: bool) -> None:
        to_read = {step.new.name: step for step in steps if step.action == "read"}
        if not to_read:
            return
        members = {step.new.name: enrolling.member_of(step.new) for step in steps}
        kept = {name: [batch.Outcome(name)] for name in members.keys() - to_read.keys()}
        members |= {name: enrolling.member_of(step.new) for name, step in to_read.items()}

        def land(member: Member, outcomes: list[batch.Outcome]) -> None:
            step = to_read[member.name]
            entries = [entry for outcome in batch.usable(outcomes) for entry in outcome.value]
            if entries and step.old is not None and not step.old.image:
                tell(
                    warnings=[
                        f"{member.name}: its entry in the gallery was damaged, and the settings "
                        "that it was added with are lost. If you had given any, add the file again "
                        "with them."
                    ]
                )
            if entries:
                self._store(step, entries, REPLACED)
            elif step.old is not None and not self._held[step.old.name].is_damaged:
                tell([f"{step.old.name} stays in the gallery as it was."])

        # Each member takes its own settings along, since every task is pickled.
        tasks = [
            _Task(**vars(member), reading=to_read[name].new.settings) if name in to_read else member
            for name, member in members.items()
        ]
        batch.run(_entries, Inputs(tasks, several), "Analysing", jobs, "skip", kept, land)

    def _relink(self, step: Step) -> None:
        assert step.old is not None
        old, new = step.old, step.new
        entries = [
            replace(entry, name=new.name + entry.name.removeprefix(old.name))
            for entry in self._writer.entries_of(old.name)
        ]
        self._store(step, entries, RELINKED if new.files != old.files else "", new.n_entries)

    def _convert_the_rest(self) -> None:
        for name, held in list(self._held.items()):
            if any(entry.model != MODEL_NAME and not entry.is_damaged for entry in held.entries):
                entries = list(map(galleries.convert_entry, self._writer.entries_of(name)))
                step = Step("keep", held.enrolment, held.enrolment)
                self._store(step, entries, CONVERTED, held.enrolment.n_entries)

    def _store(self, step: Step, entries: list[Entry], change: str, n_entries: int = 0) -> None:
        """`change` says what happened to the references that the file gave before, too."""
        new = replace(step.new, n_entries=n_entries or len(entries))
        entries = [replace(entry, enrolment=new) for entry in entries]
        old_name = step.old.name if step.old else new.name
        try:
            self._writer.replace(old_name, entries)
        except stored.NameTakenError as error:
            tell(warnings=[f"Skipped {new.name}: {error}"])
            return
        before = self._held.pop(old_name).names if old_name in self._held else []
        for entry in entries:
            self._hold(entry)
        for name in self._held[new.name].names:
            former = old_name + name.removeprefix(new.name)
            if former not in before:
                self.changes[ADDED].append(name)
                continue
            before.remove(former)
            if former != name:
                self.changes[RENAMED].append(f"{former} to {name}")
            if change == REPLACED or (change and former == name):
                self.changes[change].append(name)
        self.changes[REMOVED] += before

    def _remove(self, names: list[str]) -> None:
        self._writer.remove(names)
        self.changes[REMOVED] += names
        removed = set(names)
        for held in self._held.values():
            held.entries[:] = [entry for entry in held.entries if entry.name not in removed]

    def _hold(self, entry: Entry) -> None:
        held = self._held.setdefault(entry.enrolment.name, _Held(entry.enrolment, []))
        held.entries.append(replace(entry, arrays={}, rows=entry.rows[:0].copy()))


@dataclass(frozen=True)
class _Task(Member):
    reading: Mapping[str, Any] = field(default_factory=dict)


def _entries(member: Member, refuse: batch.Refuse) -> Iterator[batch.Outcome]:
    assert isinstance(member, _Task)
    files, intake = (member.image, member.roi, member.minutiae), Intake(**member.reading)
    for reference in read_references(member.name, *files, intake, refuse):
        sides = reference.parts.values()
        notes = list(dict.fromkeys(note for side in sides for note in side.notes))
        warnings = list(dict.fromkeys(text for side in sides for text in side.warnings))
        if reference.n_parts > 1:
            notes.append(
                f"The file holds {reference.n_parts} prints, which a search tries as one "
                "reference. To list each on its own, add it again with --print all."
            )
        try:
            yield batch.Outcome(reference.name, notes, warnings, galleries.entries_of(reference))
        except InputError as error:
            refuse(reference.name, error)
