"""Images of any usual format and depth, as grey values from 0 (black) to 1 (white)."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image

from miseal.base.atomic import atomic_path
from miseal.base.errors import InputError
from miseal.base.moves import moved_names
from miseal.base.records import Array, Scan
from miseal.io import files, kinds
from miseal.io.files import IMAGE_SUFFIXES, is_image
from miseal.io.pictures import grey, raw
from miseal.io.pictures.embedded import read_encoded
from miseal.io.pictures.everyday import from_pillow
from miseal.io.pictures.iso import finger_image_decoders
from miseal.io.pictures.nist import transaction_decoders
from miseal.io.pictures.picture import MAX_PIXELS, Decoder, Picture, Pictures, check_size, decoding

__all__ = ["IMAGE_SUFFIXES", "MAX_PIXELS", "Picture", "is_image", "read_picture", "write_image"]

ARRAY = "The array"
"""What messages call an image that is no file."""
MAX_IMAGE_BYTES = 4 * MAX_PIXELS


def read_pictures(path: Path | str, size: str | None = None) -> Sequence[Picture]:
    """Every picture in a file, each decoded when it is taken. `size` is a raw file's "WxH"."""
    with decoding(path):
        return Pictures(path, _decoders(path, size))


def read_picture(path: Path | str, size: str | None = None) -> Picture:
    """The file's first picture, upright as a viewer shows it."""
    pictures = read_pictures(path, size)
    first = pictures[0]
    if len(pictures) == 1:
        return first
    note = f"{Path(path).name} holds several images; the first was read."
    return replace(first, notes=(note, *first.notes))


def picture_from_array(values: Any) -> Picture:
    """`read_picture` for pixels in memory: `[row, col]`, grey or with colour channels last."""
    if isinstance(values, Image.Image):
        return from_pillow(ARRAY, values.copy())
    return _array_picture(np.asarray(values))


def write_image(path: Path | str, scan: Scan) -> None:
    """Write an 8-bit grey PNG that states its resolution."""
    levels = np.rint(np.clip(scan.pixels, 0, 1) * 255.0).astype(np.uint8)
    with atomic_path(path) as temporary:
        Image.fromarray(levels).save(temporary, format="PNG", dpi=(scan.dpi, scan.dpi))


def _decoders(path: Path | str, size: str | None) -> list[Decoder]:
    if kinds.kind_of(files.head_of(path, unwrap=False)) == kinds.Kind(kinds.TIFF):
        from miseal.io.pictures.tiff import tiff_decoders

        return tiff_decoders(path)
    stored = files.read_bytes(path, MAX_IMAGE_BYTES)
    content = files.unwrapped(stored)
    kind = kinds.kind_of(content)
    if kind is None or kind.cure:
        # Raw pixels may begin like one of the kinds that are not read.
        fits = size is not None and raw.has_size(len(stored), size)
        if fits or (kind is None and files.may_be_raw(path, size)):
            return [lambda: raw.read_raw(path, stored, size)]
        raise _not_an_image(path, content, kind)
    if kind.name == kinds.TRANSACTION:
        return transaction_decoders(path, content)
    if kind.name == kinds.FINGER_IMAGES:
        return finger_image_decoders(path, content)
    if kind.name in kinds.IMAGE_KINDS:
        return [lambda: read_encoded(path, content)]
    raise _not_an_image(path, content, kind)


def _not_an_image(path: Path | str, content: bytes, kind: kinds.Kind | None) -> InputError:
    if kind is None and str(path).lower().endswith(IMAGE_SUFFIXES):
        return InputError(
            f"{path}: the file is damaged or is not the image that its name says. "
            f"Copy it again or, if it holds raw pixels, set {files.setting('size')}."
        )
    text = kinds.Kind("text, not an image")
    kind = kind or (kinds.UNKNOWN_BINARY if files.is_binary(content) else text)
    return files.refuse_kind(path, kind, "an image of the print")


def _array_picture(values: Array) -> Picture:
    if values.ndim == 3 and values.shape[2] == 1:
        values = values[..., 0]
    coloured = values.ndim == 3 and values.shape[2] in (3, 4)
    if values.dtype.kind not in "biuf" or not values.size or not (values.ndim == 2 or coloured):
        raise InputError(
            f"{ARRAY} has shape {values.shape} and type {values.dtype}. Give numbers as "
            "[row, col], or as [row, col, channel] with 3 or 4 channels."
        )
    check_size(ARRAY, values.shape[1], values.shape[0])
    pixels, notes = grey.from_samples(ARRAY, values, depth=8 if values.dtype == np.uint8 else None)
    return Picture(pixels, None, notes, colours=grey.colours_of_samples(values))


moved_names(__name__, "reading.released", "read_image")
