"""An image in memory, such as one within a biometric record."""

from dataclasses import replace
from pathlib import Path

from miseal.base.errors import InputError
from miseal.io import kinds, wsq
from miseal.io.pictures import grey
from miseal.io.pictures.everyday import from_pillow, read_everyday
from miseal.io.pictures.picture import Picture, check_size
from miseal.io.pictures.raw import unpack_samples
from miseal.io.standards.finger_image import FingerImage


def read_encoded(path: Path | str, content: bytes) -> Picture:
    """By its signature, since records often name the wrong compression."""
    kind = kinds.kind_of(content)
    if kind == kinds.Kind(kinds.WSQ):
        check_size(path, *wsq.wsq_size(content))
        return replace(from_pillow(path, wsq.decode_wsq(content)), tag_source="comment")
    if kind == kinds.Kind(kinds.TIFF):
        from miseal.io.pictures.tiff import tiff_decoders

        return tiff_decoders(path, content)[0]()
    if kind == kinds.Kind(kinds.IMAGE):
        return read_everyday(path, content)
    raise InputError(
        f"{path}: the record's image is damaged, encrypted or compressed in a vendor's own way. "
        "Export it again as WSQ, JPEG 2000, PNG or uncompressed."
    )


def read_finger_image(path: Path | str, image: FingerImage) -> Picture:
    """The record's own resolution goes before that of the image within it."""
    values = None
    if not image.compressed:
        check_size(path, *image.size)
        values = unpack_samples(image.data, *image.size, image.depth)
    if values is None:
        picture = read_encoded(path, bytes(image.data))
    else:
        depth = image.depth if values.ndim == 2 else image.depth // 3
        pixels, notes = grey.from_samples(path, values, depth=depth)
        picture = Picture(pixels, None, notes)
    if image.resolution is not None:
        picture = replace(picture, tag=image.resolution, tag_source="field")
    return replace(picture, label=image.label)
