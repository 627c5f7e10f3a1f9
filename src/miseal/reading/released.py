"""Readers that earlier releases offered in `io`. Each is a short way through this layer."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from miseal.base.records import Array, Scan
from miseal.io.images import read_picture
from miseal.io.templates.conventions import possible_conventions
from miseal.io.templates.delimited import decode_delimited
from miseal.io.templates.nbis import decode_xyt
from miseal.io.templates.template import Convention, MinutiaeFile, TemplateOptions
from miseal.reading.image_file import with_square_pixels
from miseal.reading.marks import placing
from miseal.reading.marks.scorer import log_odds
from miseal.reading.resolution import Statement, resolve_dpi
from miseal.reading.ridge_map import RidgeMap, map_ridges

Reading, possible_readings = Convention, possible_conventions
settle, image_height = placing.choose_convention, placing.image_height
Ridges, find_ridges = RidgeMap, map_ridges
_AUTOMATIC = TemplateOptions()


def read_image(path: Path | str, dpi: float | None = None) -> Scan:
    """A file's first picture. The first note says where its resolution came from."""
    picture = with_square_pixels(Path(path), read_picture(path), dpi)
    dpi, note = settle_dpi(Path(path), dpi, picture.tag)
    return Scan(picture.pixels, dpi, (note, *picture.notes))


def settle_dpi(
    path: Path, given: float | None, tag: tuple[float, float] | None
) -> tuple[float, str]:
    """The resolution, and a sentence on where it came from, without a look at the ridges."""
    resolution = resolve_dpi(path, given, [Statement("tag", tag)], None)
    return resolution.dpi, resolution.note


def read_minutiae(
    path: Path | str, scan: Scan | None = None, options: TemplateOptions = _AUTOMATIC
) -> MinutiaeFile:
    """Minutiae in the project's conventions; `scan` is their image, if it is at hand."""
    template = placing.decode_template(path, replace(options, on_image=scan is not None))
    marks = placing.place_marks(template, scan)
    return marks if scan is None else placing.require_on_image(marks, scan)


def read_delimited(path: Path, scan: Scan | None, options: TemplateOptions) -> MinutiaeFile:
    return placing.place_marks(replace(decode_delimited(path, options), path=path), scan)


def read_xyt(path: Path, text: str, scan: Scan | None, options: TemplateOptions) -> MinutiaeFile:
    return placing.place_marks(replace(decode_xyt(path, text, options), path=path), scan)


def support(ridges: RidgeMap, x: Array, y: Array, angle: Array) -> float:
    return log_odds(np.column_stack([x, y, angle]), ridges)
