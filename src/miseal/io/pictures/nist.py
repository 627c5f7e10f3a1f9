"""The fingers of an ANSI/NIST-ITL file, each with the minutiae that the file holds for it."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from miseal.base.errors import InputError
from miseal.io.pictures.embedded import read_finger_image
from miseal.io.pictures.picture import Decoder, Picture
from miseal.io.standards.finger_image import FingerImage
from miseal.io.standards.transaction import Record, read_transaction


def transaction_decoders(path: Path | str, content: bytes) -> list[Decoder]:
    found = read_transaction(path, content)
    if not found.images:
        cure = "Give it as minutiae, not as an image" if found.minutiae else "Give a fingerprint"
        raise InputError(
            f"{path}: this ANSI/NIST file holds {found.contents}, but no finger's image "
            f"(Type 4, 13 or 14). {cure}."
        )
    return [
        partial(_decode, path, image, [r for r in found.minutiae if r.number(2) == image.link])
        for image in found.images
    ]


def _decode(path: Path | str, image: FingerImage, records: list[Record]) -> Picture:
    picture = read_finger_image(path, image)
    if not records:
        return picture
    from miseal.io.templates import type_9

    height, width = picture.pixels.shape
    image = replace(image, size=(width, height), resolution=picture.tag)
    for record in filter(type_9.lists_minutiae, records):
        return replace(picture, marks=type_9.marks_on(Path(path), record, image))
    note = f"{Path(path).name} lists no minutiae for this image, or only in a vendor's own form."
    return replace(picture, notes=(*picture.notes, note))
