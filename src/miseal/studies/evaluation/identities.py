"""Who is who: the finger and the person of each print in a test set."""

import os
import re
from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from miseal.cohorts.member import Member, clean_name, finger_of
from miseal.studies.signed.people import people_of

_IMPRESSION = re.compile(r"(.+)[_\- ][0-9]{1,3}")
_FINGER = re.compile(r"([^_]+)_.+|([^-]+)-.+")
OWN_PERSON = "Nothing says whose the fingers are, so each counts as a person of its own."


class Identity(NamedTuple):
    finger: str
    person: str


class Identities(NamedTuple):
    by_name: dict[str, Identity]
    """A print whose finger is not known is missing here."""
    how: str
    """What they were told apart by."""
    knows_people: bool = False

    @property
    def finger_method(self) -> str:
        """How fingers were told apart, as a sentence."""
        name, first = next(iter(self.by_name.items()))
        return f"Fingers were told apart by {self.how}: {name} is of finger {first.finger}."

    @property
    def method(self) -> str:
        """The same for fingers and people."""
        if not self.knows_people:
            return f"{self.finger_method} {OWN_PERSON}"
        text = self.finger_method.replace("Fingers", "Fingers and people", 1).removesuffix(".")
        return f"{text} and person {next(iter(self.by_name.values())).person}."


def identify(members: Sequence[Member], min_fingers: int = 2) -> Identities | None:
    """By the sample sheet, else by the prints' names, else by their subfolders.

    The first of these counts that knows most prints, finds `min_fingers`, and two prints of one.
    """
    methods: list[Callable[[Sequence[Member]], Identities]] = [_by_names, _by_subfolders]
    if any(one.person or one.finger not in (None, finger_of(one.name)) for one in members):
        methods = [_by_sheet]
    for wanted in sorted({2, min_fingers}, reverse=True):
        for method in methods:
            identities = method(members)
            impressions = Counter(one.finger for one in identities.by_name.values())
            knows_most = method is _by_sheet or 2 * impressions.total() > len(members)
            if knows_most and wanted <= len(impressions) < impressions.total():
                return identities
    return None


def _by_sheet(members: Sequence[Member]) -> Identities:
    owners = {one.finger: one.person for one in members if one.person}
    by_name = {
        one.name: Identity(one.finger, owners.get(one.finger, f"finger {one.finger}"))
        for one in members
        if one.finger
    }
    return Identities(by_name, "the sample sheet", bool(owners))


def _by_names(members: Sequence[Member]) -> Identities:
    if any("/" in one.name for one in members):
        return Identities({}, "")
    fingers = {one.name: match[1] for one in members if (match := _IMPRESSION.fullmatch(one.name))}
    people, pattern = people_of(fingers), "<person><finger>_<impression>"
    if people == fingers:
        matches = {name: _FINGER.fullmatch(finger) for name, finger in fingers.items()}
        people = {name: match[1] or match[2] for name, match in matches.items() if match}
        pattern = "<person>_<finger>_<impression>"
    # A prefix that all names share, such as a database's, is no person.
    if len(people) < len(fingers) or len(set(people.values())) < 2:
        people = _folders_if_people(members, fingers)
        pattern = "<finger>_<impression>" if people == fingers else "<person>/<finger>_<impression>"
    return _identities(fingers, people, f"the names, read as {pattern}")


def _folders_if_people(members: Sequence[Member], fingers: dict[str, str]) -> dict[str, str]:
    """Each print's subfolder, if there are several and no finger lies in two; else its finger."""
    folders = {name: folder for name, folder in _subfolders(members).items() if name in fingers}
    owners = {(fingers[name], folder) for name, folder in folders.items()}
    is_by_person = len(owners) == len(dict(owners)) > len(set(folders.values())) > 1
    return folders if is_by_person and len(folders) == len(fingers) else fingers


def _by_subfolders(members: Sequence[Member]) -> Identities:
    folders = _subfolders(members)
    stems = {one.name: _IMPRESSION.fullmatch(clean_name(one.image.stem)) for one in members}
    named = {
        name: f"{folder}/{stem[1]}" for name, folder in folders.items() if (stem := stems[name])
    }
    if len(named) == len(folders) and len(set(named.values())) > len(set(folders.values())):
        return _identities(named, folders, "the paths, read as <person>/<finger>_<impression>")
    if all("/" in folder for folder in folders.values()):
        people = {name: folder.rpartition("/")[0] for name, folder in folders.items()}
        return _identities(folders, people, "the subfolders, read as <person>/<finger>/")
    return _identities(folders, folders, "the subfolders, of which each holds one finger")


def _subfolders(members: Sequence[Member]) -> dict[str, str]:
    """The folder of each print that lies below the folder which all have in common."""
    parents = {one.name: Path(os.path.normpath(one.image.absolute())).parent for one in members}
    if len({parent.anchor for parent in parents.values()}) > 1:
        return {}
    top = os.path.commonpath(list(parents.values()))
    parts = {name: parent.relative_to(top).parts for name, parent in parents.items()}
    return {name: clean_name("/".join(own)) for name, own in parts.items() if own}


def _identities(fingers: dict[str, str], people: dict[str, str], how: str) -> Identities:
    by_name = {name: Identity(finger, people[name]) for name, finger in fingers.items()}
    return Identities(by_name, how, people != fingers)
