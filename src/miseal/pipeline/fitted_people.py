"""The people that something was fitted to, so that a study can leave them out.

They are known by the specks of their prints, under any name and in a crop or a copy.
"""

from base64 import b64decode, b64encode
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping

import numpy as np

from miseal.base.records import AnalysedPrint
from miseal.prints.specks import BITS, likeness, specks_of

FittedPeople = dict[str, str]
"""Each person's specks in base64, ready for JSON. `a | b` holds the people of two fits."""
SAME_IMAGE = 0.7
"""A copy's likeness is about 0.9, and that of the likest other image under 0.6."""


def record_people(prints: Iterable[tuple[str, AnalysedPrint]]) -> FittedPeople:
    """From pairs of a person and a print of theirs, which are not kept in memory."""
    specks = defaultdict[str, bytes](bytes)
    for person, analysed in prints:
        specks[person] += specks_of(analysed).tobytes()
    return {person: b64encode(content).decode() for person, content in specks.items()}


def fitted_person(people: FittedPeople, analysed: AnalysedPrint) -> str | None:
    """The person of whose recorded prints this is one, or a part of one."""
    contents = [b64decode(text) for text in people.values()]
    specks = np.frombuffer(b"".join(contents), np.uint8).reshape(-1, BITS // 8)
    if not len(specks) or (found := likeness(analysed, specks)).max() < SAME_IMAGE:
        return None
    owners = np.repeat(list(people), [len(content) * 8 // BITS for content in contents])
    return str(owners[found.argmax()])


def left_out(
    people: FittedPeople, persons: Mapping[str, str], read: Callable[[str], AnalysedPrint]
) -> set[str]:
    """The keys that a study must not judge: all prints of anyone with one recorded print.

    `persons` gives each key's person as the study names them, and `read` its print.
    """
    known = set()
    for key, person in persons.items():
        if person not in known and fitted_person(people, read(key)) is not None:
            known.add(person)
    return {key for key, person in persons.items() if person in known}
