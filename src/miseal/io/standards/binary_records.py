"""The images of ANSI/NIST-ITL's binary records, Types 3 to 7."""

import struct
from dataclasses import replace

from miseal.base.provenance import Capture
from miseal.io import kinds
from miseal.io.standards.finger_image import LATENT_IMPRESSIONS, FingerImage

TYPES = range(3, 8)
USER_DEFINED = 7
STANDARD_DPI = 500.0

_LOW_RESOLUTION, _TWO_LEVELS = (3, 5), (5, 6)
_HEADER = struct.Struct(">4xBBB5xBHHB")
_INTERPOL_HEADER = struct.Struct(">4xB23xHHB")
_LONGEST_HEADER = 256
_ENCODED = tuple(map(kinds.Kind, (kinds.IMAGE, kinds.TIFF, kinds.WSQ)))


def binary_image(kind: int, body: memoryview, scanned: float, sent: float) -> FingerImage:
    """`scanned` and `sent` are the resolutions in the file's header, or 0."""
    if kind == USER_DEFINED:
        return _user_defined(body, sent or scanned)
    if kind in _LOW_RESOLUTION:
        image = _finger(body, STANDARD_DPI / 2, scanned / 2 or sent)
    else:
        image = _finger(body, STANDARD_DPI, sent or scanned)
    if kind not in _TWO_LEVELS:
        return image
    refusal = f"its binary finger image (Type {kind}) has fax compression, which is not read"
    return replace(image, depth=1, inverted=True, refusal=refusal * image.compressed)


def _finger(body: memoryview, usual_dpi: float, native_dpi: float) -> FingerImage:
    link, impression, position, native, width, height, compression = _HEADER.unpack_from(body)
    dpi = native_dpi if native else usual_dpi
    return FingerImage(
        capture=Capture(position, impression),
        size=(width, height),
        resolution=(dpi, dpi) if dpi else None,
        depth=8,
        compressed=compression != 0,
        data=body[_HEADER.size :],
        link=link,
        latent=impression in LATENT_IMPRESSIONS,
    )


def _user_defined(body: memoryview, native_dpi: float) -> FingerImage:
    """The standard leaves the header open. The FBI uses Type 4's, and Interpol a longer one."""
    bare = FingerImage(Capture(), (0, 0), None, 8, True, body, link=body[4], latent=True)
    if len(body) > _HEADER.size and _is_whole(image := _finger(body, STANDARD_DPI, native_dpi)):
        return replace(image, latent=True)
    if len(body) > _INTERPOL_HEADER.size:
        _, width, height, compression = _INTERPOL_HEADER.unpack_from(body)
        data = body[_INTERPOL_HEADER.size :]
        image = replace(bare, size=(width, height), compressed=compression != 0, data=data)
        if _is_whole(image):
            return image
    for start in range(5, min(len(body), _LONGEST_HEADER)):
        if _is_encoded(body[start:]):
            return replace(bare, data=body[start:])
    return replace(bare, refusal="its user-defined image (Type 7) has a layout that is not read")


def _is_whole(image: FingerImage) -> bool:
    raw = not image.compressed and len(image.data) == image.size[0] * image.size[1]
    return raw or _is_encoded(image.data)


def _is_encoded(data: memoryview) -> bool:
    return kinds.kind_of(bytes(data[:64])) in _ENCODED
