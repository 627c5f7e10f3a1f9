"""Between a study's files and its functions, which take data and return tables."""

import inspect
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

import numpy as np
import pandas as pd

from miseal.base.atomic import atomic_path
from miseal.io.tables import read_own_table, write_table
from miseal.store.analysed import read_print
from miseal.store.curves import read_curves, write_curves
from miseal.store.documents import read_document
from miseal.store.results import read_separation
from miseal.workflow.job import basis_of, print_folders

READERS: dict[str, Any] = {
    ".csv": read_own_table,
    ".tsv": lambda file: pd.read_csv(file, sep="\t"),
    ".json": read_document,
    ".npz": read_curves,
    ".nc": lambda file: read_separation(file.parent),
    ".npy": np.load,
}
JOINERS: dict[str, Any] = {".csv": partial(pd.concat, ignore_index=True), ".npy": np.concatenate}


def loaded(files: str | Sequence[str]) -> Any:
    """A print, a separation, a document, curves, or tables or arrays joined end to end."""
    paths = [Path(file) for file in ([files] if isinstance(files, str) else files)]
    if paths[-1].is_dir():
        return read_print(paths[-1])
    read = READERS[paths[-1].suffix]
    if paths[-1].suffix not in JOINERS:
        return read(paths[-1])
    parts = list(map(read, paths))
    # An empty part has not the others' types.
    return JOINERS[paths[-1].suffix]([part for part in parts if len(part)] or parts[:1])


class Stored(Mapping[str, Any]):
    """What is stored for each print, by key. It is read whenever it is asked for, and not kept."""

    def __init__(self, files: str | Sequence[str]) -> None:
        files = [files] if isinstance(files, str) else files
        self._files = {key: file for file in files for key in print_folders([file])}

    def __getitem__(self, key: str) -> Any:
        return loaded(self._files[key])

    def __iter__(self) -> Iterator[str]:
        return iter(self._files)

    def __len__(self) -> int:
        return len(self._files)


def call(function: str, /, **offered: Any) -> Any:
    """Call "module:function" of this package with those of the `offered` that it names."""
    found = resolve_name(f"miseal.{function}")
    named = inspect.signature(found).parameters
    return found(**{name: value for name, value in offered.items() if name in named})


def write_outputs(found: Any, files: Mapping[str, str], prints: pd.DataFrame | None) -> None:
    """Write tables by name, or one to every file. A text is the reason why a table is skipped.

    A table that does not say what it rests on rests on the `prints`.
    """
    for name, file in files.items():
        table = found[name] if isinstance(found, dict) else found
        if isinstance(table, tuple):
            write_curves(file, *table)
            continue
        if isinstance(table, np.ndarray):
            with atomic_path(file) as temporary:
                np.save(temporary, table)
            continue
        if isinstance(table, str):
            table = pd.DataFrame({"skipped": [table]})
        if prints is not None and "basis" not in table:
            table = table.assign(basis=basis_of(prints))
        write_table(file, table)
