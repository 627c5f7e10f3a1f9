"""The region and the minutiae that come with a picture, from the user or from its record."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from miseal.base.defaults import given
from miseal.base.errors import InputError
from miseal.base.records import REFERENCE_DPI, Mask, Scan
from miseal.io.images import Picture
from miseal.io.masks import mask_from_array, read_mask
from miseal.io.minutiae import MinutiaeFile, TemplateOptions, minutiae_from_table, read_minutiae
from miseal.prints.frame import resize
from miseal.prints.plausibility.agreement import Agreement
from miseal.reading.intake import Source, is_path
from miseal.reading.slips import DECISIVE, slips_in, tidied

WHOLE_IMAGE = 0.95
"""A record's region that covers this share of its image says nothing of where the print is."""
LEAST_RESCALING = 0.01


def read_template(minutiae: Source, scan: Scan | None, options: TemplateOptions) -> MinutiaeFile:
    """Minutiae from a file or a table; `scan` is their image, if it is at hand.

    Without one they are checked for slips here, and otherwise once it is analysed.
    """
    if is_path(minutiae):
        found = read_minutiae(Path(minutiae), scan, options)
    else:
        found = minutiae_from_table(minutiae, scan, options)
    if scan is not None:
        return tidied(found, scan.dpi, scan.pixels.shape)
    dpi = options.dpi or found.dpi or REFERENCE_DPI
    # Millimetres are exact, so that nothing is left to guess from the minutiae's density.
    found = tidied(replace(found, dpi=dpi) if found.follows_dpi else found, dpi, None)
    return replace(found, warnings=slips_in(found.table, found.read_with, dpi) + found.warnings)


def read_region(
    roi: Source, scan: Scan, picture: Picture, inside: str | None
) -> tuple[Mask, tuple[str, ...]]:
    """The user's mask, which for oblong pixels may have the file's size or the resampled one."""
    read = read_mask if is_path(roi) else mask_from_array
    try:
        return read(roi, scan, **given(inside=inside))
    except InputError:
        if picture.stretch == (1, 1):
            raise
    (height, width), (across, down) = scan.pixels.shape, picture.stretch
    stored = resize(scan.pixels, (round(height / down), round(width / across)))
    region, notes = read(roi, replace(scan, pixels=stored), **given(inside=inside))
    return resize(region, (height, width)) > 0.5, notes


def recorded_region(markup: MinutiaeFile | None, shape: tuple[int, ...]) -> Mask | None:
    """The region of interest of an extended feature set, if it is a part of the image."""
    if markup is None or markup.outline is None:
        return None
    from PIL import Image, ImageDraw

    # The outline runs along the edges of pixels, and Pillow includes the pixels at its corners.
    inward = markup.outline - (markup.outline > markup.outline.mean(axis=0))
    canvas = Image.new("1", (shape[1], shape[0]))
    ImageDraw.Draw(canvas).polygon(np.rint(inward).ravel().tolist(), fill=1)
    region = np.array(canvas)
    return region if 0 < region.mean() < WHOLE_IMAGE else None


def on_resampled(marks: pd.DataFrame, picture: Picture, image: Agreement | None) -> pd.DataFrame:
    """A table counts the file's oblong pixels, unless it fits better as it is, as ours do."""
    places = marks[["x", "y"]].to_numpy(float)
    stretched = places * picture.stretch
    if image is not None and image.place_odds(np.array([stretched, places])).argmax():
        return marks
    return marks.assign(x=stretched[:, 0], y=stretched[:, 1])


def dpi_by_marks(marks: pd.DataFrame, image: Agreement) -> float | None:
    """The resolution at which marks in millimetres fit, if clearly not the one that was guessed."""
    rows = marks[["x", "y", "angle"]].to_numpy(float)
    if len(rows) < 3:
        return None
    scale, odds = image.best_scale(rows)
    better = odds > max(image.place_odds(rows[None, :, :2])[0], 0) + DECISIVE
    return round(scale * image.fields.dpi) if better and abs(scale - 1) > LEAST_RESCALING else None
