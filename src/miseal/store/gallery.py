"""A gallery: a folder with an SQLite file, in which a reference is stored whole or not at all."""

import json
import sqlite3
import stat
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from miseal.base.atomic import explained
from miseal.base.errors import InputError
from miseal.base.records import Array
from miseal.matching.ratio.batches import FRAME, MINUTIA, PrintBatch, batch_of_one, join_batches
from miseal.store.documents import FORMAT_VERSION, check_format

FILE = "gallery.sqlite"
OURS = int.from_bytes(b"msl1")
"""SQLite's `application_id`. Its `user_version` is the format version."""
_TABLES = f"""
BEGIN IMMEDIATE;
PRAGMA application_id = {OURS};
PRAGMA user_version = {FORMAT_VERSION};
CREATE TABLE IF NOT EXISTS prints (
    name TEXT PRIMARY KEY, member TEXT, source TEXT, dpi REAL, warnings TEXT,
    given BLOB, places BLOB, minutiae BLOB, cells BLOB, frame BLOB
);
CREATE INDEX IF NOT EXISTS by_member ON prints (member);
COMMIT;
"""
_CHART = {"minutiae": MINUTIA, "cells": np.dtype((np.int8, 4)), "frame": FRAME}
Source = dict[str, Any]
"""How a file was read, with its `name`."""


class NameTakenError(InputError):
    pass


class Entry(NamedTuple):
    """A reference: its rows of x, y and angle as given, their places in its chart, and that."""

    name: str
    dpi: float
    rows: Array
    places: Array
    batch: PrintBatch
    warnings: str


class Gallery(NamedTuple):
    """All that a search needs, in the order of the names."""

    names: list[str]
    warnings: list[str]
    batch: PrintBatch

    @classmethod
    def of(cls, entries: Sequence[Entry]) -> "Gallery":
        names, *_, charts, warnings = zip(*sorted(entries, key=lambda one: one.name), strict=True)
        return cls(list(names), list(warnings), join_batches(charts))


def is_gallery(path: Path) -> bool:
    return path.name == FILE or (path / FILE).exists()


@contextmanager
def _opened(path: Path, writing: bool = False) -> Iterator[sqlite3.Connection]:
    """A file of that name which is not a gallery is refused, and left as it is."""
    file = path if path.name == FILE else path / FILE
    if writing and file.is_file() and not file.stat().st_mode & stat.S_IWUSR:
        raise InputError(f"{file}: the gallery is read-only. Make it writable, or choose another.")
    if writing:
        with explained(path):
            file.parent.mkdir(parents=True, exist_ok=True)
    try:
        address = f"{file.absolute().as_uri()}?mode={'rwc' if writing else 'rw'}"
        with closing(sqlite3.connect(address, timeout=60, uri=True)) as database:
            if writing and not database.execute("SELECT 1 FROM sqlite_master").fetchone():
                # Larger pages would waste much of the last one of each print.
                database.executescript("PRAGMA page_size = 1024;" + _TABLES)
            if database.execute("PRAGMA application_id").fetchone()[0] != OURS:
                raise InputError(f"{file}: this is not a gallery of miseal's. Choose another.")
            check_format(file, database.execute("PRAGMA user_version").fetchone()[0])
            yield database
    except sqlite3.Error as error:
        raise InputError(
            f"{file}: cannot be used as a gallery ({error}). Check the disk, or make a new one."
        ) from None


def sources(path: Path) -> dict[str, Source]:
    """What `adding` was told of each file, by its name."""
    with _opened(path, writing=True) as database:
        found = database.execute("SELECT member, source FROM prints")
        return {member: json.loads(source) for member, source in found}


def count(path: Path) -> int:
    with _opened(path) as database:
        return int(database.execute("SELECT count(*) FROM prints").fetchone()[0])


@contextmanager
def adding(path: Path) -> Iterator[Callable[[Source, Sequence[Entry]], int]]:
    """A function that puts a file's prints in place of those that it had, and counts them.

    The gallery is made when the first one comes.
    """
    with ExitStack() as stack:
        connection = cache(lambda: stack.enter_context(_opened(path, writing=True)))

        def add(source: Source, entries: Sequence[Entry]) -> int:
            if not entries:
                return 0
            try:
                with connection() as database:
                    database.execute("DELETE FROM prints WHERE member = ?", [source["name"]])
                    rows = [_row(source, one) for one in entries]
                    database.executemany(f"INSERT INTO prints VALUES (?{', ?' * 9})", rows)
            except sqlite3.IntegrityError:
                raise NameTakenError(
                    "another file gave a print of that name. Rename one."
                ) from None
            return len(entries)

        yield add


def _row(source: Source, one: Entry) -> list[Any]:
    arrays = one.rows.astype("<f8"), one.places.astype("<i2"), *one.batch[:3]
    warnings = one.warnings.encode(errors="backslashreplace").decode()  # A path may be no text.
    described = one.name, source["name"], json.dumps(source), one.dpi, warnings
    return [*described, *(array.tobytes() for array in arrays)]


def read_entry(path: Path, name: str) -> tuple[Entry, Source]:
    with _opened(path) as database:
        found = database.execute("SELECT * FROM prints WHERE name = ?", [name]).fetchone()
    _, _, source, dpi, warnings, rows, places, *blobs = found
    parts = map(np.frombuffer, map(bytearray, blobs), _CHART.values())
    rows, places = np.frombuffer(rows, "<f8").reshape(-1, 3), np.frombuffer(places, "<i2")
    return Entry(name, dpi, rows, places, batch_of_one(*parts), warnings), json.loads(source)


def read_gallery(path: Path) -> Gallery:
    """The last one read stays in memory while its file is unchanged."""
    file = (path if path.name == FILE else path / FILE).resolve()
    if not file.is_file():
        raise InputError(f"{path}: there is no gallery. Make one with miseal gallery.")
    return _read(file, file.stat().st_mtime_ns, file.stat().st_size)


@lru_cache(maxsize=1)
def _read(file: Path, *_state: int) -> Gallery:
    """Into arrays of their final size, since a copy would double the memory."""
    with _opened(file) as database:
        database.execute("BEGIN")
        lengths = ", ".join(f"length({name})" for name in _CHART)
        listed = database.execute(f"SELECT name, warnings, {lengths} FROM prints ORDER BY name")
        if not (rows := listed.fetchall()):
            raise InputError(f"{file}: the gallery is empty. Add prints with miseal gallery.")
        starts = np.cumsum([(0, 0, 0), *(row[2:] for row in rows)], axis=0)
        buffers = [bytearray(size) for size in starts[-1]]
        charts = database.execute(f"SELECT {', '.join(_CHART)} FROM prints ORDER BY name")
        for places, blobs in zip(starts[:-1].tolist(), charts, strict=True):
            for buffer, place, blob in zip(buffers, places, blobs, strict=True):
                buffer[place : place + len(blob)] = blob
    minutiae, cells, frames = map(np.frombuffer, buffers, _CHART.values())
    starts = starts[:, :2] // [MINUTIA.itemsize, cells.shape[1]]
    batch = PrintBatch(minutiae, cells, frames, starts)
    return Gallery([row[0] for row in rows], [row[1] for row in rows], batch)
