"""A quick look at the page: which prints are there, where, and how far apart are their ridges?"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from miseal.base.errors import InputError
from miseal.base.records import REFERENCE_DPI, Array, Mask, Scan
from miseal.prints.checks import BLANK, TYPICAL_SPACING, no_print
from miseal.prints.extraction.cutouts import off_black
from miseal.prints.frame import Frame
from miseal.prints.rasters import Box, bounding_box, keep_freed_memory
from miseal.reading.page import tuning
from miseal.reading.page.best_reduction import Pyramid, RidgedArea, ridged_areas
from miseal.reading.page.fingers import Finger, find_fingers, find_fragment
from miseal.reading.page.page_map import PageMap, page_map

SEVERAL_PRINTS = "The image seems to show several prints, and only the clearest was analysed."


class Survey(NamedTuple):
    frame: Frame
    spacing: float
    """The print's usual ridge spacing, in working pixels."""
    warnings: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class DetectedPrint:
    """A print on a page, whatever the page's resolution."""

    box: Box
    spacing: float
    """In the page's pixels."""
    centre: tuple[float, float]
    """Its x and y."""
    clarity: float
    """How much of it has clear ridges, in square ridge spacings."""
    foreign: Mask | None = None
    """As in `Frame`."""
    coarseness: float = 1.0
    """A fragment's own ridges are this many times `spacing` apart."""

    @property
    def shape(self) -> tuple[int, int]:
        rows, columns = self.box
        return rows.stop - rows.start, columns.stop - columns.start

    @property
    def corner(self) -> tuple[int, int]:
        """The x and y of the box's first pixel."""
        return self.box[1].start, self.box[0].start

    def own(self) -> Mask:
        """The pixels of the box that are not foreign."""
        return Frame(self.shape, self.box, 1.0, self.foreign).own

    def holds(self, points: Array) -> Mask:
        """Which of the rows `(x, y)` lie on this print."""
        x, y = np.rint(points - self.corner).astype(int).T
        inside = (x >= 0) & (x < self.shape[1]) & (y >= 0) & (y < self.shape[0])
        return inside & self.own()[y * inside, x * inside]

    def crop(self) -> "DetectedPrint":
        """The print on a page that is just its box."""
        x, y = np.subtract(self.centre, self.corner)
        return replace(self, box=np.s_[0 : self.shape[0], 0 : self.shape[1]], centre=(x, y))

    def to_survey(self, page_shape: tuple[int, ...], dpi: float) -> Survey:
        """The working image of the print."""
        spacing, zoom, (low, high) = (
            self.spacing * self.coarseness,
            REFERENCE_DPI / dpi,
            tuning.WORKING_SPACING,
        )
        if not low <= self.spacing * zoom <= high:
            zoom = TYPICAL_SPACING / spacing
        frame = Frame(page_shape, self.box, zoom, self.foreign)
        if np.prod(frame.shape) > tuning.MAX_WORKING_PIXELS:
            raise InputError(
                "The ridges cover far more than a finger: crop the image to one print."
            )
        return Survey(frame, spacing * zoom, ())


def survey(scan: Scan, roi: Mask | None) -> Survey:
    """Find the clearest print and choose its working image, or refuse a page without ridges."""
    prints = find_prints(scan.pixels) if roi is None else [print_within(scan.pixels, roi)]
    clearest = max(prints, key=lambda one: one.clarity).to_survey(scan.pixels.shape, scan.dpi)
    return clearest._replace(warnings=(SEVERAL_PRINTS,)) if len(prints) > 1 else clearest


def find_prints(pixels: Array, single: bool = False) -> list[DetectedPrint]:
    """The page's prints in reading order; with `single`, its one print."""
    scraps: list[DetectedPrint] = []
    keep_freed_memory()
    pyramid = Pyramid(off_black(_not_blank(pixels)))
    for area in pyramid.ridged_areas():
        page = page_map(area)
        fingers = find_fingers(page, single)
        prints = [_print_of(finger, area, page, pixels.shape) for finger in fingers]
        if any(finger.tip.is_large for finger in fingers):
            return prints
        scraps += prints
    if scraps:
        return [max(scraps, key=lambda scrap: scrap.clarity)]
    for area in pyramid.ridged_areas(close=True):
        if fragment := find_fragment(page := page_map(area)):
            return [_print_of(fragment, area, page, pixels.shape)]
    raise pyramid.refusal()


def print_within(pixels: Array, roi: Mask) -> DetectedPrint:
    """The print in a region that the user has drawn."""
    box = bounding_box(roi, tuning.ROI_MARGIN)
    spacing = ridged_areas(_not_blank(pixels[box]), roi[box])[0].spacing()
    return _allow_for_size(region_as_print(roi, spacing), roi.sum())


def region_as_print(roi: Mask, spacing: float) -> DetectedPrint:
    """A print that is taken to fill a region."""
    rows, columns = box = bounding_box(roi, round(tuning.ROI_MARGIN * spacing / TYPICAL_SPACING))
    centre = (columns.start + columns.stop) / 2, (rows.start + rows.stop) / 2
    return DetectedPrint(box, spacing, centre, 0.0)


def _not_blank(pixels: Array) -> Array:
    if pixels.min() == pixels.max():
        raise no_print(BLANK)
    return pixels


def _print_of(
    finger: Finger, area: RidgedArea, page: PageMap, shape: tuple[int, ...]
) -> DetectedPrint:
    cells = bounding_box(finger.skin, tuning.PAGE_MARGIN)
    ridged = (page.ridged & finger.skin)[cells]
    foreign = (page.machine_made | ~finger.territory)[cells] | page.glaring(ridged, cells)
    sizes = np.divide(shape, page.skin.shape)
    rows, columns = (
        slice(round(span.start * size), round(span.stop * size))
        for span, size in zip(cells, sizes, strict=True)
    )
    under_tiles = np.ix_(
        *(
            np.minimum(centres / size, count - 1).astype(int)
            for centres, size, count in zip(area.tiles.centres, sizes, page.skin.shape, strict=True)
        )
    )
    y, x = (finger.tip.centre + 0.5) * sizes
    detected = DetectedPrint(
        box=(rows, columns),
        spacing=area.spacing(finger.skin[under_tiles]),
        centre=(float(x), float(y)),
        clarity=finger.tip.clarity,
        foreign=foreign if foreign.any() else None,
    )
    return _allow_for_size(detected, len(finger.tip.cells) * page.cell**2)


def _allow_for_size(detected: DetectedPrint, area: float) -> DetectedPrint:
    """A fragment's ridges can be finer or coarser than its finger's, by which the scale is set."""
    is_childs = (
        detected.spacing < tuning.CHILDS_SPACING and area > tuning.CHILDS_AREA * detected.spacing**2
    )
    if (
        is_childs
        or area > tuning.FRAGMENT_AREA
        or not tuning.LOCAL_SPACING[0] < detected.spacing < tuning.LOCAL_SPACING[1]
    ):
        return detected
    spacing = float(np.clip(detected.spacing, *tuning.WORKING_SPACING))
    return replace(detected, spacing=spacing, coarseness=detected.spacing / spacing)
