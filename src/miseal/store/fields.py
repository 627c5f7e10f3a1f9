"""`fields.npz`: a print's fields, array by array."""

import zipfile
from pathlib import Path

import numpy as np

from miseal.base.atomic import atomic_path
from miseal.base.errors import InputError
from miseal.base.records import Fields
from miseal.store.documents import FORMAT_VERSION, check_format


def write_fields(path: Path, fields: Fields) -> None:
    """Write a compressed numpy archive."""
    with atomic_path(path) as temporary:
        np.savez_compressed(temporary, format_version=FORMAT_VERSION, **vars(fields))


def read_fields(path: Path) -> Fields:
    """The inverse of `write_fields`."""
    try:
        with np.load(path) as archive:
            arrays = {name: archive[name] for name in archive.files}
    except (OSError, ValueError, EOFError, zipfile.BadZipFile) as error:
        raise InputError(f"{path}: cannot be read as a fields file ({error})") from None
    check_format(path, arrays.pop("format_version", None))
    try:
        return Fields(**{name: one if one.ndim else one.item() for name, one in arrays.items()})
    except TypeError:
        raise InputError(f"{path}: this archive does not hold a print's fields.") from None
