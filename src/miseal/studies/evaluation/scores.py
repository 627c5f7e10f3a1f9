"""Another matcher's scores, read from a table and matched to the prints of an evaluation."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path, PurePosixPath
from typing import NamedTuple

import pandas as pd

from miseal.base.errors import InputError
from miseal.cohorts.member import Member, clean_name, file_name, key_of
from miseal.io.rows import read_rows
from miseal.io.tables import to_frame
from miseal.studies.evaluation.evaluation_set import piece_name

SIDES = ("probe", "reference")
MAX_SCORES = 5_000_000
MAX_PIECES = 8
"""Of one print."""
_OTHER_HEADINGS = {"a": "probe", "query": "probe", "b": "reference", "gallery": "reference"}


class ScoreTable(NamedTuple):
    table: pd.DataFrame
    """`probe` and `reference` by our names, `score`, and `log10_lr` if the file has it."""
    files: dict[str, str]
    """For each of those names, the name of the file that the print is in."""
    n_pieces: int
    """How many must be cut from each print to have all that the table names."""
    notes: tuple[str, ...]


def read_scores(path: Path, members: Sequence[Member], has_cards: bool = False) -> ScoreTable:
    """A side may be given by its name, or by the path of its image or of the template written.

    With `has_cards`, a name may end in the number of a print within its file. A missing score stays
    NaN.
    """
    rows = read_rows(path, [*SIDES, "score"], ["log10_lr"], _OTHER_HEADINGS, max_rows=MAX_SCORES)
    if not rows.cells:
        raise InputError(f"{path}: the table has no rows. Add one for each comparison.")
    table = to_frame(rows, [], ["score", "log10_lr"]).filter([*SIDES, "score", "log10_lr"])
    known, names, files, n_pieces = _spellings(members), {}, {}, 0
    for text in pd.unique(table[list(SIDES)].to_numpy(object).ravel()):
        if (match := _look_up(text, known, has_cards)) is None:
            line = rows.lines[table[list(SIDES)].eq(text).any(axis=1).argmax()]
            raise InputError(
                f"{path}, line {line}: no print is named {text!r}. Use the prints' names, such as "
                f"{members[0].name}, or those of the templates that --pieces wrote."
            )
        names[text], files[match.name] = match.name, match.file
        n_pieces = max(n_pieces, match.piece)
    table = table.assign(**{side: table[side].map(names) for side in SIDES}).drop_duplicates()
    if (twice := table.duplicated(list(SIDES))).any():
        probe, reference = table.loc[row := twice.idxmax(), list(SIDES)]
        raise InputError(
            f"{path}, line {rows.lines[int(row)]}: {probe} against {reference} has a second, "
            "different score. Keep one."
        )
    if table["score"].isna().all():
        raise InputError(f"{path}: the column score is empty. Fill it in.")
    if "log10_lr" in table and table["log10_lr"].isna().all():
        table = table.drop(columns="log10_lr")
    return ScoreTable(table.reset_index(drop=True), files, n_pieces, rows.notes)


class _Match(NamedTuple):
    name: str
    file: str
    piece: int = 0


def _spellings(members: Sequence[Member]) -> dict[str, _Match]:
    """The most exact spelling wins. A file's stem counts if no other file has it."""
    known, stems = {}, pd.Series([clean_name(one.image.stem) for one in members])
    for member, stem, is_shared in zip(members, stems, stems.duplicated(keep=False), strict=True):
        if not is_shared:
            known[stem] = _Match(member.name, member.name)
    for spell in (key_of, file_name, str):
        for member in members:
            known[spell(member.name)] = _Match(member.name, member.name)
            for number in range(1, MAX_PIECES + 1):
                piece = piece_name(member.name, number)
                known[spell(piece)] = _Match(piece, member.name, number)
    return known


def _look_up(text: str, known: Mapping[str, _Match], has_cards: bool) -> _Match | None:
    """Folders are taken off the front one by one, with and without the suffix."""
    text = clean_name(text)
    parts = PurePosixPath(text.replace("\\", "/")).parts
    paths = ("/".join(parts[start:]) for start in range(len(parts)))
    for spelling in (text, *(one for path in paths for one in (path, path.rpartition(".")[0]))):
        if spelling in known:
            return known[spelling]
        card = re.fullmatch(r"((.+)-[0-9]+)(?:-piece([1-9]))?", spelling) if has_cards else None
        if card and card[2] in known:
            return _Match(spelling, known[card[2]].file, int(card[3] or 0))
    return None
