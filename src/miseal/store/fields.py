"""`fields.npz`: a print's fields, array by array."""

import zipfile
from pathlib import Path

import numpy as np

from miseal.base.atomic import atomic_path
from miseal.base.errors import InputError
from miseal.base.records import Fields
from miseal.store.documents import FORMAT_VERSION, check_format


def write_fields(path: Path, fields: Fields) -> None:
    """Write a compressed numpy archive. numpy's own level takes thrice as long, to save 4%."""
    arrays = {"format_version": FORMAT_VERSION, **vars(fields)}
    with (
        atomic_path(path) as temporary,
        zipfile.ZipFile(temporary, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
    ):
        for name, values in arrays.items():
            with archive.open(f"{name}.npy", "w", force_zip64=True) as member:
                np.save(member, values)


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
