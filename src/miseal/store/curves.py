"""A print's observed and simulated curves, between the steps of an envelope test."""

import zipfile
from pathlib import Path

import numpy as np

from miseal.base.atomic import atomic_path
from miseal.base.errors import InputError
from miseal.base.records import Array
from miseal.store.documents import FORMAT_VERSION, check_format


def write_curves(path: Path | str, g: Array, pairs: Array) -> None:
    """Write a numpy archive; single precision is ample for ranks."""
    with atomic_path(path) as temporary:
        np.savez(temporary, format_version=FORMAT_VERSION, g=g.astype(np.float32), pairs=pairs)


def read_curves(path: Path | str) -> tuple[Array, Array]:
    """The inverse of `write_curves`."""
    try:
        with np.load(path) as archive:
            version, g, pairs = archive.get("format_version"), archive["g"], archive["pairs"]
    except (OSError, ValueError, EOFError, KeyError, zipfile.BadZipFile) as error:
        raise InputError(f"{path}: cannot be read ({error}). Delete it and run again.") from None
    check_format(Path(path), version)
    return g, pairs
