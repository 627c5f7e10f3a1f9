"""A gallery: a folder with an SQLite file, in which a file's prints are stored whole or not at all.

Format 3 gives each entry a checksum and the name of its model. Format 2 is read as it stands, and
is rewritten when the gallery is next changed.
"""

import shlex
import shutil
import sqlite3
import stat
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from itertools import count
from pathlib import Path
from typing import Any

from miseal.base.atomic import atomic_path, explained, locked
from miseal.base.errors import InputError
from miseal.store.gallery_entries import (
    ARRAYS,
    COLUMNS,
    FORMAT_2_COLUMNS,
    Entry,
    entry_in,
    format_2_entry_in,
    row_of,
)

FILE, GALLERY_FORMAT = "gallery.sqlite", 3
OURS = int.from_bytes(b"msl1")
"""SQLite's `application_id`. Its `user_version` is the format version."""
# Larger pages would waste much of the last one of each print.
_SCHEMA = f"""
PRAGMA page_size = 1024;
BEGIN IMMEDIATE;
PRAGMA application_id = {OURS};
PRAGMA user_version = {GALLERY_FORMAT};
CREATE TABLE IF NOT EXISTS prints (
    name TEXT, part INTEGER, member TEXT, source TEXT, details TEXT, given BLOB,
    {", ".join(f"{name} BLOB" for name in ARRAYS)}, checksum INTEGER, PRIMARY KEY (name, part)
);
CREATE INDEX IF NOT EXISTS by_member ON prints (member);
COMMIT;
"""
_INSERT = f"INTO prints VALUES ({', '.join('?' * len(COLUMNS))})"
_NAMING_COLUMNS = 4
"""A row's first columns say whose it is, and may be readable when the rest is not."""


class NameTakenError(InputError):
    pass


class DamagedGalleryError(InputError):
    def __init__(self, file: Path, what: str) -> None:
        super().__init__(
            f"{file}: {what}. To repair the gallery, add its files again, or run: "
            f"{rebuild_command(file)}"
        )


def rebuild_command(gallery: Path) -> str:
    return shlex.join(["miseal", "gallery", "--out", str(file_of(gallery).parent), "--rebuild"])


def file_of(gallery: Path) -> Path:
    return gallery if gallery.name == FILE else gallery / FILE


def is_gallery(path: Path) -> bool:
    return path.name == FILE or (path / FILE).exists()


def read_entries(gallery: Path, name: str | None = None) -> Iterator[Entry]:
    """All entries in the order in which they were added, or those of one reference.

    Each is checked, and may be `is_damaged`. Nothing is written.
    """
    file = _existing_file(gallery)
    with _opened(file) as database:
        database.execute("BEGIN")
        columns, decode = _layout(database)
        query = f"SELECT {', '.join(columns)} FROM prints"
        if _is_cut_short(file, database):
            raise DamagedGalleryError(file, "the file is cut short")
        if name is None:
            yield from map(decode, database.execute(query))
        else:
            yield from map(decode, database.execute(f"{query} WHERE name = ?", [name]))


def prepare_for_writing(gallery: Path) -> tuple[str, ...]:
    """Rewrite a file of an older format, or what can be read of a damaged one. Gives warnings."""
    file = _existing_file(gallery)
    if not file.stat().st_mode & stat.S_IWUSR:
        raise InputError(f"{file}: the gallery is read-only. Make it writable, or choose another.")
    with locked(file.parent):
        with _opened(file, may_be_damaged=True) as database:
            if not _has_tables(database):
                return ()
            is_sound = _is_sound(file, database)
            if is_sound and _pragma(database, "user_version") == GALLERY_FORMAT:
                return ()
        backup = None if is_sound else _keep_a_copy(file)
        # Windows cannot replace a file that is open, so the old one closes before the move.
        with atomic_path(file.resolve()) as temporary:
            with _opened(file, may_be_damaged=True) as old, _opened(temporary, "rwc") as new, new:
                entries = (entry for entry in _salvage(old) if entry.name)
                new.executemany(f"INSERT OR IGNORE {_INSERT}", map(row_of, entries))
            shutil.copymode(file, temporary)
    if backup is None:
        return ()
    return (
        f"{file} was damaged, and has been written anew from what could be read. Prints may be "
        f"missing until you add their files again. The damaged file is kept as {backup.name}.",
    )


class GalleryWriter(ExitStack):
    """Changes a gallery, each change in one transaction. A new gallery is made by the first."""

    def __init__(self, gallery: Path) -> None:
        super().__init__()
        self._file = file_of(gallery)
        self._database: sqlite3.Connection | None = None

    def replace(self, member: str, entries: Sequence[Entry]) -> None:
        """Put these entries in place of those that came from the file enrolled as `member`."""
        try:
            with self._connection() as database:
                database.execute("DELETE FROM prints WHERE member = ?", [member])
                database.executemany(f"INSERT {_INSERT}", map(row_of, entries))
        except sqlite3.IntegrityError:
            raise NameTakenError("another file gave a print of that name. Rename one.") from None

    def entries_of(self, member: str) -> list[Entry]:
        rows = self._connection().execute("SELECT * FROM prints WHERE member = ?", [member])
        return list(map(entry_in, rows))

    def remove(self, names: Iterable[str]) -> None:
        with self._connection() as database:
            database.executemany("DELETE FROM prints WHERE name = ?", ([name] for name in names))

    def _connection(self) -> sqlite3.Connection:
        if self._database is None:
            with explained(self._file.parent):
                self._file.parent.mkdir(parents=True, exist_ok=True)
            self._database = self.enter_context(_opened(self._file, "rwc"))
            # A fingerprint that is removed should not linger in the file's free pages.
            self._database.execute("PRAGMA secure_delete = ON")
        return self._database


def _existing_file(gallery: Path) -> Path:
    if not (file := file_of(gallery)).is_file():
        raise InputError(f"{gallery}: there is no gallery. Make one with miseal gallery.")
    return file


@contextmanager
def _opened(
    file: Path, mode: str = "rw", may_be_damaged: bool = False
) -> Iterator[sqlite3.Connection]:
    """A file that is not a gallery is refused, and left as it is."""
    # SQLite takes the server of a Windows share only as part of the path.
    address = file.absolute().as_uri()
    address = address if address.startswith("file:///") else address.replace("//", "////", 1)
    try:
        with closing(sqlite3.connect(f"{address}?mode={mode}", timeout=60, uri=True)) as database:
            database.text_factory = lambda text: text.decode(errors="replace")
            if may_be_damaged:
                # This lets SQLite read a file that is shorter than its header says.
                database.execute("PRAGMA writable_schema = ON")
            if not _has_tables(database):
                if mode == "rwc":
                    database.executescript(_SCHEMA)
            elif _pragma(database, "application_id") != OURS:
                raise InputError(f"{file}: this is not a gallery of miseal's. Choose another.")
            elif (version := _pragma(database, "user_version")) > GALLERY_FORMAT:
                raise InputError(
                    f"{file}: has format {version}, and this miseal reads up to {GALLERY_FORMAT}. "
                    "Upgrade miseal."
                )
            yield database
    except sqlite3.Error as error:
        if _is_damage(error) and not may_be_damaged:
            raise DamagedGalleryError(file, "the file is damaged") from None
        raise InputError(
            f"{file}: cannot be used as a gallery ({error}). Check the disk, or make a new one."
        ) from None


def _pragma(database: sqlite3.Connection, name: str) -> Any:
    return database.execute(f"PRAGMA {name}").fetchone()[0]


def _has_tables(database: sqlite3.Connection) -> bool:
    return bool(database.execute("SELECT 1 FROM sqlite_master").fetchone())


def _layout(database: sqlite3.Connection) -> tuple[tuple[str, ...], Any]:
    """The table's columns, and the function that makes an entry of a row."""
    if _pragma(database, "user_version") == GALLERY_FORMAT:
        return COLUMNS, entry_in
    return FORMAT_2_COLUMNS, format_2_entry_in


def _is_damage(error: sqlite3.Error) -> bool:
    return getattr(error, "sqlite_errorcode", 0) & 0xFF == sqlite3.SQLITE_CORRUPT


def _is_cut_short(file: Path, database: sqlite3.Connection) -> bool:
    """SQLite fills up a last page that is incomplete with zeros, and says nothing."""
    return bool(file.stat().st_size % _pragma(database, "page_size"))


def _is_sound(file: Path, database: sqlite3.Connection) -> bool:
    """Whether the file's own structure holds. An entry within may still be damaged."""
    try:
        return not _is_cut_short(file, database) and _pragma(database, "integrity_check(1)") == "ok"
    except sqlite3.DatabaseError as error:
        if not _is_damage(error):
            raise
        return False


def _keep_a_copy(file: Path) -> Path:
    names = (file.with_name(f"{FILE}.damaged{number or ''}") for number in count())
    backup = next(name for name in names if not name.exists())
    with atomic_path(backup) as temporary:
        shutil.copy(file, temporary)
    return backup


def _salvage(database: sqlite3.Connection) -> Iterator[Entry]:
    """Row by row, so that one which cannot be read hides no other."""
    columns, decode = _layout(database)
    numbers = set()
    for listing in ("NOT INDEXED", "NOT INDEXED ORDER BY rowid DESC", "INDEXED BY by_member"):
        with _passing_over_damage():
            for (number,) in database.execute(f"SELECT rowid FROM prints {listing}"):
                numbers.add(number)
    for number in sorted(numbers):
        for chosen in (columns, columns[:_NAMING_COLUMNS]):
            query, row = f"SELECT {', '.join(chosen)} FROM prints WHERE rowid = ?", None
            with _passing_over_damage():
                row = database.execute(query, [number]).fetchone()
            if row:
                yield decode(row)
                break


@contextmanager
def _passing_over_damage() -> Iterator[None]:
    try:
        yield
    except sqlite3.DatabaseError as error:
        if not _is_damage(error):
            raise
