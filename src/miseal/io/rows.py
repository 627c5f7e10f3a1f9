"""Tables as spreadsheets and people save them, split into cells. It needs no pandas."""

import csv
import difflib
import io
import itertools
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from miseal.base.errors import InputError
from miseal.io import kinds
from miseal.io.files import decode, read_bytes

DELIMITERS = ("\t", ";", ",", "|", " ")
LINES_ABOVE_HEADER = 30
MAX_ROWS = 200_000
_FILLED_LINE = re.compile(r"[^\W_][^\n]*")
_NO_DELIMITER = "\x1f"
_INVISIBLE = "\ufeff\u200b"
_DECLARED_DELIMITER = re.compile(r'\A"?sep=(.)"?[,;\t]*$', re.IGNORECASE | re.MULTILINE)


@dataclass(frozen=True)
class Rows:
    """A table's trimmed cells. Every row is as long as the header."""

    path: Path
    header: list[str]
    cells: list[list[str]]
    lines: list[int]
    """Each row's line in the file."""
    delimiter: str
    notes: tuple[str, ...]
    spelling: dict[str, str]
    """Each column's heading as the file has it."""

    def column(self, name: str) -> list[str]:
        index = self.header.index(name)
        return [row[index] for row in self.cells]


def read_rows(
    path: Path | str,
    required: Sequence[str] = (),
    optional: Sequence[str] = (),
    aliases: Mapping[str, str] | None = None,
    max_rows: int = MAX_ROWS,
) -> Rows:
    """The table under the first line that names the `required` columns.

    Known columns get their plain names whatever their case; others keep the user's spelling.
    """
    path = Path(path)
    known = {name: name for name in (*required, *optional)}
    content = read_bytes(path)
    if kinds.kind_of(content) != kinds.Kind(kinds.WORKBOOK):
        text, notes = decode(path, content)
        _refuse_long(path, text, max_rows)
        return replace(_table_in(path, text, DELIMITERS, required, known, aliases), notes=notes)

    from miseal.io.workbooks import sheet_texts

    errors = []
    for name, text in sheet_texts(path, content):
        _refuse_long(path, text, max_rows)
        try:
            rows = _table_in(path, text, ["\t"], required, known, aliases)
        except _NoHeaderError as error:
            errors.append(error)
        else:
            note = f"In {path.name}, the sheet {name!r} was read."
            return replace(rows, notes=(note,)) if errors else rows
    raise errors[0] if errors else _missing_column(path, required, [])


def has_columns(path: Path, names: Sequence[str], aliases: Mapping[str, str] | None = None) -> bool:
    """Whether the file is a table with these headings, however faulty its rows may be."""
    try:
        read_rows(path, names, aliases=aliases)
    except _FaultyRowError:
        return True
    except InputError:
        return False
    return True


def has_more_rows(text: str, limit: int) -> bool:
    """Whether more lines than that hold a letter or digit. It looks no further."""
    return next(itertools.islice(_FILLED_LINE.finditer(text), limit, None), None) is not None


def _refuse_long(path: Path, text: str, max_rows: int) -> None:
    if has_more_rows(text, max_rows):
        raise InputError(
            f"{path}: the table is above the limit of {max_rows:,} rows. "
            "Check that it is the right one, or split it."
        )


class _NoHeaderError(InputError):
    """A workbook may have the table on another sheet."""


class _FaultyRowError(InputError):
    """The headings were found, and something is wrong below them."""


def _table_in(
    path: Path,
    text: str,
    delimiters: Sequence[str],
    required: Sequence[str],
    known: dict[str, str],
    aliases: Mapping[str, str] | None,
) -> Rows:
    if declared := _DECLARED_DELIMITER.match(text):
        text, delimiters = text[declared.end() :], [declared[1]]

    candidates, seen = [], []
    for delimiter in delimiters:
        for line, cells in _first_rows(path, text, delimiter):
            header = _name_columns(cells, known, aliases or {})
            seen.append(header)
            if set(required) <= set(header):
                recognised = sum(name in known for name in header)
                width = len(header) if delimiter != " " else 0
                candidates.append(((recognised, -line, width), delimiter, header, cells))
                break
    if not candidates:
        raise _missing_column(path, required, seen)
    (_, line, _), delimiter, header, headings = max(candidates, key=lambda each: each[0])
    if len(header) == 1:
        delimiter = _NO_DELIMITER
    spelling = dict(zip(header, headings, strict=True))
    try:
        body = [(at, cells) for at, cells in split(path, text, delimiter) if at > -line]
        return Rows(path, *_squared(path, header, body), delimiter, (), spelling)
    except InputError as error:
        raise _FaultyRowError(str(error)) from None


def split(path: Path, text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """The line number and cells of each row that is not blank, less its empty last cells."""
    if delimiter == " ":
        text = re.sub(r"[\t\xa0]", " ", text)
    # Spaces after a closing quote are harmless, but a strict reader would stop at them.
    text = re.sub(rf'(?<=[^"]") +(?={re.escape(delimiter)}|$)', "", text, flags=re.MULTILINE)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    line = 1
    try:
        for row in reader:
            cells = [cell.strip().strip(_INVISIBLE) for cell in row]
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        raise InputError(
            f"{path}, line {line}: a quotation mark is not closed or is misplaced. Mend that line."
        ) from None


def refuse_mistyped(rows: Rows, known: Sequence[str], other_words: Mapping[str, str]) -> None:
    """Users may add columns of their own, but not one that looks meant for an absent known one."""
    absent = [name for name in known if name not in rows.header]
    for heading in rows.header:
        if heading in known:
            continue
        plain = plain_name(heading)
        words = {plain, *plain.split("_")}
        meant = [name for name in absent if _is_typo(plain, name) or name in words]
        meant += [name for word, name in other_words.items() if word in words and name in absent]
        if meant:
            raise InputError(
                f"{rows.path}: unknown column {heading!r}. Did you mean {meant[0]!r}? If you did "
                f"not, add an empty column {meant[0]!r}, so that {heading!r} is not taken for a "
                "mistake."
            )


def _is_typo(typed: str, name: str) -> bool:
    """One letter wrong, missing, extra or swapped; in a long name, a little more."""
    matcher = difflib.SequenceMatcher(None, typed, name)
    common = sum(block.size for block in matcher.get_matching_blocks())
    return max(len(typed), len(name)) - common <= (1 if len(name) < 8 else 2)


def plain_name(name: str) -> str:
    """A column's name without its case, spacing or a leading comment sign."""
    return re.sub(r"[\s_-]+", "_", name.lstrip("# ").casefold())


def _first_rows(path: Path, text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Single lines that could be the header, so that one line's quotes cannot hide another."""
    lines = ((at, line) for at, line in enumerate(io.StringIO(text), 1) if line.strip())
    for at, line in itertools.islice(lines, LINES_ABOVE_HEADER):
        try:
            yield from ((at, cells) for _, cells in split(path, line.lstrip("#"), delimiter))
        except InputError:
            continue


def _name_columns(cells: list[str], known: dict[str, str], aliases: Mapping[str, str]) -> list[str]:
    plain = [plain_name(cell) for cell in cells]
    # Of several aliases of one column, the first in `aliases` is taken.
    present = {name: alias for alias, name in reversed(list(aliases.items())) if alias in plain}
    usable = {alias: name for name, alias in present.items() if name not in plain} | known
    return [usable.get(name, cell) for name, cell in zip(plain, cells, strict=True)]


def _missing_column(path: Path, required: Sequence[str], seen: list[list[str]]) -> InputError:
    if not seen:
        return _NoHeaderError(f"{path}: the file holds no table. Export it again.")

    def nearest(name: str, header: list[str]) -> list[str]:
        return difflib.get_close_matches(name, [plain_name(cell) for cell in header], n=1)

    header = max(seen, key=lambda row: sum(bool(nearest(name, row)) for name in required))
    missing = next(name for name in required if name not in header)
    if mistyped := nearest(missing, header):
        return _NoHeaderError(f"{path}: unknown column {mistyped[0]!r}. Did you mean {missing!r}?")
    return _NoHeaderError(
        f"{path}: there is no column {missing!r}. "
        f"Begin the file with a line that names the columns, such as {','.join(required)}."
    )


def _is_comment(row: list[str]) -> bool:
    return row[0].startswith("#") and (len(row) == 1 or row[0] == "#" or row[0][1] == " ")


def _squared(
    path: Path, header: list[str], body: list[tuple[int, list[str]]]
) -> tuple[list[str], list[list[str]], list[int]]:
    """Drop comments and wholly empty columns, name the nameless and fill up short rows."""
    width = len(header)
    if width > 1:
        body = [(at, row) for at, row in body if not _is_comment(row)]
    for line, row in body:
        if len(row) > width:
            raise InputError(
                f"{path}, line {line}: {len(row)} values under {width} column names. "
                "Name every column, and put quotes round values that hold the separator."
            )
        row.extend([""] * (width - len(row)))
    kept = [i for i, name in enumerate(header) if name or any(row[i] for _, row in body)]
    names = [header[i] or f"column_{i + 1}" for i in kept]
    if twice := [name for name in names if names.count(name) > 1]:
        raise InputError(f"{path}: two columns are named {twice[0]!r}. Rename or remove one.")
    cells = [[row[i] for i in kept] for _, row in body]
    return names, cells, [line for line, _ in body]
