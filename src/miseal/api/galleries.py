"""`search`, and the way of a cohort's files into a gallery and back."""

import hashlib
import json
import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import pandas as pd

from miseal.api.prints import Print
from miseal.api.weighing import OF_A_SIDE, side_of
from miseal.base.defaults import given
from miseal.base.errors import InputError
from miseal.base.settings import WEIGHING, require_known
from miseal.cohorts.member import Member
from miseal.cohorts.paths import members_of
from miseal.pipeline.sides import read_sides
from miseal.pipeline.weighing.encoding import EncodedPrint
from miseal.pipeline.weighing.ranking import entry_of, ranking
from miseal.pipeline.weighing.scoring import Search
from miseal.reading.intake import Intake, Source
from miseal.reading.side import Side
from miseal.store.gallery import Entry, Gallery, is_gallery, read_entry, read_gallery
from miseal.store.ownership import checksum
from miseal.store.saving import Place, as_path

Refuse = Callable[[str, InputError], None]
FILES = ("image", "roi", "minutiae")


def search(
    probe: Print | Source,
    gallery: Place,
    *,
    top: int | str | None = WEIGHING["top"].default,
    max_turn: float = Search.max_turn,
    mirror: bool = True,
    **settings: Any,
) -> pd.DataFrame:
    """The gallery's best candidates for the probe, as `miseal search` lists them.

    Args:
        probe: as for `weigh`, whose other arguments these are.
        gallery: what `miseal gallery` wrote, which stays in memory until another is searched;
            or a folder of prints, which are analysed anew.
        top: how many candidates, or "all".
    """
    require_known(settings, OF_A_SIDE)
    chosen, side, path = (
        Search(max_turn, mirror),
        side_of("probe", probe, settings),
        as_path(gallery),
    )
    references = read_gallery(path) if is_gallery(path) else _analysed(path)
    return ranking(side, references, chosen, "all" if top is None else top, None)


def source_of(member: Member, settings: dict[str, Any]) -> dict[str, Any]:
    """How to read a reference again, and a digest of all that decides what is read."""
    files = {name: getattr(member, name) for name in FILES}
    settings = given(**settings) | member.settings
    content = [[file and checksum(file) for file in files.values()], sorted(settings.items())]
    return {
        **{name: file and str(file.absolute()) for name, file in files.items()},
        "name": member.name,
        "settings": settings,
        "digest": hashlib.sha256(json.dumps(content).encode()).hexdigest()[:24],
    }


def sides_of(member: Member, settings: dict[str, Any], refuse: Refuse) -> Iterator[Side]:
    files = member.image, member.roi, member.minutiae
    return read_sides(member.name, *files, Intake(**settings | member.settings), refuse)


def stored_reference(gallery: Path, name: str) -> tuple[Side, EncodedPrint, dict[str, Any]]:
    """With its image if its files are still as they were, and then with how to read them."""
    entry, source = read_entry(gallery, name)
    charted, settings = EncodedPrint(entry.batch, entry.places), source["settings"]
    files: dict[str, Any] = {key: source[key] and Path(source[key]) for key in FILES}
    member = Member(source["name"], "", **files)
    if source_of(member, settings)["digest"] == source["digest"]:
        with suppress(InputError):
            for side in sides_of(member, settings, lambda name, error: None):
                if side.name == name and _has_rows_of(side, entry):
                    return side, charted, files | settings
    return Side(name, Side.of_rows(name, entry.rows).minutiae, entry.dpi), charted, {}


def _has_rows_of(side: Side, entry: Entry) -> bool:
    """Another release may extract other minutiae from the same file."""
    return side.minutiae[["x", "y", "angle"]].to_numpy(float).tobytes() == entry.rows.tobytes()


def _analysed(folder: Path) -> Gallery:
    def refuse(name: str, error: InputError) -> None:
        warnings.warn(f"Skipped {name}: {error}", stacklevel=4)

    if not folder.exists():
        raise InputError(f"{folder}: there is no such gallery or folder. Check the path.")
    entries = []
    for member in members_of(folder, None, True, lambda *said: None):
        try:
            entries += [entry_of(side) for side in sides_of(member, {}, refuse)]
        except InputError as error:
            refuse(member.name, error)
    if not entries:
        raise InputError(f"{folder}: no print there can be used. Give another gallery.")
    return Gallery.of(entries)
