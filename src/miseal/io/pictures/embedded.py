"""An image in memory, such as one within a biometric record."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from miseal.base.errors import InputError
from miseal.base.records import Array
from miseal.io import kinds, wsq
from miseal.io.pictures import grey
from miseal.io.pictures.everyday import from_pillow, read_everyday
from miseal.io.pictures.picture import Picture, check_size
from miseal.io.pictures.raw import unpack_samples
from miseal.io.standards.finger_image import FingerImage
from miseal.prints.rasters import blur

DITHER_SIGMA, DITHERED_SHARE = 1.0, 0.02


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
    if image.refusal:
        raise InputError(f"{path}: {image.refusal}. Export it as Type 13 or 14, or as PNG.")
    values = None
    if not image.compressed:
        check_size(path, *image.size)
        values = unpack_samples(image.data, *image.size, image.depth)
    if values is None:
        picture = read_encoded(path, bytes(image.data))
    else:
        depth = image.depth if values.ndim == 2 else image.depth // 3
        pixels, notes = grey.from_samples(path, values, depth=depth, inverted=image.inverted)
        if depth == 1 and _is_dithered(values):
            pixels = blur(pixels.astype(np.float32), DITHER_SIGMA).clip(0, 1)
            notes += ("The binary image is dithered, and was smoothed to grey.",)
        picture = Picture(pixels, None, notes, colours=grey.colours_of_samples(values))
    if image.resolution is not None:
        picture = replace(picture, tag=image.resolution, tag_source="field")
    return replace(
        picture, label=image.label, capture=image.capture, latent=image.latent, aspect=image.aspect
    )


def _is_dithered(bits: Array) -> bool:
    """Thresholded ridges have hardly any pixel that differs from all its four neighbours."""
    middle = bits[1:-1, 1:-1]
    sides = bits[:-2, 1:-1], bits[2:, 1:-1], bits[1:-1, :-2], bits[1:-1, 2:]
    lone = np.logical_and.reduce([middle != side for side in sides])
    return min(bits.shape) > 100 and bool(lone.mean() > DITHERED_SHARE)
