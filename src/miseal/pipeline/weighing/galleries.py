"""From references to a gallery's entries, and from entries to what a search needs."""

from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from miseal.base.errors import InputError
from miseal.base.provenance import EXTRACTED, MARKED, minutiae_source
from miseal.base.records import Array
from miseal.matching.ratio.batches import FRAME, MINUTIA, PrintBatch, batch_of_one, join_batches
from miseal.matching.ratio.ridges.nodes import is_well_formed
from miseal.pipeline.weighing.encoding import EncodedPrint, encode_side, encode_stored
from miseal.pipeline.weighing.parameters import MODEL_NAME
from miseal.pipeline.weighing.references import Reference
from miseal.reading.side import Side
from miseal.store.gallery import DamagedGalleryError, file_of, read_entries, rebuild_command
from miseal.store.gallery_entries import FORMAT_2_MODEL, UNRECORDED, Entry

_BATCH_TYPES: dict[str, np.dtype] = {
    "minutiae": MINUTIA,
    "cells": np.dtype((np.int8, 4)),
    "frame": FRAME,
    "ridges": np.dtype("<u4"),
}
_PLAIN_IMAGES = (".png", ".jpg", ".jpeg", ".tif", ".tiff", ".bmp", ".wsq", ".jp2", ".pgm")
_GEOMETRY = ["x", "y", "angle"]


class Gallery(NamedTuple):
    """The batch holds the prints in the order of the table's rows."""

    prints: pd.DataFrame
    """The columns `name`, `part`, `n_parts`, `warnings` and `enrolment`, as in an `Entry`."""
    batch: PrintBatch
    names: Array
    """Those of the references, sorted."""
    references: Array
    """Each print's place among the names."""
    notes: tuple[str, ...] = ()

    def only(self, rows: Array) -> "Gallery":
        """The gallery of these prints."""
        prints = self.prints.iloc[rows].reset_index(drop=True)
        return _gallery(prints, join_batches([self.batch.print_at(k) for k in rows]))


def entries_of(reference: Reference) -> list[Entry]:
    """What a gallery keeps of each print of a reference."""
    return [
        Entry(
            reference.name,
            part,
            reference.n_parts,
            float(side.dpi),
            minutiae_source(side.analysed) if side.analysed else MARKED,
            " ".join(side.warnings),
            MODEL_NAME,
            rows=side.minutiae[_GEOMETRY].to_numpy(float),
            arrays=_arrays_of(encode_side(side)),
        )
        for part, side in reference.parts.items()
    ]


def encoded_print(entry: Entry) -> EncodedPrint:
    """What an entry of the present model stores."""
    arrays = (np.frombuffer(bytearray(entry.arrays[name]), t) for name, t in _BATCH_TYPES.items())
    return EncodedPrint(batch_of_one(*arrays), np.frombuffer(entry.arrays["places"], "<i2"))


def stored_side(entry: Entry) -> Side:
    """The entry's minutiae, without their image."""
    name = entry.name if entry.n_parts == 1 else f"{entry.name}-{entry.part}"
    table = pd.DataFrame(entry.rows, columns=_GEOMETRY)
    return Side(name, table, entry.dpi, minutiae_source=minutiae_source_of(entry))


def minutiae_source_of(entry: Entry) -> str:
    """Format 2 did not say. But a plain image holds no minutiae, so its own were extracted."""
    enrolment = entry.enrolment
    is_plain = Path(enrolment.image).suffix.lower() in _PLAIN_IMAGES and not enrolment.minutiae
    if entry.minutiae_source == UNRECORDED and is_plain:
        return EXTRACTED + " by LEADER" * (enrolment.settings.get("extractor") == "leader")
    return entry.minutiae_source


def convert_entry(entry: Entry) -> Entry:
    """An entry of another model, encoded anew from what it stores. Others are left as they are."""
    if entry.model == MODEL_NAME or entry.is_damaged:
        return entry
    if entry.model == FORMAT_2_MODEL:
        order = np.frombuffer(entry.arrays["places"], "<i2")
        encoded = encode_stored(entry.rows, order, entry.arrays["minutiae"], entry.dpi)
    else:
        encoded = encode_side(stored_side(entry))
    origin, arrays = minutiae_source_of(entry), _arrays_of(encoded)
    return replace(
        entry, model=MODEL_NAME, is_converted=True, minutiae_source=origin, arrays=arrays
    )


def gallery_of(entries: Iterable[Entry]) -> Gallery:
    """The entries must be of the present model. None is kept, which would double the memory."""
    buffers, lengths, rows = {name: bytearray() for name in _BATCH_TYPES}, [], []
    for entry in entries:
        lengths.append([len(buffer) for buffer in buffers.values()])
        for name, buffer in buffers.items():
            buffer += entry.arrays[name]
        rows.append((entry.name, entry.part, entry.n_parts, entry.warnings, entry.enrolment))
    lengths.append([len(buffer) for buffer in buffers.values()])
    starts: Array = np.array(lengths) // [dtype.itemsize for dtype in _BATCH_TYPES.values()]
    minutiae, cells, frames, ridges = map(np.frombuffer, buffers.values(), _BATCH_TYPES.values())
    columns = ["name", "part", "n_parts", "warnings", "enrolment"]
    prints = pd.DataFrame(rows, columns=columns, dtype=object).astype({"part": int, "n_parts": int})
    batch = PrintBatch(minutiae, cells, frames, np.ascontiguousarray(starts[:, [0, 1, 3]]), ridges)
    return _gallery(prints, batch)


def _gallery(prints: pd.DataFrame, batch: PrintBatch) -> Gallery:
    return Gallery(prints, batch, *np.unique(prints["name"].to_numpy(object), return_inverse=True))


def load_gallery(path: Path) -> Gallery:
    """The last one loaded stays in memory while its file is unchanged."""
    file = file_of(path)
    state = file.stat() if file.is_file() else None
    return _load(file.absolute(), state and (state.st_ino, state.st_mtime_ns, state.st_size))


@lru_cache(maxsize=1)
def _load(file: Path, _state: object) -> Gallery:
    n_outdated = 0

    def checked(entry: Entry) -> Entry:
        nonlocal n_outdated
        # The compiled search trusts the ridges' own lengths.
        if entry.is_damaged or not _has_sound_ridges(entry):
            which = f"the entry {entry.name}" if entry.name else "an entry"
            raise DamagedGalleryError(file, f"{which} is damaged")
        n_outdated += entry.model != MODEL_NAME
        return convert_entry(entry)

    gallery = gallery_of(map(checked, read_entries(file)))
    if gallery.prints.empty:
        raise InputError(f"{file}: the gallery is empty. Add prints with miseal gallery.")
    note = (
        f"Another release of miseal stored {n_outdated:,} of the gallery's prints. They are "
        "searched by their stored minutiae, without their ridges, and are converted each time, "
        f"which is slow. To upgrade the gallery, run: {rebuild_command(file)}"
    )
    return gallery._replace(notes=(note,) if n_outdated else ())


def _has_sound_ridges(entry: Entry) -> bool:
    stored = entry.arrays.get("ridges", b"") if entry.model == MODEL_NAME else b""
    return not stored or (len(stored) % 4 == 0 and is_well_formed(np.frombuffer(stored, "<u4")))


def _arrays_of(encoded: EncodedPrint) -> dict[str, bytes]:
    batch = encoded.batch
    arrays = {"minutiae": batch.minutiae, "cells": batch.cells, "frame": batch.frames}
    arrays |= {"ridges": batch.ridges, "places": encoded.order.astype("<i2")}
    return {name: array.tobytes() for name, array in arrays.items()}
