"""`search`, and the way from a gallery's entries back to their files."""

import warnings
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from miseal.api.calibration import Calibration, resolve_calibration
from miseal.api.prints import Print
from miseal.api.sides import OF_A_SIDE, side_of
from miseal.base.errors import InputError, MissingDependencyError, shown
from miseal.base.settings import WEIGHING, require_known
from miseal.cohorts import enrolment as enrolling
from miseal.cohorts.paths import members_of
from miseal.pipeline.weighing import galleries, sentences
from miseal.pipeline.weighing.answer import weigh_sides
from miseal.pipeline.weighing.encoding import EncodedPrint
from miseal.pipeline.weighing.galleries import Gallery
from miseal.pipeline.weighing.parameters import MODEL_NAME
from miseal.pipeline.weighing.pieces import read_sides_or_piece
from miseal.pipeline.weighing.ranking import Ranking, rank_gallery
from miseal.pipeline.weighing.references import read_references
from miseal.pipeline.weighing.same_impression import LEAST_SCORE
from miseal.pipeline.weighing.scoring import Search
from miseal.reading.intake import Intake, Source
from miseal.reading.side import Side
from miseal.store.gallery import is_gallery, read_entries
from miseal.store.gallery_entries import Enrolment, Entry
from miseal.store.saving import Place, as_path
from miseal.studies.evaluation.identities import identify

LISTED = ["name", "state", "minutiae", "minutiae_source", "dpi", "file", "settings"]


def search(
    probe: Print | Source,
    gallery: Place,
    *,
    top: int | str | None = WEIGHING["top"].default,
    max_turn: float = Search.max_turn,
    mirror: bool = True,
    ridges: bool = True,
    by_finger: bool = False,
    calibration: Calibration | Place | None = None,
    **settings: Any,
) -> pd.DataFrame:
    """Rank a gallery's references for a probe, as ``miseal search`` does.

    Parameters
    ----------
    probe : Print, path, array or DataFrame
        As for `weigh`.
    gallery : str or path
        A gallery that ``miseal gallery`` wrote, or a folder of prints. A gallery stays in memory
        until you search another one. The prints of a folder are analysed anew.
    top : int or "all"
        How many candidates to return.
    by_finger : bool
        Whether to rank fingers, each with one ratio from all its impressions.
    calibration, max_turn, mirror, ridges
        As for `weigh`.
    **settings
        The probe's `minutiae`, `roi`, `dpi` and other settings of `analyse`.

    Returns
    -------
    pandas.DataFrame
        A row for each candidate, the best first, with its `reference`, `rank`, `log10_lr` and
        `score`. `expected_strangers` is the number of unrelated fingers that would score as high
        by chance in a gallery of this size.

    Raises
    ------
    InputError
        If the probe cannot be read, or the gallery is missing, empty or damaged.

    Examples
    --------
    >>> import miseal
    >>> miseal.search("print.png", "gallery")["reference"].tolist()
    ['mate', 'other']
    """
    require_known(settings, OF_A_SIDE)
    if not isinstance(by_finger, bool):
        raise InputError(f"by_finger is {shown(by_finger)}. Give True or False.")
    narrowed, path = Search(max_turn, mirror, ridges), as_path(gallery)
    fit, side = resolve_calibration(calibration), side_of("probe", probe, settings)
    references = galleries.load_gallery(path) if is_gallery(path) else _analyse_folder(path)
    for note in references.notes:
        warnings.warn(note, stacklevel=2)
    fingers = fingers_in(references)[0] if by_finger else None
    count = "all" if top is None else top
    ranking = rank_gallery(side, references, narrowed, fit, count, None, fingers)
    return check_first_candidate(ranking, side, narrowed).table


def fingers_in(gallery: Gallery) -> tuple[dict[str, str], str]:
    """Each reference's finger, and how it was told. One whose finger is unknown stands alone."""
    enrolments = dict(zip(gallery.prints["name"], gallery.prints["enrolment"], strict=True))
    members = {one.name: enrolling.member_of(one) for one in enrolments.values()}
    identities = identify(list(members.values()), min_fingers=1)
    if identities is None:
        return {name: name for name in enrolments}, (
            "No two references are known to be of one finger, so each is ranked alone. Name them "
            "<finger>_<impression>, give each finger a subfolder, or add them by a sample sheet."
        )
    fingers = {name: name for name in enrolments}
    for name, enrolment in enrolments.items():
        if identity := identities.by_name.get(enrolment.name):
            # The prints of a card end in their number, which tells its fingers apart.
            fingers[name] = identity.finger + name.removeprefix(enrolment.name)
    return fingers, identities.finger_method


def list_gallery(gallery: Path) -> pd.DataFrame:
    """A row for each reference, with the `LISTED` columns."""
    rows: dict[str, dict[str, Any]] = {}
    for entry in read_entries(gallery):
        row = rows.setdefault(entry.name, _listed(entry))
        row["minutiae"] += len(entry.rows)
        if entry.is_damaged:
            row["state"] = "damaged"
    return pd.DataFrame([rows[name] for name in sorted(rows)], columns=LISTED)


def _listed(entry: Entry) -> dict[str, Any]:
    enrolment, state = entry.enrolment, "ok"
    if not enrolling.is_at_hand(enrolment):
        state = "file missing"
    elif not enrolling.is_unchanged(enrolment):
        state = "file changed"
    elif entry.is_converted or entry.model != MODEL_NAME:
        state = "of an earlier release"
    settings = enrolment.settings | {"roi": enrolment.roi, "minutiae": enrolment.minutiae}
    return {
        "name": entry.name,
        "state": state,
        "minutiae": 0,
        "minutiae_source": galleries.minutiae_source_of(entry),
        "dpi": entry.dpi or None,
        "file": enrolment.image,
        "settings": " ".join(
            f"{key}={value}" for key, value in settings.items() if value is not None
        ),
    }


class StoredReference(NamedTuple):
    side: Side
    """With its image if its files are still as they were."""
    encoded: EncodedPrint
    reading: dict[str, Any]
    """Then these files and settings read it again."""
    enrolment: Enrolment


def stored_reference(gallery: Path, name: str, part: int = 1) -> StoredReference:
    """A print of the gallery, as a page shows it."""
    entries = (one for one in read_entries(gallery, name) if one.part == part)
    entry = galleries.convert_entry(next(entries))
    enrolment, encoded = entry.enrolment, galleries.encoded_print(entry)
    side = galleries.stored_side(entry)
    again, reading = _read_again(enrolment, side.name)
    # Another release may extract other minutiae from the same file.
    rows = again and again.minutiae[["x", "y", "angle"]].to_numpy(float).tobytes()
    if again and rows == entry.rows.tobytes():
        return StoredReference(again, encoded, reading, enrolment)
    return StoredReference(side, encoded, {}, enrolment)


def _read_again(enrolment: Enrolment, name: str) -> tuple[Side | None, dict[str, Any]]:
    """The print, with the files and settings that read it; None if its files have changed."""
    member, settings = enrolling.member_of(enrolment), dict(enrolment.settings)
    files = {"image": member.image, "roi": member.roi, "minutiae": member.minutiae}
    if name != enrolment.name:
        settings["print"] = name.rpartition("-")[2]
    if enrolling.is_unchanged(enrolment):
        # Its extractor may not be installed here.
        with suppress(InputError, MissingDependencyError):
            paths = member.image, member.roi, member.minutiae
            return next(read_sides_or_piece(name, *paths, Intake(**settings))), files | settings
    return None, {}


def check_first_candidate(ranking: Ranking, probe: Side, search: Search) -> Ranking:
    """Warn if the probe and the first candidate are parts of one impression.

    Only their grey levels can tell. A gallery holds none, so the candidate's file is read again.
    """
    row, best = ranking.table.iloc[0], ranking.best_prints.iloc[0]
    if not row["ridges"] or row["score"] < LEAST_SCORE or sentences.ITSELF in row["warnings"]:
        return ranking
    name = best["name"] + f"-{best['part']}" * int(best["n_parts"] > 1)
    if (again := _read_again(best["enrolment"], name)[0]) is None:
        return ranking
    said = row["warnings"].replace(sentences.TOO_CLOSE, "").split()
    if sentences.SAME_GREYS in weigh_sides(probe, again, search).summary["warnings"]:
        said.append(sentences.SAME_GREYS)
    table = ranking.table.copy()
    table.loc[0, "warnings"] = " ".join(said)
    return ranking._replace(table=table)


def _analyse_folder(folder: Path) -> Gallery:
    def refuse(name: str, error: InputError) -> None:
        warnings.warn(f"Skipped {name}: {error}", stacklevel=6)

    def entries() -> Iterator[Entry]:
        for member in members_of(folder, None, True, lambda *said: None):
            files, intake = (member.image, member.roi, member.minutiae), Intake(**member.settings)
            enrolment = enrolling.enrolment_of(member, {})
            try:
                for reference in read_references(member.name, *files, intake, refuse):
                    yield from (
                        replace(e, enrolment=enrolment) for e in galleries.entries_of(reference)
                    )
            except InputError as error:
                refuse(member.name, error)

    if not folder.exists():
        raise InputError(f"{folder}: there is no such gallery or folder. Check the path.")
    if (gallery := galleries.gallery_of(entries())).prints.empty:
        raise InputError(f"{folder}: no print there can be used. Give another gallery.")
    return gallery
