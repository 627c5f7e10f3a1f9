"""Images of any usual format and depth, as grey values from 0 (black) to 1 (white)."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO

import numpy as np
from PIL import ExifTags, Image, ImageOps, TiffImagePlugin, UnidentifiedImageError

from miseal.base.atomic import atomic_path
from miseal.base.errors import InputError
from miseal.base.records import Array, Scan
from miseal.io import wsq
from miseal.io.files import IMAGE_SUFFIXES, is_image, opened
from miseal.io.grids import MAX_PIXELS
from miseal.io.resolution import settle_dpi

if TYPE_CHECKING:
    from miseal.io.templates.template import MinutiaeFile

__all__ = ["IMAGE_SUFFIXES", "MAX_PIXELS", "is_image", "read_image", "write_image"]

ARRAY = "The array"
"""What messages call an image that is no file."""
# Pillow knows many more, some of which it hands to outside programs.
_FORMATS = ("PNG", "TIFF", "BMP", "JPEG", "PPM")
_SENSOR_DEPTHS = (8, 10, 12, 14, 16, 32)
_WHITE_IS_ZERO = 0
# Pillow lists 16-bit white-is-zero TIFF in one byte order only.
TiffImagePlugin.OPEN_INFO.setdefault(
    (b"MM", _WHITE_IS_ZERO, (1,), 1, (16,), ()), ("I;16B", "I;16B")
)


@dataclass(frozen=True)
class Picture:
    """Decoded pixels, before the resolution is settled."""

    pixels: Array
    tag: tuple[float, float] | None
    notes: tuple[str, ...]
    tag_source: str = "tag"
    """Where `tag` stands: in a biometric record's "field", an image's "tag" or a WSQ "comment"."""
    label: str = ""
    """The finger's position, such as "right index", if the file states it."""
    marks: "MinutiaeFile | None" = None
    """The minutiae that the same record holds for this picture."""


def read_pictures(path: Path | str, size: str | None = None) -> Sequence[Picture]:
    """Every picture in a file, each decoded when it is taken. `size` is a raw file's "WxH"."""
    return [read_picture(path)]


def read_image(path: Path | str, dpi: float | None = None) -> Scan:
    """A print. The first note says where its resolution came from."""
    picture = read_picture(path)
    dpi, source = settle_dpi(Path(path), dpi, picture.tag)
    return Scan(picture.pixels, dpi, (source, *picture.notes))


def image_from_array(values: Any, dpi: float | None = None) -> Scan:
    """`read_image` for pixels in memory: `[row, col]`, grey or with colour channels last."""
    if isinstance(values, Image.Image):
        picture = _picture(ARRAY, values.copy())
    else:
        picture = _array_picture(np.asarray(values))
    dpi, source = settle_dpi(Path(ARRAY), dpi, picture.tag)
    return Scan(picture.pixels, dpi, (source, *picture.notes))


def write_image(path: Path | str, scan: Scan) -> None:
    """Write an 8-bit grey PNG that states its resolution."""
    levels = np.rint(np.clip(scan.pixels, 0, 1) * 255.0).astype(np.uint8)
    with atomic_path(path) as temporary:
        Image.fromarray(levels).save(temporary, format="PNG", dpi=(scan.dpi, scan.dpi))


def read_picture(path: Path | str) -> Picture:
    """Any image, upright as a viewer shows it."""
    with opened(path) as file, warnings.catch_warnings():
        # Pillow warns of odd metadata and of sizes that are refused here anyway.
        warnings.simplefilter("ignore")
        try:
            return _picture(path, _open(path, file))
        except InputError:
            raise
        except Image.DecompressionBombError:
            raise _too_large(path, "the image") from None
        except UnidentifiedImageError:
            raise InputError(
                f"{path}: the file is damaged or is not a PNG, TIFF, BMP, JPEG, PGM or WSQ image. "
                "Copy it again or convert it to PNG."
            ) from None
        except Exception as error:  # Decoders report damage by many types of exception.
            raise InputError(
                f"{path}: the image is truncated or damaged. Copy or export it again."
            ) from error


def _array_picture(values: Array) -> Picture:
    if values.ndim == 3 and values.shape[2] == 1:
        values = values[..., 0]
    coloured = values.ndim == 3 and values.shape[2] in (3, 4)
    if values.dtype.kind not in "biuf" or not values.size or not (values.ndim == 2 or coloured):
        raise InputError(
            f"{ARRAY} has shape {values.shape} and type {values.dtype}. Give numbers as "
            "[row, col], or as [row, col, channel] with 3 or 4 channels."
        )
    _check_size(ARRAY, values.shape[1], values.shape[0])
    if values.dtype == np.uint8:
        return Picture(_from_8_bit(Image.fromarray(values)), None, ())
    pixels, notes = _from_deep(ARRAY, values.astype(float), inverted=False)
    if coloured:
        pixels = _from_8_bit(Image.fromarray(np.rint(255 * pixels).astype(np.uint8)))
    return Picture(pixels, None, tuple(notes))


def _picture(path: Path | str, image: Image.Image) -> Picture:
    notes = []
    if image.format != "MPO" and getattr(image, "is_animated", False):
        notes.append(f"{Path(path).name} holds several images; the first was read.")
    tag = image.info.get("dpi")
    # Pillow itself inverts white-is-zero files only up to 8 bits.
    inverted = (
        image.format == "TIFF"
        and image.getexif().get(ExifTags.Base.PhotometricInterpretation) == _WHITE_IS_ZERO
    )
    if image.getexif().get(ExifTags.Base.Orientation, 1) in range(2, 9):
        ImageOps.exif_transpose(image, in_place=True)
        notes.append("The image was turned upright by its EXIF tag; coordinates refer to that.")

    if image.mode == "F" or image.mode.startswith("I"):
        pixels, depth_notes = _from_deep(path, np.asarray(image, dtype=float), inverted)
        notes += depth_notes
    else:
        pixels = _from_8_bit(image)
    return Picture(pixels, (float(tag[0]), float(tag[1])) if tag else None, tuple(notes))


def _open(path: Path | str, file: BinaryIO) -> Image.Image:
    """The size is checked before any pixel is decoded."""
    is_wsq = file.read(2) == wsq.SIGNATURE
    file.seek(0)
    if is_wsq:
        content = file.read()
        _check_size(path, *wsq.wsq_size(content))
        return wsq.decode_wsq(content)
    image = Image.open(file, formats=_FORMATS)
    _check_size(path, *image.size)
    return image


def _check_size(path: Path | str, width: int, height: int) -> None:
    if width * height > MAX_PIXELS:
        raise _too_large(path, f"{width} x {height}")


def _from_8_bit(image: Image.Image) -> Array:
    if not image.has_transparency_data:
        grey = image.getchannel("L") if image.mode == "LAB" else image.convert("L")
        return np.asarray(grey) / 255.0
    grey, alpha = (np.asarray(band) / 255.0 for band in image.convert("RGBA").convert("LA").split())
    # Transparent is paper, unless the ink is white and would vanish on it.
    paper = 0.0 if (grey[alpha > 0] == 1).all() else 1.0
    return grey * alpha + paper * (1 - alpha)


def _from_deep(path: Path | str, values: Array, inverted: bool) -> tuple[Array, list[str]]:
    """Scale by the depth that the data use: sensors put 10 or 12 bits into 16-bit files."""
    if not np.isfinite(values).all():
        raise InputError(f"{path}: some pixels are NaN or infinite. Export it with 8 or 16 bits.")
    low, high = values.min(), values.max()
    notes = []
    if low < 0 or high >= 2 ** _SENSOR_DEPTHS[-1]:
        values = (values - low) / ((high - low) or 1)
    elif high > 1:
        depth = next(bits for bits in _SENSOR_DEPTHS if high < 2**bits)
        values = values / max(2**depth - 1, high)
        if depth < 16:
            notes.append(f"The grey values use {depth} bits and were scaled accordingly.")
    return (1 - values if inverted else values), notes


def _too_large(path: Path | str, size: str) -> InputError:
    return InputError(
        f"{path}: {size} is above the limit of {MAX_PIXELS // 10**6} million pixels. "
        "Crop it to one finger or scan at 500 dpi."
    )
