"""TIFF, through tifffile: Pillow refuses or garbles many of its depths and layouts."""

import io
import itertools
import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import tifffile
from PIL import Image
from tifffile import COMPRESSION, PHOTOMETRIC, RESUNIT

from miseal.base.errors import InputError
from miseal.base.records import Array
from miseal.io.pictures import grey
from miseal.io.pictures.everyday import from_pillow
from miseal.io.pictures.picture import MAX_PIXELS, SIDEWAYS, TURNED, Decoder, Picture, check_size
from miseal.io.standards.finger_image import CM_PER_INCH
from miseal.prints.rasters import blur

MAX_PAGES = 1000
MOST_COMPARED, LEAST_LIKENESS = 2, 0.6
"""A thumbnail stands near its page, and their fine detail has this correlation."""
MAX_SAMPLE_BYTES = 6 * MAX_PIXELS
_COLOUR_CHANNELS = {PHOTOMETRIC.RGB: 3, PHOTOMETRIC.YCBCR: 3, PHOTOMETRIC.SEPARATED: 4}
_GREYS = (PHOTOMETRIC.MINISWHITE, PHOTOMETRIC.MINISBLACK, PHOTOMETRIC.PALETTE)
_PREMULTIPLIED, _ALPHA = 1, 2
_DOTS_AN_INCH = {RESUNIT.INCH: 1.0, RESUNIT.CENTIMETER: CM_PER_INCH}
_UPRIGHT: dict[int, Callable[[Array], Array]] = {
    2: np.fliplr,
    3: partial(np.rot90, k=2),
    4: np.flipud,
    5: partial(np.swapaxes, axis1=0, axis2=1),
    6: partial(np.rot90, k=-1),
    7: lambda values: np.rot90(values, 2).swapaxes(0, 1),
    8: np.rot90,
}


def tiff_decoders(path: Path | str, content: bytes | None = None) -> list[Decoder]:
    """One for each page that is no thumbnail. The file is read unless its `content` is given."""
    with _pages(path, content) as pages:
        sizes = [(page.imagewidth, page.imagelength) for page in pages]
        full = [i for i, page in enumerate(pages) if not (page.is_reduced or page.is_mask)]
    full = full or list(range(len(sizes)))
    decode = partial(_decode, path, content)
    kept = []
    for index in full:
        larger = [other for other in full if _has_its_shape(sizes[index], sizes[other])]
        nearest = sorted(larger, key=lambda other: abs(other - index))[:MOST_COMPARED]
        if not any(_is_thumbnail(decode, index, other) for other in nearest):
            kept.append(index)
    if not kept:
        raise EOFError
    skipped = ", ".join(str(index + 1) for index in range(len(sizes)) if index not in kept)
    note = f"These pages of {Path(path).name} are thumbnails or masks, and passed over: {skipped}."
    return [partial(_noted, decode, index, (note,) if skipped else ()) for index in kept]


def _noted(decode: Callable[[int], Picture], index: int, notes: tuple[str, ...]) -> Picture:
    picture = decode(index)
    return replace(picture, notes=(*picture.notes, *notes))


@contextmanager
def _pages(path: Path | str, content: bytes | None) -> Iterator[list[Any]]:
    log = logging.getLogger("tifffile")
    log.addFilter(_silence)
    try:
        with tifffile.TiffFile(path if content is None else io.BytesIO(content)) as file:
            pages = list(itertools.islice(file.pages, MAX_PAGES))
            # Cameras and some scanners hang the picture below its thumbnail.
            below = (child for page in pages for child in page.pages or ())
            yield [page.aspage() for page in [*pages, *itertools.islice(below, MAX_PAGES)]]
    finally:
        log.removeFilter(_silence)


def _silence(record: logging.LogRecord) -> bool:
    return False


def _has_its_shape(small: tuple[int, int], large: tuple[int, int]) -> bool:
    share = small[0] / max(large[0], 1)
    return share < 0.51 and abs(small[1] - share * large[1]) <= 2


def _is_thumbnail(decode: Callable[[int], Picture], index: int, other: int) -> bool:
    """Not every writer flags them. Any two prints on white are alike, but not in their detail."""
    try:
        small = decode(index).pixels.astype(np.float32)
    except Exception:  # Whatever it was, it gives no print.
        return True
    large = Image.fromarray(decode(other).pixels.astype(np.float32))
    if small.min() == small.max():
        return True
    (height, width), ways = small.shape, (Image.Resampling.BOX, Image.Resampling.NEAREST)
    reductions = [np.asarray(large.resize((width, height), way)) for way in ways]
    rows, columns = (np.arange(n) * round(large.width / width) for n in small.shape)
    reductions.append(np.asarray(large).take(rows, 0, mode="clip").take(columns, 1, mode="clip"))
    own, *others = ((each - blur(each, 2.0)).ravel() for each in (small, *reductions))
    norm = np.linalg.norm
    return any(abs(own @ each) > LEAST_LIKENESS * norm(own) * norm(each) for each in others)


def _decode(path: Path | str, content: bytes | None, index: int) -> Picture:
    with _pages(path, content) as pages:
        page = pages[index]
        check_size(path, page.imagewidth, page.imagelength)
        _require_whole(page)
        if page.photometric in (PHOTOMETRIC.CFA, PHOTOMETRIC.LINEAR_RAW):
            raise InputError(
                f"{path}: this is a camera's raw file, which is not read. Export it as PNG or TIFF."
            )
        if _needs_pillow(page):
            image = Image.open(path if content is None else io.BytesIO(content), formats=["TIFF"])
            with image:
                image.seek(index)
                return from_pillow(path, image)
        if page.compression not in tifffile.TIFF.DECOMPRESSORS:
            raise InputError(
                f"{path}: this TIFF's compression (number {int(page.compression)}) is not read. "
                "Export it as PNG, or as TIFF with LZW or without compression."
            )
        planes, _, height, width, samples = page.shaped
        values = page.asarray(squeeze=False, maxworkers=1)[:, 0]
        values = np.moveaxis(values, 0, -1).reshape(height, width, planes * samples)
        turn = _UPRIGHT.get(orientation := page.tags.valueof("Orientation", 1))
        tag, aspect = _resolution(page, orientation in SIDEWAYS)
        values = turn(values) if turn else values
        pixels, notes = _grey(path, page, values)
        is_rgb = page.photometric in (PHOTOMETRIC.RGB, PHOTOMETRIC.YCBCR)
        colours = grey.colours_of_samples(values[..., :3]) if is_rgb else None
    return Picture(pixels, tag, (TURNED, *notes) if turn else notes, aspect=aspect, colours=colours)


def _require_whole(page: Any) -> None:
    """tifffile fills in what a file lacks, and takes as much memory as its tags ask for."""
    ends = [sum(part) for part in zip(page.dataoffsets, page.databytecounts, strict=True)]
    segments = int(np.prod(page.chunked))
    asked = max(page.nbytes, int(np.prod(page.chunks, dtype=float)) * page.dtype.itemsize)
    if len(ends) < segments or not any(page.databytecounts) or asked > MAX_SAMPLE_BYTES:
        raise EOFError
    # Some writers overstate the length of an uncompressed page's only strip.
    if max(ends) > page.parent.filehandle.size and (page.compression != 1 or segments > 1):
        raise EOFError


def _needs_pillow(page: Any) -> bool:
    """Fax, the first JPEG scheme and rare colour spaces, where libtiff has seen more oddities."""
    if page.compression in (2, 3, 4, COMPRESSION.OJPEG):
        return True
    if page.photometric == PHOTOMETRIC.YCBCR:
        return bool(page.compression != COMPRESSION.JPEG)
    return page.photometric not in (*_GREYS, *_COLOUR_CHANNELS)


def _grey(path: Path | str, page: Any, values: Array) -> tuple[Array, tuple[str, ...]]:
    if page.photometric == PHOTOMETRIC.PALETTE:
        colours = page.colormap.T
        # Some writers leave the colours at 8 bits.
        colours = (colours >> 8 if colours.max() > 255 else colours).astype(np.uint8)
        levels = grey.from_8_bit(Image.fromarray(np.ascontiguousarray(colours[None])))[0]
        height, width, _ = values.shape
        return grey.by_bands(height, width, lambda rows: levels.take(values[rows, :, 0])), ()

    channels = min(_COLOUR_CHANNELS.get(page.photometric, 1), values.shape[2])
    mode = {1: "L", 3: "RGB", 4: "CMYK"}[channels]
    extra = page.extrasamples[0] if page.extrasamples and values.shape[2] > channels else 0
    if extra in (_PREMULTIPLIED, _ALPHA) and mode != "CMYK":
        alpha = values[..., channels]
        if alpha.min() < alpha.max():
            mode, channels = mode + ("A" if extra == _ALPHA else "a"), channels + 1
    # A missing tag would mean white-is-zero to tifffile, but scanners that omit it mean black.
    inverted = page.tags.valueof("PhotometricInterpretation") == PHOTOMETRIC.MINISWHITE
    depth = None if values.dtype.kind == "f" else int(np.max(page.bitspersample))
    values = values[..., 0] if channels == 1 else values[..., :channels]
    return grey.from_samples(path, values, depth=depth, inverted=inverted, mode=mode)


def _resolution(page: Any, sideways: bool) -> tuple[tuple[float, float] | None, float]:
    """Dots an inch across and down or, without a unit, only their ratio."""
    across, down = (page.tags.valueof(f"{axis}Resolution") for axis in "XY")
    per_inch = _DOTS_AN_INCH.get(page.tags.valueof("ResolutionUnit", RESUNIT.INCH))
    try:
        x, y = (r[0] / r[1] if isinstance(r, tuple) else float(r) for r in (across, down or across))
        x, y = (y, x) if sideways else (x, y)
        return (None, x / y) if per_inch is None else ((x * per_inch, y * per_inch), 1.0)
    except (ArithmeticError, LookupError, TypeError, ValueError):
        return None, 1.0
